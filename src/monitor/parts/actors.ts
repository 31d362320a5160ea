/** Everything that CPU time can go to, and the jobs of those that are tasks. */
import { Field, NO_DEADLINE } from '../../core/events.js';
import type { Actor } from '../../core/notes.js';
import { addSample, createHistogram, type Histogram } from '../measures/histogram.js';
import { EPOCH_NS } from '../measures/slices.js';
import { createStopwatch, spentUntil, type Stopwatch, switchTo } from '../measures/stopwatch.js';
import { addJobs, applyActorNote, removeJobs, State, stateOf, TASK_STATES, type TaskFacts } from '../task-state.js';
import { categoryOf, CpuCategory } from './cpu-category.js';
import { logWait, type WaitRecord } from './waits.js';

/** Every kind of actor has this one shape, which keeps the fold monomorphic. */
export interface ActorRecord extends TaskFacts {
  actor: Actor;
  category: CpuCategory;
  /** The time in each `State`. */
  readonly watch: Stopwatch;
  /** The CPU on which it runs or queues, or last did. */
  cpu: number;
  waits: WaitRecord | null;
  /** Its module has been unloaded, and then loaded again. */
  isUnloaded: boolean;
  isReplaced: boolean;
  /** How many of its jobs, from the oldest on, have missed their deadlines. */
  lateJobs: number;
  /** It is among the state's `active` tasks. */
  isActive: boolean;
  /** Since when it has had a job without a break. */
  busySinceNs: number;
  /** The oldest job's release, or a later time where that is not known. */
  oldestReleaseNs: number;
  /** All its CPU time up to when the oldest job came to the front. */
  ranBeforeJobNs: number;
  /** For each job that had to queue and is not late yet, oldest first: its release, and all the task's CPU time up to then. */
  queued: number[] | null;
  released: number;
  completed: number;
  misses: number;
  /** By `MISS_CAUSES`, from its first miss on. */
  missCauses: number[] | null;
  skipped: number;
  aborted: number;
  preemptions: number;
  /** These two count a trace's `Enter` and `Wakeup`. */
  entries: number;
  wakeups: number;
  /** These are -1 until there is one. */
  lastReleaseNs: number;
  lastDeadlineNs: number;
  lastMissNs: number;
  lastWakeNs: number;
  /** Where its cases lie in the table of cases. */
  firstSlot: number;
  /** A traced handler's holds the lengths of its runs. */
  response: Histogram;
  jitter: Histogram;
}

export function createActor(actor: Actor, startNs: number): ActorRecord {
  return {
    actor,
    category: CpuCategory.Idle,
    watch: createStopwatch(TASK_STATES.length, EPOCH_NS, 2, startNs),
    onCpus: 0,
    backlog: 0,
    locksHeld: 0,
    conditions: 0,
    cpu: 0,
    waits: null,
    isUnloaded: false,
    isReplaced: false,
    lateJobs: 0,
    isActive: false,
    busySinceNs: 0,
    oldestReleaseNs: 0,
    ranBeforeJobNs: 0,
    queued: null,
    released: 0,
    completed: 0,
    misses: 0,
    missCauses: null,
    skipped: 0,
    aborted: 0,
    preemptions: 0,
    entries: 0,
    wakeups: 0,
    lastReleaseNs: -1,
    lastDeadlineNs: NO_DEADLINE,
    lastMissNs: -1,
    lastWakeNs: -1,
    firstSlot: -1,
    response: createHistogram(),
    jitter: createHistogram(),
  };
}

export function describeActor(
  record: ActorRecord,
  actor: Actor,
  isTraced: boolean,
  fields: Float64Array,
  at: number,
): void {
  record.actor = actor;
  record.category = categoryOf(actor, isTraced);
  applyActorNote(record, actor);
  updateState(record, fields, at);
}

/** Brings the stopwatch and the wait log into line with what the event at `at` has changed. */
export function updateState(record: ActorRecord, fields: Float64Array, at: number): void {
  const state = stateOf(record);
  if (state !== record.watch.activity) switchTo(record.watch, state, fields, at);
  if (record.waits !== null) logWait(record.waits, state, record.cpu, fields, at + Field.TimeNs);
}

/** All its CPU time up to the event at `at`. */
export function ranUntil({ watch }: ActorRecord, fields: Float64Array, at: number): number {
  return spentUntil(watch, State.Running, fields, at);
}

export function release(task: ActorRecord, active: number[], fields: Float64Array, at: number): void {
  if (!task.isActive) activate(task, active);
  task.released++;
  task.lastReleaseNs = fields[at + Field.TimeNs];
  task.lastDeadlineNs = fields[at + Field.Value];
  if (task.backlog === 0) {
    task.busySinceNs = task.oldestReleaseNs = fields[at + Field.TimeNs];
    task.ranBeforeJobNs = ranUntil(task, fields, at);
  } else if (task.lastDeadlineNs !== NO_DEADLINE) {
    enqueue(task, fields, at);
  }
  addJobs(task, 1);
  updateState(task, fields, at);
}

function activate(task: ActorRecord, active: number[]): void {
  active.push(task.actor.id);
  task.isActive = true;
}

function enqueue(task: ActorRecord, fields: Float64Array, at: number): void {
  (task.queued ??= []).push(task.lastReleaseNs, ranUntil(task, fields, at));
}

export function complete(task: ActorRecord, fields: Float64Array, at: number): void {
  task.completed++;
  addSample(task.response, fields, at);
  endJob(task, fields, at);
}

export function abort(task: ActorRecord, fields: Float64Array, at: number): void {
  task.aborted++;
  endJob(task, fields, at);
}

function endJob(task: ActorRecord, fields: Float64Array, at: number): void {
  if (task.lateJobs > 0) task.lateJobs--;
  removeJobs(task, 1);
  if (task.backlog > 0) bringToFront(task, fields, at);
  if (task.queued !== null) trimQueued(task, task.queued);
  if (task.waits !== null) endBlocking(task, task.waits, fields, at);
  updateState(task, fields, at);
}

function bringToFront(task: ActorRecord, fields: Float64Array, at: number): void {
  const periodNs = task.actor.task?.periodNs;
  task.ranBeforeJobNs = ranUntil(task, fields, at);
  task.oldestReleaseNs = task.lastReleaseNs - (periodNs ? (task.backlog - 1) * periodNs : 0);
}

function endBlocking({ watch }: ActorRecord, waits: WaitRecord, fields: Float64Array, at: number): void {
  const blockedNs = spentUntil(watch, State.Blocked, fields, at);
  waits.maxBlockedNs = Math.max(waits.maxBlockedNs, blockedNs - waits.blockedBeforeJobNs);
  waits.blockedBeforeJobNs = blockedNs;
}

function trimQueued({ backlog, lateJobs }: ActorRecord, queued: number[]): void {
  while (queued.length > 2 * Math.max(0, backlog - lateJobs)) queued.shift();
}

export function miss(task: ActorRecord, fields: Float64Array, at: number): void {
  task.lateJobs++;
  if (task.queued !== null) trimQueued(task, task.queued);
  countMiss(task, fields, at);
}

export function skip(task: ActorRecord, fields: Float64Array, at: number): void {
  task.released++;
  task.skipped++;
  countMiss(task, fields, at);
}

function countMiss(task: ActorRecord, fields: Float64Array, at: number): void {
  task.misses++;
  task.lastMissNs = fields[at + Field.TimeNs];
}

export function withdraw(task: ActorRecord, fields: Float64Array, at: number): void {
  removeJobs(task, fields[at + Field.Value]);
  task.lateJobs = Math.min(task.lateJobs, task.backlog);
  task.queued = null;
  updateState(task, fields, at);
}

export function resetActorPeaks(record: ActorRecord): void {
  record.response = createHistogram();
  record.jitter = createHistogram();
  if (record.waits) record.waits.maxBlockedNs = 0;
}
