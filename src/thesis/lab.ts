/** Runs the built-in scenarios, and takes readings from what they leave. */
import { Machine } from '../core/machine.js';
import type { Scenario } from '../core/scenario.js';
import { Monitor } from '../monitor/monitor.js';
import type { Snapshot } from '../monitor/snapshot.js';
import { builtInScenario } from '../scenario/built-in-scenario.js';
import type { Overrides } from '../scenario/overrides.js';

/** Runs a built-in scenario to its end. */
export type Lab = (name: string, overrides?: Overrides) => Snapshot;

export function observe(scenario: Scenario): Snapshot {
  const monitor = new Monitor();
  new Machine(scenario, (batch) => monitor.fold(batch)).runUntil(scenario.durationNs);
  return monitor.snapshot(scenario.durationNs);
}

export function labWithSeed(seed: number): Lab {
  return (name, overrides) => observe(builtInScenario(name, { ...overrides, seed }));
}

// A reading that was never taken is NaN, which meets no condition.

export function countOf({ counters }: Snapshot, name: string): number {
  return counters.find((counter) => counter.name === name)?.count ?? NaN;
}

export function worstNs({ meters }: Snapshot, name: string): number {
  return meters.find((meter) => meter.name === name)?.maxNs ?? NaN;
}
