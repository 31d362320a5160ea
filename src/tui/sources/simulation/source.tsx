/** A simulated machine, live or recorded. */
import type { ReactElement } from 'react';
import { MAX_TIME_NS } from '../../../core/scenario.js';
import { parseTime } from '../../../formats/input/time.js';
import type { Case } from '../../../monitor/explanation.js';
import type { Snapshot } from '../../../monitor/snapshot.js';
import { KERNEL_NAMES } from '../../../text/names.js';
import { printable } from '../../../text/printable.js';
import type { Glossary } from '../../components/help.js';
import { toned, type Line } from '../../draw/line.js';
import { clock, PROTOCOL_NAMES } from '../../draw/words.js';
import { STATES, worstResponseNs } from '../../panels/tasks.js';
import { isMiss } from '../../state/cases.js';
import { matcherOf } from '../../state/hooks.js';
import type { Playback } from '../../state/playback.js';
import { isRtLinux, isTextbook, useSnapshot, type SessionKind } from '../../state/session.js';
import { lengthNs } from '../../state/time-window.js';
import { ANALYSIS } from '../../views/analysis.js';
import { COMPARE } from '../../views/compare.js';
import { FIFOS } from '../../views/fifos.js';
import { INTERRUPTS } from '../../views/interrupts.js';
import { LATENCY } from '../../views/latency.js';
import { LOG } from '../../views/log.js';
import { MODULES } from '../../views/modules.js';
import { OVERVIEW } from '../../views/overview.js';
import { TASK } from '../../views/task.js';
import { TIMELINE } from '../../views/timeline.js';
import { WHY } from '../../views/why.js';
import { sessionSource, SessionHeader } from '../session.js';
import type { Source } from '../source.js';
import { Commentary } from './commentary.js';
import { Controls } from './controls.js';
import { machineLanes } from './lanes.js';

const GLOSSARY: Glossary = [
  ['RT-Linux', 'A small kernel under Linux. Real-time tasks come first, and Linux gets the time that they leave.'],
  ['cli', "The instruction that turns interrupts off. RT-Linux replaces Linux's with one that only clears SFIF."],
  ['SFIF', "The soft interrupt flag. At 0, Linux's interrupts wait, and real-time ones still come through."],
  ['SFREQ', 'A bit for each interrupt that is waiting for Linux. A second request on a waiting line is merged.'],
  ['SFMASK', 'A bit for each line that Linux has enabled. RT marks a real-time handler, which bypasses it.'],
  ['latency', "From a device's request to its handler. p99 is the time within which 99% were served."],
  ['jitter', "From a job's planned release to its first instruction. The task list shows the worst."],
  ['response', "From a job's planned release to its end. The task list shows the worst."],
  ['≥', 'A wait that has not ended yet, and is already the longest.'],
  ['ready', 'A task has a job, and a more urgent one has the CPU. Between jobs it is idle.'],
  ['blocked', "Its job waits for a lock, or for a less urgent task. Throttled is for a server's empty budget."],
  ['asleep', 'Its job is due, and its timer has not woken it yet.'],
  ['bound', 'The longest response that analysis allows. Headroom is how far one WCET may grow with no miss.'],
  ['FIFO', 'Carries bytes between a task and a Linux process. The task never waits, so a full FIFO loses data.'],
];

const CASE_ORDER: readonly Case['kind'][] = ['miss', 'latency', 'response', 'jitter'];

/** First each task's worst job if it was late, whole, as a report tells it. Then the other misses, the latest on top. */
function rankCases(cases: readonly Case[], snapshot: Snapshot): Case[] {
  const late = cases
    .filter((found) => found.kind === 'response' && isMiss(found))
    .sort((a, b) => (b.lateNs ?? 0) - (a.lateNs ?? 0));
  const isTold = ({ kind, name, fromNs }: Case): boolean =>
    (kind === 'miss' || kind === 'response') && late.some((job) => job.name === name && job.fromNs === fromNs);
  const hasInterrupts = !isTextbook(snapshot);
  const rest = cases.filter(
    (found) => !isTold(found) && lengthNs(found) > 0 && (found.kind !== 'latency' || hasInterrupts),
  );
  rest.sort(
    (a, b) =>
      CASE_ORDER.indexOf(a.kind) - CASE_ORDER.indexOf(b.kind) || (a.kind === 'miss' ? b.sequence - a.sequence : 0),
  );
  return [...late, ...rest];
}

/** With no periods to go by: fine enough to show a driver's cli. */
const APERIODIC_COLUMN_NS = 200e3;
const LEAST_COLUMNS_A_PERIOD = 5;

/** Room for the longest period twice over, or once where locks need the detail, unless that would blur the shortest. */
function usualSpanNs({ tasks, locks }: Snapshot, columns: number): number {
  const periodsNs = tasks.flatMap(({ traits }) => traits.periodNs ?? []).sort((a, b) => a - b);
  if (periodsNs.length === 0) return columns * APERIODIC_COLUMN_NS;
  const repeats = locks.length > 0 ? 1 : 2;
  return Math.min(repeats * periodsNs[periodsNs.length - 1], (columns * periodsNs[0]) / LEAST_COLUMNS_A_PERIOD);
}

const SIMULATION: Omit<SessionKind, 'rangeName'> = {
  clockBaseNs: 0,
  instant: clock,
  progress: (_, { endNs }) => `of ${clock(endNs, false).replace(/\.?0+ /, ' ')}`,
  timeAdvice: 'Such as 2.5s',
  parseInstant: (text) => parseTime(text, MAX_TIME_NS),
  taskOrderings: [
    { column: 'PRI', key: (task) => task.traits.priority },
    { column: 'MISS', key: (task) => task.misses, descending: true },
    { column: 'CPU', key: (task) => task.recentCpuShare, descending: true },
    { column: 'RESPONSE', key: (task) => worstResponseNs(task) ?? -1, descending: true },
    { column: 'JITTER', key: (task) => task.jitter.maxNs ?? -1, descending: true },
    { column: 'PERIOD', key: (task) => task.traits.periodNs ?? Infinity },
    { column: 'NAME', key: (task) => task.name },
  ],
  listedTasks({ tasks }, filter) {
    const passes = matcherOf(filter);
    return tasks.filter(({ name }) => passes(name));
  },
  noTasks: 'This machine has no tasks.',
  stateOf: (task) => STATES[task.state],
  releaseWord: 'release',
  otherLanes: machineLanes,
  hidesQuietTasks: false,
  usualSpanNs,
  worstKind: 'latency',
  rankCases,
  caseWord: (kind) => kind,
  noCases: 'Nothing has been delayed yet, or not since the peaks were reset.',
};

/** Whatever writes the run to a file. The console flushes it, and its owner closes it. */
export interface RecordingHook {
  /** No event before `upToNs` is still to come. */
  flush(upToNs: number): void;
  /** Why recording has stopped, once it has. */
  readonly failure: string | null;
}

function Header({ recording }: { readonly recording?: RecordingHook }): ReactElement {
  const snapshot = useSnapshot();
  const { boot, scheduler, protocol, locks } = snapshot;
  const [scenario, machine] = [boot.scenario, boot.machine.name].map(printable);
  const shortMachine = machine.replace(/ \(.*\)$| machine$/, '');
  const kernel = toned(isRtLinux(snapshot) ? 'rt' : 'linux', KERNEL_NAMES[boot.kernel]);
  const locking = locks.length > 0 ? [PROTOCOL_NAMES[protocol]] : [];
  const badge: Line = recording ? [toned('alarm', recording.failure === null ? '● REC' : '✗ REC failed')] : [];
  const titles = [
    [scenario, machine, kernel, scheduler, ...locking],
    [scenario, shortMachine, kernel, scheduler, ...locking],
    ...(locks.length > 0 ? [[scenario, shortMachine, kernel, ...locking]] : []),
    [shortMachine, kernel, scheduler, ...locking],
    [shortMachine, kernel, ...locking],
    [shortMachine, kernel],
    [kernel],
  ];
  return <SessionHeader titles={titles} badge={badge} />;
}

export function simulationSource(playback: Playback, recording?: RecordingHook): Source {
  const { session } = playback;
  return {
    ...sessionSource(playback, { ...SIMULATION, rangeName: session.controls ? 'the recent past' : 'the recording' }),
    views: [OVERVIEW, TIMELINE, LATENCY, TASK, LOG, FIFOS, ANALYSIS, COMPARE, MODULES, INTERRUPTS, WHY],
    Header: () => <Header recording={recording} />,
    Commentary,
    Controls,
    glossary: GLOSSARY,
    news: () => [
      // What was dropped or assumed in reading the user's files.
      ...(session.controls ? (session.scenario?.caveats ?? []) : []).map(({ text }) => text),
      ...(recording?.failure ? [`✗ Recording has stopped. ${recording.failure}`] : []),
    ],
  };
}
