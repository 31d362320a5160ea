/** What matters most in a trace, in sentences. The report and the console both lead with the first. */
import { OTHER_WAKEUPS, RT_WAKEUPS } from '../../core/meter-names.js';
import { counted } from '../../text/counted.js';
import { formatPercent, formatTime } from '../../text/units.js';
import type { CaseQuery } from '../explanation.js';
import type { Snapshot, TaskSnapshot } from '../snapshot.js';
import { fullName, isDeadline, isInterruptThread, isRealTime, TIMERLAT_METERS } from './threads.js';
import type { ThreadSnapshot, TraceSnapshot } from './snapshot.js';

export interface Headline {
  readonly text: string;
  /** Something went wrong, whatever the user's limits are. */
  readonly isTrouble: boolean;
  /** The case that explains it. */
  readonly query: Extract<CaseQuery, { kind: 'response' | 'jitter' }> | null;
}

type TracedTask = TaskSnapshot & { readonly thread: ThreadSnapshot };

/** A smaller share of a task's worst response is no cause of it. */
const NOTABLE_SHARE = 0.1;
/** Any machine takes some microseconds to enter an interrupt. */
const NOTABLE_LATENESS_NS = 50e3;

function worstOf(tasks: readonly TracedTask[], measure: (task: TracedTask) => number | null): TracedTask | undefined {
  let worst: TracedTask | undefined;
  for (const task of tasks) {
    const value = measure(task);
    if (value !== null && (worst === undefined || value > (measure(worst) as number))) worst = task;
  }
  return worst;
}

const trouble = (task: TracedTask, text: string): Headline => ({
  text,
  isTrouble: true,
  query: task.response.samples > 0 ? { kind: 'response', task: task.id } : null,
});

function responseOf({ response, thread }: TracedTask): string {
  return `${thread.isResponseLowerBound ? 'at least ' : ''}${formatTime(response.maxNs ?? 0)}`;
}

function inversion(own: readonly TracedTask[], { inversions }: TraceSnapshot): Headline | undefined {
  for (const { task: id, holder, preempter, blockedNs, ns } of inversions) {
    const task = own.find((one) => one.id === id);
    if (task === undefined || ns < NOTABLE_SHARE * (task.response.maxNs ?? 0)) continue;
    return trouble(
      task,
      `Priority inversion: ${fullName(task)} was blocked for ${formatTime(blockedNs)} by ${holder}, which waited ` +
        `${formatTime(ns)} behind less urgent work, mostly ${preempter}.`,
    );
  }
  return undefined;
}

function overrun(own: readonly TracedTask[]): Headline | undefined {
  const overrunning = own.filter(({ thread }) => thread.overruns > 0);
  const task = worstOf(overrunning, ({ thread }) => -(thread.priority ?? 0));
  if (task === undefined) return undefined;
  const { period, overruns } = task.thread;
  const its = period ? `its ${formatTime(period.periodNs)} period` : 'its period';
  // A job that was already overdue at its wakeup overruns with a short response.
  const isLong = (task.response.maxNs ?? -1) >= (period?.periodNs ?? 0);
  const worst = isLong ? `, with a worst response of ${responseOf(task)}` : '';
  const others = overrunning.length > 1 ? ` ${counted(overrunning.length - 1, 'other task')} overran too.` : '';
  return trouble(
    task,
    `${fullName(task)} overran ${its} ${overruns === 1 ? 'once' : counted(overruns, 'time')}${worst}.${others}`,
  );
}

function throttling(tasks: readonly TracedTask[], cause: string): Headline | undefined {
  const task = worstOf(tasks, ({ thread }) => (thread.throttles > 0 ? thread.longestThrottledNs : null));
  if (task === undefined) return undefined;
  const { throttles, longestThrottledNs } = task.thread;
  const times = throttles === 1 ? 'once, for' : `${counted(throttles, 'time')}, for up to`;
  return trouble(task, `${fullName(task)} was throttled ${times} ${formatTime(longestThrottledNs)}: ${cause}.`);
}

function timerLatency(tasks: readonly TracedTask[], snapshot: Snapshot): Headline | undefined {
  const task = worstOf(tasks, ({ thread }) => thread.timerLatency.maxNs);
  const lateTimer = task?.thread.lateTimer;
  const latencyNs = task?.thread.timerLatency.maxNs ?? 0;
  if (!task || !lateTimer || lateTimer.lateNs < Math.max(NOTABLE_LATENESS_NS, latencyNs / 2)) return undefined;
  const { lateNs } = lateTimer;
  const isRunning = ({ id }: { id: number }): boolean => id === lateTimer.running;
  const actor = snapshot.actors.find(isRunning);
  const thread = actor?.thread ? actor : snapshot.tasks.find(isRunning);
  let cause = `the timer interrupt came ${formatTime(lateNs)} late`;
  if (thread && isInterruptThread(thread.name))
    cause = `the timer had to wait ${formatTime(lateNs)} for ${fullName(thread)}`;
  else if (thread) cause += `, while the CPU ran ${fullName(thread)}`;
  else if (actor?.kind === 'idle') cause += ', while the CPU was idle';
  const text = `${fullName(task)} ran ${formatTime(latencyNs)} after its timer was due: ${cause}.`;
  return { text, isTrouble: false, query: null };
}

const maxOf = ({ meters }: Snapshot, meter: string): number => meters.find(({ name }) => name === meter)?.maxNs ?? -1;

function timerlat(snapshot: Snapshot): Headline | undefined {
  const [irqNs, ...others] = TIMERLAT_METERS.map((name) => maxOf(snapshot, name));
  const worstNs = Math.max(irqNs, ...others);
  if (worstNs < 0) return undefined;
  const interrupt = irqNs < 0 ? '' : ` Its timer interrupt came up to ${formatTime(irqNs)} late.`;
  return { text: `timerlat's worst latency was ${formatTime(worstNs)}.${interrupt}`, isTrouble: false, query: null };
}

/** Of the periodic task that came nearest to its period, or else the longest. */
function response(own: readonly TracedTask[], all: readonly TracedTask[]): Headline | undefined {
  const shareOf = ({ response: { maxNs }, thread: { period } }: TracedTask): number | null =>
    period && maxNs !== null ? maxNs / period.periodNs : null;
  const tightest = worstOf(own, shareOf);
  const task = tightest ?? worstOf(own, ({ response }) => response.maxNs);
  if (task === undefined) return undefined;
  // In a filtered trace no job may end, and a wait then says more.
  if (task.thread.isResponseLowerBound && (task.jitter.maxNs ?? 0) > (task.response.maxNs ?? 0)) return undefined;
  const ordinary = all.filter(({ thread }) => !isRealTime(thread.priority));
  const among = worstOf([task, ...ordinary], shareOf) === task ? '' : 'Of the real-time tasks, ';
  const text = task.thread.period
    ? `${among}${fullName(task)} came nearest to its period, with a response of ${responseOf(task)}, or ` +
      `${formatPercent(shareOf(task) as number)} of ${formatTime(task.thread.period.periodNs)}.`
    : `The longest response of a real-time task was ${responseOf(task)}, for ${fullName(task)}.`;
  return { text, isTrouble: false, query: { kind: 'response', task: task.id } };
}

/** Whether a real-time task's worst wait came at a time when it was none. The two meters go by the priority of the moment. */
function wasOrdinary(snapshot: Snapshot, { thread, jitter }: TracedTask): boolean {
  const ns = jitter.maxNs as number;
  const [realTimeNs, otherNs] = [RT_WAKEUPS, OTHER_WAKEUPS].map((name) => maxOf(snapshot, name));
  return isRealTime(thread.priority) && ns !== realTimeNs && (ns > realTimeNs || ns === otherNs);
}

function wait(snapshot: Snapshot, task: TracedTask | undefined, opening: string): Headline | undefined {
  if (task === undefined) return undefined;
  const { isWaitLowerBound } = task.thread;
  const time = formatTime(task.jitter.maxNs as number);
  const when = wasOrdinary(snapshot, task) ? ', at an ordinary priority, as in its start-up' : '';
  const text = isWaitLowerBound
    ? `${opening} at least ${time}, for ${fullName(task)}, which still waited when the trace ended.`
    : `${opening} ${time}, for ${fullName(task)}${when}.`;
  return { text, isTrouble: false, query: { kind: 'jitter', task: task.id } };
}

function waits(
  snapshot: Snapshot,
  tasks: readonly TracedTask[],
  realTime: readonly TracedTask[],
): (Headline | undefined)[] {
  const [worst, urgent] = [tasks, realTime].map((some) => worstOf(some, ({ jitter }) => jitter.maxNs));
  if (urgent === undefined || urgent === worst || wasOrdinary(snapshot, urgent))
    return [wait(snapshot, worst, 'The worst wakeup latency was')];
  const whose = urgent.thread.isKernel ? 'a real-time task' : 'a real-time task outside the kernel';
  return [
    wait(snapshot, urgent, `The worst wakeup latency of ${whose} was`),
    wait(snapshot, worst, 'Of any task it was'),
  ];
}

/** The most important first: the user's own real-time threads come before the kernel's. Empty if nothing was measured. */
export function headlines(snapshot: Snapshot): Headline[] {
  if (snapshot.trace === null) return [];
  const tasks = snapshot.tasks.filter((task): task is TracedTask => task.thread !== undefined);
  const realTime = tasks.filter(({ thread }) => isRealTime(thread.priority));
  const own = realTime.filter(({ thread }) => !thread.isKernel);
  const foremost = own.some(({ jitter }) => jitter.samples > 0) ? own : realTime;
  const troubles = [
    inversion(own, snapshot.trace),
    overrun(own),
    throttling(
      foremost.filter(({ thread }) => !isDeadline(thread.priority)),
      "real-time tasks had used up Linux's limit, sched_rt_runtime_us",
    ),
    throttling(
      own.filter(({ thread }) => isDeadline(thread.priority)),
      'it had used up its SCHED_DEADLINE runtime',
    ),
  ].filter((headline) => headline !== undefined);
  const latencies = [timerlat(snapshot), timerLatency(own.length > 0 ? own : tasks, snapshot)];
  const isWaitFirst = own.some(({ thread }) => thread.isWaitLowerBound && thread.isResponseLowerBound);
  const responses = troubles.length === 0 && !isWaitFirst ? [response(own, tasks)] : [];
  return [...troubles, ...latencies, ...responses, ...waits(snapshot, tasks, foremost)].filter(
    (headline) => headline !== undefined,
  );
}
