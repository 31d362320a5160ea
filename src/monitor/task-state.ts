/** A task's state, from its events. The table, the timeline and every export use this one reducer. */
import { EventKind, type TaskEventKind } from '../core/events.js';
import type { Actor } from '../core/notes.js';

/** Waveform exports carry these numbers, so they never change. */
export enum State {
  /** Deleted, or no job has come and none is sure to. */
  Dormant,
  /** Between jobs. */
  Waiting,
  Ready,
  Running,
  Suspended,
  /** These three have a job, and could not run it even on a free CPU, or must let a less urgent task go first. */
  Blocked,
  Throttled,
  Asleep,
}

/** By `State`. */
export const TASK_STATES = [
  'dormant',
  'waiting',
  'ready',
  'running',
  'suspended',
  'blocked',
  'throttled',
  'asleep',
] as const;
export type TaskState = (typeof TASK_STATES)[number];

export enum Condition {
  ExpectsJobs = 1,
  Deleted = 2,
  Suspended = 4,
  Asleep = 8,
  Blocked = 16,
  Throttled = 32,
}

/** All that the state depends on. */
export interface TaskFacts {
  /** How many CPUs name it in their last `Run`, which the caller counts. It is 2 for an instant as a thread moves. */
  onCpus: number;
  /** Unfinished jobs. */
  backlog: number;
  locksHeld: number;
  /** `Condition` bits. */
  conditions: number;
}

export function createTaskFacts(): TaskFacts {
  return { onCpus: 0, backlog: 0, locksHeld: 0, conditions: 0 };
}

function set(task: TaskFacts, condition: Condition, holds: boolean): void {
  task.conditions = holds ? task.conditions | condition : task.conditions & ~condition;
}

export function applyActorNote(facts: TaskFacts, { task, thread }: Actor): void {
  set(facts, Condition.Deleted, task?.deleted ?? false);
  if (task?.periodNs || thread) facts.conditions |= Condition.ExpectsJobs;
}

export function addJobs(task: TaskFacts, count: number): void {
  task.conditions |= Condition.ExpectsJobs;
  task.backlog += count;
}

export function removeJobs(task: TaskFacts, count: number): void {
  task.backlog -= count;
}

/** A `direction` of -1 undoes the event, which finds an earlier state from a later one. */
export function applyTaskEvent(task: TaskFacts, kind: TaskEventKind, value: number, direction: 1 | -1 = 1): void {
  switch (kind) {
    case EventKind.Release:
      return addJobs(task, direction);
    case EventKind.Complete:
    case EventKind.Abort:
      return removeJobs(task, direction);
    case EventKind.Withdraw:
      return removeJobs(task, direction * value);
    case EventKind.Lock:
      task.locksHeld += direction;
      return;
    case EventKind.Unlock:
      task.locksHeld -= direction;
      return;
    case EventKind.Suspend:
      return set(task, Condition.Suspended, direction > 0);
    case EventKind.Wake:
      return set(task, Condition.Suspended, direction < 0);
    case EventKind.Sleep:
      return set(task, Condition.Asleep, direction > 0);
    case EventKind.SleepEnd:
      return set(task, Condition.Asleep, direction < 0);
    case EventKind.Block:
    case EventKind.BlockBehind:
    case EventKind.HoldOff:
      return set(task, Condition.Blocked, direction > 0);
    case EventKind.Unblock:
      return set(task, Condition.Blocked, direction < 0);
    case EventKind.Throttle:
      return set(task, Condition.Throttled, direction > 0);
    case EventKind.ThrottleEnd:
      return set(task, Condition.Throttled, direction < 0);
    case EventKind.Start:
    case EventKind.Miss:
    case EventKind.Skip:
    case EventKind.Preempt:
    case EventKind.Wakeup:
    case EventKind.Queue:
    case EventKind.Inherit:
    case EventKind.Priority:
    case EventKind.Executed:
    case EventKind.Overrun:
    case EventKind.TimerLatency:
    case EventKind.Inversion:
    case EventKind.Unfinished:
      return;
    default:
      kind satisfies never;
  }
}

export function stateOf({ onCpus, backlog, conditions }: TaskFacts): State {
  if (onCpus > 0) return State.Running;
  if (conditions & Condition.Deleted) return State.Dormant;
  if (conditions & Condition.Suspended) return State.Suspended;
  if (backlog <= 0) return conditions & Condition.ExpectsJobs ? State.Waiting : State.Dormant;
  if (conditions & Condition.Asleep) return State.Asleep;
  if (conditions & Condition.Blocked) return State.Blocked;
  return conditions & Condition.Throttled ? State.Throttled : State.Ready;
}
