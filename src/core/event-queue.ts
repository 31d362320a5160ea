import type { Clock } from './clock.js';
import { type EventBatch, EventKind, Field, type EventSink } from './events.js';
import type { Note } from './notes.js';

/** Enough that handing a batch over costs little, and few enough to be folded while it is still in the host's cache. */
export const BATCH_EVENTS = 4096;
/** Many machines are booted only to be analysed, and need no more room than this. */
const FIRST_EVENTS = 512;
/** Only code that never yields can make this many in one step. */
const MAX_WAITING_EVENTS = 2 ** 21;

/** Gives the sink the fields before `cut`, and moves the rest to the front. Returns the notes that go with those. */
export function handOver(sink: EventSink, { fields, notes }: EventBatch, cut: number): Note[] {
  sink({ fields: fields.subarray(0, cut), notes });
  fields.copyWithin(0, cut);
  const kept: Note[] = [];
  for (let at = 0; at < fields.length - cut; at += Field.Count) {
    if (fields[at + Field.Kind] !== EventKind.Note) continue;
    fields[at + Field.Subject] = kept.push(notes[fields[at + Field.Subject]]) - 1;
  }
  return kept;
}

/**
 * Events on their way to the sink. The machine cannot stop inside a kernel path, so it may run a few microseconds
 * past the moment asked for; the events of that stretch wait here for the next call.
 */
export class EventQueue {
  private fields = new Float64Array(FIRST_EVENTS * Field.Count);
  private end = 0;
  private notes: Note[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly sink: EventSink,
  ) {}

  get isEmpty(): boolean {
    return this.end === 0;
  }

  get oldestTimeNs(): number {
    return this.fields[Field.TimeNs];
  }

  holds(events: number): boolean {
    return this.end >= events * Field.Count;
  }

  emit(kind: EventKind, subject: number, value: number): void {
    const { end } = this;
    const fields = end < this.fields.length ? this.fields : this.grow();
    fields[end + Field.TimeNs] = this.clock.nowNs;
    fields[end + Field.Kind] = kind;
    fields[end + Field.Subject] = subject;
    fields[end + Field.Value] = value;
    this.end = end + Field.Count;
  }

  note(note: Note): void {
    this.emit(EventKind.Note, this.notes.push(note) - 1, 0);
  }

  deliverBefore(limitNs: number): void {
    let cut = this.end;
    while (cut > 0 && this.fields[cut - Field.Count + Field.TimeNs] >= limitNs) cut -= Field.Count;
    if (cut > 0) this.deliver(cut);
  }

  /** Drops the waiting events that fail the test. */
  keepOnly(test: (timeNs: number, kind: EventKind, subject: number) => boolean): void {
    const { fields, end } = this;
    this.end = 0;
    for (let at = 0; at < end; at += Field.Count) {
      if (!test(fields[at + Field.TimeNs], fields[at + Field.Kind], fields[at + Field.Subject])) continue;
      fields.copyWithin(this.end, at, at + Field.Count);
      this.end += Field.Count;
    }
  }

  deliverOldest(): void {
    this.deliver(Field.Count);
  }

  private deliver(cut: number): void {
    this.notes = handOver(this.sink, { fields: this.fields.subarray(0, this.end), notes: this.notes }, cut);
    this.end -= cut;
  }

  private grow(): Float64Array {
    if (this.end >= MAX_WAITING_EVENTS * Field.Count) throw new Error('it goes on and on without yielding');
    const larger = new Float64Array(2 * this.fields.length);
    larger.set(this.fields);
    return (this.fields = larger);
  }
}
