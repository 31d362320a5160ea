/** Table 5.1. The profiles of Machines A and B were fitted to it, so agreement is a calibration. */
import { PROBE } from '../core/meter-names.js';
import type { PublishedFigures } from '../core/profile.js';
import { machineA } from '../profiles/machine-a.js';
import { machineB } from '../profiles/machine-b.js';
import { type Lab, worstNs } from './lab.js';

export interface TableCell {
  readonly machine: string;
  readonly kernel: 'linux' | 'rtlinux';
  readonly measure: 'latency' | 'precision';
  readonly publishedNs: number;
}

export const TABLE_CELLS: readonly TableCell[] = [machineA, machineB].flatMap(({ id: machine, published }) => {
  const { linuxLatencyNs, rtLatencyNs, precisionNs } = published as PublishedFigures;
  return [
    { machine, kernel: 'linux', measure: 'latency', publishedNs: linuxLatencyNs },
    { machine, kernel: 'rtlinux', measure: 'latency', publishedNs: rtLatencyNs },
    { machine, kernel: 'rtlinux', measure: 'precision', publishedNs: precisionNs },
  ];
});

/** The maximum of one run. Each measure has a built-in scenario of its name. */
export function simulateCellNs(lab: Lab, { machine, kernel, measure }: TableCell): number {
  const run = lab(measure, { machine, kernel });
  return measure === 'latency' ? worstNs(run, PROBE) : (run.tasks[0].jitter.maxNs ?? NaN);
}
