/** Events that tell what is in force in a state, so that a recording can begin in the middle of a run. */
import { type EventBatch, EventKind, NO_ACTOR, NO_DEADLINE } from '../../core/events.js';
import type { Note } from '../../core/notes.js';
import { LOAD_TYPES } from '../../core/scenario.js';
import type { ActorRecord } from '../../monitor/parts/actors.js';
import { FlagState } from '../../monitor/parts/flag.js';
import { isPending } from '../../monitor/parts/lines.js';
import { budgetLeftNs } from '../../monitor/parts/task-snapshots.js';
import { detailOfWait, kindOfWait, NO_LOCK, WaitKind, type WaitRecord } from '../../monitor/parts/waits.js';
import type { MonitorState } from '../../monitor/state.js';
import { Condition } from '../../monitor/task-state.js';

type Emit = (kind: EventKind, subject: number, value?: number) => void;

function declarations(state: MonitorState): Note[] {
  const notes: Note[] = state.boot ? [state.boot] : [];
  for (const { actor } of state.actors) notes.push({ type: 'actor', actor });
  notes.push({ type: 'schedulers', schedulers: state.schedulers }, { type: 'scheduler', scheduler: state.scheduler });
  state.lines.forEach(({ rtHandler, linuxHandler }, irq) => {
    if (rtHandler !== null) notes.push({ type: 'line', irq, side: 'rt', actor: rtHandler });
    if (linuxHandler !== null) notes.push({ type: 'line', irq, side: 'linux', actor: linuxHandler });
  });
  state.fifos.forEach(({ sizeBytes, kind, producer, consumer }, fifo) => {
    notes.push({ type: 'fifo', fifo, sizeBytes, kind });
    if (producer !== null) notes.push({ type: 'fifo-end', fifo, end: 'producer', actor: producer });
    if (consumer !== null) notes.push({ type: 'fifo-end', fifo, end: 'consumer', actor: consumer });
  });
  state.meters.forEach(({ name }, meter) => notes.push({ type: 'meter', meter, name }));
  state.counters.forEach(({ name, countsLosses }, counter) =>
    notes.push({ type: 'counter', counter, name, countsLosses }),
  );
  for (const [module, on] of state.modules) notes.push({ type: 'module', module, on });
  for (const load of LOAD_TYPES) if (state.loads[load]) notes.push({ type: 'load', load, on: true });
  return [...notes, ...lockDeclarations(state), ...caveatNotes(state)];
}

function lockDeclarations({ blocking: { protocol, locks, servers, deadlock } }: MonitorState): Note[] {
  const notes: Note[] = protocol === 'none' ? [] : [{ type: 'protocol', protocol }];
  locks.forEach(({ name, kind }, lock) => notes.push({ type: 'lock', lock, name, kind }));
  servers.forEach(({ spec, tasks }, server) => notes.push({ type: 'server', server, spec, tasks }));
  if (deadlock) notes.push({ type: 'deadlock', tasks: deadlock.tasks, locks: deadlock.locks });
  return notes;
}

function caveatNotes({ caveats, overruns, trace }: MonitorState): Note[] {
  return [
    ...caveats.map((caveat): Note => ({ type: 'caveat', caveat })),
    ...overruns.map((overrun): Note => ({ type: 'overrun', ...overrun })),
    ...(trace?.warnings ?? []).map(({ id, text }): Note => ({ type: 'warning', id, text })),
  ];
}

/** After every `Lock`, so that each waiter finds its holder. */
function emitWaits(emit: Emit, { actor: { id, thread }, conditions, cpu }: ActorRecord, waits: WaitRecord): void {
  const lock = detailOfWait(waits.blockedBy);
  if (thread) emit(EventKind.Queue, id, cpu);
  if (waits.inheritedFrom !== NO_ACTOR) emit(EventKind.Inherit, id, waits.inheritedFrom);
  if (waits.inheritedPriority !== null) emit(EventKind.Priority, id, waits.inheritedPriority);
  if (conditions & Condition.Asleep) emit(EventKind.Sleep, id, waits.sleepReason);
  if (conditions & Condition.Throttled) emit(EventKind.Throttle, id, waits.throttleReason);
  if (!(conditions & Condition.Blocked)) return;
  if (kindOfWait(waits.blockedBy) === WaitKind.HoldOff) emit(EventKind.HoldOff, id, waits.holder);
  else if (lock === NO_LOCK) emit(EventKind.BlockBehind, id, waits.holder);
  else emit(EventKind.Block, id, lock);
}

/** The state knows only the newest job's deadline. Older ones follow from the period, if there is one and no gap. */
function deadlineNs({ lastDeadlineNs, actor, skipped }: ActorRecord, newerJobs: number): number {
  if (newerJobs === 0 || lastDeadlineNs === NO_DEADLINE) return lastDeadlineNs;
  const periodNs = actor.task?.periodNs;
  return periodNs && skipped === 0 ? Math.max(0, lastDeadlineNs - newerJobs * periodNs) : NO_DEADLINE;
}

/** All at the time of the state's last event. */
export function excerptOpening(state: MonitorState): EventBatch {
  const fields: number[] = [];
  const emit: Emit = (kind, subject, value = 0) => {
    fields.push(state.lastEventNs, kind, subject, value);
  };
  const notes = declarations(state);
  notes.forEach((_, index) => emit(EventKind.Note, index));
  state.fifos.forEach(({ fillBytes }, fifo) => {
    if (fillBytes > 0) emit(EventKind.FifoPut, fifo, fillBytes);
  });
  state.actors.forEach((task, id) => {
    for (let newer = task.backlog - 1; newer >= 0; newer--) emit(EventKind.Release, id, deadlineNs(task, newer));
    if (task.conditions & Condition.Suspended) emit(EventKind.Suspend, id);
    for (const lock of task.waits?.locks ?? []) emit(EventKind.Lock, id, lock);
  });
  for (const task of state.actors) if (task.waits) emitWaits(emit, task, task.waits);
  state.blocking.servers.forEach((server, id) => {
    emit(EventKind.Budget, id, budgetLeftNs(state, server, state.lastEventNs));
    if (server.deadlineNs !== null) emit(EventKind.ServerDeadline, id, server.deadlineNs);
  });
  if (state.flag.watch.activity !== FlagState.Enabled) emit(EventKind.Flag, state.flag.holder, 0);
  emit(EventKind.Mask, 0, state.mask);
  state.lines.forEach((line, irq) => {
    if (isPending(line)) emit(state.stockLinux ? EventKind.Raise : EventKind.Pend, irq);
  });
  state.cpus.forEach(({ occupant }, cpu) => {
    if (occupant !== NO_ACTOR) emit(EventKind.Run, occupant, cpu);
  });
  return { fields: Float64Array.from(fields), notes };
}
