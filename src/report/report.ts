/** A run's JSON report, described in docs/reports.md. Users' scripts rely on every field, so none may change or go. */
import type { Remedy } from '../analysis/types.js';
import type { Caveat } from '../core/caveat.js';
import type { KernelName, LockProtocol, Scenario } from '../core/scenario.js';
import type { MissCause } from '../monitor/explanation.js';
import type { Monitor } from '../monitor/monitor.js';
import type { FifoSnapshot, TaskSnapshot } from '../monitor/snapshot.js';
import { type AccountReport, accountReports } from './accounts.js';
import type { FinishTimes } from './finish-times.js';
import { type LatencyReport, latencyReport, roundedShare, toUs } from './json.js';
import { runCaveats } from './run/caveats.js';
import { runRemedies } from './run/remedies.js';

/** Times are microseconds, with nanoseconds as decimals. What is not known is null. */
export interface Report {
  readonly scenario: string;
  readonly machine: string;
  readonly kernel: KernelName;
  readonly scheduler: string;
  /** The names of the mutexes and semaphores, and the protocol of them all. */
  readonly locks: readonly string[];
  readonly protocol: LockProtocol;
  readonly seed: number;
  /** 0, or later for an excerpt. */
  readonly startUs: number;
  readonly durationUs: number;
  /** Why the machine stopped early, if it did. */
  readonly panic: string | null;
  /** The first one. Each task waits for the lock in the same place, which the next task holds. */
  readonly deadlock: {
    readonly atUs: number;
    readonly tasks: readonly string[];
    readonly locks: readonly string[];
  } | null;
  readonly caveats: readonly Caveat[];
  /** After a miss or a deadlock: changes of which each alone makes the set schedulable, by the analysis. */
  readonly remedies: readonly Remedy[];
  readonly tasks: readonly TaskReport[];
  readonly latency: readonly MeterReport[];
  readonly fifos: readonly FifoReport[];
  readonly cpu: CpuReport;
  readonly counters: readonly { readonly name: string; readonly countsLosses: boolean; readonly count: number }[];
  /** The last 20 lines from `printk`. */
  readonly messages: readonly { readonly timeUs: number; readonly text: string }[];
  readonly warnings: readonly { readonly id: string; readonly text: string }[];
  /** Where the time went in the worst cases and the kept misses. */
  readonly accounts: readonly AccountReport[];
}

export interface TaskReport {
  readonly name: string;
  readonly periodUs: number | null;
  readonly deadlineUs: number | null;
  readonly released: number;
  readonly completed: number;
  readonly aborted: number;
  readonly misses: number;
  /** Every miss by its main cause, commonest first. */
  readonly missCauses: readonly { readonly cause: MissCause; readonly misses: number }[];
  /** At the end of the run, the oldest unfinished job had been released for at least this long. */
  readonly unfinishedUs: number | null;
  readonly avgResponseUs: number | null;
  readonly maxResponseUs: number | null;
  readonly maxJitterUs: number | null;
  /** The most time that one job spent waiting for a lock, or held off by a less urgent job. */
  readonly maxBlockedUs: number;
  readonly cpuShare: number | null;
  /** Only on request. */
  readonly finishUs?: readonly number[];
}

export interface MeterReport extends LatencyReport {
  /** The longest wait that was still under way at the end. It is in none of the other figures. */
  readonly waitingUs: number | null;
}

export interface FifoReport {
  readonly id: number;
  readonly sizeBytes: number;
  readonly fillBytes: number;
  readonly peakBytes: number;
  readonly bytesIn: number;
  readonly bytesOut: number;
  readonly refusedPuts: number;
  readonly bytesLost: number;
  readonly emptyGets: number;
}

/** Shares from 0 to 1. */
export interface CpuReport {
  readonly realTime: number | null;
  readonly linux: number | null;
  readonly overhead: number | null;
  readonly idle: number | null;
}

interface Extras {
  /** What the run booted from, for the remedies. */
  readonly scenario?: Scenario | null;
  readonly finishTimes?: FinishTimes;
  /** Those that the events do not tell, such as a recording's being cut short. */
  readonly caveats?: readonly Caveat[];
}

export function buildReport(
  monitor: Monitor,
  timeNs: number,
  { scenario, finishTimes, caveats = [] }: Extras = {},
): Report {
  const snapshot = monitor.snapshot(timeNs);
  const { boot, startNs, nowNs, deadlock } = snapshot;
  const { realTime, linux, overhead, idle } = snapshot.cpu.total;
  const share = (value: number): number | null => (nowNs > startNs ? roundedShare(value) : null);
  return {
    scenario: boot.scenario,
    machine: boot.machine.id,
    kernel: boot.kernel,
    scheduler: snapshot.scheduler,
    locks: snapshot.locks.map(({ name }) => name),
    protocol: snapshot.protocol,
    seed: boot.seed,
    startUs: startNs / 1000,
    durationUs: (nowNs - startNs) / 1000,
    panic: snapshot.panic,
    deadlock: deadlock && { atUs: deadlock.atNs / 1000, tasks: deadlock.tasks, locks: deadlock.locks },
    caveats: [...caveats, ...runCaveats(snapshot)],
    remedies: scenario ? runRemedies(scenario, snapshot) : [],
    tasks: snapshot.tasks.map((task) => ({
      ...taskReport(task),
      cpuShare: share(task.cpuShare),
      ...(finishTimes && { finishUs: finishTimes.finishUs(task.id) }),
    })),
    latency: snapshot.meters.map((meter) => ({ ...latencyReport(meter), waitingUs: toUs(meter.waitingNs) })),
    fifos: snapshot.fifos.map(fifoReport),
    cpu: { realTime: share(realTime), linux: share(linux), overhead: share(overhead), idle: share(idle) },
    counters: snapshot.counters.map(({ name, countsLosses, count }) => ({ name, countsLosses, count })),
    messages: snapshot.messages.map(({ timeNs, text }) => ({ timeUs: timeNs / 1000, text })),
    warnings: snapshot.warnings.map(({ id, text }) => ({ id, text })),
    accounts: accountReports(monitor),
  };
}

function taskReport(task: TaskSnapshot): Omit<TaskReport, 'cpuShare'> {
  return {
    name: task.name,
    periodUs: toUs(task.traits.periodNs),
    deadlineUs: toUs(task.traits.deadlineNs),
    released: task.released,
    completed: task.completed,
    aborted: task.aborted,
    misses: task.misses,
    missCauses: task.missCauses,
    unfinishedUs: toUs(task.unfinishedNs),
    avgResponseUs: toUs(task.response.avgNs),
    maxResponseUs: toUs(task.response.maxNs),
    maxJitterUs: toUs(task.jitter.maxNs),
    maxBlockedUs: task.maxBlockedNs / 1000,
  };
}

function fifoReport(fifo: FifoSnapshot): FifoReport {
  const { id, sizeBytes, fillBytes, peakBytes, bytesIn, bytesOut, refusedPuts, bytesLost, emptyGets } = fifo;
  return { id, sizeBytes, fillBytes, peakBytes, bytesIn, bytesOut, refusedPuts, bytesLost, emptyGets };
}
