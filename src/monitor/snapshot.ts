/**
 * Everything that is shown, as plain data. A snapshot depends only on the events so far and on the time.
 *
 * Shares run from 0 to 1. What is not known is null. "Recent" is the last `recentNs` of simulated time. A trend has a
 * value for each of the last 100 ms slices, up to 128, oldest first; the last may be incomplete.
 */
import type { Caveat } from '../core/caveat.js';
import type { Actor, BootNote, TaskTraits } from '../core/notes.js';
import type { FifoKind, LoadType, LockProtocol, ServerSpec } from '../core/scenario.js';
import type { MissCause } from './explanation.js';
import type { Distribution, Summary } from './measures/histogram.js';
import type { TaskState } from './task-state.js';
import type { ThreadSnapshot, TraceSnapshot } from './trace/snapshot.js';

export type { Bucket, Distribution, Summary } from './measures/histogram.js';
export type { TaskState };
export type { HandlerSnapshot, ThreadSnapshot, TracedCpu, TraceSnapshot } from './trace/snapshot.js';

export interface Snapshot {
  /** The time of the boot note: 0, or later for an excerpt. Shares, rates and trends count from here. */
  readonly startNs: number;
  readonly nowNs: number;
  /** From half a second to a second, or less in a run younger than that. */
  readonly recentNs: number;
  /** When the peaks were last reset, or the start. Minima, averages, maxima and histograms count from here. */
  readonly peaksSinceNs: number;
  readonly boot: BootNote;
  readonly scheduler: string;
  /** The policies to choose from, modules' included. */
  readonly schedulers: readonly string[];
  /** Every module that has been loaded, in that order. */
  readonly modules: readonly { readonly name: string; readonly on: boolean }[];
  /** The last few lines from `printk`, oldest first. */
  readonly messages: readonly Message[];
  readonly counters: readonly CounterSnapshot[];
  readonly loads: Readonly<Record<LoadType, boolean>>;
  readonly panic: string | null;
  readonly protocol: LockProtocol;
  readonly locks: readonly LockSnapshot[];
  readonly servers: readonly ServerSnapshot[];
  /** The first one. */
  readonly deadlock: Deadlock | null;
  /** What the scenario dropped or assumed, and what has arisen since. They bear on the run and on any analysis of it. */
  readonly caveats: readonly Caveat[];
  /** Tasks and handlers that have run for longer than they declare, which voids an analysis. */
  readonly overruns: readonly Overrun[];
  /** Who has the CPU. Null until time is first spent. */
  readonly running: Actor | null;
  /** In the order in which they were declared. */
  readonly tasks: readonly TaskSnapshot[];
  /** Every actor that is no task: handlers of both sides, processes, overheads, DMA and idle. */
  readonly actors: readonly ActorSnapshot[];
  readonly linux: LinuxSnapshot;
  readonly cpu: CpuSnapshot;
  readonly interrupts: InterruptsSnapshot;
  /** By number. */
  readonly fifos: readonly FifoSnapshot[];
  /** Declared meters such as `probe`, then `rt-handlers`, then `linux-handlers`. */
  readonly meters: readonly MeterSnapshot[];
  readonly warnings: readonly Warning[];
  /** Null for a simulated machine. */
  readonly trace: TraceSnapshot | null;
}

export interface LockSnapshot {
  readonly name: string;
  readonly kind: 'mutex' | 'semaphore';
  readonly holder: string | null;
  readonly waiters: readonly string[];
}

export interface ServerSnapshot extends ServerSpec {
  /** Actors' ids. */
  readonly tasks: readonly number[];
  readonly leftNs: number;
  /** Only for `cbs`, once it has had a job. */
  readonly deadlineNs: number | null;
}

/** Each task waits for the lock in the same place, which the next task holds. */
export interface Deadlock {
  readonly atNs: number;
  readonly tasks: readonly string[];
  readonly locks: readonly string[];
}

export interface Overrun {
  readonly name: string;
  readonly declaredNs: number;
  readonly neededNs: number;
  /** False once its module has been unloaded. */
  readonly isCurrent: boolean;
}

export interface Warning {
  /** Such as `linux-starved`. Scripts rely on these. */
  readonly id: string;
  /** What is wrong, and what to do. */
  readonly text: string;
  /** False for trouble that lies before the recent time. */
  readonly isCurrent: boolean;
}

export interface Message {
  readonly timeNs: number;
  readonly text: string;
}

export interface CounterSnapshot {
  readonly name: string;
  /** Whatever it counts is data lost. */
  readonly countsLosses: boolean;
  readonly count: number;
}

export interface CpuUse {
  readonly cpuShare: number;
  readonly recentCpuShare: number;
}

export interface TaskSnapshot extends CpuUse {
  /** The actor's id, as commands and queries take it. */
  readonly id: number;
  readonly name: string;
  readonly traits: TaskTraits;
  /** Only in a trace, where the jitter is the wakeup latency, and the response runs from a wakeup to the next sleep. */
  readonly thread?: ThreadSnapshot;
  /** It belongs to an earlier load of a module that has been loaded again. */
  readonly isReplaced: boolean;
  readonly state: TaskState;
  readonly recentStateShares: Readonly<Record<TaskState, number>>;
  /** Null unless blocked. One that is held off asks for no lock, and `lock` is then the one that `holder` has, if any. */
  readonly waitsFor: {
    readonly lock: string | null;
    readonly holder: string | null;
    readonly isHeldOff: boolean;
  } | null;
  /** The names of its locks, oldest first. */
  readonly holds: readonly string[];
  /** The task whose urgency it runs with. A trace gives the priority instead. */
  readonly inheritsFrom: string | null;
  readonly inheritedPriority: number | null;
  /** The most time that one job has spent blocked, the one under way included. */
  readonly maxBlockedNs: number;
  /** A skipped release also counts as released and as a miss. */
  readonly released: number;
  readonly completed: number;
  readonly misses: number;
  /** Every miss, by its main cause, commonest first. */
  readonly missCauses: readonly { readonly cause: MissCause; readonly misses: number }[];
  readonly skipped: number;
  readonly aborted: number;
  /** Unfinished jobs, the one under way included. */
  readonly backlog: number;
  /** The oldest of them was released at least this long ago. */
  readonly unfinishedNs: number | null;
  readonly preemptions: number;
  readonly lastMissNs: number | null;
  /** From planned release to completion. */
  readonly response: Summary;
  /** From planned release to first instruction. */
  readonly jitter: Summary;
}

export interface ActorSnapshot extends Actor, CpuUse {
  readonly running: boolean;
  readonly isReplaced: boolean;
}

/** Linux as the lowest-priority task. Its shares are those of its processes and handlers, without idle. */
export interface LinuxSnapshot extends CpuUse {
  readonly state: 'running' | 'idle' | 'ready';
  /** How long neither Linux nor its idle loop has run, now and at worst. Null under stock Linux. */
  readonly starvedNs: number | null;
  readonly longestStarvedNs: number | null;
}

/** These add up to 1 once time has passed. */
export interface CpuShares {
  /** Tasks, under either kernel, and real-time handlers. */
  readonly realTime: number;
  readonly linux: number;
  /** DMA included. */
  readonly overhead: number;
  readonly idle: number;
}

export interface CpuSnapshot {
  readonly total: CpuShares;
  readonly recent: CpuShares;
  readonly trend: readonly CpuShares[];
}

/** A time for which Linux's interrupt flag was 0. */
export interface FlagHold {
  readonly holder: string;
  readonly forNs: number;
}

export interface InterruptsSnapshot {
  /** SFIF, or the CPU's own flag under stock Linux. */
  readonly enabled: boolean;
  /** Null while enabled. */
  readonly hold: FlagHold | null;
  /** The longest by Linux's own code, leaving out those that only last while real-time tasks run. */
  readonly longestHold: FlagHold | null;
  /** The share of recent time for which Linux's own code kept the flag at 0. */
  readonly recentHeldShare: number;
  /** All 16, by IRQ. */
  readonly lines: readonly LineSnapshot[];
}

export interface LineSnapshot {
  readonly irq: number;
  /** The handler's name; Linux's, if the line has both. Null for an unused line. */
  readonly name: string | null;
  readonly side: 'rt' | 'linux' | 'both' | null;
  /** The SFREQ bit. Under stock Linux, a request that waits in the 8259. */
  readonly pending: boolean;
  /** A request waits in the 8259, and the CPU has yet to take it. */
  readonly raised: boolean;
  /** How long the oldest request has waited for its handler so far. Null if there is none. */
  readonly waitingNs: number | null;
  /** The SFMASK bit. */
  readonly enabled: boolean;
  /** On a line with both sides, these and the waits are Linux's. */
  readonly requests: number;
  readonly merged: number;
  readonly lastMergeNs: number | null;
  readonly recentRequests: number;
  /** The longest time from a request to its handler. */
  readonly recentWaitNs: number | null;
  readonly worstWaitNs: number | null;
}

export interface FifoSnapshot {
  readonly id: number;
  readonly kind: FifoKind;
  readonly producer: string | null;
  /** A task or a handler writes to it, and cannot wait for room as a process does. */
  readonly hasRealTimeProducer: boolean;
  readonly consumer: string | null;
  /** 0 once destroyed. */
  readonly sizeBytes: number;
  readonly fillBytes: number;
  readonly peakBytes: number;
  readonly recentMinBytes: number;
  readonly recentMaxBytes: number;
  /** The highest fill in each slice. */
  readonly trendBytes: readonly number[];
  /** Of the bytes that entered. */
  readonly recentBytesPerSecond: number;
  readonly bytesIn: number;
  readonly bytesOut: number;
  readonly refusedPuts: number;
  readonly bytesLost: number;
  readonly emptyGets: number;
}

export interface MeterSnapshot extends Distribution {
  readonly name: string;
  readonly latestNs: number | null;
  /** The longest wait under way, which will be a reading of at least this. It is in none of the other figures yet. */
  readonly waitingNs: number | null;
  readonly recentPeakNs: number | null;
  /** The highest reading in each slice. */
  readonly trendNs: readonly (number | null)[];
  /** The maximum that the thesis measured for this machine, with the kernel whose handlers this meter times. */
  readonly publishedNs: number | null;
}

/** Too large to put in every snapshot for every task, so it is asked for one task at a time. */
export interface TaskHistograms {
  readonly response: Distribution;
  readonly jitter: Distribution;
}

export function missesOf({ tasks }: Snapshot): number {
  return tasks.reduce((sum, { misses }) => sum + misses, 0);
}

export function bytesLostOf({ fifos }: Snapshot): number {
  return fifos.reduce((sum, { bytesLost }) => sum + bytesLost, 0);
}
