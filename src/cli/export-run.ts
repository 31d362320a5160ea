/** Runs a scenario for `export`, which reads its events more than once. */
import { firstHyperperiod, refillTimings } from '../core/hyperperiod.js';
import { MAX_TIME_NS, type Scenario } from '../core/scenario.js';
import type { ExportOptions } from '../formats/export/exporter.js';
import type { ReplaySession } from '../session/replay-session.js';
import { ScenarioRun } from '../session/run-scenario.js';
import { drive } from './drive.js';
import { reportPanic } from './output.js';
import { temporaryRecording } from './temporary-recording.js';

/** A chart may reach past the first hyperperiod for a sporadic task's first job. */
const HYPERPERIODS_RUN = 2.1;

/** Far enough for the window, whatever the scenario's own duration. */
export function durationFor(
  { tasks, servers = [], durationNs }: Scenario,
  { fromNs = 0, toNs }: ExportOptions,
  isChart: boolean,
): number {
  if (!isChart) return Math.max(durationNs, toNs ?? 0);
  const periodic = tasks.filter(({ arrivals }) => arrivals === null);
  const timings = [...periodic, ...refillTimings(servers, 0)];
  const usualNs = periodic.length > 0 ? Math.ceil(HYPERPERIODS_RUN * firstHyperperiod(timings).toNs) : durationNs;
  return Math.min(toNs ?? fromNs + usualNs, MAX_TIME_NS);
}

/** The caller closes it. A panic ends the run early, and fails the command. */
export function recordedRun(scenario: Scenario): Promise<ReplaySession> {
  return temporaryRecording(scenario.name, scenario, async (sink) => {
    const run = new ScenarioRun(scenario, { sinks: [sink] });
    await drive(run, scenario, scenario.durationNs);
    const { panic } = run.report();
    if (panic !== null) reportPanic(panic);
    return run.nowNs;
  });
}
