/** A SimSo configuration for one processor, as a scenario on the ideal machine. docs/task-sets.md has the rules. */
import { InputError } from '../input/error.js';
import { MAX_ENTRIES } from '../input/limits.js';
import type { TextFile } from '../input/read.js';
import type { Locate } from '../../scenario/flaw.js';
import { type TaskSetFile, TOO_MANY_TASKS } from '../scenario/task-set.js';
import { type Configuration, caveatsOf, cyclesPerMs, timeModelOf } from './differences.js';
import { policyOf } from './policy.js';
import { Tag } from './tag.js';
import { changesPeriod, tasksOf } from './tasks.js';
import { tieModule } from './ties.js';
import { elementsNamed, parseXml } from './xml.js';

const DEFAULT_DURATION_CYCLES = 50_000;
/** SimSo's names for the keys that it spells in another way. */
const ATTRIBUTES: Readonly<Record<string, string>> = {
  wcet: 'WCET',
  bcet: 'ACET',
  offset: 'activationDate',
  sporadic: 'list_activation_dates',
};

function configurationOf(source: TextFile): Configuration {
  const { file } = source;
  const [root] = elementsNamed('simulation', parseXml(source));
  if (!root) {
    const remedy = 'Give a file saved by SimSo. From a spreadsheet, save the sheet as CSV.';
    throw new InputError({ file, cause: 'this XML is not from SimSo: it has no <simulation>', remedy });
  }
  const simulation = new Tag(file, root);
  const tagsNamed = (name: string): Tag[] => {
    const tags = elementsNamed(name, root.children).map((element) => new Tag(file, element));
    return tags.length > 0
      ? tags
      : simulation.fail(`there is no <${name}>`, 'Add one in SimSo, and save the file again.');
  };
  const [processors, tasks] = [tagsNamed('processor'), tagsNamed('task')];
  processors[1]?.fail(
    `there are ${processors.length} processors, and RT-Linux runs on one`,
    'Keep one processor and its tasks. A partitioned system can be run one file for each.',
  );
  tasks[MAX_ENTRIES]?.fail(TOO_MANY_TASKS.cause, TOO_MANY_TASKS.remedy);
  return { simulation, sched: tagsNamed('sched')[0], processor: processors[0], tasks };
}

function locateIn({ simulation, tasks }: Configuration): Locate {
  return ({ path, cause, remedy }) => {
    const isInTask = path[0] === 'tasks' && typeof path[1] === 'number';
    const key = String((isInTask ? path[2] : path[0]) ?? 'task');
    return (isInTask ? tasks[Number(path[1])] : simulation).problem(`${ATTRIBUTES[key] ?? key}: ${cause}`, remedy);
  };
}

export function readSimso(source: TextFile): TaskSetFile {
  const configuration = configurationOf(source);
  const { simulation, sched, processor, tasks: tags } = configuration;
  const policy = policyOf(sched);
  const platform = { speed: processor.positive('speed', 1), usesAverages: timeModelOf(simulation) === 'acet' };
  const tasks = tasksOf(tags, policy, platform);
  const byDeadline = policy.ranksBy === 'deadline';
  const byPeriod = policy.ranksBy === 'period' && !tasks.some((task, index) => changesPeriod(tags[index], task));
  const canTie = byDeadline ? tasks.length > 1 : new Set(tasks.map(({ priority }) => priority)).size < tasks.length;
  const durationMs = simulation.positive('duration', DEFAULT_DURATION_CYCLES) / cyclesPerMs(simulation);
  return {
    data: {
      machine: 'ideal',
      scheduler: byDeadline ? 'edf' : byPeriod ? 'rate-monotonic' : 'fixed-priority',
      duration: `${Math.round(durationMs * 1e6)}ns`,
      tasks,
    },
    locate: locateIn(configuration),
    caveats: caveatsOf(configuration),
    modules: canTie ? [tieModule(byDeadline, policy.ties)] : undefined,
  };
}
