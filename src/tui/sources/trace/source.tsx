/** A real kernel's trace, from a file or as it arrives. */
import type { ReactElement } from 'react';
import { MAX_TIME_NS } from '../../../core/scenario.js';
import { parseTime } from '../../../formats/input/time.js';
import type { Case } from '../../../monitor/explanation.js';
import type { Snapshot, TaskSnapshot, TraceSnapshot } from '../../../monitor/snapshot.js';
import { isRealTime, taskFilter } from '../../../monitor/trace/threads.js';
import { placeInTrace, traceClock } from '../../../monitor/trace/clock.js';
import { headlines } from '../../../monitor/trace/headlines.js';
import { printable } from '../../../text/printable.js';
import { formatTime, grouped } from '../../../text/units.js';
import { Label } from '../../components/canvas.js';
import type { Glossary } from '../../components/help.js';
import { toned, type Line } from '../../draw/line.js';
import { plural, WARNING_MARK } from '../../draw/words.js';
import { currentWarnings } from '../../panels/events.js';
import { threadState, useHeadlines, useTrace } from '../../panels/trace.js';
import { useKey, useStore } from '../../state/hooks.js';
import type { Playback } from '../../state/playback.js';
import { TASK_LIST, useSession, useSnapshot, useTasks, type SessionKind } from '../../state/session.js';
import { VIEW, type Store } from '../../state/store.js';
import { lengthNs, PINNED_WINDOW, stretchAround } from '../../state/time-window.js';
import { LOG } from '../../views/log.js';
import { TIMELINE } from '../../views/timeline.js';
import { NO_WAITS, TRACE_LATENCY, TRACE_OVERVIEW, TRACE_TASK } from '../../views/trace.js';
import { WHY } from '../../views/why.js';
import { saveRecent } from '../save-recent.js';
import { latestEventLine, sessionSource, SessionHeader, useTimeKeys } from '../session.js';
import type { Source } from '../source.js';
import { cpuLanes } from './lanes.js';

const GLOSSARY: Glossary = [
  ['wait', "Wakeup latency: from a wakeup to the switch that gives the task a CPU. It leaves out the timer's delay."],
  ['response', "From a job's wakeup to its last sleep, with the wait, any preemptions and any blocking."],
  ['priority', 'As chrt and nice give it: RT 99 is the most urgent. The file shows 99 minus that, or 120 plus nice.'],
  ['gap', 'A place where the kernel lost events. Nothing is measured across it.'],
  ['clock', "Times are the file's own timestamps, so a search for one finds its line."],
  ['filter', 'It takes pids too.'],
];

/** Fine enough to show a wakeup's wait. A short trace is shown whole. */
const USUAL_COLUMN_NS = 200e3;

function traceKind({ session }: Playback, clockBaseS: number): SessionKind {
  const { travel } = session;
  return {
    rangeName: 'the trace',
    clockBaseNs: clockBaseS * 1e9,
    instant: (ns) => traceClock(ns, clockBaseS),
    progress: (nowNs, { startNs }) => `+${formatTime(nowNs - startNs)}`.padEnd(8),
    timeAdvice: "The file's timestamp",
    parseInstant(text) {
      const stamp = /^\s*(\d+)\.(\d{1,9}):?\s*$/.exec(text);
      if (!stamp) return placeInTrace(parseTime(text, MAX_TIME_NS), clockBaseS, travel);
      const timeNs = (Number(stamp[1]) - clockBaseS) * 1e9 + Number(stamp[2].padEnd(9, '0'));
      // Just after it, so that the line itself is taken in.
      return timeNs === travel.endNs ? timeNs : timeNs + 1;
    },
    taskOrderings: [
      // A share is at most 1, so it only ranks those of one priority.
      { column: 'PRIORITY', key: (task) => 1000 * classOf(task) + (task.thread?.priority ?? 999) - task.cpuShare },
      { column: 'RESPONSE', key: (task) => task.response.maxNs ?? -1, descending: true },
      { column: 'MAX WAIT', key: (task) => task.jitter.maxNs ?? -1, descending: true },
      { column: 'CPU', key: (task) => task.cpuShare, descending: true },
      { column: 'SWITCHES', key: (task) => task.thread?.switchIns ?? 0, descending: true },
      { column: 'PID', key: (task) => task.thread?.pid ?? 0 },
      { column: 'NAME', key: (task) => task.name },
    ],
    listedTasks({ tasks }, filter) {
      const passes = taskFilter(filter);
      return tasks.filter(({ name, thread }) => thread && passes(name, thread.pid));
    },
    noTasks: 'The trace shows no task so far.',
    stateOf: threadState,
    releaseWord: 'woken',
    otherLanes: cpuLanes,
    hidesQuietTasks: true,
    usualSpanNs: (_, columns) => Math.max(1e3, Math.min(columns * USUAL_COLUMN_NS, travel.endNs - travel.startNs)),
    worstKind: 'jitter',
    rankCases,
    caseWord: (kind) => (kind === 'jitter' ? 'wait' : kind),
    noCases: NO_WAITS,
  };
}

/** The user's own real-time threads come first, then the kernel's, and then all others. */
const classOf = ({ thread }: TaskSnapshot): number =>
  isRealTime(thread?.priority ?? null) ? Number(thread?.isKernel) : 2;

/** The case of the first headline leads. Within a class, responses come before waits, and the longest first. */
function rankCases(cases: readonly Case[], snapshot: Snapshot): Case[] {
  const lead = headlines(snapshot).find(({ query }) => query)?.query;
  const classes = new Map(snapshot.tasks.map((task) => [task.id, classOf(task)]));
  const rankOf = ({ query }: Case): number => {
    if (query.kind === 'latency') return Infinity;
    const rank = classes.get(query.task ?? -1) ?? 2;
    // An ordinary thread's job may be any length of work, so its wait says more.
    const isTelling = query.kind === (rank < 2 ? 'response' : 'jitter');
    return query.kind === lead?.kind && query.task === lead.task ? -1 : 2 * rank + Number(!isTelling);
  };
  return cases
    .filter(({ kind }) => kind !== 'latency')
    .sort((a, b) => rankOf(a) - rankOf(b) || lengthNs(b) - lengthNs(a));
}

function Header(): ReactElement {
  const file = printable(useSnapshot().boot.scenario);
  const { cpus, lost } = useTrace();
  const badge =
    lost.gaps > 0
      ? [toned('alarm', `✗ ${lost.events === null ? plural(lost.gaps, 'gap') : `${grouped(lost.events)} lost`}`)]
      : [];
  return (
    <SessionHeader titles={[[file, toned('linux', 'ftrace'), plural(cpus.length, 'CPU')], [file]]} badge={badge} />
  );
}

function Commentary(): ReactElement {
  const scope = useSession();
  const { lost, counts } = useTrace();
  const [headline] = useHeadlines();
  const hasTasks = useTasks().rows.length > 0;
  const isInOverview = (useStore().get(VIEW) ?? 'overview') === 'overview';
  const [warning] = currentWarnings(scope.snapshot);
  const lead = lost.gaps > 0 ? [toned('alarm', `✗ ${plural(lost.gaps, 'gap')}. `)] : [];
  const summary = (): Line => {
    // The overview has a panel for the headline.
    if (headline && !isInOverview) return [printable(headline.text)];
    if (warning) return [WARNING_MARK, printable(warning.text)];
    const totals = `${grouped(counts.switches)} switches and ${grouped(counts.wakeups)} wakeups.`;
    return [totals, headline || !hasTasks ? '' : ' Nothing was measured for the listed tasks.'];
  };
  return <Label line={latestEventLine(scope) ?? [...lead, ...summary()]} />;
}

function Controls(): null {
  const { session, snapshot } = useSession();
  const { feed } = session;
  const store = useStore();
  useTimeKeys({ hasMisses: false });
  useKey('save', () => feed && store.notify(saveRecent(feed, snapshot.boot.scenario)), {
    enabled: feed !== undefined,
    hint: ['save', 8],
  });
  return null;
}

/** The figures stay those of the whole trace, and the timeline and the cursor go to its worst case. */
function openOnWorstCase({ session }: Playback, store: Store): void {
  const snapshot = session.snapshot();
  const worst = rankCases(session.cases(), snapshot).at(0);
  if (!worst || worst.query.kind === 'latency') return;
  store.set(PINNED_WINDOW, { ...stretchAround(worst, snapshot.startNs), around: worst.query });
  store.set(TASK_LIST, { ...TASK_LIST.initial, chosenId: worst.query.task ?? null });
}

export function traceSource(playback: Playback, store: Store, { clockBaseS }: TraceSnapshot): Source {
  if (playback.session.ended && !playback.isFed) openOnWorstCase(playback, store);
  // Most traces would play to their end before a key could be pressed.
  else if (playback.pace !== null && !playback.isFed) playback.pause();
  return {
    ...sessionSource(playback, traceKind(playback, clockBaseS)),
    views: [TRACE_OVERVIEW, TIMELINE, TRACE_LATENCY, TRACE_TASK, LOG, WHY],
    Header,
    Commentary,
    Controls,
    glossary: GLOSSARY,
  };
}
