/**
 * The one fold from events to state, and the hot path. The parts take an event as `fields` and `at`, and read its
 * time and value themselves: V8 allocates a box for a double that is passed to a call it did not inline.
 */
import { type EventBatch, EventKind, Field } from '../core/events.js';
import { Irq } from '../core/hardware/irq.js';
import type { Note } from '../core/notes.js';
import { MISS_CAUSES } from './explanation.js';
import { foldNote } from './fold-notes.js';
import { addSample, beats } from './measures/histogram.js';
import * as actor from './parts/actors.js';
import type { ActorRecord } from './parts/actors.js';
import { foldWaitEvent, raiseTick, setBudget } from './parts/blocking.js';
import { run } from './parts/cpus.js';
import * as fifo from './parts/fifos.js';
import { changeFlag } from './parts/flag.js';
import * as line from './parts/lines.js';
import { type MeterRecord, takeReading } from './parts/meters.js';
import { keepNotable, Topic } from './parts/notables.js';
import { foldTraceEvent } from './trace/fold.js';
import type { MonitorState } from './state.js';
import { type CaseRecord, noteLateEnd, noteMiss, noteTaskCase, noteWorstReading, Slot } from './why/cases.js';
import { mainCause } from './why/miss-causes.js';
import { closePage, offsetOf, PAGE_EVENTS, PAGES } from './why/recent-events.js';
import { dropOldestPages } from './why/settle.js';
import { isCauseKnown } from './why/unknown-sleeps.js';

/** Cuts the batch where pages of recent events end, so that a page ends at the same event however it was batched. */
export function foldBatch(state: MonitorState, { fields, notes }: EventBatch): void {
  for (let at = 0; at < fields.length;) {
    const piece = fields.subarray(at, at + (PAGE_EVENTS - (state.eventCount % PAGE_EVENTS)) * Field.Count);
    state.recent.fields.set(piece, offsetOf(state.eventCount));
    foldEvents(state, piece, notes);
    state.eventCount += piece.length / Field.Count;
    at += piece.length;
    state.lastEventNs = fields[at - Field.Count + Field.TimeNs];
    if (state.eventCount % PAGE_EVENTS !== 0) continue;
    closePage(state);
    if (state.recent.pages.length === PAGES) dropOldestPages(state);
  }
}

function foldEvents(state: MonitorState, fields: Float64Array, notes: readonly Note[]): void {
  const { actors, cpus, lines, fifos } = state;
  const end = fields.length;
  for (let at = 0; at < end; at += Field.Count) {
    const subject = fields[at + Field.Subject] | 0;
    const kind: EventKind = fields[at + Field.Kind] | 0;
    switch (kind) {
      case EventKind.Note:
        // A note's subject is its place in a batch, which must leave no trace in the state.
        state.recent.fields[offsetOf(state.eventCount) + at + Field.Subject] = 0;
        foldNote(state, notes[subject], fields, at);
        break;
      case EventKind.Run:
        run(cpus, actors, fields, at);
        break;
      case EventKind.Release:
        actor.release(actors[subject], state.active, fields, at);
        break;
      case EventKind.Start:
        if (beats(actors[subject].jitter, fields, at)) noteTaskCase(state, actors[subject], Slot.Jitter, fields, at);
        addSample(actors[subject].jitter, fields, at);
        break;
      case EventKind.Complete:
        complete(state, actors[subject], fields, at);
        break;
      case EventKind.Miss:
        countCause(state, actors[subject], noteMiss(state, actors[subject], fields, at), fields, at);
        actor.miss(actors[subject], fields, at);
        keepNotable(state, Topic.Miss, fields, at);
        break;
      case EventKind.Skip:
        countCause(state, actors[subject], noteMiss(state, actors[subject], fields, at), fields, at);
        actor.skip(actors[subject], fields, at);
        keepNotable(state, Topic.Miss, fields, at);
        break;
      case EventKind.Abort:
        if (actors[subject].lateJobs > 0) noteLateEnd(state, actors[subject], fields, at);
        actor.abort(actors[subject], fields, at);
        break;
      case EventKind.Withdraw:
        actor.withdraw(actors[subject], fields, at);
        break;
      case EventKind.Preempt:
        actors[subject].preemptions++;
        break;
      case EventKind.Suspend:
      case EventKind.Wake:
      case EventKind.Queue:
      case EventKind.Sleep:
      case EventKind.SleepEnd:
      case EventKind.Lock:
      case EventKind.Unlock:
      case EventKind.Block:
      case EventKind.BlockBehind:
      case EventKind.HoldOff:
      case EventKind.Unblock:
      case EventKind.Inherit:
      case EventKind.Priority:
        foldWaitEvent(state, kind, fields, at);
        break;
      case EventKind.Throttle:
      case EventKind.ThrottleEnd:
      case EventKind.Unfinished:
        foldWaitEvent(state, kind, fields, at);
        if (state.trace) foldTraceEvent(state.trace, actors[subject], fields, at);
        break;
      case EventKind.Budget:
        setBudget(state, state.blocking.servers[subject], fields, at);
        break;
      case EventKind.ServerDeadline:
        state.blocking.servers[subject].deadlineNs = fields[at + Field.Value];
        break;
      case EventKind.Raise:
        line.raise(lines[subject], state.stockLinux, fields, at);
        if (subject === Irq.Timer && state.stockLinux) raiseTick(state, fields, at);
        break;
      case EventKind.Pend:
        line.pend(lines[subject], fields, at);
        break;
      case EventKind.Merge:
        line.merge(lines[subject], fields, at);
        keepNotable(state, Topic.Merge, fields, at);
        break;
      case EventKind.RtHandler:
        line.enterRtHandler(lines[subject], fields, at);
        measure(state, state.rtHandlers, fields, at);
        break;
      case EventKind.LinuxHandler:
        line.enterLinuxHandler(lines[subject], state.stockLinux, fields, at);
        measure(state, state.linuxHandlers, fields, at);
        break;
      case EventKind.Flag:
        changeFlag(state.flag, actors[subject].actor, fields, at);
        break;
      case EventKind.Mask:
        state.mask = fields[at + Field.Value] | 0;
        state.maskSinceNs = fields[at + Field.TimeNs];
        break;
      case EventKind.FifoPut:
        fifo.put(fifos[subject], fields, at);
        break;
      case EventKind.FifoGet:
        fifo.get(fifos[subject], fields, at);
        break;
      case EventKind.FifoFull:
        fifo.refusePut(fifos[subject], fields, at);
        keepNotable(state, Topic.Loss, fields, at);
        break;
      case EventKind.FifoEmpty:
        fifos[subject].emptyGets++;
        break;
      case EventKind.Sample:
        measure(state, state.meters[subject], fields, at);
        break;
      case EventKind.Count:
        state.counters[subject].count += fields[at + Field.Value];
        if (state.counters[subject].countsLosses) keepNotable(state, Topic.Loss, fields, at);
        break;
      case EventKind.Speaker:
        break;
      case EventKind.FifoOverwrite:
        fifo.overwrite(fifos[subject], fields, at);
        break;
      case EventKind.Enter:
        actors[subject].entries++;
        break;
      case EventKind.Leave:
        addSample(actors[subject].response, fields, at);
        break;
      case EventKind.Wakeup:
        actors[subject].wakeups++;
        break;
      case EventKind.Executed:
      case EventKind.Overrun:
      case EventKind.TimerLatency:
      case EventKind.Inversion:
        if (state.trace) foldTraceEvent(state.trace, actors[subject], fields, at);
        break;
      default:
        kind satisfies never;
    }
  }
}

function complete(state: MonitorState, task: ActorRecord, fields: Float64Array, at: number): void {
  // Only a wait log tells on which CPUs a traced job ran and queued.
  if (beats(task.response, fields, at) && (state.trace === null || task.waits !== null))
    noteTaskCase(state, task, Slot.Response, fields, at);
  if (task.lateJobs > 0) noteLateEnd(state, task, fields, at);
  if (state.trace !== null) foldTraceEvent(state.trace, task, fields, at);
  actor.complete(task, fields, at);
}

function countCause(state: MonitorState, task: ActorRecord, miss: CaseRecord, fields: Float64Array, at: number): void {
  miss.missCause = isCauseKnown(state, miss) ? mainCause(state, task, miss, fields, at) : 'unknown';
  (task.missCauses ??= MISS_CAUSES.map(() => 0))[MISS_CAUSES.indexOf(miss.missCause)]++;
}

function measure(state: MonitorState, meter: MeterRecord, fields: Float64Array, at: number): void {
  if (beats(meter.histogram, fields, at)) {
    // In a trace, the same wait is a case of its task's.
    if (state.trace === null) noteWorstReading(state, meter, fields, at);
    if (meter.histogram.count > 0) keepNotable(state, Topic.NewWorst, fields, at);
  }
  takeReading(meter, fields, at);
}
