/** The output of a tool that measures a timer's latency, in any of the forms that docs/latency-files.md lists. */
import type { Caveat } from '../../core/caveat.js';
import { counted } from '../../text/counted.js';
import { InputError } from '../input/error.js';
import { chosenRun, leftOut, severalRuns } from './caveats.js';
import { convert } from './convert.js';
import type { Fault, RawRun } from './form.js';
import { LineSplitter } from './lines.js';
import type { LatencyUnit, LatencyRun } from './run.js';
import { worstOf } from './statistics.js';
import { type Findings, type PlacedFault, Scanner } from './scan.js';

export interface LatencyOptions {
  /** What messages call it. */
  readonly file: string;
  /** The value of --unit. */
  readonly unit?: LatencyUnit;
  /** The value of --run: which of the file's runs, counted from 1. By default, the last. */
  readonly run?: number;
  /** Then `unit` may be meant for another file, and one that states its own keeps it. */
  readonly isOneOfSeveral?: boolean;
}

const NOTHING_FOUND: Fault = {
  cause: 'there are no results of cyclictest, rtla timerlat, Xenomai, EVL or RTAI in it',
  remedy: 'Record some, as with "cyclictest -m -S -p 90 -q -D 1m -h 1000 > run.txt".',
};
/** These come and go while a screen or a histogram is half written. */
const TRANSIENT_CAVEATS = ['partial-screen', 'damaged-line', 'missing-threads', 'no-summary', 'short-run'];

/** Takes a file's text in pieces of whole lines, and keeps none of it. */
export class LatencyReader {
  private readonly scanner: Scanner;
  private readonly lines = new LineSplitter((line) => this.scanner.take(line));

  constructor(private readonly options: LatencyOptions) {
    this.scanner = new Scanner(options.run, (run) => this.worstNsOf(run));
  }

  get linesRead(): number {
    return this.lines.count;
  }

  /** A last line with no line end is checked for a cut. */
  take(piece: string): void {
    this.lines.split(piece);
  }

  /** For showing a run while it is written, and not for judging it. Null until there are figures. */
  soFar(): LatencyRun | null {
    const run = this.result();
    return 'cause' in run ? null : { ...run, caveats: run.caveats.filter(({ id }) => !TRANSIENT_CAVEATS.includes(id)) };
  }

  /** Throws an InputError if there is no run that can be used. */
  finish(): LatencyRun {
    this.lines.end();
    const run = this.result();
    if (!('cause' in run)) return run;
    const { cause, remedy, line } = run;
    throw new InputError({ file: this.options.file, line, cause, remedy });
  }

  private result(): LatencyRun | (Fault & Partial<PlacedFault>) {
    const findings = this.scanner.findings();
    const { kept, runs, fault, earlierWorstNs } = findings;
    if (!kept && runs > 0) {
      const remedy = 'Give a lower number, or leave it out for the last.';
      return { cause: `--run: the file holds ${counted(runs, 'run')}`, remedy };
    }
    if (!kept) return fault ?? NOTHING_FOUND;
    const run = this.convert(kept.run);
    if ('cause' in run) return { ...run, line: kept.line };
    const caveats = [...this.caveatsOfFile(findings, kept.line, run), ...run.caveats];
    const otherRunsWorstNs = runs > 1 && this.options.run === undefined ? earlierWorstNs : null;
    return { ...run, caveats, otherRunsWorstNs };
  }

  private *caveatsOfFile({ runs, fault, earlierWorstNs }: Findings, line: number, run: LatencyRun): Iterable<Caveat> {
    const chosen = this.options.run;
    if (runs > 1 && chosen !== undefined) yield chosenRun(chosen, runs);
    else if (runs > 1) yield severalRuns(runs, line, earlierWorstNs > (worstOf(run)?.ns ?? -Infinity));
    // Damage after a chosen last run may be a later screen of it.
    const mayMatter = chosen === undefined || (chosen === runs && (fault?.line ?? 0) > line);
    if (fault) yield leftOut(fault.line, fault.cause, mayMatter && !fault.isOtherTool);
  }

  private convert(run: RawRun): LatencyRun | Fault {
    const { unit, isOneOfSeveral } = this.options;
    return convert(run, isOneOfSeveral && run.statedUnit ? undefined : unit);
  }

  /** Infinity where it cannot be known. */
  private worstNsOf(raw: RawRun): number {
    const run = this.convert(raw);
    if ('cause' in run || run.caveats.some(({ blocksYes }) => blocksYes)) return Infinity;
    return worstOf(run)?.ns ?? Infinity;
  }
}
