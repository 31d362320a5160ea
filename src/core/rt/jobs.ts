import { type Alarm, TIME_ZERO } from '../clock.js';
import { EventKind, NO_DEADLINE } from '../events.js';
import type { Board } from '../hardware/board.js';

/** An interrupt-driven task remembers this many waiting jobs. Further ones are skipped, so memory stays bounded. */
export const MAX_TRIGGERED_JOBS = 4096;

/**
 * One task's jobs, against the plan. Releases and deadlines pass at their true moments and cost no CPU time, however
 * late the kernel notices them: jitter and misses are measured from here.
 */
export class Jobs {
  /** Released and not finished. */
  pending = 0;
  /** Whether the oldest job has run its first instruction. */
  isStarted = false;
  /** The planned release of the oldest job. */
  releaseNs = TIME_ZERO;
  relativeDeadlineNs = Infinity;
  firstMissNs = Infinity;
  /** How many jobs have started. */
  started = 0;
  /** 0 unless the task is periodic. */
  periodTicks = 0;
  nextReleaseTicks = TIME_ZERO;
  private nextReleaseNs = Infinity;
  /** How many of the pending jobs, from the oldest on, are past their deadlines. */
  private late = 0;
  // A ring of the waiting jobs' releases. A periodic task needs none: its backlog is counted back from the next release.
  private readonly triggeredAtNs: number[] = [];
  private firstTriggered = 0;
  private readonly alarm: Alarm;

  constructor(
    private readonly board: Board,
    private readonly actor: number,
    private readonly skipsWhenBusy: boolean,
  ) {
    this.alarm = board.clock.agenda.create(() => this.catchUp());
  }

  /** Of the oldest job. */
  get deadlineNs(): number {
    return this.releaseNs + this.relativeDeadlineNs;
  }

  plan(startTicks: number, periodTicks: number): void {
    this.withdrawBacklog();
    this.periodTicks = periodTicks;
    this.planRelease(startTicks);
    this.watch();
  }

  /** Releases one job of a task that is not periodic. */
  trigger(atNs: number): void {
    if (this.pending > 0 && this.pending <= MAX_TRIGGERED_JOBS) {
      this.triggeredAtNs[(this.firstTriggered + this.pending - 1) % MAX_TRIGGERED_JOBS] = atNs;
    }
    this.release(atNs, this.pending > MAX_TRIGGERED_JOBS);
    this.watch();
  }

  /** Stops the releases. Only the oldest job stays. */
  pause(): void {
    this.withdrawBacklog();
    this.nextReleaseNs = Infinity;
  }

  /** Takes the plan up again, at its first release that has not passed. */
  unpause(): void {
    if (this.periodTicks === 0) return;
    const behindTicks = Math.max(0, this.board.ticks.notBefore(this.board.clock.nowNs) - this.nextReleaseTicks);
    this.planRelease(this.nextReleaseTicks + Math.ceil(behindTicks / this.periodTicks) * this.periodTicks);
    this.watch();
  }

  start(): void {
    this.isStarted = true;
    this.started++;
    this.board.events.emit(EventKind.Start, this.actor, this.board.clock.nowNs - this.releaseNs);
  }

  end(how: EventKind.Complete | EventKind.Abort): void {
    this.board.events.emit(how, this.actor, this.board.clock.nowNs - this.releaseNs);
    if (this.pending > 1) this.promoteNextJob();
    this.pending--;
    this.isStarted = false;
    if (this.late > 0) this.late--;
  }

  private promoteNextJob(): void {
    this.releaseNs = this.releaseOf(1);
    this.firstTriggered = (this.firstTriggered + 1) % MAX_TRIGGERED_JOBS;
  }

  private catchUp(): void {
    if (this.late < this.pending) this.noteMisses();
    if (this.nextReleaseNs <= this.board.clock.nowNs) {
      this.release(this.nextReleaseNs, false);
      this.planRelease(this.nextReleaseTicks + this.periodTicks);
    }
    this.watch();
  }

  private noteMisses(): void {
    const { clock, events } = this.board;
    while (this.late < this.pending && this.releaseOf(this.late) + this.relativeDeadlineNs <= clock.nowNs) {
      this.firstMissNs = Math.min(this.firstMissNs, this.board.clock.nowNs);
      events.emit(EventKind.Miss, this.actor, clock.nowNs - this.releaseOf(this.late++));
    }
  }

  private release(atNs: number, isFull: boolean): void {
    if (isFull || (this.skipsWhenBusy && this.pending > 0)) return this.skip();
    if (this.pending++ === 0) this.releaseNs = atNs;
    const deadlineNs = atNs + this.relativeDeadlineNs;
    // As one call with a choice of values, V8 would box the deadline.
    if (deadlineNs < Infinity) this.board.events.emit(EventKind.Release, this.actor, deadlineNs);
    else this.board.events.emit(EventKind.Release, this.actor, NO_DEADLINE);
  }

  private skip(): void {
    this.firstMissNs = Math.min(this.firstMissNs, this.board.clock.nowNs);
    this.board.events.emit(EventKind.Skip, this.actor, 0);
  }

  private planRelease(ticks: number): void {
    this.nextReleaseTicks = ticks;
    this.nextReleaseNs = this.board.ticks.toNs(ticks);
  }

  /** The alarm is left as it is when a job ends in time: ringing for nothing is cheaper than moving it. */
  private watch(): void {
    let dueNs = this.nextReleaseNs;
    if (this.late < this.pending) dueNs = Math.min(dueNs, this.releaseOf(this.late) + this.relativeDeadlineNs);
    this.alarm.set(dueNs);
  }

  /** The planned release of a pending job; 0 is the oldest. */
  private releaseOf(job: number): number {
    return job === 0 ? this.releaseNs : this.queuedReleaseOf(job);
  }

  private queuedReleaseOf(job: number): number {
    if (this.periodTicks === 0) return this.triggeredAtNs[(this.firstTriggered + job - 1) % MAX_TRIGGERED_JOBS];
    return this.board.ticks.toNs(this.nextReleaseTicks - (this.pending - job) * this.periodTicks);
  }

  private withdrawBacklog(): void {
    if (this.pending <= 1) return;
    this.board.events.emit(EventKind.Withdraw, this.actor, this.pending - 1);
    this.pending = 1;
    this.late = Math.min(this.late, 1);
  }
}
