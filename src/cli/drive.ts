/** Simulates flat out, and yields a few times a second to show progress and to hear of Ctrl-C. */
import { setImmediate } from 'node:timers/promises';
import type { Scenario } from '../core/scenario.js';
import { peakJobRate } from '../scenario/job-count.js';
import { formatTime } from '../text/units.js';
import { Progress } from './progress.js';

interface Clock {
  readonly nowNs: number;
  readonly ended: boolean;
  advanceTo(timeNs: number): void;
}

const SLICE_MS = 100;
const STEP_MS = 10;
const FIRST_STEP_NS = 100_000;
/** Without a bound, a step that grew while the tasks were quiet could last for minutes once they start. */
const MAX_JOBS_IN_STEP = 100_000;

interface DriveOptions {
  readonly signal?: AbortSignal;
  readonly onYield?: () => void;
}

/** Stops early if the machine panics or `signal` is aborted. */
export async function drive(
  clock: Clock,
  scenario: Scenario,
  endNs: number,
  { signal, onYield }: DriveOptions = {},
): Promise<void> {
  const progress = new Progress();
  const longestStepNs = Math.ceil(MAX_JOBS_IN_STEP / peakJobRate(scenario));
  let stepNs = FIRST_STEP_NS;
  let yieldedMs = performance.now();
  while (clock.nowNs < endNs && !clock.ended && !signal?.aborted) {
    const beforeMs = performance.now();
    clock.advanceTo(Math.min(endNs, clock.nowNs + Math.min(stepNs, longestStepNs)));
    const afterMs = performance.now();
    stepNs = afterMs - beforeMs < STEP_MS ? Math.min(stepNs * 2, longestStepNs) : Math.ceil(stepNs / 2);
    if (afterMs - yieldedMs < SLICE_MS) continue;
    progress.show(clock.nowNs / endNs, `${formatTime(clock.nowNs)} of ${formatTime(endNs)}`);
    onYield?.();
    await setImmediate();
    yieldedMs = afterMs;
  }
  progress.clear();
}
