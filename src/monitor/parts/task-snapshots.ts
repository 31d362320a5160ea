/** What a snapshot says of tasks and other actors, and of their locks and servers. */
import { NO_ACTOR } from '../../core/events.js';
import type { TaskTraits } from '../../core/notes.js';
import { MISS_CAUSES } from '../explanation.js';
import { summaryOf } from '../measures/histogram.js';
import { recentFromNs } from '../measures/slices.js';
import { shareBetween, spentBy } from '../measures/stopwatch.js';
import type { ActorSnapshot, CpuUse, ServerSnapshot, Snapshot, TaskSnapshot } from '../snapshot.js';
import { State, TASK_STATES } from '../task-state.js';
import { fullName } from '../trace/threads.js';
import type { ActorRecord } from './actors.js';
import type { BlockingRecord, ServerRecord } from './blocking.js';
import { threadSnapshot, type TraceRecord } from '../trace/fold.js';
import { detailOfWait, kindOfWait, NO_LOCK, WaitKind } from './waits.js';

interface Tasks {
  readonly actors: readonly ActorRecord[];
  readonly blocking: BlockingRecord;
  readonly trace: TraceRecord | null;
}

const NONE: readonly never[] = [];

function nameOf({ actors }: Tasks, actor: number): string | null {
  return actor === NO_ACTOR ? null : fullName(actors[actor].actor);
}

function cpuUse({ watch }: ActorRecord, nowNs: number): CpuUse {
  return {
    cpuShare: shareBetween(watch, State.Running, 0, nowNs),
    recentCpuShare: shareBetween(watch, State.Running, recentFromNs(nowNs), nowNs),
  };
}

export function actorSnapshot(record: ActorRecord, nowNs: number): ActorSnapshot {
  // A literal that began with a spread would get a new hidden class in every frame.
  return { running: record.onCpus > 0, isReplaced: record.isReplaced, ...record.actor, ...cpuUse(record, nowNs) };
}

function waitsFor(state: Tasks, { watch, waits }: ActorRecord): TaskSnapshot['waitsFor'] {
  if (waits === null || watch.activity !== State.Blocked) return null;
  const lock = detailOfWait(waits.blockedBy);
  return {
    lock: lock === NO_LOCK ? null : state.blocking.locks[lock].name,
    holder: nameOf(state, waits.holder),
    isHeldOff: kindOfWait(waits.blockedBy) === WaitKind.HoldOff,
  };
}

/** The job under way counts, or a deadlock would show no blocking. */
function maxBlockedNs({ watch, waits }: ActorRecord, nowNs: number): number {
  return waits ? Math.max(waits.maxBlockedNs, spentBy(watch, State.Blocked, nowNs) - waits.blockedBeforeJobNs) : 0;
}

function missCauses({ missCauses: counts }: ActorRecord): TaskSnapshot['missCauses'] {
  if (counts === null) return NONE;
  return MISS_CAUSES.map((cause, index) => ({ cause, misses: counts[index] }))
    .filter(({ misses }) => misses > 0)
    .sort((a, b) => b.misses - a.misses);
}

export function taskSnapshot(state: Tasks, record: ActorRecord, traits: TaskTraits, nowNs: number): TaskSnapshot {
  const { waits, backlog } = record;
  const fromNs = recentFromNs(nowNs);
  const recent = (activity: State): number => shareBetween(record.watch, activity, fromNs, nowNs);
  const { cpuShare, recentCpuShare } = cpuUse(record, nowNs);
  return {
    id: record.actor.id,
    name: record.actor.name,
    traits,
    thread: state.trace ? threadSnapshot(state.trace, record, nowNs) : undefined,
    isReplaced: record.isReplaced,
    state: TASK_STATES[record.watch.activity],
    recentStateShares: {
      running: recentCpuShare,
      ready: recent(State.Ready),
      blocked: recent(State.Blocked),
      throttled: recent(State.Throttled),
      asleep: recent(State.Asleep),
      waiting: recent(State.Waiting),
      suspended: recent(State.Suspended),
      dormant: recent(State.Dormant),
    },
    waitsFor: waitsFor(state, record),
    holds: waits?.locks.map((lock) => state.blocking.locks[lock].name) ?? NONE,
    inheritsFrom: nameOf(state, waits?.inheritedFrom ?? NO_ACTOR),
    inheritedPriority: waits?.inheritedPriority ?? null,
    maxBlockedNs: maxBlockedNs(record, nowNs),
    cpuShare,
    recentCpuShare,
    released: record.released,
    completed: record.completed,
    misses: record.misses,
    missCauses: missCauses(record),
    skipped: record.skipped,
    aborted: record.aborted,
    backlog,
    unfinishedNs: backlog > 0 ? nowNs - record.oldestReleaseNs : null,
    preemptions: record.preemptions,
    lastMissNs: record.lastMissNs < 0 ? null : record.lastMissNs,
    response: summaryOf(record.response),
    jitter: summaryOf(record.jitter),
  };
}

export function budgetLeftNs({ actors }: Tasks, { tasks, budgetNs, ranNs }: ServerRecord, nowNs: number): number {
  const spentNs = tasks.reduce((sum, task) => sum + spentBy(actors[task].watch, State.Running, nowNs), 0) - ranNs;
  return Math.max(0, budgetNs - spentNs);
}

function serverSnapshot(state: Tasks, server: ServerRecord, nowNs: number): ServerSnapshot {
  const { spec, tasks, deadlineNs } = server;
  return { tasks, leftNs: budgetLeftNs(state, server, nowNs), deadlineNs, ...spec };
}

export function blockingSnapshot(
  state: Tasks,
  nowNs: number,
): Pick<Snapshot, 'protocol' | 'locks' | 'servers' | 'deadlock'> {
  const { protocol, locks, servers, deadlock } = state.blocking;
  const namesOf = (tasks: readonly number[]): string[] => tasks.map((task) => fullName(state.actors[task].actor));
  return {
    protocol,
    locks: locks.map(({ name, kind, holder, waiters }) => ({
      name,
      kind,
      holder: nameOf(state, holder),
      waiters: namesOf(waiters),
    })),
    servers: servers.map((server) => serverSnapshot(state, server, nowNs)),
    deadlock: deadlock && {
      atNs: deadlock.atNs,
      tasks: namesOf(deadlock.tasks),
      locks: deadlock.locks.map((lock) => locks[lock].name),
    },
  };
}
