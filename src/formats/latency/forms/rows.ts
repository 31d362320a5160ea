/** The rows of a printed histogram: a label, and a count in each column. */
import { gcd } from '../../../core/hyperperiod.js';
import { type Bin, MAX_BUCKETS, MAX_THREADS } from '../form.js';

export class Rows {
  firstLabel: number | undefined;
  lastLabel = -1;
  hasEmptyRow = false;
  /** The greatest common divisor of the labels. A bucket is no wider. */
  labelStep = 0;
  /** Whether each row's last count is the sum of the others. */
  endsInSum = true;
  private filled = 0;
  private readonly columns: [label: number, count: number][][] = [];

  get width(): number {
    return this.columns.length;
  }

  get isTooLarge(): boolean {
    return this.filled > MAX_BUCKETS || this.width > MAX_THREADS;
  }

  /** False if the row does not fit those before it. */
  add(label: number, counts: readonly (number | undefined)[]): boolean {
    if (this.width === 0) counts.slice(0, MAX_THREADS + 1).forEach(() => this.columns.push([]));
    if (this.isTooLarge) return true;
    if (counts.length !== this.width || !Number.isSafeInteger(label)) return false;
    let total = 0;
    for (const [column, count] of counts.entries()) {
      if (!count) continue;
      this.columns[column].push([label, count]);
      this.filled++;
      total += count;
    }
    this.firstLabel ??= label;
    this.lastLabel = label;
    this.hasEmptyRow ||= total === 0;
    this.endsInSum &&= total === 2 * (counts.at(-1) ?? 0);
    this.labelStep = gcd(label, this.labelStep);
    return true;
  }

  bins(column: number, width: number): Bin[] {
    return (this.columns[column] ?? []).map(([from, count]) => ({ from, to: from + width, count }));
  }
}
