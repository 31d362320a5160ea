/** The output of rtla timerlat hist, whose header, row labels and summary can each be switched off. */
import type { Caveat } from '../../../core/caveat.js';
import { damagedLine, MAY_BE_OSNOISE, MISSING_ROWS, NO_FOOTER, NO_HEADER, noLineEnd } from '../caveats.js';
import { type Command, numberOption } from '../command.js';
import { type Block, CUT_SHORT, type Fault, type Form, hasWholeHistogram, MAX_THREADS } from '../form.js';
import { type RawRun, type RawThread, samplesIn, timerlatThread, TOO_LARGE } from '../form.js';
import { cellsOf, ELLIPSIS, type Line } from '../lines.js';
import { CONTEXTS, type LatencyUnit } from '../run.js';
import { OSNOISE, refusalOf } from '../other-tools.js';
import { Rows } from './rows.js';

type Cells = (number | undefined)[];
type Summary = ReadonlyMap<string, Cells>;

const TITLE = /RTLA +timerlat +histogram/i;
const UNIT = /^Time unit is \w+ \((us|ns)\)/i;
const NAMES = /^(Index +)?(?:IRQ|Thr|Usr)-\d/i;
const COLUMN = /(IRQ|Thr|Usr)-(\d{1,5})/gi;
const ROW = /^[\d-][\d -]*$/;
const SUMMARY = /^(over|count|min|avg|max):([\d -]*)/i;
/** It opens the totals over all CPUs, which repeat the summary's labels. */
const TOTALS = /^(?:ALL:|(?:IRQ|Thr|Usr)(?: |$))/i;
const SUMMARY_LABELS = ['over', 'count', 'min', 'avg', 'max'];
const DEFAULT_ENTRIES = 256;

const UNLABELLED: Fault = {
  cause: 'the histogram has neither row labels nor a whole summary',
  remedy: 'Record it again without --no-index and --no-summary.',
};

function holdsItsExtremes({ bins = [], min, max, overflows }: RawThread): boolean {
  if (bins.length === 0) return true;
  return (min ?? 0) < bins[0].to && (overflows !== 0 || (max ?? 0) < bins[bins.length - 1].to);
}

/** timerlat samples each CPU once a period, and each expiry in every context. osnoise has a sample for each noise. */
function arePeriodic(threads: readonly RawThread[]): boolean {
  const counts = threads.map(({ samples = NaN }) => samples);
  return counts.length > 1 && Math.abs(counts[0] - counts[1]) <= 1;
}

class Histogram implements Block {
  private readonly rows = new Rows();
  private readonly summary = new Map<string, Cells>();
  private readonly caveats: Caveat[] = [];
  private columns: RawThread[] = [];
  private statedUnit: LatencyUnit | undefined;
  private hasTitle = false;
  private isPastSummary = false;
  private lostRows = false;
  private isOsnoise = false;
  /** With --no-index: the last few rows, which should be the summary, and the first column's sum over all of them. */
  private unlabelled: { readonly last: Cells[]; sum: number } | undefined;

  constructor(private readonly command: Command | undefined) {}

  take(line: Line): boolean {
    const { text } = line;
    if (!this.hasHeader && text.startsWith('avg:') && OSNOISE.sign.test(text)) this.isOsnoise = true;
    this.lostRows ||= this.summary.size === 0 && ELLIPSIS.test(text);
    const summary = SUMMARY.exec(text);
    if (summary) return this.isPastSummary || this.takeSummary(summary[1].toLowerCase(), summary[2], line);
    if (ROW.test(text) && /\d/.test(text)) return this.isPastSummary || this.takeRow(line);
    if (TOTALS.test(text) && (this.summary.size > 0 || this.unlabelled)) return (this.isPastSummary = true);
    return this.columns.length + this.rows.width + this.summary.size === 0 && this.takeHeader(text);
  }

  result(): RawRun | Fault | null {
    const { rows, statedUnit, hasHeader } = this;
    if (this.isOsnoise) return refusalOf(OSNOISE);
    const summary = this.unlabelled ? this.summaryOf(this.unlabelled.last, this.unlabelled.sum) : this.summary;
    if (!summary) return UNLABELLED;
    if (!hasHeader && !summary.has('over')) return null;
    if (rows.isTooLarge || this.width > MAX_THREADS) return TOO_LARGE;
    if (rows.width + summary.size === 0) return CUT_SHORT;
    const bucketWidth = this.bucketWidth(summary);
    const threads = this.threads(summary, bucketWidth);
    const caveats = [...this.caveats];
    if (this.columns.length === 0) caveats.push(NO_HEADER);
    if (!hasHeader && this.command?.tool !== 'rtla timerlat' && !arePeriodic(threads)) caveats.push(MAY_BE_OSNOISE);
    if (!threads.every(hasWholeHistogram)) caveats.push(summary.has('over') ? MISSING_ROWS : NO_FOOTER);
    const hasLowRows = hasHeader && !this.lostRows;
    return { tool: 'rtla timerlat', threads, limit: this.limit(bucketWidth), hasLowRows, statedUnit, caveats };
  }

  private get hasHeader(): boolean {
    return this.hasTitle || this.columns.length > 0;
  }

  private get width(): number {
    return this.columns.length || this.rows.width || (this.summary.get('over')?.length ?? 0);
  }

  private takeHeader(text: string): boolean {
    if (TITLE.test(text)) return !this.hasTitle && (this.hasTitle = true);
    const [unit, names] = [UNIT.exec(text)?.[1], NAMES.exec(text)];
    if (unit) this.statedUnit = unit.toLowerCase() as LatencyUnit;
    if (!names) return unit !== undefined || /^Duration:/i.test(text);
    this.columns = [...text.matchAll(COLUMN)].map(([, context, cpu]) =>
      timerlatThread(Number(cpu), CONTEXTS[['irq', 'thr', 'usr'].indexOf(context.toLowerCase())]),
    );
    if (names[1] === undefined) this.unlabelled = { last: [], sum: 0 };
    return true;
  }

  private takeRow({ text, number, lacksEnd }: Line): boolean {
    const cells = cellsOf(text);
    if (this.unlabelled) {
      if (lacksEnd) this.caveats.push(noLineEnd(number));
      this.unlabelled.sum += cells[0] ?? 0;
      if (this.unlabelled.last.push(cells) > SUMMARY_LABELS.length) this.unlabelled.last.shift();
      return true;
    }
    const [label = -1, ...counts] = cells;
    if (this.summary.size > 0 || (label <= this.rows.lastLabel && !lacksEnd)) return false;
    const fits = !lacksEnd && counts.length === (this.width || counts.length) && this.rows.add(label, counts);
    if (!fits && !this.lostRows) this.caveats.push(damagedLine(number, false));
    this.lostRows ||= !fits;
    return true;
  }

  private takeSummary(label: string, figures: string, { number, lacksEnd }: Line): boolean {
    if (this.summary.has(label)) return false;
    const cells = cellsOf(figures);
    const mayBeCut = lacksEnd && !/(?:[\d-] |^)[ \d-]{9}$/.test(figures.slice(-11));
    if (cells.length !== (this.width || cells.length) || (mayBeCut && figures.includes(' '.repeat(4)))) {
      if (this.caveats.length < SUMMARY_LABELS.length) this.caveats.push(damagedLine(number, false));
      return true;
    }
    if (mayBeCut) this.caveats.push(noLineEnd(number));
    this.summary.set(label, cells);
    return true;
  }

  /** The last rows are the summary if the count among them is the sum of all that comes before it. */
  private summaryOf(last: readonly Cells[], sum: number): Summary | undefined {
    if (last.length < SUMMARY_LABELS.length || last.some(({ length }) => length !== this.width)) return undefined;
    const [, count, min, avg, max] = last.map(([first]) => first ?? 0);
    if (sum - count - min - avg - max !== count) return undefined;
    return new Map(SUMMARY_LABELS.map((label, index) => [label, last[index]]));
  }

  private threads(summary: Summary, bucketWidth: number): RawThread[] {
    return Array.from({ length: this.width }, (_, column) => {
      const [overflows, count, min, avg, max] = SUMMARY_LABELS.map((label) => summary.get(label)?.[column]);
      const bins = this.rows.bins(column, bucketWidth);
      const samples = count ?? (overflows === undefined ? undefined : samplesIn(bins) + overflows);
      return { ...(this.columns[column] ?? { name: `column ${column + 1}` }), samples, min, avg, max, bins, overflows };
    });
  }

  /** It is not printed. Unless the command tells, it is the widest that fits the labels, so that no range is too narrow. */
  private bucketWidth(summary: Summary): number {
    const { labelStep } = this.rows;
    const asked = numberOption(this.command, 'bucket-size', 1);
    if (asked && labelStep % asked === 0 && this.threads(summary, asked).every(holdsItsExtremes)) return asked;
    return labelStep || (summary.get('max') ?? []).reduce<number>((widest, max = 0) => Math.max(widest, max + 1), 1);
  }

  private limit(bucketWidth: number): number | undefined {
    const { hasEmptyRow, lastLabel } = this.rows;
    if (hasEmptyRow && this.summary.has('over')) return lastLabel + bucketWidth;
    const limit = (numberOption(this.command, 'entries', DEFAULT_ENTRIES) ?? 0) * bucketWidth;
    return limit > Math.max(lastLabel, 0) ? limit : undefined;
  }
}

export const timerlatHistogram: Form = {
  opens: (text) => TITLE.test(text) || NAMES.test(text) || /^over: +\d/i.test(text),
  create: (command) => new Histogram(command),
};

/** With --no-header, nothing tells what the rows are until "over:" follows them. */
export const bareTimerlatHistogram: Form = { ...timerlatHistogram, opens: (text) => /^\d+ +\d[\d ]*$/.test(text) };
