/** A histogram in a dozen rows, however many buckets the file has. */
import type { LatencyThread } from '../../formats/latency/run.js';
import { micros, rangeMicros, rarity } from '../../formats/latency/wording.js';
import { roundStepNs } from '../../text/time-axis.js';
import { UNKNOWN } from '../figures.js';
import type { Section } from '../sections.js';

interface Band {
  readonly label: string;
  readonly count: number;
}

/** The step of 1, 2, 5, 10, 20 and so on that follows. */
function stepAbove(ns: number, resolutionNs: number): number {
  return ns < resolutionNs ? resolutionNs : roundStepNs(Math.floor(ns) + 1);
}

/** Each is named by the buckets that it holds, so none is ever split. */
function bandsOf({ buckets, overflows, overflowRange, maxNs }: LatencyThread, resolutionNs: number): Band[] {
  const groups = new Map<number, { lowNs: number; highNs: number; count: number }>();
  for (const { fromNs, toNs, count } of buckets) {
    const step = stepAbove(fromNs, resolutionNs);
    const { lowNs = fromNs, count: before = 0 } = groups.get(step) ?? {};
    groups.set(step, {
      lowNs,
      highNs: Math.min(toNs - resolutionNs, Math.max(fromNs, maxNs ?? Infinity)),
      count: before + count,
    });
  }
  const bands = [...groups.values()].map((group) => ({ label: rangeMicros(group), count: group.count }));
  if (!overflows || !overflowRange) return bands;
  return [...bands, { label: `overflow, to ${micros(overflowRange.highNs)}`, count: overflows }];
}

/** Bars are the logarithms of the counts, because the one sample in a million is what matters. */
export function histogramTable(thread: LatencyThread, resolutionNs: number): Section {
  if (thread.percentiles === null && thread.buckets.length === 0) return [];
  const bands = bandsOf(thread, resolutionNs);
  let remaining = thread.samples ?? 0;
  const tailFrom = (count: number): string =>
    (thread.percentiles && rarity((remaining -= count) + count, thread)) ?? UNKNOWN;
  const tallest = Math.log1p(Math.max(...bands.map(({ count }) => count)));
  return [
    {
      columns: [`${thread.name} (µs)`, 'Samples', 'This or worse'],
      rows: bands.map(({ label, count }) => [label, String(count), tailFrom(count)]),
      bars: { title: 'Log scale', shares: bands.map(({ count }) => Math.log1p(count) / tallest) },
    },
  ];
}
