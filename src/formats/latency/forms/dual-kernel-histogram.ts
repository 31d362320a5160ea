/** The histograms of Xenomai and EVL. They count absolute values, and their last cell also holds all that lies beyond it. */
import { type Bin, MAX_BUCKETS, samplesIn } from '../form.js';
import { ELLIPSIS, type Line } from '../lines.js';

export interface Summary {
  readonly min: number;
  readonly avg?: number;
  readonly max: number;
}

/** The tables "min" and "max" hold one sample for each second. The labels are the numbers of the cells. */
const TABLE_ROW = /^HSD\| *(min|avg|max)\| *(\d{1,9}) *- *\d+ *\| *(\d{1,15})$/;
const PLOT_ROW = /^(\d{1,9}(?:\.\d{1,6})?)\+? +(\d{1,15})$/;
/** The tools round each second's mean, and take the run's from those. */
const MEAN_TOLERANCE = 0.05;

export class AbsoluteHistogram {
  private readonly rows: { readonly label: number; readonly count: number }[] = [];
  private isPlot = false;
  /** Whether a plot is Xenomai's, and not that of latmus. */
  isPadded = false;
  private hasLostRows = false;

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  get samples(): number | undefined {
    return this.isEmpty || this.hasLostRows ? undefined : samplesIn(this.bins(1) ?? []) || undefined;
  }

  take({ text, lacksEnd }: Line, isPlot: boolean): boolean {
    const inTable = TABLE_ROW.exec(text);
    const [label, count] = (inTable?.slice(2) ?? (isPlot ? PLOT_ROW.exec(text)?.slice(1) : undefined) ?? []).map(
      Number,
    );
    if (label === undefined) {
      this.hasLostRows ||= !this.isEmpty && ELLIPSIS.test(text);
      return false;
    }
    // A run may print the same histogram as a table and then as a plot.
    if ((inTable && inTable[1] !== 'avg') || (!this.isEmpty && this.isPlot === (inTable !== null))) return true;
    this.isPlot = !inTable;
    const isInOrder = label > (this.rows.at(-1)?.label ?? -1) && this.rows.length < MAX_BUCKETS;
    if (isInOrder && !(inTable && lacksEnd)) this.rows.push({ label, count });
    else this.hasLostRows = true;
    return true;
  }

  /** `width` is what a cell is taken to span, as the tables do not say. Undefined if the summary contradicts the rows. */
  fittedTo({ min, avg, max }: Summary, width: number): { bins: Bin[]; overflows: number; limit?: number } | undefined {
    const bins = this.bins(width);
    const last = bins?.at(-1);
    if (!bins || !last || last.from > Math.max(max, -min)) return undefined;
    const overflows = max >= last.to ? last.count : 0;
    const counted = overflows ? bins.slice(0, -1) : bins;
    // A cell below -min may hold samples of either sign.
    const mixed = counted.filter(({ from }) => from <= -min && min < 0);
    const signed = counted.slice(mixed.length);
    if (mixed.length > 0) signed.unshift({ from: min, to: mixed[mixed.length - 1].to, count: samplesIn(mixed) });
    const all = overflows ? [...signed, { ...last, from: last.from <= -min ? min : last.from, to: max }] : signed;
    const mean = (edge: 'from' | 'to'): number =>
      all.reduce((sum, bin) => sum + bin[edge] * bin.count, 0) / samplesIn(all);
    const slack = Math.abs(avg ?? 0) * MEAN_TOLERANCE;
    const fitsMean = avg === undefined || (mean('from') - slack <= avg && avg <= mean('to') + slack);
    const fitsMin = all[0].from <= min && min <= all[0].to;
    return fitsMean && fitsMin ? { bins: signed, overflows, limit: overflows ? last.from : undefined } : undefined;
  }

  /** Without the empty ones. Undefined for a plot of Xenomai that has lost its end. */
  private bins(width: number): Bin[] | undefined {
    const { rows } = this;
    const filled = (bins: Bin[]): Bin[] => bins.filter(({ count }) => count > 0);
    if (!this.isPlot || !this.isPadded) {
      return filled(rows.map(({ label, count }) => ({ from: label * width, to: (label + 1) * width, count })));
    }
    // For a logarithmic axis, Xenomai adds 1 to each count, and a row at either edge. A label is the middle of its cell.
    if (rows.length < 3) return undefined;
    const half = rows[1].label - rows[0].label;
    const [middle, edge] = rows.slice(-2);
    if (edge.count !== 1 || edge.label - middle.label > 1.5 * half) return undefined;
    return filled(
      rows.slice(1, -1).map(({ label, count }) => ({ from: label - half, to: label + half, count: count - 1 })),
    );
  }
}
