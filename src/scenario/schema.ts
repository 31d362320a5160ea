/** The format of a scenario. docs/scenarios.md describes each key. */
import * as z from 'zod/mini';
import type { KernelModule } from '../core/rt/api.js';
import {
  FIFO_KINDS,
  KERNELS,
  LATE_POLICIES,
  LOAD_TYPES,
  LOCK_PROTOCOLS,
  MAX_FIFO_BYTES,
  MAX_FIFOS,
  MAX_TIME_NS,
  RT_LOWEST_PRIORITY,
  SCHEDULERS,
  SERVER_TYPES,
  SPARE_IRQS,
} from '../core/scenario.js';
import { refuse } from '../formats/input/error.js';
import { MAX_ENTRIES } from '../formats/input/limits.js';
import { parseBytes, parseInteger, parseShare } from '../formats/input/numbers.js';
import { parseTime } from '../formats/input/time.js';
import { booleanOf, parseBoolean, parseChoice, parseName } from '../formats/input/words.js';
import { alternatives } from '../text/lists.js';
import { printable } from '../text/printable.js';
import { APP_NAMES } from './apps.js';
import type { ScenarioDraft } from './draft.js';
import { fifoFlaws, loadFlaws, serverFlaws, stepFlaws, taskFlaws } from './entry-rules.js';
import { expanded, hinted, list, optional, record, scalar } from './fields.js';
import { MACHINE_IDS } from './machine.js';
import {
  parseDuration,
  parseKernel,
  parseLoadType,
  parseProtocol,
  parseScheduler,
  parseSeed,
  splitWords,
} from './overrides.js';

/** Of loads, servers, applications, caveats or modules. */
const MAX_SHORT_LIST = 64;
const MAX_BODY_STEPS = 1000;
const MAX_CAVEAT_CHARS = 1000;

const TIME_HINTS = { pattern: '^[0-9.][0-9.,_ ]*[a-zA-Zµμ]+$|^0$', description: 'A time and its unit, such as 500us' };

const word = <Word>(words: readonly string[], parse: (text: string) => Word): z.ZodMiniType<Word> =>
  hinted({ enum: [...words] }, scalar(words[0], parse));
const choice = <Word extends string>(words: readonly Word[]): z.ZodMiniType<Word> =>
  word(words, (text) => parseChoice(text, words));
const integer = (minimum: number, maximum: number): z.ZodMiniType<number> =>
  hinted(
    { type: 'integer', minimum, maximum },
    scalar(String(minimum), (text) => parseInteger(text, minimum, maximum)),
  );

const name = scalar('pump', parseName);
const flag = hinted({ type: 'boolean' }, scalar('true', parseBoolean));
const time = hinted(
  { ...TIME_HINTS, maximum: 0 },
  scalar('2ms', (text) => parseTime(text, MAX_TIME_NS)),
);
const positiveTime = hinted({ ...TIME_HINTS, type: 'string' }, scalar('2ms', parseDuration));
const bytes = scalar('4000', (text) => parseBytes(text, MAX_FIFO_BYTES));
const priority = integer(1, RT_LOWEST_PRIORITY);
const fifoId = integer(0, MAX_FIFOS - 1);
const loadType = word(LOAD_TYPES, parseLoadType);

function parseSpareIrq(text: string): number {
  const irq = parseInteger(text, 0, 15);
  const spare: readonly number[] = SPARE_IRQS.toSorted((a, b) => a - b);
  if (!spare.includes(irq)) refuse(`IRQ ${irq} belongs to another device`, `Use ${alternatives(spare.map(String))}.`);
  return irq;
}

/** A map that may be left out, or given as `true` to take every default. */
function switchable<Output>(
  description: string,
  settings: z.ZodMiniType<Output>,
): z.ZodMiniOptional<z.ZodMiniType<Output | undefined>> {
  const expand = (value: unknown): unknown => {
    const on = typeof value === 'object' ? undefined : booleanOf(String(value));
    if (on === undefined) return value;
    return on ? {} : undefined;
  };
  return optional(description, hinted({ shortForm: { type: 'boolean' } }, expanded(expand, z.optional(settings))));
}

const load = hinted(
  { shortForm: { enum: [...LOAD_TYPES] } },
  expanded(
    (value) => (typeof value === 'string' ? { type: value } : value),
    record(
      {
        type: loadType,
        intensity: optional('Above 0 and at most 1, or a percentage', scalar('0.5', parseShare)),
        hold: optional('For cli: how long interrupts stay off', positiveTime),
        every: optional('For cli: how often they are turned off', positiveTime),
      },
      loadFlaws,
    ),
  ),
);

const sporadic = record({
  mean: optional('The mean time between random arrivals', positiveTime),
  at: optional('Arrival times, in order', list(time, MAX_ENTRIES)),
  irq: optional('The line that it arrives on', hinted({ enum: [...SPARE_IRQS] }, scalar('5', parseSpareIrq))),
});

const transfer = record({ fifo: fifoId, bytes });

const step = record(
  {
    run: optional('Computes for this long', positiveTime),
    lock: optional('Takes this lock, and waits while another job has it', name),
    unlock: optional('Frees this lock', name),
  },
  stepFlaws,
);

const server = record(
  {
    name,
    type: choice(SERVER_TYPES),
    budget: positiveTime,
    period: positiveTime,
    priority: optional('1 is the most urgent. A cbs has none', priority),
    hard: optional('For cbs: an empty budget waits for the deadline, as in SCHED_DEADLINE', flag),
  },
  serverFlaws,
);

const task = record(
  {
    name,
    period: positiveTime,
    wcet: optional('The most CPU time that a job takes', positiveTime),
    body: optional(
      'In place of wcet: steps that run, lock and unlock',
      list(hinted({ minProperties: 1, maxProperties: 1 }, step), MAX_BODY_STEPS),
    ),
    bcet: optional('Each job takes from bcet to wcet', positiveTime),
    deadline: optional('After each release. The default is the period', positiveTime),
    offset: optional('The first release', time),
    priority: optional('1 is the most urgent. Give it to every task or to none', priority),
    jitter: optional('Each job becomes ready up to this long after its release', time),
    blocking: optional('A blocking term for the analysis. It is not simulated', time),
    preemptible: optional('If false, no task preempts a job that has started', flag),
    server: optional('The server that runs its jobs', name),
    fp: optional('It uses floating point, so switching costs more', flag),
    late: optional('What follows an overrun', choice(LATE_POLICIES)),
    sporadic: switchable('An interrupt releases it, at least a period apart', sporadic),
    get: optional('Taken from a FIFO as each job starts', transfer),
    put: optional('Put into a FIFO as each job ends', transfer),
  },
  taskFlaws,
);

const linuxProcess = record({
  name: z.optional(name),
  chunk: optional('The most bytes in one read or write', bytes),
  work: optional('CPU time for a whole chunk', time),
  sleep: optional('Between chunks', time),
});

const fifo = record(
  {
    id: fifoId,
    size: bytes,
    kind: optional('A stream, messages by priority, or only the latest value', choice(FIFO_KINDS)),
    reader: switchable('The Linux process that reads it', linuxProcess),
    writer: switchable('The Linux process that writes it', linuxProcess),
  },
  fifoFlaws,
);

function parseCaveat(text: string): string {
  const line = printable(text.replace(/\s+/g, ' ').trim());
  if (line === '') refuse('the text is empty', 'Say what is not known.');
  if (line.length > MAX_CAVEAT_CHARS) refuse(`more than the limit of ${MAX_CAVEAT_CHARS} characters`, 'Shorten it.');
  return line;
}

const caveat = hinted(
  { shortForm: { type: 'string' } },
  expanded(
    (value) => (typeof value === 'string' ? { text: value } : value),
    record({
      text: scalar('"The WCETs are guesses."', parseCaveat),
      blocksYes: optional('Unless this is false, no verdict is yes', flag),
    }),
  ),
);

const listOrWords = <Output>(entry: z.ZodMiniType<Output>): z.ZodMiniType<Output[]> =>
  hinted(
    { shortForm: { type: 'string' } },
    expanded((value) => (typeof value === 'string' ? splitWords(value) : value), list(entry, MAX_SHORT_LIST)),
  );

const settings = {
  machine: optional(
    alternatives([...MACHINE_IDS, 'a profile file']),
    scalar('b', (text) => text.trim()),
  ),
  kernel: optional('RT-Linux or stock Linux', word(KERNELS, parseKernel)),
  scheduler: optional('What makes a task urgent', word(SCHEDULERS, parseScheduler)),
  protocol: optional('How urgent a lock makes its holder', word(LOCK_PROTOCOLS, parseProtocol)),
  seed: optional('One seed always gives the same run', hinted({ type: 'integer', minimum: 0 }, scalar('1', parseSeed))),
  duration: optional('The simulated time that "run" covers', positiveTime),
};

export const scenarioSchema: z.ZodMiniType<ScenarioDraft> = record({
  ...settings,
  probe: optional('Measure interrupt latency, about 1000 times a second', flag),
  loads: optional('What keeps Linux busy', listOrWords(load)),
  tasks: optional(
    'The real-time tasks',
    list(hinted({ oneOf: [{ required: ['wcet'] }, { required: ['body'] }] }, task), MAX_ENTRIES),
  ),
  servers: optional('Budgets of CPU time that tasks can run on', list(server, MAX_SHORT_LIST)),
  fifos: optional('RT-FIFOs, with their Linux processes', list(fifo, MAX_FIFOS)),
  apps: optional("The thesis's applications", listOrWords(choice(APP_NAMES))),
  caveats: optional('What the file cannot vouch for. Each is said beside every verdict', list(caveat, MAX_SHORT_LIST)),
  $schema: optional('For editors', scalar('scenario.schema.json', String)),
});

const kernelModule = z.custom<KernelModule>(
  (value) => typeof (value as KernelModule | null)?.init_module === 'function',
  {
    error: 'this is not a module',
    params: { remedy: 'Pass an object with an init_module function.' },
  },
);

const options = {
  ...settings,
  // A module may supply it, so it is checked later.
  scheduler: z.optional(scalar('edf', (text) => text)),
  loads: z.optional(listOrWords(loadType)),
  modules: z.optional(list(kernelModule, MAX_SHORT_LIST)),
};

/** The options of the library's two functions. */
export const simulateOptionsSchema = record({ ...options, jobs: z.optional(flag) });
export const analyzeOptionsSchema = record({ ...options, steps: z.optional(flag) });
