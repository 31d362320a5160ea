/** How long less urgent jobs can hold up more urgent ones, by their locks or by not being preemptible. */
import type { LockProtocol } from '../core/scenario.js';
import { canWaitForLocks, locksOf, nestedRequestsOf, runNsOf, sharedLocks } from './locks.js';
import type { ModelTask, TaskSet } from './model.js';
import { sumOf } from './streams.js';

/** One of the delays that add up to the blocking: a task's critical section, or with no lock its whole job. */
export interface BlockingTerm {
  /** Null for the term that the scenario states. */
  readonly task: string | null;
  readonly lock: string | null;
  readonly ns: number;
}

export type Blocking = readonly BlockingTerm[];

export const totalNs = (blocking: Blocking): number => sumOf(blocking, ({ ns }) => ns);
export const statedBlocking = (ns: number): Blocking => (ns > 0 ? [{ task: null, lock: null, ns }] : []);
const wholeJob = ({ name, costNs }: ModelTask): BlockingTerm => ({ task: name, lock: null, ns: costNs });
export const canBlock = ({ body, isPreemptible }: ModelTask): boolean => body.length > 0 || !isPreemptible;

/** The work of finding every task's blocking, which is a pass over all the steps, each with the locks then held. */
export function blockingEffort(tasks: readonly Pick<ModelTask, 'body' | 'isPreemptible'>[]): number {
  let terms = 0;
  for (const { body, isPreemptible } of tasks) {
    let held = 0;
    for (const step of body) terms += 1 + (held += Number('lock' in step) - Number('unlock' in step));
    if (!isPreemptible) terms++;
  }
  return terms * tasks.length;
}

/**
 * From each taking of a lock that counts until the task holds none that counts, so locks may be freed in any order.
 * All of the cost that the body does not list, the overheads and any growth, may fall within any section.
 */
function sectionsOf({ name, body, costNs }: ModelTask, counts: (lock: string) => boolean): BlockingTerm[] {
  const unlistedNs = costNs - runNsOf(body);
  const sections: BlockingTerm[] = [];
  let open: { lock: string; fromNs: number }[] = [];
  let held = 0;
  let nowNs = 0;
  for (const step of body) {
    if ('runNs' in step) {
      nowNs += step.runNs;
    } else if ('lock' in step && counts(step.lock)) {
      open.push({ lock: step.lock, fromNs: nowNs });
      held++;
    } else if ('unlock' in step && counts(step.unlock) && --held === 0) {
      sections.push(...open.map(({ lock, fromNs }) => ({ task: name, lock, ns: nowNs - fromNs + unlistedNs })));
      open = [];
    }
  }
  return sections;
}

function longestOfEach(terms: Blocking, keyOf: (term: BlockingTerm) => string | null): Blocking {
  const longest = new Map<string | null, BlockingTerm>();
  for (const term of terms) if (term.ns > (longest.get(keyOf(term))?.ns ?? 0)) longest.set(keyOf(term), term);
  return [...longest.values()];
}

const longestOf = (terms: Blocking): Blocking => longestOfEach(terms, () => null);

/** The tasks of a set that can block others. */
export class Blockers {
  readonly tasks: readonly ModelTask[];
  private readonly protocol: LockProtocol;
  /** Those that can find a lock taken. */
  private readonly waiters: ReadonlySet<ModelTask>;
  private readonly wantedWhileHeld = new Map<string, Set<string>>();

  constructor({ tasks, protocol }: TaskSet) {
    this.tasks = tasks.filter(canBlock);
    this.protocol = protocol;
    this.waiters = new Set(canWaitForLocks(protocol) ? [...sharedLocks(this.tasks).values()].flat() : []);
    for (const { held, wants } of this.tasks.flatMap(nestedRequestsOf)) {
      for (const lock of held)
        this.wantedWhileHeld.set(lock, (this.wantedWhileHeld.get(lock) ?? new Set<string>()).add(wants));
    }
  }

  /** Whether no other task runs between the start of its job and the end. */
  runsToCompletion(task: ModelTask): boolean {
    return !task.isPreemptible && !this.waiters.has(task);
  }

  /** The most that the `lower` tasks can run while the `urgent` ones have work. A task may be in both lists. */
  blocking(urgent: readonly ModelTask[], lower: readonly ModelTask[]): Blocking {
    const wholeJobs = lower.filter((task) => this.runsToCompletion(task)).map(wholeJob);
    const others = lower.filter((task) => !this.runsToCompletion(task));
    if (others.length === 0) return longestOf(wholeJobs);
    const locks = this.locksThatCount(urgent, lower);
    const sections = others.flatMap((task) => (task.isPreemptible ? sectionsOf(task, (lock) => locks.has(lock)) : []));
    if (!canWaitForLocks(this.protocol)) return longestOf([...wholeJobs, ...sections]);

    // Each lower task can be in one section as the busy period begins, and each lock can have one holder.
    const byTask = longestOfEach(sections, ({ task }) => task);
    const byLock = longestOfEach(sections, ({ lock }) => lock);
    return [
      ...(totalNs(byTask) <= totalNs(byLock) ? byTask : byLock),
      ...longestOf(wholeJobs),
      // Any number of these can have started, and be waiting for a lock.
      ...others.filter(({ isPreemptible }) => !isPreemptible).map(wholeJob),
    ];
  }

  private locksThatCount(urgent: readonly ModelTask[], lower: readonly ModelTask[]): Set<string> {
    if (this.protocol === 'non-preemptive') return new Set(lower.flatMap(locksOf));
    const locks = new Set(urgent.flatMap(locksOf));
    if (this.protocol !== 'inheritance') return locks;
    // A holder that waits for another lock passes its urgency on. A Set's loop also visits what is added meanwhile.
    for (const lock of locks) for (const wanted of this.wantedWhileHeld.get(lock) ?? []) locks.add(wanted);
    return locks;
  }
}
