/** Response times under fixed priorities: Joseph and Pandya's recurrence, over each job of Lehoczky's busy period. */
import type { Answer } from '../core/caveat.js';
import { Blockers, type Blocking, statedBlocking, totalNs } from './blocking.js';
import type { Effort } from './effort.js';
import { sharedLocks } from './locks.js';
import {
  budgetJobOf,
  meetsDeadline,
  type Model,
  type ModelTask,
  type Response,
  type TaskSet,
  UNBOUNDED,
  unserved,
} from './model.js';
import {
  burstOf,
  finishOnceStarted,
  LONGEST_NS,
  repeatsAfterNs,
  roundedUp,
  settle,
  shareOf,
  spanNs,
  type Stream,
  withCost,
  workWithin,
} from './streams.js';
import { countThatFit } from './utilisation.js';

/** Its tasks come most urgent first. A server stands in for those that it runs. */
export interface RankedSet extends TaskSet {
  readonly levels: readonly Level[];
}

/** A task, and what it waits for: the blocking, and the `above` others among the first `above + 1` streams. */
export interface Level {
  /** As it is itself released. For a server that is one full budget. */
  readonly task: ModelTask;
  /** As the others feel it. */
  readonly stream: ModelTask;
  readonly streams: readonly Stream[];
  readonly above: number;
  readonly blocking: Blocking;
  /** The blocking and the kernel's. */
  readonly blockingNs: number;
  readonly runsToCompletion: boolean;
  /** Infinity if the level is overloaded. */
  readonly closedFormNs: number;
}

/** The earliest planned release of a busy period's job, numbered from 0. The period begins as job 0 becomes ready. */
export const plannedReleaseNs = (task: ModelTask, job: number): number => spanNs(task, job) - task.jitterNs;

/** For each task, the rank of the last one that can run ahead of it at will, or its own if that is later. */
function lastRanks(tasks: readonly ModelTask[], rankOf: ReadonlyMap<ModelTask, number>, model: Model): number[] {
  // With a shared lock and no protocol, EDF keeps to no order at all.
  if (model.isEdf) return tasks.map(() => tasks.length - 1);
  const tiesWithServers = new Set(model.servers.map(({ asTask }) => asTask.priority));
  const isTiedWithNext = tasks.map(
    ({ priority }, rank) =>
      priority === tasks[rank + 1]?.priority && (model.equalsInterfere || tiesWithServers.has(priority)),
  );
  // With no protocol a task that waits for a lock is no more urgent than the holder, and then runs late, in a burst.
  for (const users of model.protocol === 'none' ? sharedLocks(tasks).values() : []) {
    isTiedWithNext.fill(true, rankOf.get(users[0]), rankOf.get(users[users.length - 1]));
  }
  const last = [...tasks.keys()];
  for (let rank = tasks.length - 2; rank >= 0; rank--) if (isTiedWithNext[rank]) last[rank] = last[rank + 1];
  return last;
}

/** The closed form is Bini and Baruah's, which takes each more urgent stream as a straight line. */
export function rankedSet(model: Model): RankedSet {
  const { interrupts, kernelBlockingNs, protocol } = model;
  const servers = new Map(model.servers.map((server) => [server.asTask, budgetJobOf(server)]));
  // The sort is stable, so ties go to the task listed first, as they do on the machine.
  const tasks = [...unserved(model.tasks), ...servers.keys()].sort((a, b) => a.priority - b.priority);
  const rankOf = new Map(tasks.map((task, rank) => [task, rank]));
  const blockers = new Blockers(model);
  const streams = [...interrupts, ...tasks];
  const fit = countThatFit(streams);
  const interceptNs = (stream: Stream): number => burstOf(stream) - stream.costNs * shareOf(stream);
  // Sums over the streams before each place.
  const [shares, burstsNs] = [[0], [0]];
  for (const [place, stream] of streams.entries()) {
    shares.push(shares[place] + shareOf(stream));
    burstsNs.push(burstsNs[place] + interceptNs(stream));
  }

  function blockingAt(lastRank: number): Blocking {
    const isLower = (task: ModelTask): boolean => (rankOf.get(task) ?? 0) > lastRank;
    // A holder wins ties at its ceiling, so the locks of an equal count even if it is listed later.
    const isUrgent = (task: ModelTask): boolean =>
      protocol === 'ceiling' ? task.priority <= tasks[lastRank].priority : !isLower(task);
    return blockers.blocking(blockers.tasks.filter(isUrgent), blockers.tasks.filter(isLower));
  }

  const levels = lastRanks(tasks, rankOf, model).map((lastRank, rank): Level => {
    const [stream, last] = [tasks[rank], tasks[lastRank]];
    const task = servers.get(stream) ?? stream;
    const blocking = [...blockingAt(lastRank), ...statedBlocking(task.blockingNs)];
    const blockingNs = kernelBlockingNs + totalNs(blocking);
    const above = interrupts.length + lastRank;
    // The task changes places with the last of its equals.
    const usedShare = shares[above] + (shareOf(last) - shareOf(stream));
    const burstNs = blockingNs + burstsNs[above] + (interceptNs(last) - interceptNs(stream));
    const leftShare = Math.max(shareOf(task), 1 - usedShare - above * Number.EPSILON);
    const ownNs = burstOf(withCost(task, task.costNs, 0));
    const closedFormNs = above < fit ? roundedUp((burstNs + ownNs) / leftShare) + task.jitterNs : Infinity;
    const runsToCompletion = blockers.runsToCompletion(task);
    return { task, stream, streams, above, blocking, blockingNs, runsToCompletion, closedFormNs };
  });
  return { tasks, interrupts, kernelBlockingNs, protocol, levels };
}

function interferenceNs({ stream, streams, above }: Level, windowNs: number): number {
  const aboveNs = workWithin(streams, windowNs, above);
  if (streams[above] === stream) return aboveNs;
  return aboveNs - workWithin([stream], windowNs) + workWithin([streams[above]], windowNs);
}

/** A bound from one sum at most: if all that can come before the deadline fits before it, the job is done by then. */
function quickBoundNs(level: Level, effort: Effort): number {
  const { task, above, blockingNs, closedFormNs } = level;
  if (closedFormNs <= task.allowedNs || closedFormNs === Infinity || !effort.spend(above)) return closedFormNs;
  const windowNs = Math.min(task.allowedNs, spanNs(task, 1)) - task.jitterNs;
  if (windowNs <= 0) return closedFormNs;
  const workNs = blockingNs + task.costNs + interferenceNs(level, windowNs);
  return workNs <= windowNs ? workNs + task.jitterNs : closedFormNs;
}

/** Gives up, with `fallbackNs`, when the effort is spent or a response is longer than `enoughNs`. */
function search({ interrupts }: TaskSet, level: Level, fallbackNs: number, enoughNs: number, effort: Effort): Response {
  const { task, streams, above, blockingNs, runsToCompletion } = level;
  if (level.closedFormNs === Infinity) return UNBOUNDED;
  // At a utilisation of 1 the busy period may never end, but its responses repeat.
  const lastReleaseNs = repeatsAfterNs(streams, above + 1);
  let worstNs = 0;
  let busyNs = blockingNs;
  for (let job = 0; ; job++) {
    const releaseNs = plannedReleaseNs(task, job);
    const ownNs = blockingNs + (job + 1) * task.costNs;
    const work = (windowNs: number): number => ownNs + interferenceNs(level, windowNs);
    const limitNs = runsToCompletion ? LONGEST_NS : Math.min(LONGEST_NS, releaseNs + enoughNs);
    const recurrence = { work, terms: above, fromNs: busyNs + task.costNs, limitNs };
    // What a job that cannot be preempted puts off stays in the busy period, and can delay the next job.
    const busy = settle(recurrence, effort);
    const finish = runsToCompletion ? finishOnceStarted(recurrence, task.wcetNs, interrupts, effort) : busy;
    busyNs = busy.ns;
    worstNs = Math.max(worstNs, finish.ns - releaseNs);
    if (!busy.settled || !finish.settled || worstNs > enoughNs)
      return { ns: fallbackNs, exact: false, reachedNs: worstNs };
    const nextReadyNs = plannedReleaseNs(task, job + 1);
    if (busyNs <= nextReadyNs || nextReadyNs >= lastReleaseNs) return { ns: worstNs, exact: true, reachedNs: worstNs };
  }
}

export function responseAt(set: RankedSet, level: Level, effort: Effort): Response {
  return search(set, level, level.closedFormNs, Infinity, effort);
}

/** In the order of the levels. */
export function fixedPriorityResponses(set: RankedSet, effort: Effort): Response[] {
  const { levels } = set;
  const quickEffort = effort.part(1 / 2);
  const quickNs = levels.map((level) => quickBoundNs(level, quickEffort));
  const isInDoubt = (rank: number): boolean => quickNs[rank] > levels[rank].task.allowedNs;

  // The verdict comes first: the tasks in doubt, the least urgent and likeliest to miss ahead of the others.
  const ranks = [...levels.keys()];
  const responses = new Array<Response>(levels.length);
  for (const rank of [...ranks.filter(isInDoubt).reverse(), ...ranks.filter((rank) => !isInDoubt(rank))]) {
    responses[rank] = search(set, levels[rank], quickNs[rank], Infinity, effort.part(1 / 2));
  }
  return responses;
}

/** The verdict alone, for some of the levels. Null if the effort ran out. */
export function levelsHold(set: RankedSet, levels: readonly Level[], effort: Effort): Answer {
  for (const level of levels.toReversed()) {
    const { task } = level;
    const quickNs = quickBoundNs(level, effort);
    const holds = quickNs <= task.allowedNs || meetsDeadline(task, search(set, level, quickNs, task.allowedNs, effort));
    if (!holds) return holds;
  }
  return true;
}
