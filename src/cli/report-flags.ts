/** The flags of the commands that print a report, and what they do. */
import { type Evidence, gateFailures, type Gates } from '../report/gates.js';
import { printable } from '../text/printable.js';
import type { Arguments, Command } from './command.js';
import { print, printJson, reportFailures, tell } from './output.js';

export const REPORT_FLAGS: Command['flags'] = {
  json: { describe: 'Print the report as JSON' },
  jobs: { describe: "Add each job's completion time" },
  check: { describe: 'Exit with 1 if a deadline is missed or FIFO data is lost' },
  'max-latency': { value: 'TIME', describe: 'exit with 1 if the worst latency is above this' },
  'max-response': { value: 'TIME', describe: "exit with 1 if a task's worst response is above this" },
};

/** A source's report, in each of its forms. */
export interface Results {
  readonly json: unknown;
  text(): string;
  readonly evidence: Evidence;
}

export interface ReportOptions {
  readonly json?: boolean;
  readonly jobs?: boolean;
  readonly gates?: Gates;
}

export function reportOptionsOf(args: Arguments): Required<ReportOptions> {
  const [maxLatencyNs, maxResponseNs] = [args.time('max-latency'), args.time('max-response')];
  const gates = { check: args.isOn('check'), maxLatencyNs, maxResponseNs };
  return { json: args.isOn('json'), jobs: args.isOn('jobs'), gates };
}

/** A gate that does not apply is refused before anything is printed. */
export function printResults(results: Results, { json, gates = {} }: ReportOptions = {}): void {
  const failures = gateFailures(results.evidence, gates);
  if (json) printJson(results.json);
  else print(results.text().trimEnd());
  // JSON goes to a program, and whoever reads the log should still learn what a pass rests on.
  if (json && failures.length === 0 && Object.values(gates).some(Boolean)) {
    for (const { text } of results.evidence.caveats) tell(`Note: ${printable(text)}`);
  }
  reportFailures(failures);
}
