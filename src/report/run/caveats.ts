/** What a run has left unmeasured. */
import type { Caveat } from '../../core/caveat.js';
import type { Snapshot, TaskSnapshot } from '../../monitor/snapshot.js';
import { counted } from '../../text/counted.js';
import { listedNames } from '../../text/lists.js';
import { formatTime } from '../../text/units.js';

/** These two bear only on some gates. */
export const TOO_SHORT = 'no-job-judged';
export const PEAKS_RESET = 'peaks-reset';

const ENDLESS_JOB =
  " That will not help a module's task that loops for ever without rt_task_suspend(): it is all one job.";

function jobCaveats({ tasks: all, panic, deadlock, modules }: Snapshot): Caveat[] {
  if (panic !== null || deadlock !== null) return [];
  const tasks = all.filter(({ traits }) => !traits.deleted);
  const isJudged = ({ completed, misses }: TaskSnapshot): boolean => completed + misses > 0;
  const owesJob = ({ backlog, traits, state }: TaskSnapshot): boolean =>
    backlog > 0 || (traits.periodNs !== null && state !== 'suspended');
  const unjudged = tasks.filter((task) => !isJudged(task) && owesJob(task));
  const unreleased = tasks.filter((task) => task.released === 0 && !owesJob(task));
  const unfinished = tasks.filter((task) => isJudged(task) && task.backlog > 0 && task.misses === 0);
  const mayLoop = modules.length > 0 && unjudged.some(({ traits }) => traits.periodNs === null);
  const jobs = unfinished.reduce((sum, { backlog }) => sum + backlog, 0);
  return [
    unjudged.length > 0 && {
      id: TOO_SHORT,
      text: `The run is too short to judge ${listedNames(unjudged)}: it ended before any of ${unjudged.length === 1 ? 'its' : 'their'} jobs did. Run for longer.${mayLoop ? ENDLESS_JOB : ''}`,
      blocksYes: true,
    },
    unreleased.length > 0 && {
      id: 'never-released',
      text: `No job came for ${listedNames(unreleased)}.`,
      blocksYes: false,
    },
    unfinished.length > 0 && {
      id: 'unfinished-jobs',
      text: `The run ended with ${counted(jobs, 'job')} unfinished and not yet due, of ${listedNames(unfinished)}.`,
      blocksYes: false,
    },
  ].filter((caveat) => caveat !== false);
}

export function runCaveats(snapshot: Snapshot): Caveat[] {
  const { startNs, peaksSinceNs } = snapshot;
  const isUnsaid = ({ id }: Caveat): boolean => !snapshot.caveats.some((said) => said.id === id);
  const caveats = [
    ...snapshot.caveats,
    ...jobCaveats(snapshot).filter((caveat) => caveat.blocksYes || isUnsaid(caveat)),
  ];
  if (startNs > 0) {
    const text = `This is an excerpt: nothing before ${formatTime(startNs)} is known. Use --record to keep a whole run.`;
    caveats.push({ id: 'excerpt', text, blocksYes: true });
  }
  if (peaksSinceNs > startNs) {
    const text = `The peaks were reset at ${formatTime(peaksSinceNs)}, so the latencies and responses before that are left out.`;
    caveats.push({ id: PEAKS_RESET, text, blocksYes: false });
  }
  return caveats;
}
