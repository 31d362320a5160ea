/** The library. Whatever is exported here is promised for good. */
import { analyze as analyzeScenario } from './analysis/analyze.js';
import type { Analysis } from './analysis/types.js';
import { readProfileFile } from './formats/scenario/files.js';
import type { Report } from './report/report.js';
import { readOptions, scenarioFrom } from './scenario/from-program.js';
import type { AnalyzeOptions, ScenarioInput, SimulateOptions } from './scenario/input-types.js';
import { checkJobsCanBeListed } from './scenario/job-count.js';
import { analyzeOptionsSchema, simulateOptionsSchema } from './scenario/schema.js';
import { runScenario } from './session/run-scenario.js';

export type { Analysis, FifoAnalysis, LockRequest, Remedy, ServerAnalysis, TaskAnalysis } from './analysis/types.js';
export type { Caveat } from './core/caveat.js';
export type {
  Code,
  HandlerBudget,
  KernelModule,
  RT_MUTEX,
  RT_SEM,
  RT_TASK,
  RT_TIMER,
  RTIME,
  RtLinux,
  Syscalls,
} from './core/rt/api.js';
export type { ScheduledTask, Scheduler } from './core/schedulers/scheduler.js';
export { InputError, type Problem } from './formats/input/error.js';
export type { AccountReport } from './report/accounts.js';
export type { LatencyReport } from './report/json.js';
export type { CpuReport, FifoReport, Report, TaskReport } from './report/report.js';
export type {
  AnalyzeOptions,
  FifoInput,
  LoadInput,
  ScenarioInput,
  ServerInput,
  SimulateOptions,
  StepInput,
  TaskInput,
} from './scenario/input-types.js';

/**
 * Runs a built-in scenario, or one in the format of a scenario file, and returns what `rtltop run --json` prints.
 * @throws {InputError} if the scenario or the options are wrong.
 */
export function simulate(scenario: string | ScenarioInput, options: SimulateOptions = {}): Report {
  const { jobs, ...overrides } = readOptions(simulateOptionsSchema, options);
  const resolved = scenarioFrom(scenario, overrides, readProfileFile);
  if (jobs) checkJobsCanBeListed(resolved);
  return runScenario(resolved, { jobs });
}

/**
 * Takes a scenario as `simulate` does, and returns what `rtltop analyze --json` prints.
 * @throws {InputError} if the scenario or the options are wrong, and an `Error` if a module fails to load.
 */
export function analyze(scenario: string | ScenarioInput, options: AnalyzeOptions = {}): Analysis {
  const { steps, ...overrides } = readOptions(analyzeOptionsSchema, options);
  return analyzeScenario(scenarioFrom(scenario, overrides, readProfileFile), { steps });
}
