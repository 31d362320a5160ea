/** What the monitor takes on trust from a machine, and so must be checked of a file. */
import {
  EVENT_KINDS,
  type EventBatch,
  EventKind,
  Field,
  NO_ACTOR,
  type Operand,
  SleepReason,
  ThrottleReason,
} from '../../core/events.js';
import { IRQ_COUNT } from '../../core/hardware/irq.js';
import type { Note, ThreadFinding } from '../../core/notes.js';
import { MAX_FIFOS } from '../../core/scenario.js';
import type { MonitorState } from '../../monitor/state.js';
import {
  demand,
  FormatError,
  MAX_ACTORS,
  MAX_CPUS,
  MAX_GAUGES,
  MAX_LOCKS,
  MAX_RECORDED_NS,
  ONE_BOOT_NOTE,
} from './format.js';

function isBelow(id: number, limit: number): boolean {
  return id >= 0 && id < limit && (id | 0) === id;
}

function actorsIn(finding: ThreadFinding): number[] {
  if (finding.kind === 'inversion') return [finding.holder, finding.preempter];
  return finding.kind === 'late-timer' ? [finding.running] : [];
}

/** The ids in use, as a chunk goes by. */
class Declarations {
  private actors: number;
  private counters: number;
  private locks: number;
  private servers: number;
  private readonly fifos: boolean[];
  private readonly meters: boolean[];

  constructor(state: MonitorState) {
    this.actors = state.actors.length;
    this.counters = state.counters.length;
    this.locks = state.blocking.locks.length;
    this.servers = state.blocking.servers.length;
    this.fifos = state.fifos.map(() => true);
    this.meters = state.meters.map(() => true);
  }

  allowOperand(operand: Operand, fields: Float64Array, at: number): boolean {
    const id = fields[at];
    switch (operand) {
      case 'actor':
      case 'task':
        return this.hasActor(id);
      case 'none':
      case 'number':
      case 'ns':
      case 'deadline':
      case 'note':
        return true;
      case 'cpu':
        return isBelow(id, MAX_CPUS);
      case 'irq':
        return isBelow(id, IRQ_COUNT);
      case 'actor-or-none':
        return id === NO_ACTOR || this.hasActor(id);
      case 'cpu-or-none':
        return id === -1 || isBelow(id, MAX_CPUS);
      case 'fifo':
        return this.fifos[id];
      case 'meter':
        return this.meters[id];
      case 'counter':
        return isBelow(id, this.counters);
      case 'lock':
        return isBelow(id, this.locks);
      case 'server':
        return isBelow(id, this.servers);
      case 'sleep-reason':
        return id in SleepReason;
      case 'throttle-reason':
        return id in ThrottleReason;
    }
  }

  allowNote(note: Note): boolean {
    const haveActors = (ids: readonly number[]): boolean => ids.every((id) => this.hasActor(id));
    switch (note.type) {
      case 'actor':
        if (note.actor.id === this.actors) this.actors++;
        demand(this.actors <= MAX_ACTORS, 'there are too many actors');
        return this.hasActor(note.actor.id);
      case 'counter':
        return note.counter === this.counters++ && this.counters <= MAX_GAUGES;
      case 'meter':
        return isBelow(note.meter, MAX_GAUGES) && !this.meters[note.meter] && (this.meters[note.meter] = true);
      case 'fifo':
        return isBelow(note.fifo, MAX_FIFOS) && (this.fifos[note.fifo] = true);
      case 'fifo-end':
        return this.fifos[note.fifo] && this.hasActor(note.actor);
      case 'line':
        return isBelow(note.irq, IRQ_COUNT) && (note.actor === null || this.hasActor(note.actor));
      case 'command':
        return !('task' in note.command) || this.hasActor(note.command.task);
      case 'lock':
        return note.lock === this.locks++ && this.locks <= MAX_LOCKS;
      case 'server':
        return note.server === this.servers++ && this.servers <= MAX_ACTORS && haveActors(note.tasks);
      case 'deadlock':
        return (
          note.tasks.length === note.locks.length &&
          haveActors(note.tasks) &&
          note.locks.every((lock) => isBelow(lock, this.locks))
        );
      case 'overrun':
        return this.hasActor(note.actor);
      case 'finding':
        return haveActors([note.task, ...actorsIn(note.finding)]);
      case 'boot':
      case 'module':
      case 'message':
      case 'schedulers':
      case 'scheduler':
      case 'protocol':
      case 'caveat':
      case 'load':
      case 'gap':
      case 'warning':
      case 'panic':
        return true;
    }
  }

  private hasActor(id: number): boolean {
    return isBelow(id, this.actors);
  }
}

/** Throws a FormatError unless the events, none earlier than `fromNs`, can follow `before`. */
export function checkEvents({ fields, notes }: EventBatch, before: MonitorState, fromNs: number): void {
  const declared = new Declarations(before);
  for (let at = 0, previousNs = fromNs; at < fields.length; at += Field.Count) {
    const timeNs = fields[at + Field.TimeNs];
    const kind: EventKind = fields[at + Field.Kind] | 0;
    const { subject, value } = EVENT_KINDS[kind];
    const note = kind === EventKind.Note ? notes[fields[at + Field.Subject]] : undefined;
    const isFirst = at === 0 && before.eventCount === 0;
    demand(isFirst === (note?.type === 'boot'), ONE_BOOT_NOTE);
    demand(timeNs >= previousNs, 'time goes backwards');
    demand(timeNs <= MAX_RECORDED_NS && Math.floor(timeNs) === timeNs, 'a time is too large, or not whole');
    const limit = value === 'deadline' ? Infinity : Number.MAX_SAFE_INTEGER;
    demand(Math.abs(fields[at + Field.Value]) <= limit, 'a value is too large, or no number');
    const isAllowed = note
      ? declared.allowNote(note)
      : (subject !== 'none' || fields[at + Field.Subject] === 0) &&
        declared.allowOperand(subject, fields, at + Field.Subject) &&
        declared.allowOperand(value, fields, at + Field.Value);
    if (!isAllowed) {
      throw new FormatError(
        `event ${before.eventCount + at / Field.Count} has an id that is undeclared or out of range`,
      );
    }
    previousNs = timeNs;
  }
}
