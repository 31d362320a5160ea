/** Latency meters. */
import { Field } from '../../core/events.js';
import { Irq } from '../../core/hardware/irq.js';
import { LINUX_HANDLERS, PROBE, RT_HANDLERS } from '../../core/meter-names.js';
import type { BootNote } from '../../core/notes.js';
import { addSample, createHistogram, distributionOf, type Histogram } from '../measures/histogram.js';
import { createSeries, type Series, slicesOf, slotAt } from '../measures/series.js';
import { recentFromNs, trendFromNs } from '../measures/slices.js';
import type { MeterSnapshot } from '../snapshot.js';
import { type LineRecord, waitingNs } from './lines.js';

const NO_READING = -1;

export interface MeterRecord {
  latestNs: number;
  /** Where its worst case lies in the table of cases, or -1. */
  firstSlot: number;
  readonly name: string;
  histogram: Histogram;
  readonly peakSeries: Series;
}

export function createMeter(name: string): MeterRecord {
  return {
    latestNs: NO_READING,
    firstSlot: -1,
    name,
    histogram: createHistogram(),
    peakSeries: createSeries(NO_READING),
  };
}

export function takeReading(meter: MeterRecord, fields: Float64Array, at: number): void {
  const { histogram, peakSeries } = meter;
  const ns = fields[at + Field.Value];
  const slot = slotAt(peakSeries, fields[at + Field.TimeNs], NO_READING);
  if (ns > peakSeries.values[slot]) peakSeries.values[slot] = ns;
  meter.latestNs = ns;
  addSample(histogram, fields, at);
}

export function resetMeterPeaks(meter: MeterRecord): void {
  meter.latestNs = NO_READING;
  meter.histogram = createHistogram();
  meter.peakSeries.values.fill(NO_READING);
}

function publishedNs(name: string, { machine: { published }, kernel }: BootNote): number | null {
  if (published === null) return null;
  if (name === PROBE) return kernel === 'linux' ? published.linuxLatencyNs : published.rtLatencyNs;
  if (name === RT_HANDLERS) return published.rtLatencyNs;
  return name === LINUX_HANDLERS ? published.linuxLatencyNs : null;
}

interface Machine {
  readonly startNs: number;
  readonly lines: readonly LineRecord[];
}

function waitUnderWay(name: string, { lines }: Machine, { kernel }: BootNote, nowNs: number): number | null {
  if (name === PROBE) return waitingNs([lines[Irq.Parallel]], kernel === 'linux' ? 'linux' : 'rt', nowNs);
  if (name === RT_HANDLERS) return waitingNs(lines, 'rt', nowNs);
  return name === LINUX_HANDLERS ? waitingNs(lines, 'linux', nowNs) : null;
}

export function meterSnapshot(meter: MeterRecord, machine: Machine, boot: BootNote, nowNs: number): MeterSnapshot {
  const { startNs } = machine;
  const known = (ns: number): number | null => (ns === NO_READING ? null : ns);
  const peaksFrom = (fromNs: number): number[] => slicesOf(meter.peakSeries, fromNs, nowNs, NO_READING);
  return {
    name: meter.name,
    ...distributionOf(meter.histogram),
    latestNs: known(meter.latestNs),
    waitingNs: waitUnderWay(meter.name, machine, boot, nowNs),
    recentPeakNs: known(Math.max(...peaksFrom(recentFromNs(nowNs)))),
    trendNs: peaksFrom(trendFromNs(startNs, nowNs)).map(known),
    publishedNs: publishedNs(meter.name, boot),
  };
}
