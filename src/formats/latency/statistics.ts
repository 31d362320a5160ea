/** Figures that no tool prints: percentiles, a run's worst thread, and its threads taken together. */
import type { Bucket } from '../../monitor/snapshot.js';
import { samplesIn } from './form.js';
import { contextName, type LatencyThread, type LatencyRun, type Percentiles } from './run.js';
import type { TimerContext, TimeRange } from './run.js';

type Distribution = Pick<LatencyThread, 'samples' | 'minNs' | 'maxNs' | 'buckets' | 'overflows' | 'overflowRange'>;

/** What is known of a sample in this bucket. */
export function rangeOf({ fromNs, toNs }: Bucket, { minNs, maxNs }: Distribution, resolutionNs: number): TimeRange {
  const clamped = (ns: number): number => Math.min(Math.max(ns, minNs ?? -Infinity), maxNs ?? Infinity);
  return { lowNs: clamped(fromNs), highNs: clamped(toNs - fromNs > resolutionNs ? toNs : fromNs) };
}

/** By nearest rank. Null unless the buckets and the overflows account for every sample. */
export function percentilesOf(distribution: Distribution, resolutionNs: number): Percentiles | null {
  const { samples, buckets, overflows, overflowRange } = distribution;
  if (!samples || samples !== samplesIn(buckets) + (overflows ?? 0)) return null;
  const [p50, p90, p99, p999] = [500, 900, 990, 999].map((perThousand) => {
    let toPass = Math.ceil((samples * perThousand) / 1000);
    const bucket = buckets.find(({ count }) => (toPass -= count) <= 0);
    return bucket ? rangeOf(bucket, distribution, resolutionNs) : overflowRange;
  });
  return p50 && p90 && p99 && p999 && { p50, p90, p99, p999 };
}

export interface Worst {
  readonly thread: LatencyThread;
  /** Its maximum, or the lower bound of that. */
  readonly ns: number;
}

/** Of equals, the first thread of cyclictest or the later context of rtla. Null if no maximum is known or bounded. */
export function worstOf({ threads }: LatencyRun): Worst | null {
  return threads.reduce<Worst | null>((worst, thread) => {
    const ns = thread.maxNs ?? thread.atLeast?.maxNs;
    if (ns === undefined) return worst;
    const isLaterContext = thread.cpu === worst?.thread.cpu && thread.context !== worst.thread.context;
    return !worst || ns > worst.ns || (ns === worst.ns && isLaterContext) ? { thread, ns } : worst;
  }, null);
}

/** Whether each thread gave its maximum. rtla lists contexts that were not in use, and those have none to give. */
export function knowsWorst({
  tool,
  threads,
  lacksThreads,
}: Pick<LatencyRun, 'tool' | 'threads' | 'lacksThreads'>): boolean {
  const expected = tool === 'cyclictest' ? threads : threads.filter(({ samples }) => samples !== 0);
  return !lacksThreads && expected.length > 0 && expected.every(({ maxNs }) => maxNs !== null);
}

function mergedBuckets(threads: readonly LatencyThread[]): Bucket[] {
  const byStart = new Map<number, Bucket>();
  for (const bucket of threads.flatMap(({ buckets }) => buckets)) {
    byStart.set(bucket.fromNs, { ...bucket, count: bucket.count + (byStart.get(bucket.fromNs)?.count ?? 0) });
  }
  return [...byStart.values()].sort((a, b) => a.fromNs - b.fromNs);
}

function pooled(name: string, threads: readonly LatencyThread[], resolutionNs: number): LatencyThread {
  /** Known only if it is known of every thread. */
  const over = (
    figure: (thread: LatencyThread) => number | null,
    join: (a: number, b: number) => number,
  ): number | null => {
    const figures = threads.map(figure);
    return figures.every((value) => value !== null) ? figures.reduce((a, b) => join(a, b)) : null;
  };
  const sum = (figure: (thread: LatencyThread) => number | null): number | null => over(figure, (a, b) => a + b);
  const shared = (key: 'cpu' | 'priority' | 'intervalNs'): number | null =>
    threads.every((thread) => thread[key] === threads[0][key]) ? threads[0][key] : null;
  const samples = sum((thread) => thread.samples);
  const totalNs = sum(({ samples, avgNs }) => (samples === null || avgNs === null ? null : samples * avgNs));
  // Means that the tool cut to whole units give a mean that is no finer.
  const stepNs = threads.every(({ avgNs }) => (avgNs ?? 0) % resolutionNs === 0) ? resolutionNs : 1;
  const maxNs = over((thread) => thread.maxNs, Math.max);
  const leastOverflowNs = Math.min(...threads.map(({ overflowRange }) => overflowRange?.lowNs ?? Infinity));
  const boundNs = maxNs === null ? Math.max(...threads.map((one) => one.maxNs ?? one.atLeast?.maxNs ?? -1)) : -1;
  const atLeast = boundNs < 0 ? null : { samples: null, minNs: null, avgNs: null, maxNs: boundNs, percentiles: null };
  const all = {
    name,
    context: threads[0].context,
    cpu: shared('cpu'),
    priority: shared('priority'),
    intervalNs: shared('intervalNs'),
    samples,
    minNs: over((thread) => thread.minNs, Math.min),
    avgNs: samples && totalNs !== null ? Math.round(totalNs / samples / stepNs) * stepNs : null,
    maxNs,
    buckets: mergedBuckets(threads),
    overflows: sum((thread) => thread.overflows),
    overflowRange: maxNs !== null && leastOverflowNs < Infinity ? { lowNs: leastOverflowNs, highNs: maxNs } : null,
  };
  return { ...all, percentiles: percentilesOf(all, resolutionNs), atLeast };
}

/** One for each context that has samples, since rtla's overlap. The last is the nearest to a user's task. */
export function totalsOf({ tool, threads, resolutionNs }: LatencyRun): LatencyThread[] {
  const sampled = threads.filter(({ samples }) => samples !== 0);
  // Columns of unknown contexts cannot be added up.
  const contexts = [...new Set(sampled.flatMap(({ context }): TimerContext[] => (context ? [context] : [])))];
  return contexts.map((context) => {
    const members = sampled.filter((thread) => thread.context === context);
    return pooled(tool === 'rtla timerlat' ? `all ${contextName(context)}` : 'all', members, resolutionNs);
  });
}

/** The one series that stands for the run in a comparison. */
export function overallOf(run: LatencyRun): LatencyThread {
  return totalsOf(run).at(-1) ?? worstOf(run)?.thread ?? run.threads[0];
}
