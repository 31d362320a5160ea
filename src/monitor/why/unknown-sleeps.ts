/** A recording of format 1 does not say when a task slept, and so must not blame whoever happened to run meanwhile. */
import type { Caveat } from '../../core/caveat.js';
import { RELEASE_DELAY } from '../../core/meter-names.js';
import type { MonitorState } from '../state.js';
import type { CaseRecord } from './cases.js';

/** Under RT-Linux, a task that is due sleeps on only if it is suspended, or wakes as late as on a measured board. */
function hasUnknownSleeps({ boot, stockLinux, meters }: MonitorState): boolean {
  if (!boot?.lacksSleeps) return false;
  return (stockLinux && !boot.trace) || meters.some(({ name }) => name === RELEASE_DELAY);
}

export function isCauseKnown(state: MonitorState, { task, wasSuspended }: CaseRecord): boolean {
  return task === null || !(hasUnknownSleeps(state) || (wasSuspended && state.boot?.lacksSleeps));
}

export function sleepCaveats(state: MonitorState): Caveat[] {
  if (!hasUnknownSleeps(state)) return [];
  const text =
    'This older recording does not say when a task was asleep, so it shows that time as waiting for the CPU, and ' +
    'names no cause. Its figures hold. Record the run again to learn why.';
  return [{ id: 'unknown-sleeps', text, blocksYes: false }];
}
