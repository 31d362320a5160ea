/** The text of `cyclictest -h`. Readings are counted by the microsecond. The monitor's buckets are too wide for that. */
import { printable } from '../../text/printable.js';
import { type Exporter, TextBuffer, type Write } from './exporter.js';
import { type Meter, walkReadings } from './meters.js';
import { windowOf } from './walk.js';

const NS_PER_US = 1000;
/** With no limit given, the rows reach the worst sample, but stop here. */
const MOST_ROWS = 100_000;

/** Latencies are microseconds. The minimum, the mean and the maximum take in the overflows. */
export interface HistogramColumn {
  readonly name: string;
  /** Samples for each whole latency below the table's limit. */
  readonly counts: ReadonlyMap<number, number>;
  readonly min: number;
  readonly avg: number;
  readonly max: number;
  readonly overflows: number;
  /** Which samples overflowed, counted from 0, as far as that is known. */
  readonly overflowCycles: readonly number[];
}

export interface HistogramTable {
  /** The rows run from 0 to one below this. */
  readonly limit: number;
  readonly columns: readonly HistogramColumn[];
}

const padded = (value: number, digits: number): string => String(Math.floor(value)).padStart(digits, '0');

/** One word, so that no name can pass for a footer that a script greps for. */
const word = (name: string): string => printable(name).replace(/\s/g, '_') || '_';

function total({ counts }: HistogramColumn): number {
  return [...counts.values()].reduce((sum, count) => sum + count, 0);
}

function overflowLine({ overflows, overflowCycles }: HistogramColumn, index: number): string {
  const others = overflows - overflowCycles.length;
  const listed = overflowCycles.map((cycle) => ` ${padded(cycle, 5)}`).join('');
  return `# Thread ${index}:${listed}${others > 0 ? ` # ${padded(others, 5)} others` : ''}\n`;
}

/** Down to the blank and the tabs that plot scripts cut at. */
export function writeHistogram({ limit, columns }: HistogramTable, write: Write): void {
  const out = new TextBuffer(write);
  const footer = (label: string, digits: number, figure: (column: HistogramColumn) => number): void =>
    out.add(`# ${label}: ${columns.map((column) => padded(figure(column), digits)).join(' ')}\n`);

  out.add(`# Unit: us\n# Columns: ${columns.map(({ name }) => word(name)).join(' ')}\n# Histogram\n`);
  for (let latency = 0; latency < limit; latency++) {
    out.add(`${padded(latency, 6)} ${columns.map(({ counts }) => padded(counts.get(latency) ?? 0, 6)).join('\t')}\n`);
  }
  footer('Total', 9, total);
  footer('Min Latencies', 5, ({ min }) => min);
  footer('Avg Latencies', 5, ({ avg }) => avg);
  footer('Max Latencies', 5, ({ max }) => max);
  footer('Histogram Overflows', 5, ({ overflows }) => overflows);
  out.add(`# Histogram Overflow at cycle number:\n${columns.map(overflowLine).join('')}\n`);
  out.flush();
}

class Tally {
  private readonly counts = new Map<number, number>();
  private readonly overflowCycles: number[] = [];
  private overflows = 0;
  private samples = 0;
  private sumNs = 0;
  private minUs = Infinity;
  private maxUs = 0;

  constructor(private readonly limitUs: number) {}

  add(latencyNs: number): void {
    const latencyUs = Math.max(0, Math.floor(latencyNs / NS_PER_US));
    if (latencyUs < this.limitUs) this.counts.set(latencyUs, (this.counts.get(latencyUs) ?? 0) + 1);
    else if (this.overflows++ < this.limitUs) this.overflowCycles.push(this.samples);
    this.samples++;
    this.sumNs += latencyNs;
    this.minUs = Math.min(this.minUs, latencyUs);
    this.maxUs = Math.max(this.maxUs, latencyUs);
  }

  column(name: string): HistogramColumn {
    const { counts, overflows, overflowCycles, samples } = this;
    const [min, avg] = samples === 0 ? [0, 0] : [this.minUs, this.sumNs / samples / NS_PER_US];
    return { name, counts, min, avg, max: this.maxUs, overflows, overflowCycles };
  }
}

export const exportHistogram: Exporter = (source, write, options = {}) => {
  const tallies = new Map<Meter, Tally>();
  const tallyOf = (meter: Meter): Tally => {
    const tally = tallies.get(meter) ?? new Tally(options.limitUs ?? MOST_ROWS);
    tallies.set(meter, tally);
    return tally;
  };
  const meters = walkReadings(source, windowOf(source, options), (meter, latencyNs) => tallyOf(meter).add(latencyNs));
  // An idle meter would give scripts a minimum of 0 that nobody measured, but a table needs a column.
  const shown = meters.filter((meter) => tallies.has(meter) || tallies.size === 0);
  const columns = shown.map((meter) => tallyOf(meter).column(meter.name));
  const worstUs = columns.reduce((worst, { max }) => Math.max(worst, max), 0);
  writeHistogram({ limit: options.limitUs ?? Math.min(worstUs + 1, MOST_ROWS), columns }, write);
};
