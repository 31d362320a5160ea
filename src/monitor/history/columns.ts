import type { Lane, Mark } from '../queries.js';

/** Cuts a window of time into columns, and paints spans and instants on them. */
export class Columns {
  private readonly widthNs: number;

  constructor(
    private readonly fromNs: number,
    toNs: number,
    readonly count: number,
  ) {
    this.widthNs = toNs - fromNs;
  }

  /** In columns from the left edge, with a fraction. Multiplying first keeps a time on a boundary exactly there. */
  position(timeNs: number): number {
    return ((timeNs - this.fromNs) * this.count) / this.widthNs;
  }

  clamp(position: number): number {
    return Math.min(Math.max(position, 0), this.count);
  }

  lane(): Lane {
    return new Float64Array(this.count);
  }

  paint(lane: Lane, fromNs: number, toNs: number, weight = 1): void {
    const left = this.clamp(this.position(fromNs));
    const right = this.clamp(this.position(toNs));
    for (let column = Math.floor(left); column < right; column++) {
      lane[column] = Math.min(1, lane[column] + weight * (Math.min(right, column + 1) - Math.max(left, column)));
    }
  }

  /** Like `paint`, with a weight that goes steadily from one value to another. */
  paintSlope(lane: Lane, fromNs: number, toNs: number, fromWeight: number, toWeight: number): void {
    const [start, end] = [this.position(fromNs), this.position(toNs)];
    for (let left = this.clamp(start); left < this.clamp(end); left = Math.floor(left) + 1) {
      const right = Math.min(Math.floor(left) + 1, end);
      const weight = fromWeight + ((toWeight - fromWeight) * ((left + right) / 2 - start)) / (end - start);
      lane[Math.floor(left)] += weight * (right - left);
    }
  }

  mark(marks: Uint8Array, timeNs: number, mark: Mark): void {
    const column = Math.floor(this.position(timeNs));
    if (column >= 0 && column < this.count) marks[column] |= mark;
  }
}
