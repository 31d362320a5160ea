/** From a run's figures as printed to nanoseconds, percentiles and the caveats that the figures themselves call for. */
import type { Caveat } from '../../core/caveat.js';
import { MAX_TOO_LOW, MISSING_THREADS, NEGATIVE_LATENCY, NO_SAMPLES, noRealTimePriority, shortRun } from './caveats.js';
import { STOPPED_AT_THRESHOLD, UNKNOWN_WORST } from './caveats.js';
import { intervalUsOf, numberOption, plannedCpus, plannedSamples, plannedThreads, priorityOf } from './command.js';
import { type Fault, hasWholeHistogram, type RawRun, type RawThread, samplesIn, timerlatThread } from './form.js';
import { type LatencyUnit, type LowerBounds, type LatencyThread, type LatencyRun } from './run.js';
import { type StopAnalysis, type TimeRange, UNIT_NS } from './run.js';
import { knowsWorst, percentilesOf } from './statistics.js';
import { chooseUnit } from './unit.js';

const UNSOUND: Fault = {
  cause: 'the figures of this run are impossible, so the text is damaged',
  remedy: 'Copy it again, with its lines unbroken.',
};
/** A run skips the periods that it misses, so it never has quite all of its samples. */
const LEAST_SHARE_OF_PLAN = 0.75;

/** cyclictest compares latencies as unsigned, so a negative one becomes the maximum, and is printed either way. */
function isWrappedMax({ max = 0 }: RawThread): boolean {
  return max < 0 || max >= 2 ** 63 || (max < 2 ** 32 && max > 2 ** 32 - 1e6);
}

/** False for figures that no tool prints, such as those of two lines run together. */
function isSound({ samples, min, avg, max, overflows, bins = [] }: RawThread): boolean {
  const isCount = (value: number | undefined): boolean =>
    value === undefined || (Number.isSafeInteger(value) && value >= 0);
  const isTime = (value: number | undefined): boolean => value === undefined || Math.abs(value) < 1e15;
  if (!isCount(samples) || !isCount(overflows) || !bins.every(({ from, count }) => isTime(from) && isCount(count))) {
    return false;
  }
  return samples === 0 || ([min, avg, max].every(isTime) && (min ?? -Infinity) <= (max ?? Infinity));
}

/** As where a narrow terminal has wrapped a line within its last figure. */
function hasMaxTooLow({ avg = -Infinity, max = Infinity, bins = [] }: RawThread): boolean {
  return max + 1 < avg || max < (bins.at(-1)?.from ?? -Infinity);
}

/** A whole histogram of exact values gives the extremes that no summary states. */
function withExtremes(thread: RawThread): RawThread {
  if (thread.samples === 0) return { ...thread, min: undefined, avg: undefined, max: undefined };
  const { bins = [], overflows, min, max } = thread;
  if (!hasWholeHistogram(thread) || bins.some(({ from, to }) => to - from > 1)) return thread;
  return { ...thread, min: min ?? bins[0]?.from, max: max ?? (overflows ? undefined : bins.at(-1)?.from) };
}

/** The sample that stopped rtla may be missing from its table, or there may be no table. */
function withStops(threads: readonly RawThread[], analyses: readonly StopAnalysis[], unitNs: number): RawThread[] {
  const byName = new Map(threads.map((thread) => [thread.name, thread]));
  for (const { cpu, context, latencyNs } of analyses) {
    const blank = timerlatThread(cpu, context);
    const known = byName.get(blank.name);
    const max = latencyNs / unitNs;
    if (!known || known.samples === 0) byName.set(blank.name, { ...blank, max });
    else if (known.max === undefined || max >= known.max + 1) byName.set(blank.name, { ...known, max });
  }
  return [...byName.values()];
}

class Conversion {
  private readonly leastOverflow: number;

  constructor(
    private readonly run: RawRun,
    private readonly unitNs: number,
    private readonly resolutionNs: number,
  ) {
    this.leastOverflow = run.limit ?? run.threads.reduce((end, { bins }) => Math.max(end, bins?.at(-1)?.to ?? 0), 0);
  }

  thread(raw: RawThread, index: number): LatencyThread {
    const { command, threads } = this.run;
    const intervalUs = raw.intervalUs ?? (command && intervalUsOf(command, index));
    const thread = {
      name: raw.name,
      context: raw.context ?? null,
      cpu: raw.cpu ?? null,
      priority: raw.priority ?? (command && priorityOf(command, index, threads.length)) ?? null,
      intervalNs: intervalUs === undefined ? null : intervalUs * 1000,
      samples: raw.samples ?? null,
      minNs: raw.min === undefined ? null : this.ns(raw.min),
      avgNs: raw.avg === undefined ? null : this.ns(raw.avg),
      maxNs: raw.max === undefined ? null : this.ns(raw.max),
      buckets: (raw.bins ?? []).map(({ from, to, count }) => ({ fromNs: this.ns(from), toNs: this.ns(to), count })),
      overflows: raw.overflows ?? null,
      overflowRange: this.overflowRange(raw),
    };
    const percentiles = percentilesOf(thread, this.resolutionNs);
    return { ...thread, percentiles, atLeast: raw.max === undefined ? this.lowerBounds(raw) : null };
  }

  /** To a picosecond, which drops the noise of the multiplication. */
  private ns(value: number): number {
    return Number.isInteger(value) ? value * this.unitNs : Math.round(value * this.unitNs * 1000) / 1000;
  }

  private overflowRange({ overflows, min = 0, max }: RawThread): TimeRange | null {
    if (!overflows || max === undefined) return null;
    return { lowNs: this.ns(Math.min(Math.max(this.leastOverflow, min), max)), highNs: this.ns(max) };
  }

  /** Takes each sample at the low edge of its bucket. The samples that are missing can only be higher. */
  private lowerBounds({ samples, bins = [], overflows, current, min }: RawThread): LowerBounds | null {
    const known = overflows ? [...bins, { from: this.leastOverflow, count: overflows }] : bins;
    const max = known.at(-1)?.from ?? Math.max(current ?? -Infinity, min ?? -Infinity);
    if (samples === 0 || !(max >= 0 && max < 1e15)) return null;
    const extremes = { samples: samplesIn(known) || null, minNs: null, maxNs: this.ns(max) };
    if (!this.run.hasLowRows || extremes.samples === null) return { ...extremes, avgNs: null, percentiles: null };
    const buckets = known.map(({ from, count }) => ({ fromNs: this.ns(from), toNs: this.ns(from), count }));
    const totalNs = buckets.reduce((sum, { fromNs, count }) => sum + fromNs * count, 0);
    return {
      ...extremes,
      minNs: buckets[0].fromNs,
      avgNs: Math.floor(totalNs / extremes.samples / this.resolutionNs) * this.resolutionNs,
      percentiles: percentilesOf({ ...extremes, buckets, overflows: 0, overflowRange: null }, this.resolutionNs),
    };
  }
}

/** cyclictest's JSON does not say that -b stopped the run, and none of its forms says that Ctrl-C did. */
function earlyEndOf({ command, threads }: RawRun): Caveat | undefined {
  if (command?.tool !== 'cyclictest') return undefined;
  const threshold = numberOption(command, 'breaktrace');
  const share = (threads[0].samples ?? NaN) / (plannedSamples(command) ?? NaN);
  if (threshold && threads.some(({ max = 0 }) => max > threshold) && !(share >= 1)) return STOPPED_AT_THRESHOLD;
  return share < LEAST_SHARE_OF_PLAN ? shortRun(share) : undefined;
}

/** Whether the command asks for a thread or a CPU that has no figures. */
function lacksPlannedThreads({ command, threads }: RawRun): boolean {
  if (threads.length < (plannedThreads(command) ?? 0)) return true;
  const cpus = [...new Set(threads.flatMap(({ cpu }) => cpu ?? []))];
  const isShown = ([first, last]: [number, number]): boolean =>
    cpus.filter((cpu) => first <= cpu && cpu <= last).length > last - first;
  return cpus.length > 0 && !plannedCpus(command).every(isShown);
}

function* caveatsOfFigures(run: Pick<LatencyRun, 'tool' | 'threads' | 'lacksThreads'>): Iterable<Caveat> {
  const { threads } = run;
  const ordinary = threads.filter(({ priority }) => priority === 0).length;
  if (ordinary > 0) yield noRealTimePriority(ordinary === threads.length);
  if (threads.every(({ samples }) => samples === 0)) yield NO_SAMPLES;
  else if (!knowsWorst({ ...run, lacksThreads: false })) yield UNKNOWN_WORST;
}

/** The first of each kind, without those that another one explains. */
function distinct(all: readonly (Caveat | undefined)[]): Caveat[] {
  const byId = new Map<string, Caveat>();
  for (const caveat of all) {
    const known = caveat && byId.get(caveat.id);
    if (caveat && (!known || (caveat.blocksYes && !known.blocksYes))) byId.set(caveat.id, caveat);
  }
  if (byId.has('stopped-early')) byId.delete('short-run');
  if (byId.has('no-footer') || byId.has('negative-latency')) byId.delete('unknown-worst');
  return [...byId.values()];
}

/** `asked` is the value of --unit. */
export function convert(printed: RawRun, asked: LatencyUnit | undefined): LatencyRun | Fault {
  const { tool, analyses = [], remarks = [] } = printed;
  const isBelowPlan = lacksPlannedThreads(printed);
  const lacksThreads = isBelowPlan || (printed.lacksThreads ?? false);
  const isSuspect = (thread: RawThread): boolean => tool === 'cyclictest' && thread.samples !== 0;
  const hasNegative = printed.threads.some((one) => isSuspect(one) && (isWrappedMax(one) || (one.min ?? 0) < 0));
  const trusted = printed.threads
    .map(withExtremes)
    .map((one) => (isSuspect(one) && isWrappedMax(one) ? { ...one, avg: undefined, max: undefined } : one));
  const raw = { ...printed, threads: trusted };
  if (!trusted.every(isSound)) return UNSOUND;
  const choice = chooseUnit(raw, asked);
  if ('cause' in choice) return choice;

  const unitNs = UNIT_NS[choice.unit];
  const resolutionNs = raw.resolutionNs ?? unitNs;
  const conversion = new Conversion(raw, unitNs, resolutionNs);
  const threads = withStops(trusted, analyses, unitNs).map((thread, index) => conversion.thread(thread, index));
  return {
    ...{ tool, unit: choice.unit, resolutionNs, threads, lacksThreads, analyses },
    limitNs: raw.limit === undefined ? null : Math.round(raw.limit * unitNs),
    unitNote: choice.note ?? null,
    caveats: distinct([
      ...raw.caveats,
      ...remarks,
      earlyEndOf(raw),
      isBelowPlan ? MISSING_THREADS : undefined,
      trusted.some(hasMaxTooLow) ? MAX_TOO_LOW : undefined,
      hasNegative ? NEGATIVE_LATENCY : undefined,
      ...caveatsOfFigures({ tool, threads, lacksThreads }),
      choice.caveat,
    ]),
    otherRunsWorstNs: null,
  };
}
