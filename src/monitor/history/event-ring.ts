/** The latest raw events, addressed by their sequence number in the run. */
import { type EventBatch, EventKind, Field } from '../../core/events.js';
import type { Note } from '../../core/notes.js';
import { type PastEvent, pastEvent } from '../parts/notables.js';
import { EventView } from './event-view.js';

/** A short run or a short seek never needs the whole ring, whose megabytes take time to clear. */
const FIRST_CAPACITY = 8192;

export class EventRing extends EventView {
  /** By sequence number, oldest first. */
  private readonly notes = new Map<number, Note>();

  /** `capacity` is a power of two. */
  constructor(
    private readonly capacity: number,
    firstSequence: number,
  ) {
    const events = Math.min(capacity, FIRST_CAPACITY);
    super(new Float64Array(events * Field.Count), events, firstSequence, firstSequence);
  }

  append(batch: EventBatch): void {
    if (batch.notes.length > 0) this.keepNotes(batch);
    const end = this.end + batch.fields.length / Field.Count;
    if (end - this.first > this.mask + 1 && this.mask + 1 < this.capacity) this.grow();
    const kept = batch.fields.subarray(Math.max(0, batch.fields.length - this.fields.length));
    this.write(kept, end - kept.length / Field.Count);
    this.end = end;
    this.first = Math.max(this.first, end - this.capacity);
  }

  event(sequence: number): PastEvent {
    return pastEvent(this.fields, this.offsetOf(sequence), sequence, this.notes.get(sequence));
  }

  /** The newest event of a kind before `sequence`, if the ring still has one. */
  latestBefore(kind: EventKind, sequence: number): PastEvent | undefined {
    for (let earlier = sequence - 1; earlier >= this.first; earlier--) {
      if (this.kind(earlier) === kind) return this.event(earlier);
    }
    return undefined;
  }

  private write(fields: Float64Array, sequence: number): void {
    const at = this.offsetOf(sequence);
    const room = this.fields.length - at;
    this.fields.set(fields.subarray(0, room), at);
    if (fields.length > room) this.fields.set(fields.subarray(room));
  }

  private grow(): void {
    const { fields, first } = this;
    const oldest = this.offsetOf(first);
    this.fields = new Float64Array(this.capacity * Field.Count);
    this.mask = this.capacity - 1;
    this.write(fields.subarray(oldest), first);
    this.write(fields.subarray(0, oldest), first + (fields.length - oldest) / Field.Count);
  }

  private keepNotes({ fields, notes }: EventBatch): void {
    for (const sequence of this.notes.keys()) {
      if (sequence >= this.first) break;
      this.notes.delete(sequence);
    }
    for (let at = 0; at < fields.length; at += Field.Count) {
      if (fields[at + Field.Kind] !== EventKind.Note) continue;
      this.notes.set(this.end + at / Field.Count, notes[fields[at + Field.Subject]]);
    }
  }
}
