/** EDF's processor-demand test, by Zhang and Burns's Quick Processor-demand Analysis (QPA). */
import type { Answer } from '../core/caveat.js';
import { Blockers, type Blocking, statedBlocking, totalNs } from './blocking.js';
import type { Effort } from './effort.js';
import { type Model, type ModelTask, type TaskSet, unserved } from './model.js';
import {
  arrivalsWithin,
  burstOf,
  countBefore,
  LONGEST_NS,
  maxOf,
  repeatsAfterNs,
  roundedUp,
  settle,
  shareOf,
  spanNs,
  type Stream,
  sumOf,
  workWithin,
} from './streams.js';
import { spareShare } from './utilisation.js';

/** Its tasks are those that no server runs. */
export interface EdfSet extends TaskSet {
  /** A server's work can have any deadline, so it claims its share of every interval, however short. */
  readonly servers: readonly ModelTask[];
  readonly blockers: Blockers;
  /** It changes with the length of the interval. Each holds until the next. */
  readonly blockings: readonly IntervalBlocking[];
}

interface IntervalBlocking {
  readonly fromNs: number;
  readonly terms: Blocking;
  /** The terms and the kernel's blocking. */
  readonly ns: number;
}

export interface Demand {
  readonly passes: Answer;
  /** The shortest interval that fails, if the search got that far. */
  readonly failsAtNs: number | null;
}

export const streamsOf = ({ interrupts, servers, tasks }: EdfSet): Stream[] => [...interrupts, ...servers, ...tasks];

/** The deadline of the job that follows `jobs` others. Intervals begin as the first jobs become ready, at their latest. */
export const deadlineAfter = (task: ModelTask, jobs: number): number =>
  task.deadlineNs - task.jitterNs + spanNs(task, jobs);

/** The most jobs that can both become ready and fall due within an interval. */
export function jobsDue(task: ModelTask, intervalNs: number): number {
  return intervalNs < deadlineAfter(task, 0) ? 0 : arrivalsWithin(task, intervalNs - task.deadlineNs + 1);
}

/** After Baker: only a job that began before an interval and is due after it can block those within it. */
function blockingOf(
  { protocol, servers }: Model,
  tasks: readonly ModelTask[],
  blockers: Blockers,
  intervalNs: number,
): Blocking {
  const due = tasks.filter((task) => deadlineAfter(task, 0) <= intervalNs);
  // A textbook's table gives the blocking at each task's level, so the task with the longest deadline speaks for all.
  const longestNs = maxOf(due, ({ deadlineNs }) => deadlineNs);
  const stated = statedBlocking(maxOf(due, (task) => (task.deadlineNs === longestNs ? task.blockingNs : 0)));
  const lower = blockers.tasks.filter(({ deadlineNs }) => deadlineNs > intervalNs);
  if (protocol !== 'ceiling') return [...blockers.blocking(due, lower), ...stated];

  const lowestLevel = [...due, ...servers.map(({ asTask }) => asTask)].reduce(
    (most, task) => Math.max(most, task.priority),
    -Infinity,
  );
  const urgent = blockers.tasks.filter(({ priority }) => priority <= lowestLevel);
  // With jitter or servers, a job that is due later can have a higher level, and so may have preempted another holder.
  const mayStack = (task: ModelTask): boolean =>
    urgent.some(({ body }) => body.length > 0) && task.priority < lowestLevel;
  const stacked = lower.filter(mayStack).flatMap((task) => blockers.blocking(urgent, [task]));
  return [
    ...blockers.blocking(
      urgent,
      lower.filter((task) => !mayStack(task)),
    ),
    ...stacked,
    ...stated,
  ];
}

export function edfSet(model: Model): EdfSet {
  const { interrupts, kernelBlockingNs, protocol } = model;
  const tasks = unserved(model.tasks);
  const blockers = new Blockers(model);
  const isBlocked = blockers.tasks.length > 0 || tasks.some(({ blockingNs }) => blockingNs > 0);
  const changesNs = isBlocked ? tasks.flatMap((task) => [deadlineAfter(task, 0), task.deadlineNs]) : [];
  const blockings = [-Infinity, ...new Set(changesNs.sort((a, b) => a - b))].map((fromNs) => {
    const terms = isBlocked ? blockingOf(model, tasks, blockers, fromNs) : [];
    return { fromNs, terms, ns: kernelBlockingNs + totalNs(terms) };
  });
  const servers = model.servers.map(({ asTask }) => asTask);
  return { tasks, interrupts, kernelBlockingNs, protocol, servers, blockers, blockings };
}

export function blockingIn({ blockings }: EdfSet, intervalNs: number): IntervalBlocking {
  return blockings[countBefore(blockings, ({ fromNs }) => fromNs <= intervalNs) - 1];
}

export const mostBlockingNs = ({ blockings }: EdfSet): number => maxOf(blockings, ({ ns }) => ns);

/** The servers' work that can fall due within an interval. The factor makes up for what floating point may lose. */
export function serverDemandNs({ servers }: EdfSet, intervalNs: number): number {
  const workNs = sumOf(servers, (server) => shareOf(server) * Math.max(0, intervalNs + server.jitterNs));
  return Math.floor(workNs * (1 + 1e-14));
}

function lastDeadlineBy(tasks: readonly ModelTask[], limitNs: number): number {
  let lastNs = -Infinity;
  for (const task of tasks) {
    const jobs = jobsDue(task, limitNs);
    if (jobs > 0) lastNs = Math.max(lastNs, deadlineAfter(task, jobs - 1));
  }
  return lastNs;
}

function workDueNs(set: EdfSet, intervalNs: number): number {
  let workNs = blockingIn(set, intervalNs).ns + serverDemandNs(set, intervalNs);
  for (const task of set.tasks) workNs += jobsDue(task, intervalNs) * task.costNs;
  return workNs;
}

export function demandNs(set: EdfSet, intervalNs: number): number {
  return workDueNs(set, intervalNs) + workWithin(set.interrupts, Math.max(0, intervalNs));
}

/** The most by which the demand in any interval exceeds the utilisation's share of it. */
export function excessDemandNs(set: EdfSet): number {
  const excessOf = (task: ModelTask): number =>
    task.listed ? burstOf(task) : shareOf(task) * Math.max(0, task.periodNs - deadlineAfter(task, 0));
  const ofServersNs = sumOf(set.servers, (server) => shareOf(server) * server.jitterNs);
  return mostBlockingNs(set) + sumOf(set.interrupts, burstOf) + sumOf(set.tasks, excessOf) + ofServersNs;
}

/** Demand repeats from here on, a hyperperiod at a time. */
export function demandRepeatsAfterNs(set: EdfSet): number {
  return repeatsAfterNs(streamsOf(set)) + maxOf([...set.tasks, ...set.servers], ({ deadlineNs }) => deadlineNs);
}

/** If any interval fails, one no longer than this does. */
export function longestToTestNs(set: EdfSet, spare: number, effort: Effort): number {
  if (spare < 0) return Infinity;
  const excessNs = excessDemandNs(set);
  if (excessNs === 0) return 0;
  const limitNs = Math.min(roundedUp(excessNs / spare), demandRepeatsAfterNs(set));
  const streams = streamsOf(set);
  const blockingNs = mostBlockingNs(set);
  const work = (windowNs: number): number => blockingNs + workWithin(streams, windowNs);
  const busy = settle({ work, terms: streams.length, fromNs: 1, limitNs: Math.min(limitNs, LONGEST_NS) }, effort);
  return busy.settled ? busy.ns : limitNs;
}

/** QPA walks down from `toNs`: work that is done by some moment also meets every deadline from that moment on. */
function lastFailureNs(set: EdfSet, afterNs: number, toNs: number, effort: Effort): number | 'none' | 'cut short' {
  const { tasks, interrupts, servers } = set;
  // Between deadlines the servers' demand grows, and can run into one more interrupt.
  const failsOnlyAtDeadlines = servers.length === 0 || interrupts.length === 0;
  for (let limitNs = toNs; effort.spend(3 * tasks.length);) {
    const dueNs = failsOnlyAtDeadlines ? lastDeadlineBy(tasks, limitNs) : limitNs;
    if (dueNs <= afterNs) return 'none';
    const fromNs = workDueNs(set, dueNs);
    const work = (windowNs: number): number => fromNs + workWithin(interrupts, windowNs);
    const done = settle({ work, terms: interrupts.length, fromNs, limitNs: dueNs }, effort);
    if (done.ns > dueNs) return dueNs;
    if (!done.settled) break;
    // A shorter interval may have more blocking.
    limitNs = Math.max(done.ns, blockingIn(set, dueNs).fromNs) - 1;
  }
  return 'cut short';
}

/** Halves the range in which the first failure lies. */
function firstFailureNs(set: EdfSet, safeToNs: number, failsAtNs: number, effort: Effort): number | null {
  while (failsAtNs - safeToNs > 1) {
    const middleNs = safeToNs + Math.floor((failsAtNs - safeToNs) / 2);
    const found = lastFailureNs(set, safeToNs, middleNs, effort);
    if (found === 'cut short') return null;
    if (found === 'none') safeToNs = middleNs;
    else failsAtNs = found;
  }
  return failsAtNs;
}

/** Tests ranges that double in length, so that an early failure is found however far off the last interval is. */
export function testDemand(set: EdfSet, effort: Effort, wanted: 'verdict' | 'first failure'): Demand {
  const spare = spareShare(streamsOf(set));
  const undecided = { passes: spare < 0 ? false : null, failsAtNs: null };
  if (spare < 0 && wanted === 'verdict') return undecided;
  const longestNs = longestToTestNs(set, spare, effort.part(1 / 4));
  const firstNs = set.tasks.reduce((least, task) => Math.min(least, deadlineAfter(task, 0)), Infinity);

  for (let safeToNs = firstNs - 1; safeToNs < longestNs;) {
    const toNs = Math.min(longestNs, Math.max(1, 2 * safeToNs + 1));
    const found = toNs > LONGEST_NS ? 'cut short' : lastFailureNs(set, safeToNs, toNs, effort);
    if (found === 'cut short') return undecided;
    if (found !== 'none') {
      return { passes: false, failsAtNs: wanted === 'verdict' ? null : firstFailureNs(set, safeToNs, found, effort) };
    }
    safeToNs = toNs;
  }
  return { passes: spare >= 0, failsAtNs: null };
}
