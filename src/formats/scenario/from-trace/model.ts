/** The periodic real-time threads of one CPU of a trace, as the tasks of a scenario. docs/task-sets.md has the rules. */
import type { Caveat } from '../../../core/caveat.js';
import { Monitor } from '../../../monitor/monitor.js';
import type { Snapshot, TaskSnapshot } from '../../../monitor/snapshot.js';
import { describePriority, fullName, isDeadline, isKernelThread, isRealTime } from '../../../monitor/trace/threads.js';
import { counted } from '../../../text/counted.js';
import { listed } from '../../../text/lists.js';
import { formatPercent, formatTime } from '../../../text/units.js';
import type { ExportSource } from '../../export/exporter.js';
import { InputError, refuse } from '../../input/error.js';
import { type Chosen, type Interference, measure, type Measures } from './measure.js';

export interface ModelTask {
  readonly name: string;
  /** Where its figures come from. */
  readonly comment: string;
  readonly periodNs: number;
  readonly wcetNs: number;
  readonly bcetNs?: number;
  readonly offsetNs?: number;
  readonly jitterNs?: number;
  readonly blockingNs?: number;
  /** It stands for work that delays the threads, and has no deadline of its own. */
  readonly isInterference?: boolean;
}

export interface Model {
  readonly trace: string;
  readonly lengthNs: number;
  readonly cpu: number;
  readonly scheduler: 'fixed-priority' | 'edf';
  /** Most urgent first. */
  readonly tasks: readonly ModelTask[];
  readonly caveats: readonly Omit<Caveat, 'id'>[];
}

type Thread = Chosen & { readonly task: TaskSnapshot; readonly seen: NonNullable<TaskSnapshot['thread']> };

/** Linux's default for sched_rt_runtime_us, as a share of the CPU. */
const RT_LIMIT = 0.95;
/** A period is taken for a rounder number that lies this close. */
const PERIOD_TOLERANCE = 0.001;
const MOST_THREADS = 1000;

function roundPeriod(periodNs: number): number {
  for (let digits = 1; ; digits++) {
    const roundNs = Math.round(Number(periodNs.toPrecision(digits)));
    if (Math.abs(roundNs - periodNs) <= Math.max(0.5, periodNs * PERIOD_TOLERANCE)) return roundNs;
  }
}

/** Most urgent first, and among equals the shortest period. */
function periodicThreads({ tasks }: Snapshot): Thread[] {
  return tasks
    .flatMap((task): Thread[] => {
      const seen = task.thread;
      if (!seen?.period || seen.priority === null || !isRealTime(seen.priority)) return [];
      if (seen.isKernel || seen.execution.maxNs === null) return [];
      return [{ id: task.id, priority: seen.priority, periodNs: roundPeriod(seen.period.periodNs), task, seen }];
    })
    .sort((a, b) => a.priority - b.priority || a.periodNs - b.periodNs);
}

const namesOf = (threads: readonly Thread[]): string => listed(threads.map(({ task }) => task.name));

/** A thread belongs to the CPU on which most of its jobs ended. */
function chooseCpu(threads: readonly Thread[], asked: number | undefined): number {
  const cpus = [...new Set(threads.map(({ seen }) => seen.cpus[0]))].sort((a, b) => a - b);
  const cpu = asked ?? (cpus.length === 1 ? cpus[0] : -1);
  if (cpus.includes(cpu)) return cpu;
  const choices = cpus.map((one) => `--cpu ${one} for ${namesOf(threads.filter(({ seen }) => seen.cpus[0] === one))}`);
  return refuse(
    asked === undefined
      ? `the periodic real-time threads are on ${cpus.length} CPUs, and a scenario has one`
      : `--cpu: no periodic real-time thread is at home on CPU ${asked}`,
    `Give ${choices.join('; or ')}.`,
  );
}

/**
 * Work that never took more than C in a window of T takes no more than a task of that WCET and period would. Of the
 * windows that were measured, this takes the one that overstates it least for the tasks below.
 */
function interferenceOf(group: Interference, name: string, what: string, threads: readonly Thread[]): ModelTask[] {
  const below = threads.slice(group.above);
  const worstShare = ({ lengthNs, peakNs }: Interference['peaks'][number]): number =>
    Math.max(...below.map(({ periodNs }) => (Math.ceil(periodNs / lengthNs) * peakNs) / periodNs));
  const { lengthNs, peakNs } = group.peaks.reduce((best, peak) => (worstShare(peak) < worstShare(best) ? peak : best));
  if (peakNs === 0) return [];
  const comment = `${what}: the most CPU time seen in any ${formatTime(lengthNs)}`;
  return [{ name, comment, periodNs: lengthNs, wcetNs: peakNs, isInterference: true }];
}

function tasksOf(threads: readonly Thread[], { delays, interrupts, others }: Measures, isEdf: boolean): ModelTask[] {
  const releasesNs = threads.map(({ seen }, index) => delays[index].releaseNs ?? seen.period?.releasedAtNs ?? 0);
  const zeroNs = Math.min(...releasesNs);
  const tasks = threads.flatMap(({ task, seen, priority, periodNs }, index): ModelTask[] => {
    const { wanderNs, passedOverNs, heldUpNs } = delays[index];
    const { samples, minNs, maxNs } = seen.execution;
    const response =
      task.response.maxNs === null ? '' : `, with a worst response of ${formatTime(task.response.maxNs)}`;
    const hasNamesake = threads.some((other) => other.task !== task && other.task.name === task.name);
    // Linux lets a running equal finish, where a scenario would preempt it.
    const equals = isEdf ? [] : threads.slice(index + 1).filter((other) => other.priority === priority);
    const names = listed([...new Set([...others[index].threads].map(fullName))]);
    return [
      ...interferenceOf(others[index], `others above ${fullName(task)}`, names, threads),
      {
        name: hasNamesake ? fullName(task) : task.name,
        comment: `pid ${seen.pid}, ${describePriority(priority)}: ${counted(samples, 'job')}${response}`,
        periodNs,
        wcetNs: maxNs ?? 0,
        bcetNs: minNs ?? undefined,
        offsetNs: (releasesNs[index] - zeroNs) % periodNs,
        jitterNs: Math.max(wanderNs, seen.lateTimer?.lateNs ?? 0) + passedOverNs,
        blockingNs: equals.reduce((sum, other) => sum + (other.seen.execution.maxNs ?? 0), heldUpNs),
      },
    ];
  });
  return [...interferenceOf(interrupts, 'interrupts', 'Handlers and softirqs', threads), ...tasks];
}

function* caveatsOf(threads: readonly Thread[], measures: Measures, loadShare: number): Generator<Omit<Caveat, 'id'>> {
  function* about(
    some: readonly Thread[],
    blocksYes: boolean,
    say: (names: string) => string,
  ): Generator<Omit<Caveat, 'id'>> {
    if (some.length > 0) yield { text: say(namesOf(some)), blocksYes };
  }
  yield {
    text: 'Each time is the worst that one trace showed, and no guarantee. Each deadline is taken to be the period.',
    blocksYes: false,
  };
  yield* about(
    threads.filter((_, index) => measures.delays[index].heldUpNs > 0),
    true,
    (names) =>
      `Jobs of ${names} were blocked or held up. "blocking" is the longest that was seen, and another order of releases could give far more. Describe the locks with "body" and "protocol" instead.`,
  );
  yield* about(
    threads.filter(({ seen }, index) => measures.delays[index].cpuPerPeriodNs > (seen.execution.maxNs ?? 0)),
    true,
    (names) => `In the trace, ${names} took more of the CPU than one job in each period explains. Raise the wcet.`,
  );
  yield* about(
    threads.filter(({ seen }) => seen.overruns > 0),
    true,
    (names) => `In the trace, ${names} overran the period. Two jobs then look like one, so the wcet may be too high.`,
  );
  yield* about(
    threads.filter(({ priority }) => isDeadline(priority)),
    true,
    (names) =>
      `A trace does not show the runtime and the deadline that SCHED_DEADLINE gives ${names}. Set each "deadline", and check that each runtime covers the wcet.`,
  );
  yield* about(
    threads.filter(({ seen }) => seen.cpus.length > 1),
    true,
    (names) => `Linux moved ${names} between CPUs. Here every job is on this one. Pin the threads, and trace again.`,
  );
  yield* about(
    threads.filter(({ seen }) => seen.period?.releasedBy === 'thread'),
    true,
    (names) =>
      `Another thread wakes ${names}, so a change to that one would move the releases. Here they are independent.`,
  );
  yield* about(
    threads.filter(
      (thread) =>
        !isDeadline(thread.priority) && threads.some((other) => other !== thread && other.priority === thread.priority),
    ),
    false,
    (names) =>
      `Linux does not preempt an equal priority, so for ${names}, "blocking" includes the equals listed later.`,
  );
  const ownThreads = (groups: readonly Interference[]): string[] => [
    ...new Set(groups.flatMap((group) => [...group.threads].filter(({ name }) => !isKernelThread(name)).map(fullName))),
  ];
  const [above, below] = [ownThreads(measures.others.slice(0, -1)), ownThreads(measures.others.slice(-1))];
  if (above.length > 0) {
    const text = `Real-time work with no period on this CPU came from ${listed(above)}. It counts only as much as was seen, and nothing says how often it can come.`;
    yield { text, blocksYes: true };
  }
  if (below.length > 0) {
    const text = `Left out, as less urgent than every task, and with no period on this CPU: ${listed(below)}.`;
    yield { text, blocksYes: false };
  }
  if (measures.interrupts.peaks.every(({ peakNs }) => peakNs === 0)) {
    const text = 'The trace shows no time in interrupts. What fell within a job is part of its execution time.';
    yield { text, blocksYes: false };
  }
  if (loadShare > RT_LIMIT || threads.some(({ seen, priority }) => seen.throttles > 0 && !isDeadline(priority))) {
    const text = `Linux throttles real-time threads at sched_rt_runtime_us, by default ${formatPercent(RT_LIMIT)} of the CPU, and these reach it. That is not modelled.`;
    yield { text, blocksYes: true };
  }
}

export function modelOf(source: ExportSource, file: string, askedCpu?: number): Model {
  const monitor = new Monitor();
  source.forEachBatch((batch) => monitor.fold(batch));
  const snapshot = monitor.snapshot(source.endNs);
  if (!snapshot.trace) {
    throw new InputError({ file, cause: 'this is a recording of a simulation', remedy: "Give a real kernel's trace." });
  }
  const all = periodicThreads(snapshot);
  if (all.length === 0) {
    const remedy = 'Trace a few dozen periods of threads under SCHED_FIFO, SCHED_RR or SCHED_DEADLINE.';
    throw new InputError({ file, cause: 'the trace shows no periodic real-time thread', remedy });
  }
  const cpu = chooseCpu(all, askedCpu);
  const threads = all.filter(({ seen }) => seen.cpus[0] === cpu);
  if (threads.length > MOST_THREADS) {
    const cause = `more than the limit of ${counted(MOST_THREADS, 'periodic thread')} on one CPU`;
    throw new InputError({ file, cause, remedy: 'Choose some with --task.' });
  }
  const measures = measure(source, threads, cpu);
  const isEdf = threads.every(({ priority }) => isDeadline(priority));
  const tasks = tasksOf(threads, measures, isEdf);
  const loadShare = tasks.reduce((sum, { wcetNs, periodNs }) => sum + wcetNs / periodNs, 0);
  return {
    trace: snapshot.boot.scenario,
    lengthNs: source.endNs - snapshot.startNs,
    cpu,
    scheduler: isEdf ? 'edf' : 'fixed-priority',
    tasks,
    caveats: [
      ...caveatsOf(threads, measures, loadShare),
      ...snapshot.caveats.map(({ text, blocksYes }) => ({ text: `Of the trace: ${text}`, blocksYes })),
    ],
  };
}
