/** A run with no screen, from boot to its report. */
import type { Scenario } from '../core/scenario.js';
import { runEvidence } from '../report/run/evidence.js';
import { formatReport } from '../report/run/format.js';
import { ScenarioRun } from '../session/run-scenario.js';
import { formatTime } from '../text/units.js';
import { ExitStatus } from './command.js';
import { drive } from './drive.js';
import { reportPanic, tell } from './output.js';
import { printResults, type ReportOptions } from './report-flags.js';
import type { Tap } from './taps.js';

/** Ctrl-C ends the run early, and the report then covers the time so far. */
export async function runAndReport(
  scenario: Scenario,
  taps: readonly Tap[],
  { json, jobs, gates }: ReportOptions = {},
): Promise<void> {
  const run = new ScenarioRun(scenario, { jobs, sinks: taps.map(({ sink }) => sink) });
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  // Not `once`: a wrapper such as npm passes on a second copy of the signal.
  process.on('SIGINT', interrupt);
  await drive(run, scenario, scenario.durationNs, {
    signal: interruption.signal,
    onYield: () => taps.forEach((tap) => tap.recording?.flush(run.nowNs)),
  });
  for (const tap of taps) tap.close(run.nowNs);
  const report = run.report();
  const results = { json: report, text: () => formatReport(report), evidence: runEvidence(report) };
  // A panic fails the run by itself, and is told once.
  printResults(results, { json, gates: report.panic === null ? gates : {} });
  process.off('SIGINT', interrupt);
  if (report.panic !== null) reportPanic(report.panic);
  else if (!run.ended) {
    tell(`Interrupted: the report covers ${formatTime(run.nowNs)} of ${formatTime(scenario.durationNs)}.`);
    process.exitCode = ExitStatus.Interrupted;
  }
}
