/** Folds the events that keep a task from running: suspension, sleep, locks and budgets. */
import { EventKind, Field, NO_ACTOR, SleepReason, type TaskEventKind } from '../../core/events.js';
import type { BootNote, DeadlockNote, LockNote, ServerNote } from '../../core/notes.js';
import type { LockProtocol } from '../../core/scenario.js';
import { applyTaskEvent, Condition } from '../task-state.js';
import { type ActorRecord, ranUntil, updateState } from './actors.js';
import { createWaitRecord, detailOfWait, kindOfWait, NO_LOCK, WaitKind, waitOf, type WaitRecord } from './waits.js';

export interface LockRecord extends Pick<LockNote, 'name' | 'kind'> {
  holder: number;
  readonly waiters: number[];
}

export interface ServerRecord extends Pick<ServerNote, 'spec' | 'tasks'> {
  /** What the last `Budget` said, and all the CPU time of the server's tasks up to then. */
  budgetNs: number;
  ranNs: number;
  deadlineNs: number | null;
}

export interface BlockingRecord {
  protocol: LockProtocol;
  readonly locks: LockRecord[];
  readonly servers: ServerRecord[];
  /** The first one. */
  deadlock: (Omit<DeadlockNote, 'type'> & { readonly atNs: number }) | null;
  /** The tasks that have a `WaitRecord`. */
  readonly logged: number[];
  /** Those that fell asleep until Linux's tick since it was last raised. */
  readonly awaitingTick: number[];
  /** The traced threads that now run with an inherited priority. */
  readonly boosted: number[];
}

interface Tasks {
  readonly boot: BootNote | null;
  readonly actors: readonly ActorRecord[];
  readonly blocking: BlockingRecord;
}

export function createBlocking(): BlockingRecord {
  return { protocol: 'none', locks: [], servers: [], deadlock: null, logged: [], awaitingTick: [], boosted: [] };
}

function waitsOf({ logged }: BlockingRecord, task: ActorRecord): WaitRecord {
  if (task.waits !== null) return task.waits;
  logged.push(task.actor.id);
  return (task.waits = createWaitRecord(task.watch.activity, task.cpu));
}

export function serverOf({ servers }: BlockingRecord, task: number): ServerRecord | undefined {
  return servers.find(({ tasks }) => tasks.includes(task));
}

export function setMember(list: number[], member: number, isIn: boolean): void {
  const place = list.indexOf(member);
  if (isIn && place < 0) list.push(member);
  if (isIn || place < 0) return;
  for (let next = place + 1; next < list.length; next++) list[next - 1] = list[next];
  list.pop();
}

/** Whether a `Priority` event with this value raises the thread above its own. */
export function isInherited({ actor }: ActorRecord, priority: number): boolean {
  return priority < (actor.thread?.priority ?? Infinity);
}

function setHolder({ actors }: Tasks, lock: LockRecord, holder: number, fields: Float64Array, at: number): void {
  lock.holder = holder;
  for (const waiter of lock.waiters) {
    (actors[waiter].waits as WaitRecord).holder = holder;
    updateState(actors[waiter], fields, at);
  }
}

function leaveLock({ locks }: BlockingRecord, task: ActorRecord, { blockedBy }: WaitRecord): void {
  if (kindOfWait(blockedBy) !== WaitKind.Lock || detailOfWait(blockedBy) === NO_LOCK) return;
  setMember(locks[detailOfWait(blockedBy)].waiters, task.actor.id, false);
}

export function foldWaitEvent(state: Tasks, kind: TaskEventKind, fields: Float64Array, at: number): void {
  const { actors, blocking } = state;
  const task = actors[fields[at + Field.Subject] | 0];
  applyTaskEvent(task, kind, 0);
  if (kind === EventKind.Wake) task.lastWakeNs = fields[at + Field.TimeNs];
  // A wait log that lacked the sleeps would pass for a whole one.
  if (!state.boot?.lacksSleeps) noteDetail(state, kind, task, waitsOf(blocking, task), fields, at);
  updateState(task, fields, at);
}

function noteDetail(
  state: Tasks,
  kind: TaskEventKind,
  task: ActorRecord,
  waits: WaitRecord,
  fields: Float64Array,
  at: number,
): void {
  const { actors, blocking } = state;
  const { id } = task.actor;
  const value = fields[at + Field.Value] | 0;
  switch (kind) {
    case EventKind.Queue:
      if (task.onCpus === 0) task.cpu = value;
      break;
    case EventKind.Sleep:
      waits.sleepReason = value;
      waits.isTickRaised = false;
      if (value === SleepReason.Tick) blocking.awaitingTick.push(id);
      break;
    case EventKind.Throttle:
      waits.throttleReason = value;
      break;
    case EventKind.Lock:
    case EventKind.Unlock:
      setMember(waits.locks, value, kind === EventKind.Lock);
      setHolder(state, blocking.locks[value], kind === EventKind.Lock ? id : NO_ACTOR, fields, at);
      break;
    case EventKind.Block:
      leaveLock(blocking, task, waits);
      waits.blockedBy = waitOf(WaitKind.Lock, value);
      waits.holder = blocking.locks[value].holder;
      blocking.locks[value].waiters.push(id);
      break;
    case EventKind.BlockBehind:
      waits.blockedBy = waitOf(WaitKind.Lock, NO_LOCK);
      waits.holder = value;
      if (value !== NO_ACTOR) waitsOf(blocking, actors[value]);
      break;
    case EventKind.HoldOff:
      waits.blockedBy = waitOf(WaitKind.HoldOff, waitsOf(blocking, actors[value]).locks.at(-1) ?? NO_LOCK);
      waits.holder = value;
      break;
    case EventKind.Unblock:
      leaveLock(blocking, task, waits);
      break;
    case EventKind.Inherit:
      waits.inheritedFrom = value === id ? NO_ACTOR : value;
      break;
    case EventKind.Priority:
      waits.inheritedPriority = isInherited(task, value) ? value : null;
      if (waits.inheritedPriority !== null) setMember(waits.inheritedPriorities, value, true);
      setMember(blocking.boosted, id, waits.inheritedPriority !== null);
      break;
    case EventKind.Unfinished:
      waits.isUnfinished = true;
      break;
    default:
      break;
  }
}

/** The timer's line is raised, which under stock Linux is the tick. */
export function raiseTick({ actors, blocking: { awaitingTick } }: Tasks, fields: Float64Array, at: number): void {
  for (const id of awaitingTick) {
    const waits = actors[id].waits as WaitRecord;
    waits.isTickRaised = (actors[id].conditions & Condition.Asleep) !== 0 && waits.sleepReason === SleepReason.Tick;
    updateState(actors[id], fields, at);
  }
  awaitingTick.length = 0;
}

export function setBudget({ actors }: Tasks, server: ServerRecord, fields: Float64Array, at: number): void {
  server.budgetNs = fields[at + Field.Value];
  server.ranNs = 0;
  for (const task of server.tasks) server.ranNs += ranUntil(actors[task], fields, at);
}
