/** Works out threads' jobs as the held events are passed on, when it is known how each pause ended. */
import { Clock } from '../../core/clock.js';
import { BATCH_EVENTS, EventQueue } from '../../core/event-queue.js';
import {
  EventKind,
  type EventSink,
  Field,
  NO_ACTOR,
  NO_DEADLINE,
  SleepReason,
  ThrottleReason,
} from '../../core/events.js';
import type { Note } from '../../core/notes.js';
import { isRealTime } from '../../monitor/trace/threads.js';
import { traceClock } from '../../monitor/trace/clock.js';
import type { Caveats, Flaw } from './caveats.js';
import type { TraceClock } from './clock.js';
import { Inversions } from './inversions.js';
import { Hindrance, Job, Shown, USUAL_WORK } from './job.js';
import { NO_CPU } from './kernel-events.js';
import type { Period } from './periods.js';
import type { Queue } from './queue.js';
import { isInPhase, isOverdueRelease, isStrayRelease, mayHaveBeenBlocked, meaningOf, SleepMeaning } from './sleeps.js';
import { MIN_THROTTLED_NS, Moment, NEVER, type Pause, PauseKind, WokenBy, type Thread } from './thread.js';

const HINDRANCE_ENDS = {
  [Hindrance.Asleep]: EventKind.SleepEnd,
  [Hindrance.Blocked]: EventKind.Unblock,
  [Hindrance.Throttled]: EventKind.ThrottleEnd,
} as const;

/** Every trace cuts some jobs. With none of its thread's to compare it with, a shorter piece says nothing. */
const MIN_CUT_JOB_NS = 1e6;

export class Jobs {
  /** No more is to be learnt of the events that are still held. */
  hasTraceEnded = false;
  /** The time of the event being passed on. The reader's clock is ahead of it, by the events that are still held. */
  private readonly clock = new Clock();
  private readonly out: EventQueue;
  private readonly inversions: Inversions;
  /** By actor, with holes for the handlers. */
  private readonly jobs: (Job | undefined)[] = [];
  private actorCount = 0;
  /** By the holder's id. */
  private readonly awaitingHolder = new Map<number, Job>();

  constructor(
    private readonly readerClock: TraceClock,
    private readonly caveats: Caveats,
    sink: EventSink,
  ) {
    this.out = new EventQueue(this.clock, sink);
    this.inversions = new Inversions(this.out);
  }

  take(fields: Float64Array, notes: Queue<Note>, pauses: Queue<Pause>): void {
    const { clock, out } = this;
    for (let at = 0; at < fields.length; at += Field.Count) {
      const kind = fields[at + Field.Kind] | 0;
      clock.nowNs = fields[at + Field.TimeNs];
      if (kind < 0) this.takeMoment(kind, pauses.take(), fields[at + Field.Value]);
      else if (kind === EventKind.Note) this.takeNote(notes.take());
      else out.emit(kind, fields[at + Field.Subject] | 0, fields[at + Field.Value]);
      if (out.holds(BATCH_EVENTS)) out.deliverBefore(Infinity);
    }
    out.deliverBefore(Infinity);
  }

  /** A job that has not ended is at least as long as it has been, which matters if it is its thread's longest. */
  finish(hasWakeups: boolean): void {
    const nowNs = (this.clock.nowNs = this.readerClock.nowNs);
    this.inversions.advance(nowNs);
    for (const job of this.jobs) {
      if (job === undefined || !job.thread.isChosen) continue;
      const elapsedNs = nowNs - job.releasedNs;
      if (job.hindrance === Hindrance.Blocked && job.holder === null) {
        this.flag('never-woken', job, (job.pause as Pause).fromNs);
      } else if (job.shown === Shown.Whole && elapsedNs > job.longestResponseNs) {
        this.free(job);
        this.out.emit(EventKind.Unfinished, job.thread.id, 0);
        this.countOverrun(job);
        this.complete(job);
      } else if (job.shown === Shown.End) {
        this.noteUnmeasured(job, elapsedNs, 'job-cut');
      }
      this.free(job);
      if (hasWakeups && job.longestUnmeasuredNs > (job.longestResponseNs || MIN_CUT_JOB_NS)) {
        this.flag(job.unmeasuredFlaw, job, job.unmeasuredAtNs);
      }
      const hasUsualReleaser = job.interruptLead > 0 || job.periods.period !== null;
      if (hasUsualReleaser && job.longestIfBlockedNs > job.longestResponseNs) {
        this.flag('maybe-blocked', job, job.maybeBlockedAtNs);
      }
      if (this.out.holds(BATCH_EVENTS)) this.out.deliverBefore(Infinity);
    }
    this.out.deliverBefore(Infinity);
  }

  private jobOf(thread: Thread): Job {
    while (this.jobs.length <= thread.id) this.jobs.push(undefined);
    return (this.jobs[thread.id] ??= new Job(thread));
  }

  /** A holder that the trace names only after the blocking began is put in as soon as it is announced. */
  private takeNote(note: Note): void {
    this.out.note(note);
    if (note.type !== 'actor' || note.actor.id < this.actorCount) return;
    const { id } = note.actor;
    const job = this.awaitingHolder.get(id);
    this.actorCount++;
    this.awaitingHolder.delete(id);
    if (job?.holder?.thread.id !== id) return;
    this.out.emit(EventKind.Unblock, job.thread.id, 0);
    this.out.emit(EventKind.BlockBehind, job.thread.id, id);
  }

  private takeMoment(moment: Moment, pause: Pause, value: number): void {
    const job = this.jobOf(pause.thread);
    this.inversions.advance(this.clock.nowNs);
    switch (moment) {
      case Moment.Left:
        return this.leave(job, pause, value | 0);
      case Moment.Woken:
        return value === pause.wokenAtEvent && !pause.isWakeupDoubtful ? this.wake(job, pause) : undefined;
      case Moment.Migrated:
        return this.queue(job, value | 0);
      case Moment.Resumed:
        return this.resume(job, pause, value | 0);
      case Moment.PassedOver:
        return this.throttle(job, pause);
      case Moment.Unthrottled:
        return job.hindrance === Hindrance.Throttled ? this.free(job) : undefined;
      case Moment.Lost:
        return this.lose(job);
    }
  }

  private leave(job: Job, pause: Pause, cpu: number): void {
    this.inversions.switchOut(job);
    job.pause = pause;
    const { kind, boosted } = pause;
    // A periodic thread that gives up its real-time priority is shutting down.
    if (job.isScheduled && job.isRealTime && !isRealTime(pause.priority) && job.shown > Shown.End)
      job.shown = Shown.NoJob;
    if (kind === PauseKind.Exited) return this.exit(job, pause);
    // A thread that waits for a kernel lock under PREEMPT_RT may leave as if ready, but it is then woken.
    const isLocked = boosted !== null && (pause.isSleep || pause.wokenNs !== NEVER);
    const goesOn = isLocked || kind === PauseKind.Preempted || kind === PauseKind.OutOfRuntime;
    if (goesOn && job.shown === Shown.Nothing) this.release(job, pause, Shown.End);
    this.queue(job, cpu);
    if (isLocked) this.block(job, pause, boosted);
    else if (kind === PauseKind.OutOfRuntime) this.hinder(job, Hindrance.Throttled, ThrottleReason.DeadlineRuntime);
    else if (kind === PauseKind.Yielded) this.yield(job, pause);
    else if (kind !== PauseKind.Preempted) this.sleep(job, pause);
    else if (pause.passedOverNs === pause.fromNs && pause.wokenBy === WokenBy.Thread)
      this.block(job, pause, pause.waker);
  }

  private yield(job: Job, pause: Pause): void {
    if (job.thread.isChosen) this.flag('yield-guessed', job);
    this.end(job, pause);
  }

  private sleep(job: Job, pause: Pause): void {
    job.periods.examine(pause);
    pause.isOnSchedule ||= isStrayRelease(job, pause);
    switch (meaningOf(pause, job)) {
      case SleepMeaning.JobEnds:
        return this.end(job, pause);
      case SleepMeaning.Blocked:
        return this.block(job, pause, pause.waker);
      case SleepMeaning.ProbablyBlocked:
        if (job.thread.isChosen) this.flag('waker-guessed', job);
        return this.block(job, pause, pause.waker);
      case SleepMeaning.SelfSuspended: {
        const reason = pause.kind === PauseKind.Uninterruptible ? SleepReason.Disk : SleepReason.Unknown;
        return this.hinder(job, Hindrance.Asleep, reason);
      }
      case SleepMeaning.OutOfSight:
        return this.sleepOutOfSight(job, pause);
    }
  }

  /** A real-time thread that has slept through two releases was not waiting for its timer. */
  private sleepOutOfSight(job: Job, pause: Pause): void {
    const { periodNs } = job.periods.period as Period;
    const isOverdue = this.readerClock.nowNs > pause.fromNs + 2 * periodNs;
    const isSuspect = isOverdue && job.shown === Shown.Whole && isRealTime(pause.priority);
    if (isSuspect && !this.hasTraceEnded) return this.block(job, pause, null);
    if (isSuspect && job.thread.isChosen) this.flag('never-woken', job);
    this.end(job, pause);
    job.presumedEndNs = pause.fromNs;
  }

  private wake(job: Job, pause: Pause): void {
    const wasBlockedBlindly = job.hindrance === Hindrance.Blocked && job.holder === null;
    const isPastLock = job.hindrance === Hindrance.Blocked;
    if (wasBlockedBlindly && pause.wokenBy !== WokenBy.Thread) this.abort(job);
    if (job.shown === Shown.End && pause.kind === PauseKind.Preempted && !isPastLock) this.abort(job);
    if (job.completedNs === pause.fromNs && job.shown === Shown.Nothing) this.reviewEnd(job, pause);
    job.pause = pause;
    if (pause.kind !== PauseKind.Preempted || isPastLock) this.free(job);
    if (job.shown === Shown.Nothing) this.begin(job, pause, Shown.Whole);
    if (pause.wokenCpu !== NO_CPU) this.queue(job, pause.wokenCpu);
  }

  /** Now that the sleep which was taken to end a job is over: it may have been blocking after all. */
  private reviewEnd(job: Job, sleep: Pause): void {
    job.periods.examine(sleep);
    const ifBlockedNs = this.clock.nowNs - job.releasedNs;
    if (job.thread.isKernel || !mayHaveBeenBlocked(sleep, job)) return;
    if (job.presumedEndNs === sleep.fromNs) {
      this.flag('blocking-too-long', job, sleep.fromNs);
    } else if (this.isWatched(job) && ifBlockedNs > job.longestIfBlockedNs) {
      job.longestIfBlockedNs = ifBlockedNs;
      job.maybeBlockedAtNs = sleep.fromNs;
    }
  }

  private resume(job: Job, pause: Pause, cpu: number): void {
    if (job.hindrance === Hindrance.Blocked && job.holder === null) this.abort(job);
    this.free(job);
    if (job.shown === Shown.Nothing && pause.kind === PauseKind.Yielded) {
      if (job.thread.isChosen) this.flag('release-unknown', job);
      this.begin(job, pause, Shown.Whole);
    } else if (job.shown === Shown.Nothing) {
      if (pause.isSleep) this.begin(job, pause, Shown.Execution);
      else this.release(job, pause, Shown.End);
    }
    job.pause = null;
    this.queue(job, cpu);
    this.inversions.switchIn(job, pause.resumedPriority);
  }

  /** If its end is out of sight, the thread has been passed over for long enough to be sure. */
  private throttle(job: Job, pause: Pause): void {
    const isOutOfSight = pause.resumedNs === NEVER && !pause.isLost && pause.wokenNs <= pause.passedOverNs;
    const isLong = this.readerClock.nowNs - pause.passedOverNs >= MIN_THROTTLED_NS;
    const isOnThatCpu = pause.kind === PauseKind.Preempted || !(pause.isCpuTentative || this.hasTraceEnded);
    const isCertain = pause.isThrottled || (isOutOfSight && isLong && isOnThatCpu);
    if (job.isReady && isCertain) this.hinder(job, Hindrance.Throttled, ThrottleReason.RtRuntime);
  }

  private lose(job: Job): void {
    this.inversions.switchOut(job);
    this.abort(job);
    job.pause = null;
    job.plannedNs = NEVER;
  }

  /** The last job runs on into the thread's clean-up. It counts only if it did the usual work, and was held up longest. */
  private exit(job: Job, pause: Pause): void {
    const executionNs = pause.cpuNs - job.cpuAtReleaseNs;
    const heldUpNs = this.clock.nowNs - job.releasedNs - executionNs;
    const isUsual = executionNs <= job.longestExecutionNs * (1 + USUAL_WORK);
    const isOnlyJob = job.longestExecutionNs === 0;
    if (job.shown === Shown.Whole && (isOnlyJob || (isUsual && heldUpNs > job.longestHeldUpNs))) this.complete(job);
    else if (job.shown === Shown.Whole && isRealTime(pause.priority)) this.noteUnmeasured(job, heldUpNs, 'job-cut');
    this.abort(job);
    job.pause = null;
  }

  private begin(job: Job, pause: Pause, shown: Shown): void {
    const { periods, thread } = job;
    periods.examine(pause);
    const { period } = periods;
    const isOverdue = isOverdueRelease(job, pause);
    const plannedNs = isOverdue && period !== null ? job.plannedNs + period.periodNs : pause.releaseNs;
    const isOnSchedule = pause.isOnSchedule || (job.isNew && period !== null && isInPhase(pause, period));
    const wasScheduled = job.isScheduled;
    const isFork = pause.wokenBy === WokenBy.Fork;
    const awaitsFirstRelease = period !== null || periods.releaseAfter(pause) !== NEVER;
    job.isNew = isFork || (job.isNew && !isOnSchedule && awaitsFirstRelease);
    this.release(job, pause, job.isNew || this.readerClock.counts ? Shown.NoJob : shown);
    job.isScheduled = isOnSchedule || isOverdue;
    job.isBehind = job.isScheduled && plannedNs < pause.fromNs && pause.kind !== PauseKind.Unknown;
    // One job off the schedule leaves the last release in place, so that catching up after it is seen.
    if (job.isScheduled) job.plannedNs = plannedNs;
    else if (!wasScheduled) job.plannedNs = NEVER;
    job.isRealTime = isRealTime(pause.priority);
    job.releaser = pause.wokenBy === WokenBy.Thread ? pause.waker : null;
    job.interruptLead += pause.wokenBy === WokenBy.Interrupt ? 1 : -1;
    const finding = !job.isNew && thread.isChosen ? periods.update() : null;
    if (finding) this.out.note({ type: 'finding', task: thread.id, finding });
  }

  private release(job: Job, pause: Pause, shown: Shown): void {
    this.out.emit(EventKind.Release, job.thread.id, NO_DEADLINE);
    job.shown = shown;
    job.releasedNs = this.clock.nowNs;
    job.cpuAtReleaseNs = pause.cpuNs;
    job.isScheduled = false;
  }

  private end(job: Job, pause: Pause): void {
    const { thread, shown } = job;
    const { nowNs } = this.clock;
    if (shown === Shown.End) this.noteUnmeasured(job, nowNs - job.releasedNs, 'job-cut');
    if (shown < Shown.Execution) return this.abort(job);
    const executionNs = Math.max(0, pause.cpuNs - job.cpuAtReleaseNs);
    job.shortestExecutionNs = Math.min(job.shortestExecutionNs, executionNs);
    job.longestExecutionNs = Math.max(job.longestExecutionNs, executionNs);
    job.longestHeldUpNs = Math.max(job.longestHeldUpNs, nowNs - job.releasedNs - executionNs);
    if (!thread.isChosen) return this.abort(job);
    if (job.isBehind) this.noteUnmeasured(job, nowNs - job.plannedNs, 'falls-behind');
    this.countOverrun(job);
    if (shown === Shown.Whole) this.complete(job);
    else this.abort(job);
    this.out.emit(EventKind.Executed, thread.id, executionNs);
  }

  private countOverrun({ periods: { period }, isScheduled, plannedNs, thread }: Job): void {
    if (period === null || !isScheduled || thread.isKernel) return;
    const releases = Math.floor((this.clock.nowNs - plannedNs) / period.periodNs);
    if (releases > 0) this.out.emit(EventKind.Overrun, thread.id, releases);
  }

  private complete(job: Job): void {
    if (!job.thread.isChosen) return this.abort(job);
    const responseNs = this.clock.nowNs - job.releasedNs;
    if (responseNs > job.longestResponseNs) job.longestResponseNs = responseNs;
    this.out.emit(EventKind.Complete, job.thread.id, responseNs);
    job.completedNs = this.clock.nowNs;
    job.shown = Shown.Nothing;
  }

  private abort(job: Job): void {
    if (job.shown === Shown.Nothing) return;
    this.free(job);
    this.out.emit(EventKind.Abort, job.thread.id, this.clock.nowNs - job.releasedNs);
    job.shown = Shown.Nothing;
  }

  private queue(job: Job, cpu: number): void {
    if (cpu !== job.cpu) this.out.emit(EventKind.Queue, job.thread.id, cpu);
    job.cpu = cpu;
  }

  private block(job: Job, { priority }: Pause, holder: Thread | null): void {
    if (job.shown === Shown.NoJob) return this.hinder(job, Hindrance.Asleep, SleepReason.Unknown);
    const isAnnounced = holder !== null && holder.id < this.actorCount;
    this.hinder(job, Hindrance.Blocked, isAnnounced ? holder.id : NO_ACTOR);
    if (holder !== null && !isAnnounced) this.awaitingHolder.set(holder.id, job);
    job.holder = holder && this.jobOf(holder);
    if (job.thread.isChosen && isRealTime(priority)) this.inversions.block(job, priority, this.clock.nowNs);
  }

  /** `value` is the reason, or the holder. */
  private hinder(job: Job, hindrance: Exclude<Hindrance, Hindrance.None>, value: number): void {
    this.free(job);
    job.hindrance = hindrance;
    const kind = hindrance === Hindrance.Asleep ? EventKind.Sleep : EventKind.Throttle;
    this.out.emit(hindrance === Hindrance.Blocked ? EventKind.BlockBehind : kind, job.thread.id, value);
  }

  private free(job: Job): void {
    if (job.hindrance === Hindrance.None) return;
    if (job.hindrance === Hindrance.Blocked) this.inversions.unblock(job, this.clock.nowNs);
    this.out.emit(HINDRANCE_ENDS[job.hindrance], job.thread.id, 0);
    job.hindrance = Hindrance.None;
    job.holder = null;
  }

  /** Doubts about other threads' jobs would be too many to help. */
  private isWatched({ thread }: Job): boolean {
    return thread.isChosen && !thread.isKernel && isRealTime(thread.priority);
  }

  private noteUnmeasured(job: Job, ns: number, flaw: Job['unmeasuredFlaw']): void {
    const matters = this.isWatched(job) || (flaw === 'falls-behind' && !job.thread.isKernel);
    if (ns <= job.longestUnmeasuredNs || !matters) return;
    job.longestUnmeasuredNs = ns;
    job.unmeasuredAtNs = this.clock.nowNs;
    job.unmeasuredFlaw = flaw;
  }

  private flag(flaw: Flaw, { thread }: Job, atNs = this.clock.nowNs): void {
    this.caveats.note(flaw, thread, () => `at ${traceClock(atNs, this.readerClock.baseS)}`);
  }
}
