import type { Alarm } from '../clock.js';
import { EventKind, SleepReason } from '../events.js';
import type { Board } from '../hardware/board.js';
import { RELEASE_DELAY } from '../meter-names.js';
import type { Random } from '../random.js';
import type { DelayBucket } from '../scenario.js';

/** All that can keep a task asleep after its job is due. */
export interface Lateness {
  readonly maxJitterTicks: number;
  /** A histogram of wakeup latencies from a real board. */
  readonly measured: readonly DelayBucket[] | undefined;
  /** The kernel looks at its timers only at its periodic tick. */
  readonly waitsForTick: boolean;
}

function measuredDelays(board: Board, buckets: readonly DelayBucket[], task: string): () => number {
  const random = board.randomFor(`release delays of ${task}`);
  const record = board.gauges.meter(RELEASE_DELAY);
  const samples = buckets.reduce((sum, { count }) => sum + count, 0);
  return () => {
    let rank = random.between(1, samples);
    let index = 0;
    while ((rank -= buckets[index].count) > 0) index++;
    const ticks = board.ticks.elapsedBy(random.between(buckets[index].minNs, buckets[index].maxNs));
    record(board.ticks.toNs(ticks));
    return ticks;
  };
}

/** When a task that can wake late does wake, and the events that say why it sleeps until then. */
export class Wakeups {
  /** Drawn once for each job. */
  jitterTicks = 0;
  private readonly jitter: Random;
  private readonly drawMeasuredTicks: (() => number) | null;
  private releaseNs = Infinity;
  private jitterEndNs = 0;
  private timerDueNs = 0;
  private waitsForDisk = false;
  private reason: SleepReason | null = null;
  /** Rings when the reason changes. Like the plan of releases, it is no part of the kernel and costs no CPU time. */
  private readonly alarm: Alarm;

  constructor(
    private readonly board: Board,
    private readonly actor: number,
    task: string,
    private readonly lateness: Lateness,
  ) {
    this.jitter = board.randomFor(`jitter of ${task}`);
    this.drawMeasuredTicks = lateness.measured ? measuredDelays(board, lateness.measured, task) : null;
    this.alarm = board.clock.agenda.create(() => this.update());
    this.drawJitter();
  }

  get isMeasured(): boolean {
    return this.drawMeasuredTicks !== null;
  }

  drawJitter(): void {
    this.jitterTicks = this.jitter.between(0, this.lateness.maxJitterTicks);
  }

  /** The task sleeps until a job that is due at this tick. Returns the tick for which to set its timer. */
  sleepUntil(releaseTicks: number): number {
    const { ticks, clock } = this.board;
    const dueTicks = releaseTicks + this.jitterTicks + (this.drawMeasuredTicks?.() ?? 0);
    this.wake();
    this.releaseNs = ticks.toNs(releaseTicks);
    this.jitterEndNs = ticks.toNs(releaseTicks + this.jitterTicks);
    this.timerDueNs = ticks.toNs(dueTicks);
    this.alarm.set(Math.max(this.releaseNs, clock.nowNs));
    return dueTicks;
  }

  wake(): void {
    this.releaseNs = Infinity;
    this.update();
  }

  waitForDisk(waits: boolean): void {
    this.waitsForDisk = waits;
    this.update();
  }

  private update(): void {
    const { clock, events } = this.board;
    const { nowNs } = clock;
    if (nowNs < this.releaseNs) this.alarm.set(this.releaseNs);
    else if (nowNs < this.jitterEndNs) this.alarm.set(this.jitterEndNs);
    else if (nowNs < this.timerDueNs) this.alarm.set(this.timerDueNs);

    const reason = this.reasonAt(nowNs);
    if (reason === this.reason) return;
    if (this.reason !== null) events.emit(EventKind.SleepEnd, this.actor, 0);
    if (reason !== null) events.emit(EventKind.Sleep, this.actor, reason);
    this.reason = reason;
  }

  private reasonAt(nowNs: number): SleepReason | null {
    if (this.waitsForDisk) return SleepReason.Disk;
    if (nowNs < this.releaseNs) return null;
    if (nowNs < this.jitterEndNs) return SleepReason.Jitter;
    if (nowNs < this.timerDueNs) return SleepReason.MeasuredLatency;
    return this.lateness.waitsForTick ? SleepReason.Tick : null;
  }
}
