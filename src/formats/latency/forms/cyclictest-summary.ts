/** One screen of cyclictest's "T: 0 (1234) P:80 ..." lines. */
import type { Caveat } from '../../../core/caveat.js';
import { lostThreads, noLineEnd } from '../caveats.js';
import { type Command, plannedThreads } from '../command.js';
import { type Block, CUT_SHORT, type Fault, type Form, MAX_THREADS } from '../form.js';
import { type RawRun, type RawThread, threadName, TOO_LARGE } from '../form.js';
import { BrokenRows, ELLIPSIS, type Line } from '../lines.js';
import type { LatencyUnit } from '../run.js';

const GAP = ' {0,24}';
/** Captures the padding too, whose width tells the unit. */
const field = (label: string): string => String.raw`${GAP}${label}:(${GAP}-?\d{1,20}(?:\.\d{1,6})?)`;
const RECORD = new RegExp(
  String.raw`T:${GAP}(\d{1,5})(?:${GAP}\(${GAP}(\d{1,10}|[a-z.]{1,8})${GAP}\))?(?:${GAP}A:${GAP}\d{1,5})?` +
    `${field('P')}${field('I')}${field('C')}${field('Min')}(?:${field('Act')})?(?:${field('Avg')})?${field('Max')}` +
    String.raw`(?!\d|[.,]\d)`,
  'gi',
);
const START = /(?:^|[^A-Z])(T: {0,8}\d{1,5}(?: {0,8}(?:\(|P:)|$))/;
/** signaltest has no interval, and cyclicdeadline no priority. */
const OF_ANOTHER_TOOL = /\) {0,8}(?:P: ?\d{1,2}|I: ?\d{1,10}) {1,8}C:/;
const MAX_RECORD_LENGTH = 200;
const WIDTH = { min: 7, max: 8, avgInNs: 8 };

function unitOfColumns(min: string, avg: string | undefined, max: string): LatencyUnit | undefined {
  const isPadded = min.length === WIDTH.min && max.length === WIDTH.max && `${min}${max}`.includes('  ');
  if (!isPadded || avg === undefined) return undefined;
  if (avg.length < WIDTH.avgInNs) return 'us';
  return avg.startsWith(' ') ? 'ns' : undefined;
}

class Screen implements Block {
  private readonly threads: RawThread[] = [];
  private readonly caveats: Caveat[] = [];
  private readonly broken = new BrokenRows();
  private lastIndex = -1;
  private columnUnit: LatencyUnit | undefined;
  private followsRecord = false;
  /** Whoever pasted the screen left something out just after its last record. */
  private endsInEllipsis = false;

  constructor(private readonly command: Command | undefined) {}

  take(line: Line): boolean {
    const { followsRecord } = this;
    this.followsRecord = this.takeRecords(this.rejoined(line));
    if (followsRecord || this.followsRecord) this.endsInEllipsis = !this.followsRecord && ELLIPSIS.test(line.text);
    if (this.followsRecord) return true;
    const isStub = line.lacksEnd && /^T:?$/.test(line.text);
    const start = isStub ? line.text : START.exec(line.text)?.[1];
    if (start === undefined || OF_ANOTHER_TOOL.test(line.text) || Number(/\d+/.exec(start)?.[0]) <= this.lastIndex)
      return false;
    this.broken.giveUp();
    this.broken.unfinished = { ...line, text: line.text.slice(-MAX_RECORD_LENGTH) };
    return true;
  }

  result(): RawRun | Fault {
    const { threads, columnUnit } = this;
    if (threads.length === 0) return CUT_SHORT;
    if (threads.length > MAX_THREADS) return TOO_LARGE;
    const { lostLine } = this.broken;
    const mayGoOn = this.endsInEllipsis && threads.length !== plannedThreads(this.command);
    const lacksThreads = lostLine !== undefined || threads.length <= this.lastIndex || mayGoOn;
    const caveats = [...this.caveats];
    if (lacksThreads) caveats.push(lostThreads(lostLine));
    return { tool: 'cyclictest', threads, lacksThreads, columnUnit, caveats };
  }

  /** The line with the start of its record put back in front, if the two make a whole one. */
  private rejoined(line: Line): Line {
    if (!this.broken.unfinished) return line;
    const text = `${this.broken.unfinished.text} ${line.text}`;
    const at = text.search(RECORD);
    if (at < 0 || at >= this.broken.unfinished.text.length) return line;
    this.broken.unfinished = undefined;
    return { ...line, text };
  }

  private takeRecords(line: Line): boolean {
    let end = 0;
    RECORD.lastIndex = 0;
    for (let match; (match = RECORD.exec(line.text)) && Number(match[1]) > this.lastIndex;) {
      this.broken.giveUp();
      end = RECORD.lastIndex;
      this.add(match, line, line.lacksEnd && end === line.text.length);
    }
    const rest = line.text.slice(end);
    if (end > 0 && START.test(rest)) this.broken.unfinished = { ...line, text: rest.slice(-MAX_RECORD_LENGTH) };
    return end > 0;
  }

  private add(match: RegExpExecArray, { number }: Line, endsFile: boolean): void {
    const [, index, threadId, priority, interval, count, min, act, avg, max] = match;
    if (endsFile && max.length < WIDTH.max) {
      const lostDigits = this.columnUnit !== undefined || Number(max) < Math.max(Number(act ?? 0), Number(avg ?? 0));
      if (lostDigits) return this.broken.lose(number);
      this.caveats.push(noLineEnd(number));
    }
    this.lastIndex = Number(index);
    this.columnUnit ??= unitOfColumns(min, avg, max);
    this.threads.push({
      name: threadName(this.lastIndex),
      context: 'thread',
      threadId: Number(threadId) || undefined,
      priority: Number(priority),
      intervalUs: Number(interval),
      samples: Number(count),
      min: Number(min),
      avg: avg === undefined ? undefined : Number(avg),
      max: Number(max),
      current: act === undefined ? undefined : Number(act),
    });
  }
}

export const cyclictestSummary: Form = {
  isRedrawn: true,
  opens: (text) => START.test(text) && /\(|P:/.test(text) && !OF_ANOTHER_TOOL.test(text),
  create: (command) => new Screen(command),
};
