/** How times are laid along a meter or a histogram. */
import { axis, cellAt } from './bars.js';
import type { Line } from './line.js';
import { tightTime } from './words.js';

export interface TimeScale {
  readonly share: (ns: number) => number;
  readonly ticksNs: readonly number[];
}

/** 1, 2, 5, 10, 20 and so on, counted from 0. */
const roundStep = (index: number): number => [1, 2, 5][index % 3] * 10 ** Math.floor(index / 3);
const nearestStepIndex = (value: number): number => Math.max(0, Math.round(3 * Math.log10(value)));

/** From 1 µs to at least 10 ms, in whole decades, so that it seldom moves. */
export function logScale(mostNs: number): TimeScale {
  const decades = Math.max(4, Math.ceil(Math.log10(mostNs / 1e3)));
  return {
    // Less than the first decade still shows as something.
    share: (ns) => (ns > 0 ? Math.max(1e-9, Math.log10(ns / 1e3) / decades) : 0),
    ticksNs: Array.from({ length: decades + 1 }, (_, decade) => 1e3 * 10 ** decade),
  };
}

/** A latency of 0, which whole microseconds often give, is drawn from here. */
const FLOOR_NS = 500;
const LEAST_STEPS = 3;
/** Past this many steps of 1, 2 and 5, only the decades are labelled. */
const MOST_LABELLED_STEPS = 9;

/** A logarithmic scale that hugs its figures, for those that stand still. */
export function fittedLogScale(leastNs: number, mostNs: number): TimeScale {
  let first = 0;
  while (roundStep(first + 1) <= (leastNs > 0 ? leastNs : FLOOR_NS)) first++;
  let last = first + LEAST_STEPS;
  while (roundStep(last) <= mostNs) last++;
  const fromNs = roundStep(first);
  const toNs = roundStep(last);
  const steps = Array.from({ length: last - first + 1 }, (_, step) => first + step);
  const ticksNs = steps.filter((step) => last - first <= MOST_LABELLED_STEPS || step % 3 === 0).map(roundStep);
  return {
    share: (ns) => Math.log(Math.max(ns, fromNs) / fromNs) / Math.log(toNs / fromNs),
    ticksNs: leastNs > 0 ? ticksNs : [0, ...ticksNs.filter((ns) => ns > fromNs)],
  };
}

export function linearScale(mostNs: number): TimeScale {
  const stepNs = roundStep(nearestStepIndex(Math.max(mostNs, 1e3) / 4));
  const steps = Math.floor(Math.max(mostNs, 1e3) / stepNs) + 1;
  return {
    share: (ns) => ns / (steps * stepNs),
    ticksNs: Array.from({ length: steps + 1 }, (_, step) => step * stepNs),
  };
}

export function scaleAxis(scale: TimeScale, width: number): Line {
  const labelOf = (ns: number): string => (ns === 0 ? '0' : tightTime(ns));
  return axis(
    scale.ticksNs.map((ns) => ({ cell: cellAt(scale.share(ns), width), text: labelOf(ns) })),
    width,
  );
}
