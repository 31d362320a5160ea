import { type Alarm, TIME_ZERO } from '../clock.js';
import { EventKind } from '../events.js';
import type { Board } from '../hardware/board.js';
import { Thread } from '../hardware/thread.js';
import type { Kernel, KernelTask } from '../kernel.js';
import type { Lock, Locks } from '../locks/locks.js';
import type { TaskTraits } from '../notes.js';
import type { ServedTask, Server } from '../servers/server.js';
import type { RT_TASK } from './api.js';
import { Jobs } from './jobs.js';
import { PendingWork } from './pending-work.js';
import { type Lateness, Wakeups } from './wakeups.js';

export interface TaskCode {
  /** Runs up to the next yield. */
  next(): void;
}

export interface TaskSetup {
  readonly handle: RT_TASK;
  readonly name: string;
  readonly index: number;
  readonly priority: number;
  readonly preemptible: boolean;
  readonly server: Server | null;
  readonly lateness: Lateness;
  /** Called again after each aborted job. */
  readonly startCode: (task: Task) => TaskCode;
}

/** How the task's job ends, once all that it has spent is paid for. */
export enum Ending {
  None,
  Wait,
  Suspend,
  Exit,
}

const finiteOrNull = (ns: number): number | null => (ns < Infinity ? ns : null);

/** A real-time task (section 3.2): its code, and when it wants the CPU. Either kernel can run it. */
export class Task implements KernelTask, ServedTask {
  readonly handle: RT_TASK;
  readonly name: string;
  readonly index: number;
  readonly priority: number;
  readonly jitterNs: number;
  readonly wcetNs: number;
  readonly isPoll = false;
  readonly isPreemptible: boolean;
  readonly thread: Thread;
  readonly jobs: Jobs;
  readonly work: PendingWork;
  readonly held: Lock[] = [];
  waitsFor: Lock | null = null;
  usesFp = false;
  /** With the scheduler. A blocked task is too, for as long as a holder can run in its place. */
  isReady = false;
  /** It has a job, has been woken for it, and is not suspended. */
  isAwake = false;
  isSuspended = false;
  isDeleted = false;
  /** It is awake, and its server, if it has one, is running this job and has a budget. */
  isEligible = false;
  ending = Ending.None;
  private ownPeriodNs: number;
  private heldOffBy: KernelTask | null = null;
  private ranAtJobStartNs = TIME_ZERO;
  private code: TaskCode;
  private readonly server: Server | null;
  private readonly abortsWhenLate: boolean;
  /** Null if the task always wakes on time. */
  private readonly wakeups: Wakeups | null;
  /** Rings for the next job while the task sleeps, and for the deadline while a job that may be aborted is in hand. */
  private readonly timer: Alarm;

  constructor(
    private readonly board: Board,
    private readonly kernel: Kernel,
    private readonly locks: Locks,
    private readonly setup: TaskSetup,
  ) {
    const { handle, name, lateness, server } = setup;
    this.handle = handle;
    this.name = name;
    this.index = setup.index;
    this.priority = setup.priority;
    this.isPreemptible = setup.preemptible;
    this.server = server;
    this.abortsWhenLate = handle.late === 'abort';
    this.jitterNs = board.ticks.toNs(lateness.maxJitterTicks);
    this.wcetNs = handle.wcetNs ?? Infinity;
    this.ownPeriodNs = handle.minGap === undefined ? Infinity : board.ticks.toNs(handle.minGap);
    this.code = setup.startCode(this);

    const budget = { minGapNs: finiteOrNull(this.ownPeriodNs), wcetNs: finiteOrNull(this.wcetNs), portAccesses: 0 };
    const relativeDeadlineNs = this.deadlineForPeriodNs();
    const actor = board.actors.add({ name, kind: 'task', budget, task: this.traits(0, relativeDeadlineNs) });
    this.thread = new Thread(actor, false, () => this.resume());
    this.jobs = new Jobs(board, actor, handle.late === 'skip');
    this.jobs.relativeDeadlineNs = relativeDeadlineNs;
    this.work = new PendingWork(this, locks, kernel);
    const mayWakeLate = lateness.maxJitterTicks > 0 || lateness.measured || lateness.waitsForTick;
    this.wakeups = mayWakeLate ? new Wakeups(board, actor, name, lateness) : null;
    this.timer = kernel.timers.create(() => this.onTimer());
  }

  // A scheduler ranks a served task by its server's times.
  get periodNs(): number {
    return this.server === null ? this.ownPeriodNs : this.server.periodNs;
  }

  get relativeDeadlineNs(): number {
    return this.server === null ? this.jobs.relativeDeadlineNs : this.server.periodNs;
  }

  get deadlineNs(): number {
    return this.server === null ? this.jobs.deadlineNs : this.server.deadlineNs;
  }

  get executedNs(): number {
    return this.jobs.isStarted ? this.thread.ranNs - this.ranAtJobStartNs : 0;
  }

  get arrivalNs(): number {
    return this.jobs.releaseNs + this.board.ticks.toNs(this.wakeups?.jitterTicks ?? 0);
  }

  get isPeriodic(): boolean {
    return this.jobs.periodTicks > 0;
  }

  get isMidJob(): boolean {
    return this.jobs.isStarted && this.isEligible && this.waitsFor === null;
  }

  get keepsCpu(): boolean {
    if (!this.isPreemptible) return this.isMidJob;
    return this.held.length > 0 && this.locks.protocol === 'non-preemptive' && this.isMidJob;
  }

  makePeriodic(startTicks: number, periodTicks: number): void {
    this.unsuspend();
    this.ownPeriodNs = this.board.ticks.toNs(periodTicks);
    this.jobs.relativeDeadlineNs = this.deadlineForPeriodNs();
    this.jobs.plan(startTicks, periodTicks);
    this.locks.resetCeilings();
    this.announce();
    this.takeNextJob();
  }

  /** Releases a job of a task that is not periodic, for something that happened at `atNs`. */
  trigger(atNs: number): void {
    if (this.isSuspended) return;
    const isBusy = this.jobs.pending > 0;
    this.jobs.trigger(atNs);
    if (isBusy) return;
    if (this.wakeups?.isMeasured) this.sleepUntil(this.wakeups, this.board.ticks.notBefore(atNs));
    else this.takeNextJob();
  }

  suspend(): void {
    if (this.isSuspended) return;
    this.isSuspended = true;
    this.jobs.pause();
    this.board.events.emit(EventKind.Suspend, this.thread.actor, 0);
    this.stop();
    this.work.lendMutexes();
  }

  /** Goes on with the job that was in hand, if any, and with the plan. */
  endSuspension(): void {
    if (!this.unsuspend()) return;
    this.jobs.unpause();
    this.takeNextJob();
  }

  useFp(usesFp: boolean): void {
    if (usesFp === this.usesFp) return;
    this.usesFp = usesFp;
    this.announce();
  }

  delete(): void {
    this.isDeleted = true;
    this.jobs.pause();
    this.stop();
    this.work.abandon();
    if (this.jobs.pending > 0) this.jobs.end(EventKind.Abort);
    this.locks.resetCeilings();
    this.announce();
  }

  admit(isAdmitted: boolean): void {
    this.isEligible = isAdmitted && this.isAwake;
    this.updateReadiness();
  }

  holdOff(by: KernelTask | null): void {
    if (by === this.heldOffBy) return;
    const { events } = this.board;
    if (this.heldOffBy !== null) events.emit(EventKind.Unblock, this.thread.actor, 0);
    if (by !== null) events.emit(EventKind.HoldOff, this.thread.actor, by.thread.actor);
    this.heldOffBy = by;
  }

  waitForDisk(waits: boolean): void {
    this.wakeups?.waitForDisk(waits);
  }

  updateReadiness(): void {
    if (this.isEligible && (this.waitsFor === null || this.locks.runnerFor(this) !== null)) this.becomeReady();
    else this.ceaseToBeReady();
  }

  private becomeReady(): void {
    if (this.isReady) return;
    this.isReady = true;
    this.kernel.wake(this);
    if (this.held.length > 0 || this.heldOffBy !== null) this.passOnReadiness();
  }

  private ceaseToBeReady(): void {
    if (!this.isReady) return;
    this.isReady = false;
    this.kernel.block(this);
    if (this.held.length > 0 || this.heldOffBy !== null) this.passOnReadiness();
  }

  private passOnReadiness(): void {
    this.holdOff(null);
    for (const { waiters } of this.held) for (const waiter of waiters) waiter.updateReadiness();
  }

  private resume(): void {
    const { work, jobs, thread } = this;
    if (!jobs.isStarted) {
      jobs.start();
      this.ranAtJobStartNs = thread.ranNs;
    }
    if (this.ending === Ending.None && work.isEmpty) this.code.next();
    if (this.isDeleted) return;
    const isPaid = (work.isEmpty || work.advance()) && thread.owedNs === 0;
    if (isPaid && this.ending === Ending.Wait) this.endJob(EventKind.Complete);
    else if (isPaid && this.ending !== Ending.None) this.completeAndStop();
    else this.server?.update(this);
  }

  /** The code has returned, or has suspended its own task. */
  private completeAndStop(): void {
    const exits = this.ending === Ending.Exit;
    if (exits) this.work.abandon();
    else this.work.lendMutexes();
    if (!exits && !this.isPeriodic) return this.endJob(EventKind.Complete);
    this.closeJob(EventKind.Complete);
    if (exits) this.delete();
    else this.suspend();
  }

  /** The usual case has a branch of its own, which V8 can inline without the rest of `takeNextJob`. */
  private onTimer(): void {
    if (this.isAwake) this.abortJob();
    else if (this.jobs.pending > 0 && this.wakeups === null && this.server === null) this.wakeForJob();
    else this.takeNextJob();
  }

  private abortJob(): void {
    this.fallAsleep();
    this.work.abandon();
    this.code = this.setup.startCode(this);
    this.endJob(EventKind.Abort);
  }

  private endJob(how: EventKind.Complete | EventKind.Abort): void {
    this.closeJob(how);
    this.takeNextJob();
  }

  private closeJob(how: EventKind.Complete | EventKind.Abort): void {
    this.ending = Ending.None;
    this.jobs.end(how);
    this.wakeups?.drawJitter();
  }

  private takeNextJob(): void {
    const { jobs, wakeups } = this;
    if (this.isAwake) this.fallAsleep();
    if (jobs.pending === 0) this.awaitRelease();
    else if (wakeups !== null && this.isInJitter(wakeups))
      this.sleepUntil(wakeups, this.board.ticks.notBefore(jobs.releaseNs));
    else this.wakeForJob();
    this.server?.update(this);
  }

  private awaitRelease(): void {
    if (!this.isPeriodic) this.timer.cancel();
    else if (this.wakeups === null) this.timer.set(this.jobs.nextReleaseTicks);
    else this.sleepUntil(this.wakeups, this.jobs.nextReleaseTicks);
  }

  private isInJitter({ jitterTicks }: Wakeups): boolean {
    if (jitterTicks === 0 || this.jobs.isStarted) return false;
    return this.board.ticks.notBefore(this.jobs.releaseNs) + jitterTicks > this.kernel.timers.nowTicks;
  }

  private sleepUntil(wakeups: Wakeups, releaseTicks: number): void {
    this.timer.set(wakeups.sleepUntil(releaseTicks));
  }

  private wakeForJob(): void {
    this.wakeups?.wake();
    this.isAwake = true;
    // A server has yet to say whether this job is the one to run.
    if (this.server === null) this.isEligible = true;
    this.updateReadiness();
    if (this.abortsWhenLate) this.timer.set(this.board.ticks.notBefore(this.jobs.deadlineNs));
    else this.timer.cancel();
  }

  private fallAsleep(): void {
    this.isAwake = this.isEligible = false;
    this.ceaseToBeReady();
  }

  private stop(): void {
    this.fallAsleep();
    this.wakeups?.wake();
    this.timer.cancel();
    this.server?.update(this);
  }

  private unsuspend(): boolean {
    if (!this.isSuspended) return false;
    this.isSuspended = false;
    this.board.events.emit(EventKind.Wake, this.thread.actor, 0);
    return true;
  }

  private deadlineForPeriodNs(): number {
    return this.handle.deadline === undefined ? this.ownPeriodNs : this.board.ticks.toNs(this.handle.deadline);
  }

  private announce(): void {
    const { periodTicks, relativeDeadlineNs } = this.jobs;
    this.board.actors.update(this.thread.actor, { task: this.traits(periodTicks, relativeDeadlineNs) });
  }

  private traits(periodTicks: number, relativeDeadlineNs: number): TaskTraits {
    const { late = 'queue' } = this.handle;
    return {
      priority: this.priority,
      periodNs: periodTicks > 0 ? this.ownPeriodNs : null,
      deadlineNs: finiteOrNull(relativeDeadlineNs),
      usesFp: this.usesFp,
      deleted: this.isDeleted,
      ...(late !== 'queue' && { late }),
    };
  }
}
