/** Changes that make a set schedulable. Each is offered only after an analysis of the changed set has said yes. */
import type { KernelName } from '../core/scenario.js';
import { answerFor, lockCaveats } from './answer.js';
import { Effort } from './effort.js';
import type { DeclaredTask, Inventory } from './inventory.js';
import { runNsOf, sharedLocks } from './locks.js';
import { MOST_TASKS_TO_VARY } from './margins.js';
import type { Remedy } from './types.js';
import { shortName, time } from './wording.js';

/** What it costs to build a model, for each task. */
const SET_UP_TERMS = 400;
const MOST_TASKS_TRIED = 12;
const MOST_CUTS_OFFERED = 3;

type Test = (inventory: Inventory) => boolean;

/** The steps of a body shrink alike. */
function withWcet(task: DeclaredTask, wcetNs: number): DeclaredTask {
  const ratio = wcetNs / (task.wcetNs ?? wcetNs);
  const body = task.body.map((step) => ('runNs' in step ? { runNs: Math.ceil(step.runNs * ratio) } : step));
  return { ...task, wcetNs: Math.max(wcetNs, runNsOf(body)), bcetNs: Math.min(task.bcetNs, wcetNs), body };
}

/** The least whole number from 1 to `most` that is enough, found by halving. */
function leastEnough(most: number, isEnough: (amount: number) => boolean): number | null {
  if (most < 1 || !isEnough(most)) return null;
  let enough = most;
  for (let tooLittle = 0; enough - tooLittle > 1;) {
    const amount = tooLittle + Math.floor((enough - tooLittle) / 2);
    if (isEnough(amount)) enough = amount;
    else tooLittle = amount;
  }
  return enough;
}

/** The tasks with the longest WCETs are tried. The smallest cuts in proportion are offered. */
function cutsOfOneTask(inventory: Inventory, passes: Test): Remedy[] {
  const { tasks } = inventory;
  const tried = tasks
    .map((task, index) => ({ task, index, wcetNs: task.wcetNs ?? 0 }))
    .sort((a, b) => b.wcetNs - a.wcetNs)
    .slice(0, MOST_TASKS_TRIED);
  return tried
    .flatMap(({ task, index, wcetNs }) => {
      // To cut nearly all of a task is to remove it, which is no advice.
      const cutNs = leastEnough(Math.floor(wcetNs * 0.99), (ns) =>
        passes({ ...inventory, tasks: tasks.with(index, withWcet(task, wcetNs - ns)) }),
      );
      return cutNs === null ? [] : [{ task, wcetNs, cutNs }];
    })
    .sort((a, b) => a.cutNs / a.wcetNs - b.cutNs / b.wcetNs)
    .slice(0, MOST_CUTS_OFFERED)
    .map(({ task: { name, body }, wcetNs, cutNs }) => {
      const figures = `by ${time(cutNs / 1e3, Math.ceil)}, to ${time((wcetNs - cutNs) / 1e3, Math.floor)}`;
      const text = `Cut the WCET of ${shortName(name)} ${figures}${body.length > 0 ? ', evenly over its body' : ''}.`;
      return { text, task: name, cutUs: cutNs / 1e3 };
    });
}

function cutOfAllTasks(inventory: Inventory, passes: Test): Remedy[] {
  const percent = leastEnough(99, (percent) => {
    const tasks = inventory.tasks.map((task) =>
      withWcet(task, Math.ceil(((task.wcetNs ?? 0) * (100 - percent)) / 100)),
    );
    return passes({ ...inventory, tasks });
  });
  return percent === null ? [] : [{ text: `Cut every WCET by ${percent}%.`, cutShare: percent / 100 }];
}

function cuts(inventory: Inventory, passes: Test): Remedy[] {
  const ofOne = cutsOfOneTask(inventory, passes);
  return ofOne.length > 0 ? ofOne : cutOfAllTasks(inventory, passes);
}

/** Empty if the set is schedulable as it is, or if a doubt remains that none of these changes can lift. */
export function findRemedies(inventory: Inventory, kernel: KernelName): Remedy[] {
  const { tasks, scenario } = inventory;
  if (tasks.length === 0 || tasks.length > MOST_TASKS_TO_VARY || scenario.caveats?.some(({ blocksYes }) => blocksYes))
    return [];
  const answer = answerFor(inventory);
  if (kernel === 'linux') return answer ? [{ text: 'Use --kernel rtlinux.', kernel: 'rtlinux' }] : [];
  if (answer || (answer === null && lockCaveats(inventory).length === 0)) return [];

  const effort = Effort.forTasks(tasks.length);
  const passes: Test = (changed) =>
    effort.spend(SET_UP_TERMS * tasks.length) && answerFor(changed, effort.part(1 / 16)) === true;
  const found: Remedy[] = [];

  const protocols = tasks.some(({ body }) => body.length > 0)
    ? (['inheritance', 'ceiling', 'non-preemptive'] as const)
    : [];
  const protocol = protocols.find((protocol) => protocol !== inventory.protocol && passes({ ...inventory, protocol }));
  if (protocol) found.push({ text: `Use --protocol ${protocol}.`, protocol });
  const scheduler = ['deadline-monotonic', 'edf'].find(
    (scheduler) => scheduler !== inventory.scheduler && passes({ ...inventory, scheduler }),
  );
  if (scheduler) found.push({ text: `Use --scheduler ${scheduler}.`, scheduler });
  found.push(...cuts(inventory, passes));
  if (found.length > 0 || inventory.protocol === 'ceiling' || sharedLocks(tasks).size === 0) return found;

  // No cut mends a missing protocol or a deadlock. Ceilings mend both, and block the least.
  return cuts({ ...inventory, protocol: 'ceiling' }, passes).map((cut) => ({
    ...cut,
    text: `Use --protocol ceiling, and ${cut.text.replace(/^Cut/, 'cut')}`,
    protocol: 'ceiling',
  }));
}
