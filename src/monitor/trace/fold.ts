/** What only a real machine's trace has: many CPUs, handlers of any number, gaps, and what its reader found of threads. */
import { EventKind, Field, NO_ACTOR } from '../../core/events.js';
import type { ThreadFinding } from '../../core/notes.js';
import { addSample, createHistogram, type Histogram, medianOf, summaryOf } from '../measures/histogram.js';
import { shareBetween } from '../measures/stopwatch.js';
import type { Warning } from '../snapshot.js';
import { fullName, isKernelThread } from './threads.js';
import type { HandlerSnapshot, ThreadSnapshot, TracedCpu, TraceSnapshot } from './snapshot.js';
import { CpuCategory } from '../parts/cpu-category.js';
import type { ActorRecord } from '../parts/actors.js';
import type { CpuRecord } from '../parts/cpus.js';

type Finding<Kind> = Extract<ThreadFinding, { kind: Kind }>;

const INVERSIONS_KEPT = 100;

interface ThreadRecord {
  period: Finding<'period'> | null;
  lateTimer: Finding<'late-timer'> | null;
  readonly execution: Histogram;
  readonly timerLatency: Histogram;
  /** Of the latest job that a timer began: its wakeup, or -1, and the timer's planned expiry. */
  timedReleaseNs: number;
  timerDueNs: number;
  /** From such an expiry to the end of its job, or -1. */
  longestFromTimerNs: number;
  /** The CPUs on which its jobs have ended, the commonest first, and how many on each. */
  readonly cpus: number[];
  readonly jobsOnCpus: number[];
  overruns: number;
  inversions: number;
  throttles: number;
  throttledSinceNs: number;
  longestThrottledNs: number;
  /** Its worst wait and response before the trace's end made lower bounds of those under way. */
  endedWorst: { readonly waitNs: number; readonly responseNs: number } | null;
}

export interface TraceRecord {
  readonly clockBaseS: number;
  gaps: number;
  lostEvents: number;
  readonly warnings: Warning[];
  /** By actor, for those that have had such an event. */
  readonly threads: (ThreadRecord | null)[];
  /** Worst first. */
  inversions: (Finding<'inversion'> & { readonly task: number })[];
}

export function createTrace(clockBaseS: number): TraceRecord {
  return { clockBaseS, gaps: 0, lostEvents: 0, warnings: [], threads: [], inversions: [] };
}

function createThread(): ThreadRecord {
  return {
    period: null,
    lateTimer: null,
    execution: createHistogram(),
    timerLatency: createHistogram(),
    timedReleaseNs: -1,
    timerDueNs: 0,
    longestFromTimerNs: -1,
    cpus: [],
    jobsOnCpus: [],
    overruns: 0,
    inversions: 0,
    throttles: 0,
    throttledSinceNs: 0,
    longestThrottledNs: 0,
    endedWorst: null,
  };
}

const UNTOUCHED_THREAD = createThread();

function threadOf({ threads }: TraceRecord, actor: number): ThreadRecord {
  while (threads.length <= actor) threads.push(null);
  return (threads[actor] ??= createThread());
}

function countJob({ cpus, jobsOnCpus: jobs }: ThreadRecord, cpu: number): void {
  let place = cpus.indexOf(cpu);
  if (place < 0) place = cpus.push(cpu) - 1;
  const count = (jobs[place] ?? 0) + 1;
  for (; place > 0 && jobs[place - 1] < count; place--) {
    cpus[place] = cpus[place - 1];
    jobs[place] = jobs[place - 1];
  }
  cpus[place] = cpu;
  jobs[place] = count;
}

function noteTimer(thread: ThreadRecord, { backlog, oldestReleaseNs }: ActorRecord, dueNs: number): void {
  // A timer that is due after the release has only ended a sleep within the job.
  if (backlog === 0 || dueNs > oldestReleaseNs) return;
  thread.timedReleaseNs = oldestReleaseNs;
  thread.timerDueNs = dueNs;
  // This much is certain, even if the trace does not show the job's end.
  thread.longestFromTimerNs = Math.max(thread.longestFromTimerNs, oldestReleaseNs - dueNs);
}

/** The job in hand counts up to `timeNs`. */
function longestFromTimerBy(thread: ThreadRecord, { backlog, oldestReleaseNs }: ActorRecord, timeNs: number): number {
  const isTimed = backlog > 0 && oldestReleaseNs === thread.timedReleaseNs;
  return Math.max(thread.longestFromTimerNs, isTimed ? timeNs - thread.timerDueNs : -1);
}

export function foldTraceEvent(trace: TraceRecord, record: ActorRecord, fields: Float64Array, at: number): void {
  const thread = threadOf(trace, record.actor.id);
  switch ((fields[at + Field.Kind] | 0) as EventKind) {
    case EventKind.Executed:
      addSample(thread.execution, fields, at);
      countJob(thread, record.cpu);
      break;
    case EventKind.TimerLatency:
      addSample(thread.timerLatency, fields, at);
      noteTimer(thread, record, fields[at + Field.TimeNs] - fields[at + Field.Value]);
      break;
    case EventKind.Complete:
      thread.longestFromTimerNs = longestFromTimerBy(thread, record, fields[at + Field.TimeNs]);
      break;
    case EventKind.Overrun:
      thread.overruns++;
      break;
    case EventKind.Inversion:
      thread.inversions++;
      break;
    case EventKind.Throttle:
      thread.throttledSinceNs = fields[at + Field.TimeNs];
      break;
    case EventKind.ThrottleEnd:
      thread.throttles++;
      thread.longestThrottledNs = Math.max(
        thread.longestThrottledNs,
        fields[at + Field.TimeNs] - thread.throttledSinceNs,
      );
      break;
    case EventKind.Unfinished:
      thread.endedWorst ??= { waitNs: record.jitter.mostNs, responseNs: record.response.mostNs };
      break;
    default:
  }
}

export function foldFinding(trace: TraceRecord, { task, finding }: { task: number; finding: ThreadFinding }): void {
  if (finding.kind === 'inversion') {
    const others = trace.inversions.filter((other) => other.task !== task || other.holder !== finding.holder);
    trace.inversions = [...others, { ...finding, task }].sort((a, b) => b.ns - a.ns).slice(0, INVERSIONS_KEPT);
  } else if (finding.kind === 'late-timer') {
    threadOf(trace, task).lateTimer = finding;
  } else {
    threadOf(trace, task).period = finding.kind === 'period' ? finding : null;
  }
}

function tracedCpu({ watch, occupant }: CpuRecord, actors: readonly ActorRecord[], nowNs: number): TracedCpu {
  const [realTime, other, interrupts, idle] = [
    CpuCategory.RealTime,
    CpuCategory.Linux,
    CpuCategory.Overhead,
    CpuCategory.Idle,
  ].map((account) => shareBetween(watch, account, 0, nowNs));
  const known = realTime + other + interrupts + idle;
  const running =
    occupant === NO_ACTOR || actors[occupant].category === CpuCategory.Unknown ? null : actors[occupant].actor;
  const load = { realTime: realTime / known, other: other / known, interrupts: interrupts / known, idle: idle / known };
  return { running, knownShare: known, load: known > 0 ? load : null };
}

function handlerSnapshot({ actor: { name, irq }, entries, response }: ActorRecord): HandlerSnapshot {
  return { name, irq: irq ?? null, entries, runs: summaryOf(response) };
}

export function traceSnapshot(
  { clockBaseS, gaps, lostEvents, inversions }: TraceRecord,
  cpus: readonly CpuRecord[],
  actors: readonly ActorRecord[],
  nowNs: number,
): TraceSnapshot {
  const counts = { switches: 0, wakeups: 0, irqs: 0 };
  const handlers: HandlerSnapshot[] = [];
  for (const record of actors) {
    counts.wakeups += record.wakeups;
    if (record.actor.kind !== 'linux-handler') counts.switches += record.entries;
    else if (record.entries > 0) handlers.push(handlerSnapshot(record));
    if (record.actor.irq !== undefined) counts.irqs += record.entries;
  }
  return {
    clockBaseS,
    counts,
    lost: { gaps, events: gaps > 0 && lostEvents === 0 ? null : lostEvents },
    cpus: cpus.map((cpu) => tracedCpu(cpu, actors, nowNs)),
    handlers,
    inversions: inversions.map(({ task, holder, preempter, fromNs, blockedNs, ns }) => ({
      task,
      holder: fullName(actors[holder].actor),
      preempter: fullName(actors[preempter].actor),
      fromNs,
      blockedNs,
      ns,
    })),
  };
}

export function threadSnapshot(
  { threads }: TraceRecord,
  record: ActorRecord,
  nowNs: number,
): ThreadSnapshot | undefined {
  const { actor, entries, wakeups, cpu, onCpus } = record;
  if (actor.thread === undefined) return undefined;
  const thread = threads.at(actor.id) ?? UNTOUCHED_THREAD;
  const { period, lateTimer, execution, endedWorst } = thread;
  const { samples, minNs, avgNs, maxNs } = summaryOf(execution);
  const fromTimerNs = longestFromTimerBy(thread, record, nowNs);
  return {
    pid: actor.thread.pid,
    priority: actor.thread.priority,
    switchIns: entries,
    wakeups,
    lastCpu: entries > 0 || onCpus > 0 ? cpu : null,
    isKernel: isKernelThread(actor.name),
    period: period && { periodNs: period.periodNs, releasedAtNs: period.releasedAtNs, releasedBy: period.releasedBy },
    execution: { samples, minNs, avgNs, maxNs, medianNs: medianOf(execution) },
    cpus: [...thread.cpus],
    overruns: thread.overruns,
    inversions: thread.inversions,
    throttles: thread.throttles,
    longestThrottledNs: thread.longestThrottledNs,
    timerLatency: summaryOf(thread.timerLatency),
    longestFromTimerNs: fromTimerNs < 0 ? null : fromTimerNs,
    lateTimer: lateTimer && { lateNs: lateTimer.lateNs, running: lateTimer.running },
    isWaitLowerBound: endedWorst !== null && record.jitter.mostNs > endedWorst.waitNs,
    isResponseLowerBound: endedWorst !== null && record.response.mostNs > endedWorst.responseNs,
  };
}
