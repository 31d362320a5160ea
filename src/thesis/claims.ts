/** What the thesis says of its applications, and what its last chapter expects. No cost of A or B was fitted to these. */
import { BACKUP_KIB } from '../apps/backup.js';
import { bytesLostOf, missesOf, type Snapshot } from '../monitor/snapshot.js';
import { type Condition, condition, none, some } from './conditions.js';
import { countOf, type Lab, worstNs } from './lab.js';

export interface Claim {
  readonly id: string;
  readonly section: string;
  readonly statement: string;
  measure(lab: Lab): Condition[];
}

const perSecond = (count: number, { nowNs }: Snapshot): number => (count * 1e9) / nowNs;
const jobsPerSecond = (run: Snapshot): number => perSecond(run.tasks[0].completed, run);
const offPitchShare = (run: Snapshot): number => countOf(run, 'half waves off pitch') / countOf(run, 'half waves');

/** The fullest that the FIFO got, as the time in which the task makes that much. */
function longestWaitUs({ fifos: [fifo], nowNs }: Snapshot): number {
  return ((fifo.peakBytes / fifo.bytesIn) * nowNs) / 1e3;
}

export const CLAIMS: readonly Claim[] = [
  {
    id: 'tone-steady',
    section: '2.1',
    statement: 'On an idle stock Linux, the naive tone is steady',
    measure: (lab) => [none('half waves a semitone flat', offPitchShare(lab('tone', { loads: [] })), 'share')],
  },
  {
    id: 'tone-distorted',
    section: '2.1',
    statement: 'Load distorts it',
    measure(lab) {
      const flatUnder = (load: 'disk' | 'input'): number => offPitchShare(lab('tone', { loads: [load] }));
      return [
        condition('half waves flat, keys and mouse', 'share', flatUnder('input'), { atLeast: 0.01 }),
        condition('half waves flat, disk', 'share', flatUnder('disk'), { atLeast: 0.05 }),
        condition('longest gap, CPU hog', 'us', worstNs(lab('tone', { loads: ['cpu'] }), 'tone delay') / 1e3, {
          atLeast: 100_000,
        }),
      ];
    },
  },
  {
    id: 'tone-silenced',
    section: '2.1',
    statement: 'A large program silences it for up to about half a second',
    measure(lab) {
      const silenceUs = worstNs(lab('tone', { duration: 60e9 }), 'tone delay') / 1e3;
      return [condition('longest silence', 'us', silenceUs, { atLeast: 250_000, atMost: 600_000 })];
    },
  },
  {
    id: 'edf',
    section: '3.3',
    statement: 'EDF schedules a task set that rate-monotonic does not',
    measure: (lab) => [
      none('misses, EDF', missesOf(lab('edf'))),
      some('misses, rate-monotonic', missesOf(lab('edf', { scheduler: 'rate-monotonic' }))),
    ],
  },
  {
    id: 'speaker',
    section: '4.2',
    statement: 'Under disk load, the speaker plays well only on RT-Linux',
    measure(lab) {
      const run = lab('speaker');
      return [
        none('clock pulses missed, RT-Linux', countOf(run, 'clock pulses missed')),
        none('samples not there in time, RT-Linux', run.fifos[0].emptyGets),
        condition('samples played, RT-Linux', 'hz', perSecond(countOf(run, 'samples played'), run), { atLeast: 8000 }),
        some('clock pulses missed, stock Linux', countOf(lab('speaker', { kernel: 'linux' }), 'clock pulses missed')),
      ];
    },
  },
  {
    id: 'acquisition',
    section: '4.3',
    statement: 'Machine A acquires data reliably at 3000 Hz',
    measure(lab) {
      const run = lab('acquisition');
      return [
        condition('samples taken', 'hz', jobsPerSecond(run), { atLeast: 2990 }),
        none('deadlines missed', missesOf(run)),
        none('data lost', bytesLostOf(run), 'bytes'),
      ];
    },
  },
  {
    id: 'sunrayce',
    section: '4.3',
    statement: "The solar car's i386 samples at 80 Hz, and responds in 200 ms",
    measure(lab) {
      const run = lab('sunrayce');
      return [
        condition('samples taken', 'hz', jobsPerSecond(run), { atLeast: 79.9 }),
        none('deadlines missed', missesOf(run)),
        condition("a sample's longest wait for Linux", 'us', longestWaitUs(run), { atMost: 200_000 }),
      ];
    },
  },
  {
    id: 'stress',
    section: '5',
    statement: 'A network backup completes beneath two 1 ms tasks',
    measure(lab) {
      const run = lab('stress');
      return [
        condition('backed up', 'bytes', countOf(run, 'KiB backed up') * 1024, { atLeast: BACKUP_KIB * 1024 }),
        none('deadlines missed', missesOf(run)),
      ];
    },
  },
  {
    id: 'serial',
    section: '6',
    statement: 'At 38400 baud, only the real-time driver loses nothing',
    measure(lab) {
      const run = lab('serial');
      const lost = (snapshot: Snapshot): number => countOf(snapshot, 'characters lost') + bytesLostOf(snapshot);
      return [
        some('characters lost, stock Linux', lost(lab('serial-linux', { kernel: 'linux' }))),
        some('characters lost, Linux on RT-Linux', lost(lab('serial-linux'))),
        none('characters lost, real-time', lost(run)),
        condition('received, real-time', 'hz', perSecond(countOf(run, 'characters received'), run), { atLeast: 3490 }),
      ];
    },
  },
  {
    id: 'overload',
    section: '6',
    statement: 'An overload locks Linux out, and a FIFO overflows',
    measure(lab) {
      const run = lab('overload');
      return [
        condition('Linux kept from the CPU', 'us', (run.linux.longestStarvedNs ?? NaN) / 1e3, { atLeast: 1e6 }),
        some('data lost', bytesLostOf(run), 'bytes'),
      ];
    },
  },
  {
    id: 'fine-grain',
    section: '6',
    statement: 'Fine-grain scheduling prevents a loss',
    measure: (lab) => [
      some('data lost, time-sharing', bytesLostOf(lab('fine-grain', { scheduler: 'fixed-priority' })), 'bytes'),
      none('data lost, fine-grain', bytesLostOf(lab('fine-grain')), 'bytes'),
    ],
  },
];
