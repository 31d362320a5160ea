/** What rules out a yes before any sum is done, and the verdict alone for a scenario. */
import { type Answer, type Caveat, doubt, qualify } from '../core/caveat.js';
import { EQUAL_PRIORITIES } from '../core/priority-order.js';
import { blockingEffort } from './blocking.js';
import { Effort } from './effort.js';
import type { Inventory } from './inventory.js';
import { findDeadlock, sharedLocks } from './locks.js';
import { buildModel, RANKED_BY } from './model.js';
import { holds } from './solve.js';
import type { LockRequest } from './types.js';
import { nameList, shortName } from './wording.js';

export const NO_PROTOCOL = 'no-lock-protocol';

/** A few seconds' work. */
const MOST_BLOCKING_EFFORT = 10_000_000;

export function lockCaveats({ tasks, protocol }: Inventory): Caveat[] {
  const [shared] = protocol === 'none' ? sharedLocks(tasks) : [];
  if (!shared) return [];
  const [lock, users] = shared;
  const text =
    `Lock ${shortName(lock)}, which ${nameList(users.map(({ name }) => name))} share, has no protocol, ` +
    'so whoever preempts its holder also delays those who wait for it.';
  return [doubt(NO_PROTOCOL, text)];
}

/** Whether equal priorities may run in any order. A scenario fixes their order, but a table describes some other kernel. */
export const leavesTiesOpen = ({ scenario, scheduler }: Inventory): boolean =>
  RANKED_BY.get(scheduler) === 'priority' && (scenario.caveats ?? []).some(({ id }) => id === EQUAL_PRIORITIES);

function schedulingObstacles(inventory: Inventory): Caveat[] {
  const { scheduler, tasks, servers } = inventory;
  const found: Caveat[] = [];
  const rankedBy = RANKED_BY.get(scheduler);
  const cbs = servers.find(({ type }) => type === 'cbs');
  if (!rankedBy) {
    const text = `The scheduler ${scheduler} is a module's own, and cannot be analysed: choose one with --scheduler.`;
    found.push(doubt('module-scheduler', text));
  } else if (cbs && rankedBy !== 'due time') {
    const text = `Server ${shortName(cbs.name)} is a CBS, which promises nothing without EDF: use --scheduler edf.`;
    found.push(doubt('cbs-without-edf', text));
  }
  const holder = tasks.find((task) => task.server !== null && task.body.length > 0);
  if (holder) {
    const text = `The budget of ${shortName(holder.name)}'s server can run out while it holds a lock, which is not analysed: run it without a server.`;
    found.push(doubt('served-lock', text));
  }
  // Without an order of deadlines, nothing bounds what a server takes.
  return rankedBy === 'due time' && servers.length > 0 ? [...found, ...lockCaveats(inventory)] : found;
}

/** A model can be built only if there is no obstacle, and its bounds hold only if there is no deadlock. */
export function obstaclesOf(inventory: Inventory): { obstacles: Caveat[]; deadlock: LockRequest[] | null } {
  const { tasks, protocol, unknowns } = inventory;
  const obstacles = [...schedulingObstacles(inventory), ...unknowns];
  if (blockingEffort(tasks) > MOST_BLOCKING_EFFORT) {
    const text = 'So many tasks can block others that the analysis would take too long: use fewer, or shorter bodies.';
    return { obstacles: [...obstacles, doubt('too-many-blockers', text)], deadlock: null };
  }
  const deadlock = findDeadlock(tasks, protocol);
  if (deadlock !== 'cut short') return { obstacles, deadlock };
  const text =
    'Locks are nested in too many orders to rule out a deadlock: take them in one order, or use --protocol ceiling.';
  return { obstacles: [...obstacles, doubt('too-many-lock-orders', text)], deadlock: null };
}

/** The verdict with no figures, for asking what a change would do. */
export function answerFor(inventory: Inventory, effort = Effort.forTasks(inventory.tasks.length)): Answer {
  const { obstacles, deadlock } = obstaclesOf(inventory);
  if (deadlock) return false;
  if (obstacles.length > 0) return null;
  const model = buildModel(inventory);
  const answer = qualify(holds(model, effort), lockCaveats(inventory));
  return answer && leavesTiesOpen(inventory) ? holds({ ...model, equalsInterfere: true }, effort) || null : answer;
}
