/**
 * The machine as scheduling theory sees it: tasks whose jobs carry their switches, servers, and interrupts above them
 * all. A busy period lasts while a job, an interrupt or a DMA burst is pending.
 */
import type { Answer } from '../core/caveat.js';
import {
  type BodyStep,
  type LockProtocol,
  MAX_REPLENISHMENTS,
  type ServerSpec,
  type ServerType,
} from '../core/scenario.js';
import { FINE_GRAIN, SIMSO_EDF, SIMSO_PRIORITY } from '../core/schedulers/built-in.js';
import { type DeclaredTask, type Inventory, leastGapNs, spanTicks } from './inventory.js';
import { canWaitForLocks, sharedLocks } from './locks.js';
import { type Interruption, interruptionsOf, KernelCosts } from './overheads.js';
import { atMeanRate, type Bound, maxOf, merged, shareOf, spanNs, type Stream, sumOf, withCost } from './streams.js';
import type { Overhead } from './types.js';

/** Its cost is the WCET and the switches. A response counts from the planned release, so it includes the jitter. */
export interface ModelTask extends Stream {
  readonly name: string;
  readonly wcetNs: number;
  /** What EDF ranks it by. */
  readonly deadlineNs: number;
  /** The longest response that loses no job: the deadline, or less if a later release would be skipped by then. */
  readonly allowedNs: number;
  /** The least goes first. Under EDF it is the preemption level, which only ceilings look at. */
  readonly priority: number;
  /** As the scenario states it. */
  readonly blockingNs: number;
  /** Empty unless it takes a lock. */
  readonly body: readonly BodyStep[];
  readonly isPreemptible: boolean;
  readonly mayAbort: boolean;
  readonly server: string | null;
}

/** The tasks that the scheduler runs itself, and no server does. */
export const unserved = (tasks: readonly ModelTask[]): ModelTask[] => tasks.filter(({ server }) => server === null);

export interface ModelServer {
  readonly type: ServerType;
  /** A soft CBS: it goes on past its budget, with a later deadline. */
  readonly isSoft: boolean;
  readonly budgetNs: number;
  readonly periodNs: number;
  /** How often in a period it can get budget back. */
  readonly refills: number;
  /** A refill waits for a tick of the timer. */
  readonly refillJitterNs: number;
  /** The server as other tasks feel it: one budget in each period, with the switches that go with it. */
  readonly asTask: ModelTask;
}

/** What every test takes. */
export interface TaskSet {
  readonly tasks: readonly ModelTask[];
  readonly interrupts: readonly Stream[];
  /** What the kernel can take once in a busy period: a path in progress, and a cold cache. */
  readonly kernelBlockingNs: number;
  readonly protocol: LockProtocol;
}

/** Its tasks are those of the inventory, served or not, in that order. */
export interface Model extends TaskSet {
  readonly isEdf: boolean;
  /** Tasks of one priority may go in any order, so each may wait for all the others. */
  readonly equalsInterfere: boolean;
  readonly servers: readonly ModelServer[];
  /** The interrupts that are not the tasks' own. */
  readonly interruptions: readonly Interruption[];
  readonly overheads: readonly Overhead[];
}

export interface Response extends Bound {
  /** The most that the search found before it stopped. */
  readonly reachedNs: number;
}

export const UNBOUNDED: Response = { ns: Infinity, exact: true, reachedNs: Infinity };

export function meetsDeadline({ allowedNs }: Pick<ModelTask, 'allowedNs'>, { ns, reachedNs }: Response): Answer {
  if (ns <= allowedNs) return true;
  return reachedNs > allowedNs ? false : null;
}

/** What each scheduler that can be analysed ranks a task by. */
export const RANKED_BY = new Map<string, 'priority' | 'periodNs' | 'deadlineNs' | 'due time'>([
  ['fixed-priority', 'priority'],
  [FINE_GRAIN, 'priority'],
  [SIMSO_PRIORITY, 'priority'],
  ['rate-monotonic', 'periodNs'],
  ['deadline-monotonic', 'deadlineNs'],
  ['edf', 'due time'],
  [SIMSO_EDF, 'due time'],
]);

function priorityUnder(
  scheduler: string,
  keys: Record<'priority' | 'periodNs' | 'deadlineNs' | 'jitterNs', number>,
): number {
  const key = RANKED_BY.get(scheduler) ?? 'due time';
  return key === 'due time' ? keys.deadlineNs - keys.jitterNs : keys[key];
}

/** A job that still has to be dispatched when its work is done needs an instant more. */
function idleStepNs({ wcetNs, body }: DeclaredTask): number {
  return Number(
    wcetNs === 0 || body.findLastIndex((step) => 'lock' in step) > body.findLastIndex((step) => 'runNs' in step),
  );
}

/** The fields are listed, not spread, so that all tasks share one shape in V8: the searches run twenty times faster. */
function modelTask(
  task: DeclaredTask,
  { ticks, scheduler, releaseJitterNs }: Inventory,
  overheadNs: number,
): ModelTask {
  const { name, priority, periodTicks, deadlineNs, wcetNs, jitterNs, listed } = task;
  if (periodTicks === null || deadlineNs === null || wcetNs === null) throw new Error(`${name} has no budget`);
  const periodNs = listed ? Infinity : leastGapNs(ticks, periodTicks);
  return {
    costNs: wcetNs + Math.max(overheadNs, idleStepNs(task)),
    periodNs,
    jitterNs: jitterNs + releaseJitterNs,
    listed,
    name,
    wcetNs,
    deadlineNs,
    allowedNs: Math.min(deadlineNs, spanNs({ periodNs, listed }, task.mostPending)),
    priority: priorityUnder(scheduler, { priority, periodNs: ticks.toNs(periodTicks), deadlineNs, jitterNs }),
    blockingNs: task.blockingNs,
    body: task.body,
    isPreemptible: task.isPreemptible,
    mayAbort: task.mayAbort,
    server: task.server,
  };
}

function modelServer(spec: ServerSpec, { ticks, scheduler, tasks }: Inventory, kernel: KernelCosts): ModelServer {
  const { name, type, budgetNs, priority = 0 } = spec;
  const periodNs = ticks.toNs(spanTicks(ticks, spec.periodNs));
  const isSoft = type === 'cbs' && !spec.hard;
  const served = tasks.filter(({ server }) => server === name);
  const jobsEver = sumOf(served, ({ listed }) => listed?.spansNs.length ?? Infinity);
  const jobsInBudget = Math.min(
    jobsEver,
    maxOf(served, ({ bcetNs }) => Math.ceil(budgetNs / Math.max(1, bcetNs))),
  );
  // A job that ends may split a sporadic server's budget. Besides those that are away, one chunk is in use and one left.
  const refills = type === 'sporadic' ? Math.min(MAX_REPLENISHMENTS + 2, jobsEver + 1) : 1;
  const refillJitterNs = isSoft ? 0 : ticks.toNs(1) - 1;
  const switchingNs = maxOf(served, (task) => kernel.switchingNs(task));
  const asTask = {
    // It takes an interrupt to stop a job whose budget has run out.
    costNs: budgetNs + jobsInBudget * switchingNs + refills * (switchingNs + kernel.timedDecisionNs),
    periodNs,
    // A deferrable server can spend one budget as a period ends, and the next as the following one begins.
    jitterNs: refillJitterNs + (type === 'deferrable' ? Math.max(0, periodNs - budgetNs) : 0),
    listed: undefined,
    name,
    wcetNs: budgetNs,
    deadlineNs: periodNs,
    allowedNs: periodNs,
    priority: priorityUnder(scheduler, { priority, periodNs, deadlineNs: periodNs, jitterNs: 0 }),
    blockingNs: 0,
    body: [],
    isPreemptible: true,
    mayAbort: false,
    server: null,
  };
  return { type, isSoft, budgetNs, periodNs, refills, refillJitterNs, asTask };
}

/** The spending of one full budget, from the moment at which it is due. */
export const budgetJobOf = ({ asTask, refillJitterNs }: ModelServer): ModelTask => ({
  ...asTask,
  jitterNs: refillJitterNs,
});

function once(name: string, costNs: number): Overhead {
  return { name, costUs: costNs / 1e3, everyUs: null, share: null };
}

function perJob(name: string, streams: readonly Stream[]): Overhead {
  const share = sumOf(streams.map(atMeanRate), shareOf);
  return { name, costUs: maxOf(streams, ({ costNs }) => costNs) / 1e3, everyUs: null, share };
}

function recurring(name: string, stream: Stream): Overhead {
  return { name, costUs: stream.costNs / 1e3, everyUs: stream.periodNs / 1e3, share: shareOf(stream) };
}

/** The inventory must have no unknowns. */
export function buildModel(inventory: Inventory): Model {
  const { scenario, ticks, scheduler, protocol, tasks: declared } = inventory;
  const kernel = new KernelCosts(scenario.profile, declared.filter(({ usesFp }) => usesFp).length);
  const shared = canWaitForLocks(protocol) ? [...sharedLocks(declared)] : [];
  const waiters = new Map(shared.map(([lock, users]) => [lock, users.length - 1]));
  const lockingNs = (task: DeclaredTask): number => kernel.lockingNs(task, waiters);
  const tasks = declared.map((task) => modelTask(task, inventory, kernel.switchingNs(task) + lockingNs(task)));
  const servers = inventory.servers.map((spec) => modelServer(spec, inventory, kernel));
  const withEachJob = (costNs: (task: DeclaredTask) => number, lateNs = 0): Stream[] =>
    tasks.map((task, i) => withCost(task, costNs(declared[i]), task.jitterNs + lateNs));

  // A job that finds a CBS idle may run on what is left of an old budget, besides the whole ones that the server counts.
  const cbsNames = new Set<string | null>(
    inventory.servers.filter(({ type }) => type === 'cbs').map(({ name }) => name),
  );
  const partBudgetNs = (task: DeclaredTask): number =>
    cbsNames.has(task.server) ? kernel.switchingNs(task) + kernel.timedDecisionNs : 0;
  const releases = withEachJob((task) => kernel.releaseNs(task) + partBudgetNs(task));
  const refillTimers = servers.map(({ isSoft, refills, periodNs, refillJitterNs }) => ({
    costNs: isSoft ? 0 : refills * kernel.timedDecisionNs,
    periodNs,
    jitterNs: refillJitterNs,
  }));
  // A less urgent server's budget may just have run out.
  const inProgressNs = kernel.pathInProgressNs + (servers.length > 0 ? kernel.timerNs : 0);
  // A deadline's timer is rounded up to a tick.
  const deadlineTimers = withEachJob(({ mayAbort }) => (mayAbort ? kernel.timedDecisionNs : 0), ticks.toNs(1));
  const interruptions = interruptionsOf(inventory, kernel);
  return {
    tasks,
    servers,
    protocol,
    isEdf: RANKED_BY.get(scheduler) === 'due time',
    equalsInterfere: scheduler === SIMSO_PRIORITY,
    interrupts: merged([...interruptions, ...releases, ...deadlineTimers, ...refillTimers]),
    kernelBlockingNs: inProgressNs + kernel.refillNs,
    interruptions,
    overheads: [
      once('kernel path in progress', inProgressNs),
      once('cache refill', kernel.refillNs),
      perJob('release', releases),
      perJob(
        'switches',
        withEachJob((task) => (task.server === null ? kernel.switchingNs(task) : 0)),
      ),
      perJob('locking', withEachJob(lockingNs)),
      perJob('deadline timer', deadlineTimers),
      ...servers.map(({ asTask, budgetNs }, i) =>
        recurring(`server ${asTask.name}`, { ...asTask, costNs: asTask.costNs - budgetNs + refillTimers[i].costNs }),
      ),
      ...interruptions.map((stream) => recurring(stream.name, stream)),
    ].filter(({ costUs }) => costUs > 0),
  };
}
