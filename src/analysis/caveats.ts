/** What an analysis assumes, and what in a scenario may not be what its author meant. */
import { type Answer, type Caveat, doubt, remark } from '../core/caveat.js';
import { MachinePanic } from '../core/panic.js';
import { EQUAL_PRIORITIES, reversedCaveats } from '../core/priority-order.js';
import { ideal } from '../profiles/ideal.js';
import { answerFor, leavesTiesOpen, lockCaveats } from './answer.js';
import { Effort } from './effort.js';
import { type Inventory, takeInventory } from './inventory.js';
import { locksOf, sharedLocks } from './locks.js';
import { type Model, RANKED_BY, unserved } from './model.js';
import { holds } from './solve.js';
import { nameList, shortName } from './wording.js';

export const MACHINE_DECIDES = 'machine-decides';
export const OFFSETS_IGNORED = 'offsets-ignored';

const CUT_SHORT = doubt(
  'search-cut-short',
  'The exact search is too long for this set, and the safe bound that stands in for it is past a deadline: ' +
    'leave a little more of the CPU free, or use fewer tasks or periods that divide one another.',
);

export function answerOnIdealMachine({ scenario, releaseJitterNs }: Inventory): Answer {
  try {
    return answerFor(takeInventory({ ...scenario, profile: ideal }, releaseJitterNs));
  } catch (error) {
    // A module may be written for one machine.
    if (error instanceof MachinePanic) return null;
    throw error;
  }
}

function machineCaveats(inventory: Inventory, answer: Answer): Caveat[] {
  if (answer === null || inventory.scenario.profile.id === ideal.id) return [];
  if (answerOnIdealMachine(inventory) !== !answer) return [];
  const text = answer
    ? "That is only because times are rounded to this machine's timer ticks: with --machine ideal it is not schedulable."
    : "Only this machine's overheads and timer ticks turn the verdict: with --machine ideal it is schedulable.";
  return [remark(MACHINE_DECIDES, text)];
}

function priorityCaveats(inventory: Inventory, model: Model, answer: Answer): Caveat[] {
  const { scenario, scheduler } = inventory;
  if (RANKED_BY.get(scheduler) !== 'priority') return [];
  // SimSo's order of priorities is known, and its equals are taken in any order.
  if (model.equalsInterfere) return [];
  const tasks = scenario.tasks.filter(({ server }) => server === undefined);
  const found = reversedCaveats(tasks, 'Here 1 is the most urgent. If larger was meant to be, renumber them.');

  const ranked = unserved(model.tasks).toSorted((a, b) => a.priority - b.priority);
  const tied = ranked.find(({ priority }, rank) => priority === ranked[rank + 1]?.priority);
  if (!tied) return found;
  const names = nameList(ranked.filter(({ priority }) => priority === tied.priority).map(({ name }) => name));
  const text = `Tasks of equal priority, such as ${names}, are ranked in the order in which they are listed.`;
  if (!answer || holds({ ...model, equalsInterfere: true }, Effort.forTasks(ranked.length)))
    return [...found, remark(EQUAL_PRIORITIES, text)];
  const blocksYes = leavesTiesOpen(inventory);
  return [
    ...found,
    {
      id: EQUAL_PRIORITIES,
      text: `${text} In another order one may miss: give each a priority of its own.`,
      blocksYes,
    },
  ];
}

/** A lock exists by being named, so a slip of the shift key makes a second one, and hides the blocking. */
function misspeltLockCaveats({ tasks }: Inventory): Caveat[] {
  const shared = sharedLocks(tasks);
  const spellings = new Map<string, string>();
  for (const lock of new Set(tasks.flatMap(locksOf))) {
    const key = lock.toLowerCase().replace(/[ _-]/g, '');
    const other = spellings.get(key);
    spellings.set(key, lock);
    if (other === undefined || (shared.has(lock) && shared.has(other))) continue;
    const text = `${shortName(other)} and ${shortName(lock)} count as two locks. Spell them alike if they are one, or else rename one.`;
    return [doubt('similar-lock-names', text)];
  }
  return [];
}

function timingCaveats({ scenario, tasks: declared, handlers }: Inventory, answer: Answer): Caveat[] {
  const { tasks } = scenario;
  const found: Caveat[] = [];
  const offsetsNs = new Set(tasks.filter(({ arrivals }) => !arrivals).map(({ offsetNs }) => offsetNs));
  const hasListed = declared.some(({ listed }) => listed);
  if (offsetsNs.size > 1 || (hasListed && declared.length > 1)) {
    const what = hasListed
      ? 'Listed arrivals keep their spacing, but offsets between tasks are ignored'
      : 'Offsets are ignored';
    found.push(remark(OFFSETS_IGNORED, `${what}: the bounds hold for any, and a run with these may stay below them.`));
  }
  const sporadic = tasks.filter(({ arrivals }) => arrivals && 'meanGapNs' in arrivals).map(({ name }) => name);
  if (answer === false && sporadic.length > 0) {
    const text = `Sporadic tasks (${nameList(sporadic)}) are taken to arrive once every period, however seldom they do in a run.`;
    found.push(remark('sporadic-at-full-rate', text));
  }
  if (tasks.some(({ blockingNs }) => blockingNs)) {
    found.push(remark('stated-blocking', 'Stated blocking is taken as given, and stays the same as WCETs change.'));
  }
  if (declared.length > tasks.length || handlers.length > 0) {
    found.push(
      remark('module-budgets', 'Modules are trusted to keep to their budgets, as they did in a short trial run.'),
    );
  }
  return found;
}

/** All that an answer rests on, the file's own caveats first. Each kind is said once. */
export function caveatsOf(inventory: Inventory, model: Model, answer: Answer): Caveat[] {
  const ofFile = inventory.scenario.caveats ?? [];
  const own = [
    ...(answer === null ? [CUT_SHORT] : []),
    ...lockCaveats(inventory),
    ...misspeltLockCaveats(inventory),
    ...priorityCaveats(inventory, model, answer),
    ...timingCaveats(inventory, answer),
  ];
  const kept = ofFile.filter(({ id }) => !own.some((caveat) => caveat.id === id && caveat.blocksYes));
  const all = [...kept, ...own.filter(({ id }) => !kept.some((caveat) => caveat.id === id))];
  // With a doubt in the way, no machine would make it a yes.
  return all.some(({ blocksYes }) => blocksYes) ? all : [...machineCaveats(inventory, answer), ...all];
}
