/** What the analysis would change in a scenario whose run has failed. */
import { remediesFor } from '../../analysis/analyze.js';
import type { Remedy } from '../../analysis/types.js';
import type { Scenario } from '../../core/scenario.js';
import { missesOf, type Snapshot } from '../../monitor/snapshot.js';

/** Beyond this, the search would take longer than most runs. `analyze` still offers it. */
const MAX_TASKS = 100;

export function runRemedies(scenario: Scenario, snapshot: Snapshot): Remedy[] {
  const { tasks, deadlock, modules, scheduler, protocol, locks } = snapshot;
  const hasFailed = deadlock !== null || missesOf(snapshot) > 0;
  // To analyse modules is to run their code again, and a recording does not have it.
  if (!hasFailed || modules.length > 0 || tasks.length > MAX_TASKS) return [];
  const isAsBooted =
    (scenario.kernel === 'linux' || scheduler === scenario.scheduler) &&
    (locks.length === 0 || protocol === (scenario.protocol ?? 'none'));
  return isAsBooted ? remediesFor(scenario) : [];
}
