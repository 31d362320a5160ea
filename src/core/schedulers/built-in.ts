import { type Entry, PriorityQueue } from '../priority-queue.js';
import type { Contender, ScheduledTask, Scheduler } from './scheduler.js';

export const FINE_GRAIN = 'fine-grain';
/** A SimSo file brings these as modules. They differ from the built-in policies only in their order among equals. */
export const SIMSO_EDF = 'simso-edf';
export const SIMSO_PRIORITY = 'simso-priority';

/** Runs the task with the least key, for any policy whose key stays the same while a task is ready. */
export class RankedScheduler implements Scheduler {
  private readonly ready = new PriorityQueue<ScheduledTask>();
  private readonly entries: Entry<ScheduledTask>[] = [];

  /** `levelOf` ranks tasks for the ceilings of locks, and so must be the same for all of a task's jobs. */
  constructor(
    readonly keyOf: (task: ScheduledTask) => number,
    readonly levelOf: (task: Contender) => number = keyOf,
  ) {}

  add(task: ScheduledTask): void {
    const entry = (this.entries[task.index] ??= this.ready.create(task, task.index));
    entry.set(this.keyOf(task));
  }

  remove(task: ScheduledTask): void {
    this.entries[task.index].cancel();
  }

  pick(): ScheduledTask | null {
    return this.ready.top?.item ?? null;
  }
}

export const byPriority = (task: ScheduledTask): number => task.priority;

/** The policies of section 3.3, and deadline-monotonic. They differ only in what makes a task urgent. */
export const BUILT_IN_SCHEDULERS: Record<string, () => Scheduler> = {
  'fixed-priority': () => new RankedScheduler(byPriority),
  'rate-monotonic': () => new RankedScheduler((task) => task.periodNs),
  'deadline-monotonic': () => new RankedScheduler((task) => task.relativeDeadlineNs),
  // One job can preempt another only if it has less time from becoming ready to its deadline.
  edf: () =>
    new RankedScheduler(
      (task) => task.deadlineNs,
      (task) => task.relativeDeadlineNs - task.jitterNs,
    ),
  // Chapter 6. What it changes is Linux's choice among its processes: see TimeSharing.
  [FINE_GRAIN]: () => new RankedScheduler(byPriority),
};
