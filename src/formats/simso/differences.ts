/** What a SimSo file asks for that is not reproduced, and so may give other results here. */
import type { Caveat } from '../../core/caveat.js';
import { listed } from '../../text/lists.js';
import { quote } from '../input/error.js';
import { fold } from '../input/words.js';
import { caveatOf } from '../scenario/task-set.js';
import { topicOf } from '../scenario/topics.js';
import { typeOf } from './tasks.js';
import type { Tag } from './tag.js';

export interface Configuration {
  readonly simulation: Tag;
  readonly sched: Tag;
  readonly processor: Tag;
  readonly tasks: readonly Tag[];
}

const DEFAULT_CYCLES_PER_MS = 1e6;
/** For a topic, which only chooses the remedy. */
const MOST_FIELDS_SEARCHED = 100;
/** Those that are read, and those that only the cache and penalty models use. Any other is a field of the user's. */
const TASK_ATTRIBUTES = new Set(
  'id name task_type periodic period WCET ACET et_stddev deadline activationDate list_activation_dates abort_on_miss followed_by priority base_cpi instructions mix stack preemption_cost'
    .split(' ')
    .map(fold),
);

export const cyclesPerMs = (simulation: Tag): number => simulation.positive('cycles_per_ms', DEFAULT_CYCLES_PER_MS);

/** The execution time model. Files from before it had a name say use_wcet. */
export function timeModelOf(simulation: Tag): string {
  const usesWcet = /^(true|yes)$/i.test(simulation.text('use_wcet') ?? 'yes');
  return simulation.text('etm')?.toLowerCase() ?? (usesWcet ? 'wcet' : 'cache');
}

const nameOf = (task: Tag): string => quote(task.text('name') ?? `T${task.text('id') ?? ''}`);

function* timeModelCaveats({ simulation, tasks }: Configuration): Generator<Caveat> {
  const model = timeModelOf(simulation);
  if (model === 'wcet') return;
  if (model !== 'acet') {
    const text = `SimSo's etm ${quote(model)} is not modelled: each job takes its WCET, with no penalty. Set etm="wcet" if that is enough.`;
    yield caveatOf('simso-time-model', true, text);
    return;
  }
  const isSpread = tasks.some((task) => task.number('et_stddev', 0) !== 0);
  const unset = tasks.filter((task) => task.number('ACET', 0) <= 0).map(nameOf);
  const sentences = [
    `Under etm "acet", jobs ${isSpread ? 'are spread evenly, not normally, around' : 'take'} their ACET, and may never reach their WCET.`,
    ...(unset.length > 0 ? [`With an ACET of 0, the WCET is taken: ${listed(unset)}.`] : []),
    'Set etm="wcet" for the worst case.',
  ];
  yield caveatOf('simso-time-model', unset.length < tasks.length, sentences.join(' '));
}

function* overheadCaveats({ sched, processor }: Configuration): Generator<Caveat> {
  const given = [
    ...['overhead', 'overhead_activate', 'overhead_terminate'].filter((name) => sched.number(name, 0) !== 0),
    ...['cs_overhead', 'cl_overhead'].filter((name) => processor.number(name, 0) !== 0),
  ];
  if (given.length === 0) return;
  const remedy = "Set them to 0, and count a kernel's costs with --machine a, b or a profile file.";
  yield caveatOf('simso-overheads', true, `SimSo's overheads are left out: ${listed(given)}. ${remedy}`);
}

function* fieldCaveats({ tasks }: Configuration): Generator<Caveat> {
  const usedBy = (task: Tag): string[] =>
    task.names().filter((name) => !TASK_ATTRIBUTES.has(fold(name)) && !/^(?:0|0\.0+|)$/.test(task.text(name) ?? ''));
  const used = [...new Set(tasks.flatMap(usedBy))];
  if (used.length === 0) return;
  const topic = used.slice(0, MOST_FIELDS_SEARCHED).map(topicOf).find(Boolean);
  const bearing = topic
    ? `That speaks of ${topic.name}, which a scenario can describe.`
    : 'Remove what has no bearing on timing.';
  yield caveatOf('field-left-out', true, `The tasks' own fields are left out: ${listed(used.map(quote))}. ${bearing}`);
}

function* releaseCaveats({ tasks }: Configuration): Generator<Caveat> {
  const isIdle = (task: Tag): boolean =>
    typeOf(task) === 'APeriodic' || (typeOf(task) === 'Sporadic' && task.numbers('list_activation_dates').length === 0);
  const idle = tasks.filter(isIdle).map(nameOf);
  if (idle.length === 0) return;
  const text = `Never released, here as in SimSo: ${listed(idle)}. An analysis counts one job of each. Give each activation dates or a period.`;
  yield caveatOf('never-released', false, text);
}

function* roundingCaveats({ simulation, processor, tasks }: Configuration): Generator<Caveat> {
  const perMs = cyclesPerMs(simulation);
  const isFractional = (cycles: number): boolean => Math.abs(cycles - Math.round(cycles)) > 1e-6;
  const times = ['WCET', 'period', 'deadline', 'activationDate'];
  const cut =
    perMs >= DEFAULT_CYCLES_PER_MS
      ? []
      : tasks.filter((task) => times.some((name) => isFractional(task.number(name, 0) * perMs)));
  if (cut.length > 0) {
    const text = `SimSo cuts the times of ${listed(cut.map(nameOf))} to whole cycles, and here they are kept. Raise cycles_per_ms for the same results in both.`;
    yield caveatOf('simso-cycles', false, text);
  }
  if (processor.positive('speed', 1) !== 1) {
    const text =
      'Each WCET is divided by the speed of the processor, but SimSo may end or abort such a job later. For the same results in both, set speed="1.0" and scale the WCETs.';
    yield caveatOf('simso-speed', false, text);
  }
}

export function caveatsOf(configuration: Configuration): Caveat[] {
  const kinds = [timeModelCaveats, overheadCaveats, fieldCaveats, releaseCaveats, roundingCaveats];
  return kinds.flatMap((find) => [...find(configuration)]);
}
