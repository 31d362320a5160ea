/** The JSON report of latency files, in docs/latency-files.md. No field may change or go. */
import type { Caveat } from '../../core/caveat.js';
import type { LatencyFile, LatencyThread, LatencyRun, Percentiles, TimeRange } from '../../formats/latency/run.js';
import type { LatencyReport } from '../json.js';
import { type StopAccount, stopAccount } from './accounts.js';

type RangeUs = readonly [lowUs: number, highUs: number];

interface ThreadReport
  extends Omit<LatencyReport, 'samples'>, Pick<LatencyThread, 'samples' | 'context' | 'cpu' | 'priority'> {
  readonly intervalUs: number | null;
  /** A percentile that is known only as a range is null above, and is found here. */
  readonly percentileRangesUs: Readonly<Record<keyof Percentiles, RangeUs>> | null;
  /** A lower bound, where the maximum is not known. */
  readonly maxAtLeastUs: number | null;
}

interface RunReport extends Pick<LatencyRun, 'tool' | 'unit'> {
  readonly histogramLimitUs: number | null;
  readonly latency: readonly ThreadReport[];
  readonly accounts: readonly StopAccount[];
  readonly caveats: readonly Caveat[];
  /** The caveats again, as warnings, and then how the unit was told. */
  readonly notices: readonly { readonly text: string; readonly isWarning: boolean }[];
}

/** To a picosecond, for the mean of nanoseconds. */
const toUs = (ns: number): number => Math.round(ns * 1000) / 1e6;
const toUsOrNull = (ns: number | null): number | null => (ns === null ? null : toUs(ns));
const exactUs = (range?: TimeRange): number | null =>
  range && range.lowNs === range.highNs ? toUs(range.lowNs) : null;
const rangeUs = ({ lowNs, highNs }: TimeRange): RangeUs => [toUs(lowNs), toUs(highNs)];

function threadReport(thread: LatencyThread): ThreadReport {
  const { name, samples, overflows, context, cpu, priority, percentiles } = thread;
  return {
    name,
    samples,
    minUs: toUsOrNull(thread.minNs),
    avgUs: toUsOrNull(thread.avgNs),
    maxUs: toUsOrNull(thread.maxNs),
    maxAtLeastUs: toUsOrNull(thread.atLeast?.maxNs ?? null),
    overflows,
    p50Us: exactUs(percentiles?.p50),
    p90Us: exactUs(percentiles?.p90),
    p99Us: exactUs(percentiles?.p99),
    p999Us: exactUs(percentiles?.p999),
    percentileRangesUs: percentiles && {
      p50: rangeUs(percentiles.p50),
      p90: rangeUs(percentiles.p90),
      p99: rangeUs(percentiles.p99),
      p999: rangeUs(percentiles.p999),
    },
    context,
    cpu,
    priority,
    intervalUs: toUsOrNull(thread.intervalNs),
  };
}

function runReport({ tool, unit, unitNote, limitNs, threads, analyses, caveats }: LatencyRun): RunReport {
  const warnings = caveats.map(({ text }) => ({ text, isWarning: true }));
  return {
    tool,
    unit,
    histogramLimitUs: toUsOrNull(limitNs),
    latency: threads.map(threadReport),
    accounts: analyses.map(stopAccount),
    caveats,
    notices: unitNote ? [...warnings, { text: unitNote, isWarning: false }] : warnings,
  };
}

export function latencyJson(files: readonly LatencyFile[]): RunReport | { files: RunReport[] } {
  const reports = files.map(({ run }) => runReport(run));
  return reports.length === 1 ? reports[0] : { files: reports };
}
