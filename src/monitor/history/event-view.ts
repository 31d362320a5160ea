/** Raw events in [first, end), addressed by their sequence number. */
import { type EventKind, Field } from '../../core/events.js';

export class EventView {
  protected mask: number;

  /** `capacity` is the power of two at which the numbers wrap round in `fields`. */
  constructor(
    public fields: Float64Array,
    capacity: number,
    public first: number,
    public end: number,
  ) {
    this.mask = capacity - 1;
  }

  timeNs(sequence: number): number {
    return this.fields[this.offsetOf(sequence) + Field.TimeNs];
  }

  kind(sequence: number): EventKind {
    return this.fields[this.offsetOf(sequence) + Field.Kind] | 0;
  }

  subject(sequence: number): number {
    return this.fields[this.offsetOf(sequence) + Field.Subject] | 0;
  }

  value(sequence: number): number {
    return this.fields[this.offsetOf(sequence) + Field.Value];
  }

  /** The first event at or after a time, or `end`. */
  firstFrom(timeNs: number): number {
    let [low, high] = [this.first, this.end];
    while (low < high) {
      const middle = low + ((high - low) >> 1);
      if (this.timeNs(middle) < timeNs) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  offsetOf(sequence: number): number {
    return (sequence & this.mask) * Field.Count;
  }
}
