/** What a run of a scenario cannot show. */
import { listedNames } from '../../text/lists.js';
import type { Caveat } from '../caveat.js';
import type { Scenario, TaskSpec } from '../scenario.js';

/** Those of the scenario's files, and what the machine leaves out. */
export function* bootCaveats({ caveats = [], tasks, servers = [], kernel }: Scenario): Generator<Caveat> {
  yield* caveats;
  const blocked = tasks.filter(({ blockingNs }) => blockingNs);
  if (blocked.length > 0) {
    const text = `A run leaves out the blocking time of ${listedNames(blocked)}. Use "rtltop analyze", or write the locks in a body.`;
    yield { id: 'blocking-not-simulated', text, blocksYes: true };
  }
  if (kernel === 'linux' && servers.length > 0) {
    const text = `Stock Linux has no servers, so the tasks of ${listedNames(servers)} run with no budget. Use --kernel rtlinux.`;
    yield { id: 'servers-under-linux', text, blocksYes: true };
  }
}

/** For a policy that has just been put in force. */
export function* schedulerCaveats({ servers = [], kernel }: Scenario, scheduler: string): Generator<Caveat> {
  const reserved = servers.filter(({ type }) => type === 'cbs');
  if (kernel === 'linux' || scheduler === 'edf' || reserved.length === 0) return;
  const text = `A CBS works by its deadline, so ${scheduler} does not give ${listedNames(reserved)} its share. Use --scheduler edf.`;
  yield { id: 'cbs-without-edf', text, blocksYes: false };
}

/** The share of the CPU that a task needs in the long run. Listed arrivals come to an end, and so need none. */
function meanLoad({ bcetNs, wcetNs, periodNs, arrivals }: TaskSpec, overheadNs: number): number {
  if (arrivals && 'atNs' in arrivals) return 0;
  return ((bcetNs + wcetNs) / 2 + overheadNs) / (arrivals?.meanGapNs ?? periodNs);
}

const percent = (share: number): string => `${Math.ceil(share * 1000 - 1e-6) / 10}%`;

/**
 * For a run that has ended with no miss. Work that comes faster than it can be done must miss sooner or later. The
 * kernel's share is only an estimate, so it counts only if jobs are already queueing.
 */
export function* overloadCaveats(scenario: Scenario, modulesLoad: number, hasBacklog: boolean): Generator<Caveat> {
  const { tasks, servers = [], kernel, profile } = scenario;
  const { interruptEntryNs, interruptExitNs, timerProgramNs, scheduleNs, contextSwitchNs } = profile.costs;
  const kernelNs = interruptEntryNs + interruptExitNs + timerProgramNs + 2 * (scheduleNs + contextSwitchNs);
  const loadOf = (some: readonly TaskSpec[], overheadNs: number): number =>
    some.reduce((sum, task) => sum + meanLoad(task, overheadNs), 0);
  const exceeds = (load: number, limit: number): boolean => load > limit * (1 + 1e-9);
  const tooShort = (why: string): Caveat => ({
    id: 'overloaded',
    text: `${why}, so a longer run will miss deadlines. Raise --duration, or use "rtltop analyze".`,
    blocksYes: true,
  });

  const load = modulesLoad + loadOf(tasks, hasBacklog ? kernelNs : 0);
  if (exceeds(load, 1)) yield tooShort(`The tasks need ${percent(load)} of the CPU`);
  for (const { name, type, hard, budgetNs, periodNs } of kernel === 'linux' ? [] : servers) {
    const served = tasks.filter(({ server }) => server === name);
    const [needed, share] = [loadOf(served, 0), budgetNs / periodNs];
    if ((type === 'cbs' && !hard) || !exceeds(needed, share)) continue;
    yield tooShort(`The tasks of ${name} need ${percent(needed)} of the CPU and it gives them ${percent(share)}`);
  }
}
