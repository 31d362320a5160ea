/** Which tracks a trace has, and in what order. */
import type { ActorKind } from '../../../core/notes.js';
import { claimName } from '../../input/words.js';
import type { Meter } from '../meters.js';
import { type Survey, tasksOf } from '../survey.js';
import type { Group, TraceFile } from './trace-file.js';
import { Counter, JobTrack, Track } from './tracks.js';

/** The other kinds show only on their CPU's track. */
const GROUP_OF_KIND: readonly (readonly [ActorKind, Group])[] = [
  ['rt-handler', 'Interrupts'],
  ['linux-handler', 'Interrupts'],
  ['process', 'Processes'],
];

export interface Layout {
  readonly cpus: readonly Track[];
  /** These three by actor. */
  readonly tasks: readonly (JobTrack | undefined)[];
  readonly deadlines: readonly (Track | undefined)[];
  readonly others: readonly (Track | undefined)[];
  /** By lock. */
  readonly locks: readonly Track[];
  readonly cli: Track;
  readonly merges: Track;
  readonly losses: Track;
  readonly log: Track;
  readonly meters: ReadonlyMap<Meter | undefined, Counter>;
  readonly fifos: readonly Counter[];
  readonly counters: readonly Counter[];
  readonly speaker: Counter;
}

/** A viewer knows a counter by its name alone, and would merge namesakes. */
function counterMaker(file: TraceFile, group: Group): (name: string, unit: string) => Counter {
  const taken = new Set<string>();
  return (name, unit) => new Counter(file, group, claimName(name, taken), unit);
}

export function layOut(file: TraceFile, survey: Survey): Layout {
  const cpus = Array.from({ length: survey.cpuCount }, (_, cpu) => new Track(file, 'CPUs', `CPU ${cpu}`));
  const tasks = [];
  const deadlines = [];
  for (const { id, name } of tasksOf(survey)) {
    tasks[id] = new JobTrack(file, 'Tasks', name);
    deadlines[id] = new Track(file, 'Tasks', `${name} deadlines`);
  }
  const locks = survey.locks.map(({ name }) => new Track(file, 'Locks', name));
  const cli = new Track(file, 'Interrupts', 'cli');
  const others = [];
  for (const [kind, group] of GROUP_OF_KIND) {
    for (const { id, name, irq } of survey.actors.filter((actor) => actor.kind === kind)) {
      others[id] = new Track(file, group, irq === undefined ? name : `${name} (IRQ ${irq})`);
    }
  }
  const makeMeter = counterMaker(file, 'Latencies');
  const makeCounter = counterMaker(file, 'Counters');
  const fifos = [];
  const counters = [];
  for (const fifo of survey.fifos) fifos[fifo] = new Counter(file, 'FIFOs', `FIFO ${fifo}`, 'bytes');
  for (const [counter, name] of survey.counterNames) counters[counter] = makeCounter(name, 'count');
  return {
    cpus,
    tasks,
    deadlines,
    others,
    locks,
    cli,
    merges: new Track(file, 'Interrupts', 'merged requests'),
    losses: new Track(file, 'FIFOs', 'refused puts'),
    log: new Track(file, 'Log', 'messages'),
    meters: new Map(survey.meters.all().map((meter) => [meter, makeMeter(meter.name, 'ns')])),
    fifos,
    counters,
    speaker: makeCounter('speaker', 'level'),
  };
}
