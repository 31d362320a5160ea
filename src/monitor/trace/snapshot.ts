/** What a snapshot has only for a real machine's trace. */
import type { Actor, Releaser, TracedThread } from '../../core/notes.js';
import type { Summary } from '../measures/histogram.js';

export interface ThreadSnapshot extends TracedThread {
  readonly switchIns: number;
  readonly wakeups: number;
  readonly lastCpu: number | null;
  /** Going by its name. */
  readonly isKernel: boolean;
  /** Null unless it is periodic. `releasedAtNs` is one of its releases, which gives the phase. */
  readonly period: { readonly periodNs: number; readonly releasedAtNs: number; readonly releasedBy: Releaser } | null;
  /** The CPU time of its jobs, without interrupts. The median is within 1.6%. */
  readonly execution: Summary & { readonly medianNs: number | null };
  /** Those on which its jobs ended, the commonest first. */
  readonly cpus: readonly number[];
  /** Jobs that ran past the next release. */
  readonly overruns: number;
  readonly inversions: number;
  /** Those that have ended, or that the end of the trace cut short. */
  readonly throttles: number;
  readonly longestThrottledNs: number;
  /** From its timer's planned expiry to its switch-in. */
  readonly timerLatency: Summary;
  /** From a timer's planned expiry to the end of the job that it began, or to now. */
  readonly longestFromTimerNs: number | null;
  /** Of the worst timer latency: how late the timer expired, and the actor that had the CPU all that time. */
  readonly lateTimer: { readonly lateNs: number; readonly running: number } | null;
  /** Its worst had not ended when the trace did. */
  readonly isWaitLowerBound: boolean;
  readonly isResponseLowerBound: boolean;
}

export interface TraceSnapshot {
  /** The trace's own clock reads this many seconds more than the times here. */
  readonly clockBaseS: number;
  readonly counts: { readonly switches: number; readonly wakeups: number; readonly irqs: number };
  /** `events` adds up the gaps that say how many they lack. Null if none does. */
  readonly lost: { readonly gaps: number; readonly events: number | null };
  /** By number. */
  readonly cpus: readonly TracedCpu[];
  readonly handlers: readonly HandlerSnapshot[];
  /** The worst for each task and holder, worst first. */
  readonly inversions: readonly InversionSnapshot[];
}

/** A task was blocked, and for `ns` of that time its holder waited behind less urgent threads. */
export interface InversionSnapshot {
  /** An actor's id. The other two are names with pids. */
  readonly task: number;
  readonly holder: string;
  /** The one that had the largest part. */
  readonly preempter: string;
  readonly fromNs: number;
  readonly blockedNs: number;
  readonly ns: number;
}

export interface TracedCpu {
  readonly running: Actor | null;
  /** The share of the time so far for which the trace says who had this CPU. `load` shares that time out. */
  readonly knownShare: number;
  readonly load: Readonly<Record<'realTime' | 'other' | 'interrupts' | 'idle', number>> | null;
}

export interface HandlerSnapshot {
  readonly name: string;
  /** Null for a softirq, an IPI or a CPU's own timer. */
  readonly irq: number | null;
  readonly entries: number;
  /** From entry to exit. */
  readonly runs: Summary;
}
