/**
 * What a sleep means for the job under way.
 *
 * A periodic thread's job runs from a release to the last sleep before the next. A sleep in between, which another
 * thread ends, is blocking. Any other thread has a job for each wakeup.
 */
import { isRealTime } from '../../monitor/trace/threads.js';
import { type Job, Shown, USUAL_WORK } from './job.js';
import { MAX_OVERDUE_SLEEP_NS, type Period } from './periods.js';
import { NEVER, type Pause, PauseKind, WokenBy } from './thread.js';

export enum SleepMeaning {
  JobEnds,
  Blocked,
  /** The wakeup is off the period, and so is taken to come from the thread that had the CPU. */
  ProbablyBlocked,
  /** The job goes on after a timer or a device. */
  SelfSuspended,
  /** A periodic thread's sleep, whose end has not been read yet. */
  OutOfSight,
}

/** Releases that stray further than this share of the period cannot be told from other wakeups. */
const PRECISE_SHARE = 0.05;
const STRAY_SHARE = 0.1;
const MAX_CLEAN_UP_SLEEPS = 16;

const hasWorked = (job: Job, sleep: Pause): boolean =>
  sleep.cpuNs - job.cpuAtReleaseNs >= job.shortestExecutionNs * (1 - USUAL_WORK);

/** A release that strays further than most is not in its thread's chain, but is the only wakeup near its time. */
export function isStrayRelease(job: Job, sleep: Pause): boolean {
  const { period } = job.periods;
  if (period === null || !job.isScheduled || sleep.wokenBy === WokenBy.Thread || !hasWorked(job, sleep)) return false;
  const [dueNs, nextNs] = [job.plannedNs + period.periodNs, job.periods.releaseAfter(sleep)];
  const isNear = Math.abs(sleep.releaseNs - dueNs) <= STRAY_SHARE * period.periodNs;
  return isNear && sleep.kind === PauseKind.Asleep && (nextNs === NEVER || nextNs > dueNs + period.periodNs / 2);
}

/** A thread that has done its work, and is woken only to exit, was signalled in the sleep after its last job. */
function isShutDown(job: Job, sleep: Pause): boolean {
  const { sleeps, sleepCount, hasExited } = job.thread;
  const laterSleeps = sleepCount - 1 - sleep.sleepIndex;
  if (!hasExited || !hasWorked(job, sleep) || laterSleeps > MAX_CLEAN_UP_SLEEPS) return false;
  const timed = sleeps
    .slice(sleeps.length - laterSleeps, sleeps.length)
    .filter(({ kind, wokenBy }) => kind === PauseKind.Asleep && wokenBy !== WokenBy.Thread);
  return timed.length <= 1 && job.periods.releaseAfter(sleep) === NEVER;
}

/** The next release has passed already, so the thread is woken at once. */
function isCatchingUp({ periods: { period }, plannedNs }: Job, sleep: Pause): boolean {
  if (period === null || plannedNs === NEVER) return false;
  return sleep.untilNs >= plannedNs + period.periodNs && sleep.untilNs - sleep.fromNs <= MAX_OVERDUE_SLEEP_NS;
}

/**
 * Whether a sleep ends in a release that has passed. After a job that was no release, as where the thread slept through
 * several in the middle of one, the wakeup must look like a timer's, and the releases must go on.
 */
export function isOverdueRelease(job: Job, sleep: Pause): boolean {
  if (sleep.isOnSchedule || !isCatchingUp(job, sleep)) return false;
  const isTimed = sleep.kind === PauseKind.Asleep && sleep.wokenBy !== WokenBy.Thread;
  return job.isScheduled || (isTimed && isRealTime(sleep.priority) && job.periods.releaseAfter(sleep) !== NEVER);
}

/** For a first release, which a long delay may have cut off from the chain of the others. */
export function isInPhase({ releaseNs, wokenBy }: Pause, { periodNs, releasedAtNs, toleranceNs }: Period): boolean {
  const distanceNs = releasedAtNs - releaseNs;
  const offsetNs = distanceNs - Math.round(distanceNs / periodNs) * periodNs;
  return wokenBy === WokenBy.Interrupt && Math.abs(offsetNs) <= toleranceNs;
}

/** It ends before the next release is due, and that release then comes on time. */
function endsEarly(
  { plannedNs, periods }: Job,
  sleep: Pause,
  { periodNs, toleranceNs }: Period,
  nextReleaseNs: number,
): boolean {
  const dueNs = plannedNs + periodNs;
  if (toleranceNs > PRECISE_SHARE * periodNs || periods.isNearShorterPeriod(sleep)) return false;
  return sleep.releaseNs < dueNs - toleranceNs && nextReleaseNs <= dueNs + toleranceNs;
}

/**
 * Whether a sleep that was taken to end a job could as well have been a wait for a lock without inheritance: a thread
 * ends it, and that is not how the job was released.
 */
export function mayHaveBeenBlocked(sleep: Pause, job: Job): boolean {
  const { wokenBy, wasWakerAwake, isOnSchedule } = sleep;
  const mayBeByThread =
    wokenBy === WokenBy.Thread || (wokenBy === WokenBy.ThreadOrInterrupt && (wasWakerAwake || job.isScheduled));
  if (!mayBeByThread || isOnSchedule || isShutDown(job, sleep)) return false;
  return job.releaser === null || (job.isScheduled && sleep.waker !== job.releaser);
}

/** For a sleep that its thread's `PeriodFinder` has examined, and in which no priority is lent. */
export function meaningOf(sleep: Pause, job: Job): SleepMeaning {
  const { thread, periods } = job;
  const { period } = periods;
  const mayGoOn = job.shown >= Shown.Execution && job.releaser === null && !thread.isKernel && !sleep.isLost;
  if (!mayGoOn || sleep.isOnSchedule) return SleepMeaning.JobEnds;
  const isEndedByThread = sleep.wokenBy === WokenBy.Thread && !isShutDown(job, sleep);
  if (period === null) {
    // A real-time thread's first jobs are not to be cut short for want of a period.
    const isLikelyLocked = periods.isUndecided && isRealTime(sleep.priority) && sleep.wasWakerAwake;
    return isEndedByThread && isLikelyLocked ? SleepMeaning.Blocked : SleepMeaning.JobEnds;
  }
  if (isEndedByThread) return SleepMeaning.Blocked;
  if (sleep.untilNs === NEVER) return SleepMeaning.OutOfSight;
  const nextReleaseNs = periods.releaseAfter(sleep);
  const isBetweenReleases = job.isScheduled && nextReleaseNs !== NEVER && !isCatchingUp(job, sleep);
  if (isBetweenReleases && sleep.wokenBy === WokenBy.ThreadOrInterrupt && sleep.wasWakerAwake) {
    const isLikeLateTimer = hasWorked(job, sleep) && sleep.releaseNs >= job.plannedNs + period.periodNs;
    return isLikeLateTimer ? SleepMeaning.JobEnds : SleepMeaning.ProbablyBlocked;
  }
  const goesOn =
    sleep.kind === PauseKind.Uninterruptible || (isBetweenReleases && endsEarly(job, sleep, period, nextReleaseNs));
  return goesOn ? SleepMeaning.SelfSuspended : SleepMeaning.JobEnds;
}
