/** The views that differ for a real kernel's trace. The timeline, the log and "why" serve it as they are. */
import type { ReactElement } from 'react';
import { RT_WAKEUPS } from '../../core/meter-names.js';
import type { Snapshot } from '../../monitor/snapshot.js';
import { isRealTime } from '../../monitor/trace/threads.js';
import { printable } from '../../text/printable.js';
import { formatPercent } from '../../text/units.js';
import { Box, rows, share } from '../components/ink.js';
import { Area, useRoom } from '../components/panel.js';
import { clamp } from '../draw/bars.js';
import { faint, firstFitting, type Wording } from '../draw/line.js';
import { count, faults, time, UNKNOWN } from '../draw/words.js';
import { WarningsPanel } from '../panels/events.js';
import { LatencyPanel, metersInUse, worstWaiters } from '../panels/latency.js';
import { TimelinePanel } from '../panels/timeline.js';
import {
  CpusPanel,
  HandlersPanel,
  HeadlinesPanel,
  threadPriority,
  ThreadsPanel,
  useTrace,
  worstThreadResponse,
  worstWait,
} from '../panels/trace.js';
import { useSnapshot } from '../state/session.js';
import { Histograms, LATENCY } from './latency.js';
import { OVERVIEW } from './overview.js';
import { TASK, TaskView, type TaskDetails } from './task.js';
import type { View } from './view.js';

export const NO_WAITS = 'Up to here, the trace shows no wakeup together with the switch that follows it.';

const HANDLERS_FROM_WIDTH = 150;
/** What the other panels need, with a timeline that has lanes for threads as well as for CPUs. */
const ROWS_BESIDE_THREADS = 24;

/** The worst wait is often a kernel thread's, far down the list, and would be taken for the user's own. */
function worstWaitNote(snapshot: Snapshot): Wording {
  const meter = metersInUse(snapshot).find(({ name }) => name === RT_WAKEUPS);
  const waiters = meter ? worstWaiters(meter, snapshot) : [];
  const name = waiters.find(({ thread }) => isRealTime(thread?.priority ?? null))?.name;
  if (!name) return [faint('log scale')];
  return firstFitting([faint('worst RT wait: '), printable(name)], [faint('RT: '), printable(name)]);
}

function TraceOverview(): ReactElement {
  const { cpus, handlers } = useTrace();
  const snapshot = useSnapshot();
  const meters = metersInUse(snapshot).length;
  const { width, height } = useRoom();
  const topRows = Math.max(
    Math.min(cpus.length, height >> 3),
    height >= 28 && meters > 0 ? 2 * Math.min(meters, 3) + 1 : Math.min(meters, 2),
    1,
  );
  const hasThreadLanes = height - snapshot.tasks.length >= ROWS_BESIDE_THREADS;
  return (
    <>
      <HeadlinesPanel mostRows={height >= 28 ? 3 : 2} />
      {height >= 18 && (
        <Box {...rows(topRows + 2)}>
          <CpusPanel {...share()} />
          {meters > 0 && <LatencyPanel title="Wakeup latency" status={worstWaitNote(snapshot)} {...share()} />}
        </Box>
      )}
      <Box {...(hasThreadLanes ? { height: Math.max(1, snapshot.tasks.length) + 3 } : share())}>
        <ThreadsPanel {...share(2)} />
        {handlers.length > 0 && width >= HANDLERS_FROM_WIDTH && <HandlersPanel {...share()} />}
      </Box>
      {height >= 28 && <WarningsPanel mostRows={3} />}
      {hasThreadLanes ? (
        <TimelinePanel {...share()} minHeight={5} />
      ) : (
        <TimelinePanel tasks={[]} {...rows(clamp(cpus.length, 1, Math.max(1, (height >> 2) - 4)) + 3)} />
      )}
    </>
  );
}

export const TRACE_OVERVIEW: View = {
  ...OVERVIEW,
  about: "each CPU's load, each thread's figures, and who had the CPUs.",
  Component: TraceOverview,
};

function TraceLatency(): ReactElement {
  const { handlers } = useTrace();
  const { height } = useRoom();
  return (
    <>
      <Area>
        <Histograms prefix="Wakeup latency: " none={NO_WAITS} />
      </Area>
      {handlers.length > 0 && <HandlersPanel {...rows(Math.min(handlers.length + 3, Math.floor(height / 3)))} />}
    </>
  );
}

export const TRACE_LATENCY: View = {
  ...LATENCY,
  about: 'how long woken tasks waited for a CPU, and how long interrupt handlers ran.',
  Component: TraceLatency,
};

const TRACED: TaskDetails = {
  facts: (task) => [
    [
      ['priority', threadPriority(task)],
      ['last CPU', count(task.thread?.lastCpu)],
      ['total CPU', formatPercent(task.cpuShare)],
      ['period', time(task.thread?.period?.periodNs ?? null)],
    ],
    [
      ['jobs', count(task.response.samples)],
      ['CPU/job', time(task.thread?.execution.medianNs ?? null)],
      ['response', worstThreadResponse(task)],
      ['overruns', task.thread?.period ? faults(task.thread.overruns) : UNKNOWN],
    ],
    [
      ['wakeups', count(task.thread?.wakeups)],
      ['max wait', worstWait(task)],
      ['blocked', time(task.maxBlockedNs)],
      ['inversions', faults(task.thread?.inversions ?? 0)],
    ],
    [
      ['switches', count(task.thread?.switchIns)],
      ['preempted', count(task.preemptions)],
      ['throttled', count(task.thread?.throttles)],
      ['max timer', time(task.thread?.timerLatency.maxNs ?? null)],
    ],
  ],
  response: ['Response', 'wakeup to sleep'],
  jitter: ['Wait', 'wakeup to CPU'],
};

export const TRACE_TASK: View = { ...TASK, Component: () => <TaskView details={TRACED} /> };
