/** A trace's JSON report, described in docs/ftrace.md. Users' scripts rely on every field, so none may change or go. */
import type { Caveat } from '../../core/caveat.js';
import type { Actor, Releaser } from '../../core/notes.js';
import type { Monitor } from '../../monitor/monitor.js';
import type { HandlerSnapshot, ThreadSnapshot, TracedCpu, TraceSnapshot } from '../../monitor/trace/snapshot.js';
import type { Snapshot, TaskSnapshot } from '../../monitor/snapshot.js';
import { fullName, type TaskFilter, TIMERLAT_METERS } from '../../monitor/trace/threads.js';
import { headlines } from '../../monitor/trace/headlines.js';
import { traceClock } from '../../monitor/trace/clock.js';
import { type AccountReport, accountReport } from '../accounts.js';
import { type LatencyReport, latencyReport, roundedShare, toUs } from '../json.js';

/** Times are microseconds, with nanoseconds as decimals. What is not known is null. */
export interface TraceReport {
  /** The first event's time as the file spells it: text, because a large clock would lose digits as a number. */
  readonly start: string | null;
  readonly durationUs: number | null;
  readonly counts: TraceSnapshot['counts'];
  readonly lost: TraceSnapshot['lost'];
  readonly caveats: readonly Caveat[];
  /** What matters most comes first. `pid` and `account` say which task's account explains it, if any does. */
  readonly headlines: readonly HeadlineReport[];
  readonly inversions: readonly InversionReport[];
  readonly tasks: readonly ThreadReport[];
  readonly latency: readonly LatencyReport[];
  readonly cpus: readonly TracedCpuReport[];
  readonly interrupts: readonly HandlerReport[];
  /** The last 20 that programs wrote to trace_marker. */
  readonly markers: readonly { readonly at: string | null; readonly text: string }[];
  readonly warnings: readonly { readonly id: string; readonly text: string }[];
}

export interface ThreadReport {
  readonly pid: number;
  readonly name: string;
  readonly priority: number | null;
  readonly switchIns: number;
  readonly wakeups: number;
  readonly preemptions: number;
  readonly cpuShare: number | null;
  /** The waits that were measured. */
  readonly samples: number;
  readonly avgWakeupLatencyUs: number | null;
  readonly maxWakeupLatencyUs: number | null;
  readonly worstWait: WaitReport | null;
  readonly maxTimerLatencyUs: number | null;
  readonly isKernelThread: boolean;
  readonly periodUs: number | null;
  readonly releasedBy: Releaser | null;
  /** Those whose CPU time was measured. */
  readonly jobs: number;
  readonly medianExecutionUs: number | null;
  readonly maxExecutionUs: number | null;
  readonly maxResponseUs: number | null;
  /** Of the jobs that a traced timer began, counted from its planned expiry. */
  readonly maxResponseFromTimerUs: number | null;
  readonly maxBlockedUs: number | null;
  readonly overruns: number | null;
  readonly throttles: number;
  readonly worstResponse: ResponseReport | null;
}

export interface HeadlineReport {
  readonly text: string;
  readonly isTrouble: boolean;
  readonly pid: number | null;
  readonly account: 'worstResponse' | 'worstWait' | null;
}

export interface InversionReport {
  readonly task: string;
  readonly holder: string;
  readonly preempter: string;
  readonly blockedAt: string;
  readonly blockedUs: number;
  readonly us: number;
}

interface DelayReport extends Pick<AccountReport, 'cpu' | 'summary' | 'parts'> {
  readonly wokenAt: string;
  /** The trace ended first. */
  readonly isLowerBound: boolean;
}

export interface WaitReport extends DelayReport {
  readonly ranAt: string;
}

export interface ResponseReport extends DelayReport {
  readonly endedAt: string;
}

/** The last four are shares of the time that was traced. */
export interface TracedCpuReport {
  readonly cpu: number;
  readonly traced: number | null;
  readonly realTime: number | null;
  readonly other: number | null;
  readonly interrupts: number | null;
  readonly idle: number | null;
}

export interface HandlerReport {
  readonly irq: number | null;
  readonly name: string;
  readonly count: number;
  readonly avgUs: number | null;
  readonly maxUs: number | null;
}

const shareOrNull = (share: number | undefined, isKnown: boolean): number | null =>
  isKnown && share !== undefined ? roundedShare(share) : null;

function cpuReport({ knownShare, load }: TracedCpu, cpu: number, hasShares: boolean): TracedCpuReport {
  const [traced, realTime, other, interrupts, idle] = [
    knownShare,
    load?.realTime,
    load?.other,
    load?.interrupts,
    load?.idle,
  ].map((share) => shareOrNull(share, hasShares));
  return { cpu, traced, realTime, other, interrupts, idle };
}

function handlerReport({ irq, name, entries, runs }: HandlerSnapshot, isTimed: boolean): HandlerReport {
  const [avgUs, maxUs] = [runs.avgNs, runs.maxNs].map((ns) => (isTimed ? toUs(ns) : null));
  return { irq, name, count: entries, avgUs, maxUs };
}

function worstDelay(
  monitor: Monitor,
  query: { kind: 'jitter' | 'response'; task: number },
  isLowerBound: boolean,
  clockBaseS: number,
): [DelayReport, endedAt: string] | null {
  const found = monitor.explain(query);
  if (found === null) return null;
  const { cpu, summary, parts } = accountReport(found);
  const [wokenAt, endedAt] = [found.fromNs, found.toNs].map((ns) => traceClock(ns, clockBaseS));
  return [{ wokenAt, isLowerBound, cpu, summary, parts }, endedAt];
}

function threadReport(
  monitor: Monitor,
  { id: task, name, preemptions, cpuShare, jitter, response, maxBlockedNs }: TaskSnapshot,
  thread: ThreadSnapshot,
  { clockBaseS, hasShares }: { clockBaseS: number; hasShares: boolean },
): ThreadReport {
  const wait = worstDelay(monitor, { kind: 'jitter', task }, thread.isWaitLowerBound, clockBaseS);
  const job = worstDelay(monitor, { kind: 'response', task }, thread.isResponseLowerBound, clockBaseS);
  const { period, execution } = thread;
  return {
    pid: thread.pid,
    name,
    priority: thread.priority,
    switchIns: thread.switchIns,
    wakeups: thread.wakeups,
    preemptions,
    cpuShare: shareOrNull(cpuShare, hasShares),
    samples: jitter.samples,
    avgWakeupLatencyUs: toUs(jitter.avgNs),
    maxWakeupLatencyUs: toUs(jitter.maxNs),
    worstWait: wait && { ...wait[0], ranAt: wait[1] },
    maxTimerLatencyUs: toUs(thread.timerLatency.maxNs),
    isKernelThread: thread.isKernel,
    periodUs: toUs(period?.periodNs ?? null),
    releasedBy: period?.releasedBy ?? null,
    jobs: execution.samples,
    medianExecutionUs: toUs(execution.medianNs),
    maxExecutionUs: toUs(execution.maxNs),
    maxResponseUs: toUs(response.maxNs),
    maxResponseFromTimerUs: toUs(thread.longestFromTimerNs),
    maxBlockedUs: response.samples > 0 || (hasShares && maxBlockedNs > 0) ? toUs(maxBlockedNs) : null,
    overruns: period === null && thread.overruns === 0 ? null : thread.overruns,
    throttles: thread.throttles,
    worstResponse: job && { ...job[0], endedAt: job[1] },
  };
}

function narrowed(snapshot: Snapshot, filter: TaskFilter): Snapshot {
  const trace = snapshot.trace as TraceSnapshot;
  const tasks = snapshot.tasks.filter(({ name, thread }) => thread && filter(name, thread.pid));
  const inversions = trace.inversions.filter(({ task }) => tasks.some(({ id }) => id === task));
  return { ...snapshot, tasks, trace: { ...trace, inversions } };
}

/**
 * Of a monitor that has taken in a trace. `isTimed` is false if the trace's clock only counts. `filter` chooses among
 * the tasks of a recording, whose meters of wakeups have counted them all and so are left out.
 */
export function buildTraceReport(monitor: Monitor, endNs: number, isTimed: boolean, filter?: TaskFilter): TraceReport {
  const snapshot = filter ? narrowed(monitor.snapshot(endNs), filter) : monitor.snapshot(endNs);
  const { startNs, tasks, meters, messages, warnings, caveats } = snapshot;
  const { clockBaseS, counts, lost, cpus, handlers, inversions } = snapshot.trace as TraceSnapshot;
  const clock = (timeNs: number): string | null => (isTimed ? traceClock(timeNs, clockBaseS) : null);
  const hasShares = isTimed && endNs > startNs && counts.switches > 0;
  const actorOf = (id: number): Actor => monitor.state.actors[id].actor;
  return {
    start: clock(startNs),
    durationUs: isTimed ? toUs(endNs - startNs) : null,
    counts,
    lost,
    caveats,
    headlines: (isTimed ? headlines(snapshot) : []).map(({ text, isTrouble, query }) => ({
      text,
      isTrouble,
      pid: query && (actorOf(query.task).thread?.pid ?? null),
      account: query && (query.kind === 'response' ? 'worstResponse' : 'worstWait'),
    })),
    inversions: (isTimed ? inversions : []).map(({ task, holder, preempter, fromNs, blockedNs, ns }) => ({
      task: fullName(actorOf(task)),
      holder,
      preempter,
      blockedAt: traceClock(fromNs, clockBaseS),
      blockedUs: blockedNs / 1000,
      us: ns / 1000,
    })),
    tasks: tasks.flatMap((task) =>
      task.thread ? threadReport(monitor, task, task.thread, { clockBaseS, hasShares }) : [],
    ),
    latency: meters.filter(({ name }) => !filter || TIMERLAT_METERS.includes(name)).map(latencyReport),
    cpus: cpus.map((cpu, index) => cpuReport(cpu, index, hasShares)),
    interrupts: handlers.map((handler) => handlerReport(handler, isTimed)),
    markers: messages.map(({ timeNs, text }) => ({ at: clock(timeNs), text })),
    warnings: warnings.map(({ id, text }) => ({ id, text })),
  };
}
