/** One screen of rtla timerlat top: a row for each CPU, with current, minimum, mean and maximum for each context. */
import type { Caveat } from '../../../core/caveat.js';
import { lostThreads, noLineEnd } from '../caveats.js';
import type { Command } from '../command.js';
import { type Block, CUT_SHORT, type Fault, type Form, MAX_THREADS } from '../form.js';
import { type RawRun, type RawThread, timerlatThread, TOO_LARGE } from '../form.js';
import { BrokenRows, cellsOf, ELLIPSIS, type Line } from '../lines.js';
import { CONTEXTS, type LatencyUnit } from '../run.js';

const HEADER = /IRQ +Timer +Latency +\((us|ns)\)/i;
const USER_HEADER = /Ret +user/i;
/** A web page may have lost the number sign. */
const ROW = /^(\d{1,5}) +#?(\d{1,15}) *\|([\d |-]*)/;
const PART_OF_ROW = /^\d+(?: +#\d*)?$/;
const REST_OF_ROW = /^[\d -][\d |-]*$/;
const COLUMN_NAMES = /^CPU +COUNT/i;
/** From Linux 6.10 on, a rule and a row of totals end the table. Their count has a power of ten, as in "#123456 e2". */
const TABLE_END = /^(?:-{8,}\||ALL +#)/i;
const TOTALS = /^ALL +#?(\d{1,6}) *e(\d{1,2}) *\|([\d |-]*)/i;
const CELLS_PER_CONTEXT = 4;
const CELL_WIDTH = 9;

class Screen implements Block {
  private readonly threads: RawThread[] = [];
  private readonly caveats: Caveat[] = [];
  private readonly broken = new BrokenRows();
  private statedUnit: LatencyUnit | undefined;
  private contexts = 2;
  private lastCpu = -1;
  /** These two are over the rows. */
  private irqSamples = 0;
  private worst = 0;
  /** The line before was a heading or a row. */
  private expectsRow = false;
  private hasEnd = false;
  private totalsExceedRows = false;

  constructor(private readonly command: Command | undefined) {}

  take(line: Line): boolean {
    const { text } = line;
    const { expectsRow } = this;
    this.expectsRow = false;
    const row = ROW.exec(text);
    if (row) return Number(row[1]) > this.lastCpu && this.takeRow(row, line);
    if (this.broken.unfinished && REST_OF_ROW.test(text)) {
      const joined = { ...line, text: `${this.broken.unfinished.text} ${text}` };
      this.broken.unfinished = undefined;
      return this.take(joined);
    }
    if ((line.lacksEnd && PART_OF_ROW.test(text)) || (expectsRow && ELLIPSIS.test(text))) {
      this.broken.lose(line.number);
      return true;
    }
    if (TABLE_END.test(text) || TOTALS.test(text)) return this.takeEnd(text);
    const unit = HEADER.exec(text)?.[1];
    if (unit && (this.statedUnit || this.threads.length > 0)) return false;
    if (unit) this.statedUnit = unit.toLowerCase() as LatencyUnit;
    if (this.threads.length === 0 && USER_HEADER.test(text)) this.contexts = CONTEXTS.length;
    this.expectsRow = unit !== undefined || COLUMN_NAMES.test(text);
    return this.expectsRow;
  }

  result(): RawRun | Fault | null {
    const { threads, statedUnit } = this;
    if (threads.length === 0) return CUT_SHORT;
    if (threads.length > MAX_THREADS) return TOO_LARGE;
    const { lostLine } = this.broken;
    const lacksThreads = lostLine !== undefined || this.totalsExceedRows || this.lacksItsEnd;
    const caveats = [...this.caveats];
    if (lacksThreads) caveats.push(lostThreads(lostLine));
    return { tool: 'rtla timerlat', threads, lacksThreads, statedUnit, caveats };
  }

  /** Older releases print nothing after the rows. But they have the user's columns only when -u or -U asks for them. */
  private get lacksItsEnd(): boolean {
    const { command } = this;
    if (this.hasEnd || this.contexts < CONTEXTS.length || command?.tool !== 'rtla timerlat') return false;
    // With no option at all, it is more likely a sentence that names the tool.
    const { isWhole, options } = command;
    return isWhole && options.size > 0 && !options.has('user-threads') && !options.has('user-load');
  }

  private takeEnd(text: string): true {
    const [, count, exponent, figures = ''] = TOTALS.exec(text) ?? [];
    const isAboveRows = (figure = 0): boolean => figure > this.worst;
    this.totalsExceedRows ||= Number(`${count}e${exponent}`) > this.irqSamples || cellsOf(figures).some(isAboveRows);
    return (this.hasEnd = true);
  }

  private takeRow([whole, cpu, count, figures]: RegExpExecArray, line: Line): true {
    this.broken.giveUp();
    const cells = cellsOf(figures);
    if (cells.length > 2 * CELLS_PER_CONTEXT) this.contexts = CONTEXTS.length;
    const used = this.contexts * CELLS_PER_CONTEXT;
    if (cells.length < used) {
      this.broken.unfinished = { ...line, text: whole.replace(/ +/g, ' ') };
      return true;
    }
    const endsInFullCell = /\d [ \d]{9}$/.test(whole.slice(-CELL_WIDTH - 2)) || whole.endsWith('-');
    if (line.lacksEnd && whole === line.text && !endsInFullCell) {
      const [current = 0, , avg = 0, max = 0] = cells.slice(used - CELLS_PER_CONTEXT);
      const lostDigits = whole.includes(' '.repeat(5)) || max < Math.max(current, avg);
      if (lostDigits) {
        this.broken.lose(line.number);
        return true;
      }
      this.caveats.push(noLineEnd(line.number));
    }
    this.lastCpu = Number(cpu);
    this.irqSamples += Number(count);
    this.expectsRow = true;
    for (const [index, context] of CONTEXTS.slice(0, this.contexts).entries()) {
      const [, min, avg, max] = cells.slice(index * CELLS_PER_CONTEXT);
      this.worst = Math.max(this.worst, max ?? 0);
      // Only the IRQ's samples are counted. The other contexts follow each of them.
      const samples = max === undefined ? 0 : Number(count) || undefined;
      this.threads.push({ ...timerlatThread(this.lastCpu, context), samples, min, avg, max });
    }
    return true;
  }
}

export const timerlatTop: Form = {
  isRedrawn: true,
  opens: (text) => HEADER.test(text) || (ROW.test(text) && text.includes('#')),
  create: (command) => new Screen(command),
};
