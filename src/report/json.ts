/** What the JSON reports share: their units, and a meter's figures. No field may change or go. */
import type { MeterSnapshot } from '../monitor/snapshot.js';

export interface LatencyReport {
  readonly name: string;
  readonly samples: number;
  readonly minUs: number | null;
  readonly avgUs: number | null;
  readonly maxUs: number | null;
  readonly overflows: number | null;
  readonly p50Us: number | null;
  readonly p90Us: number | null;
  readonly p99Us: number | null;
  readonly p999Us: number | null;
}

export function toUs(ns: number | null): number | null {
  return ns === null ? null : Math.round(ns) / 1000;
}

export const toNs = (us: number): number => Math.round(us * 1000);

export const roundedShare = (share: number): number => Math.round(share * 1e9) / 1e9;

export function latencyReport(meter: MeterSnapshot): LatencyReport {
  return {
    name: meter.name,
    samples: meter.samples,
    minUs: toUs(meter.minNs),
    avgUs: toUs(meter.avgNs),
    maxUs: toUs(meter.maxNs),
    overflows: meter.overflows,
    p50Us: toUs(meter.p50Ns),
    p90Us: toUs(meter.p90Ns),
    p99Us: toUs(meter.p99Ns),
    p999Us: toUs(meter.p999Ns),
  };
}
