/** The output of -h, -H and --histfile: rows, a footer, or both. */
import type { Caveat } from '../../../core/caveat.js';
import { damagedLine, MISSING_ROWS, NO_FOOTER, noLineEnd } from '../caveats.js';
import { type Command, cyclictestLimit } from '../command.js';
import { type Block, CUT_SHORT, type Fault, type Form, hasWholeHistogram, MAX_THREADS } from '../form.js';
import { type RawRun, type RawThread, samplesIn, threadName, TOO_LARGE } from '../form.js';
import { cellsOf, ELLIPSIS, type Line } from '../lines.js';
import { Rows } from './rows.js';

const TITLE = /^Histogram$/i;
/** cyclictest has no such line, but our own export begins with it. */
const IN_MICROSECONDS = /^Unit: us$/;
const PADDED_ROW = /^0\d{5} +\d{6}[\d ]*$/;
/** A spreadsheet may have put commas or semicolons in place of the tabs. */
const ROW = /^\d[\d ,;]*$/;
const FOOTER = /^(?:(Total)|(Min|Avg|Max) +Latencies|Histogram +(Overflows)):([\d -]*)/i;
const FOOTER_START = /^(?:Total: +\d{9}|(?:Min|Avg|Max) +Latencies: +-?\d)/i;
const OVERFLOW_LIST = /^(?:Histogram Overflow at|Thread +\d+:|SMIs:)/i;
const FIRST_SAMPLES_OVERFLOWED = /^Thread +\d+: +00000 +00001 +00002/i;
const PADDING = { row: 6, total: 9, footer: 5 };

const lastNumberLength = (text: string): number => text.length - text.lastIndexOf(' ') - 1;

class Histogram implements Block {
  private readonly rows = new Rows();
  private readonly footer = new Map<string, (number | undefined)[]>();
  private readonly caveats: Caveat[] = [];
  private hasTitle = false;
  private statedUnit: 'us' | undefined;
  private lostRows = false;
  private beganOverflowing = false;

  constructor(private readonly command: Command | undefined) {}

  take(line: Line): boolean {
    const { text } = line;
    if (ROW.test(text)) return this.takeRow(line);
    const footer = FOOTER.exec(text);
    if (footer) return this.takeFooter((footer[1] ?? footer[2] ?? footer[3]).toLowerCase(), footer[4], line);
    const isAtStart = !this.hasTitle && this.rows.width + this.footer.size === 0;
    if (isAtStart && TITLE.test(text)) return (this.hasTitle = true);
    if (isAtStart && IN_MICROSECONDS.test(text)) {
      this.statedUnit = 'us';
      return true;
    }
    this.lostRows ||= this.footer.size === 0 && ELLIPSIS.test(text);
    this.beganOverflowing ||= FIRST_SAMPLES_OVERFLOWED.test(text);
    return OVERFLOW_LIST.test(text);
  }

  result(): RawRun | Fault | null {
    // Much else prints a total.
    if (!this.hasTitle && this.rows.width === 0 && this.footer.size === 1 && this.footer.has('total')) return null;
    const count = this.countThreads();
    if (count > MAX_THREADS || this.rows.isTooLarge) return TOO_LARGE;
    if (count === 0) return this.caveats.length > 0 ? CUT_SHORT : null;
    const threads = Array.from({ length: count }, (_, index) => this.threadOf(index));
    const caveats = [...this.caveats];
    if (!threads.every(hasWholeHistogram)) caveats.push(this.footer.has('max') ? MISSING_ROWS : NO_FOOTER);
    const hasLowRows = (this.hasTitle || this.rows.firstLabel === 0) && !this.lostRows;
    return { tool: 'cyclictest', threads, limit: this.limit(), hasLowRows, statedUnit: this.statedUnit, caveats };
  }

  private takeRow({ text, number, lacksEnd }: Line): boolean {
    const [label = 0, ...counts] = cellsOf(text);
    if (this.footer.size > 0 || (label <= this.rows.lastLabel && !lacksEnd)) return false;
    const isCut = counts.length === 0 || (lacksEnd && lastNumberLength(text) < PADDING.row);
    if (isCut || !this.rows.add(label, counts)) {
      if (!this.lostRows) this.caveats.push(damagedLine(number, false));
      this.lostRows = true;
    }
    return true;
  }

  private takeFooter(label: string, figures: string, { number, lacksEnd }: Line): boolean {
    if (this.footer.has(label)) return false;
    const cells = cellsOf(figures);
    const isCut = lacksEnd && lastNumberLength(figures) < (label === 'total' ? PADDING.total : PADDING.footer);
    if (isCut || cells.length === 0) {
      this.caveats.push(damagedLine(number, false));
      return true;
    }
    // A figure that fills its padding may have been longer still.
    if (lacksEnd && figures.at(-lastNumberLength(figures)) !== '0') this.caveats.push(noLineEnd(number));
    if (cells.length < this.countThreads() && label !== 'min') this.caveats.push(damagedLine(number, false));
    this.footer.set(label, cells);
    return true;
  }

  /** -H adds a column to everything but the minima and the means. */
  private countThreads(): number {
    const { footer, rows } = this;
    const inRows = rows.width > 1 && rows.endsInSum ? rows.width - 1 : rows.width;
    const listed = (footer.get('min') ?? footer.get('avg'))?.length;
    if (listed !== undefined) return Math.max(listed, rows.width - 1);
    return inRows || ((footer.get('max') ?? footer.get('total'))?.length ?? 0);
  }

  private threadOf(index: number): RawThread {
    const labels = ['total', 'min', 'avg', 'max', 'overflows'];
    const [total, min, avg, max, listedOverflows] = labels.map((label) => this.footer.get(label)?.[index]);
    const bins = this.rows.bins(index, 1);
    const overflows = listedOverflows ?? (max !== undefined && max <= this.rows.lastLabel ? 0 : undefined);
    // With no total, only the two ends show whether the rows are all there.
    const reachesMin = min === undefined || (bins.length > 0 ? bins[0].from <= min : this.needsNoRows(min, max));
    const reachesMax = overflows !== 0 || !max || (bins.at(-1)?.from ?? -1) >= max;
    const counted = total ?? (reachesMin && reachesMax && !this.lostRows ? samplesIn(bins) : undefined);
    const samples = counted === undefined || overflows === undefined ? undefined : counted + overflows;
    return { name: threadName(index), context: 'thread', samples, min, avg, max, bins, overflows };
  }

  /** A thread has no rows if it has no samples, or if every one of them overflowed. */
  private needsNoRows(min: number, max = min): boolean {
    return max < min || (min > this.rows.lastLabel && (this.rows.width > 0 || this.beganOverflowing));
  }

  private limit(): number | undefined {
    const { hasEmptyRow, lastLabel } = this.rows;
    if (hasEmptyRow && !this.lostRows && this.footer.size > 0) return lastLabel + 1;
    const asked = cyclictestLimit(this.command);
    if (asked !== undefined && asked > lastLabel) return asked;
    return this.footer.has('total') && lastLabel >= 0 && !this.lostRows ? lastLabel + 1 : undefined;
  }
}

export const cyclictestHistogram: Form = {
  opens: (text) => [IN_MICROSECONDS, TITLE, PADDED_ROW, FOOTER_START].some((sign) => sign.test(text)),
  create: (command) => new Histogram(command),
};
