/** Sorts every miss by its main cause, from running totals alone, so that a flood of misses costs little. */
import { Field } from '../../core/events.js';
import { MISS_CAUSES, type MissCause } from '../explanation.js';
import { type ActorRecord, ranUntil } from '../parts/actors.js';
import { serverOf, type ServerRecord } from '../parts/blocking.js';
import { Entry, kindOfWait, rowAt, rowEndNs, WaitKind } from '../parts/waits.js';
import { visitBlocks } from './archive.js';
import type { CaseRecord } from './cases.js';
import { archivedUntilNs, type CauseSource } from './causes.js';

const indexOf = (cause: MissCause): number => MISS_CAUSES.indexOf(cause);
const INTERFERENCE = indexOf('interference');
const EARLIER_JOBS = indexOf('earlier-jobs');
const ASLEEP = indexOf('asleep');
const BLOCKED = indexOf('blocked');
const THROTTLED = indexOf('throttled');

const CAUSE_OF_WAIT: Readonly<Record<WaitKind, number>> = {
  [WaitKind.None]: INTERFERENCE,
  [WaitKind.Idle]: INTERFERENCE,
  [WaitKind.Suspended]: ASLEEP,
  [WaitKind.Sleep]: ASLEEP,
  [WaitKind.Throttle]: THROTTLED,
  [WaitKind.Lock]: BLOCKED,
  [WaitKind.HoldOff]: BLOCKED,
  [WaitKind.Deadlock]: BLOCKED,
};

/** A job that ran for this share of the time up to its deadline was simply too long. */
const OWN_WORK_SHARE = 0.9;
/** Scratch space, by `MISS_CAUSES`. */
const causeNs = new Float64Array(MISS_CAUSES.length);

function addWaits(source: CauseSource, task: ActorRecord, log: readonly number[], { fromNs, toNs }: CaseRecord): void {
  const archive = source.causeArchives.get(task.actor.id);
  if (archive && archivedUntilNs(archive) > fromNs) {
    visitBlocks(archive, fromNs, toNs, ({ causes }, outsideNs) => {
      for (const { chain, ns } of causes) {
        causeNs[CAUSE_OF_WAIT[kindOfWait(chain[0] ?? WaitKind.None)]] += Math.max(0, ns - outsideNs);
      }
    });
  }
  let startNs = Math.max(fromNs, archivedUntilNs(archive));
  for (let row = rowAt(log, startNs); startNs < toNs; row += Entry.Count) {
    const endNs = rowEndNs(log, row, toNs);
    causeNs[CAUSE_OF_WAIT[kindOfWait(log[row + Entry.Wait])]] += endNs - startNs;
    startNs = endNs;
  }
}

/**
 * A bandwidth server that is not late itself has given its tasks all that it reserves. Others had the CPU only because
 * the budget ran out, which throttles a hard server and postpones the deadline of a soft one.
 */
function isPastReservation({ spec, deadlineNs }: ServerRecord, missNs: number, windowNs: number): boolean {
  if (spec.type !== 'cbs' || deadlineNs === null || deadlineNs < missNs || causeNs[BLOCKED] > 0) return false;
  return causeNs[THROTTLED] > 0 || (deadlineNs > missNs && windowNs >= spec.periodNs);
}

/** For the miss at `at`, which the task has yet to count. */
export function mainCause(
  source: CauseSource,
  task: ActorRecord,
  record: CaseRecord,
  fields: Float64Array,
  at: number,
): MissCause {
  const missNs = fields[at + Field.TimeNs];
  const windowNs = missNs - record.fromNs;
  if (record.ownNs >= OWN_WORK_SHARE * windowNs && windowNs > 0) return 'own-work';
  causeNs.fill(0);
  if (task.waits === null) causeNs[INTERFERENCE] = windowNs;
  else addWaits(source, task, task.waits.log, record);
  const server = serverOf(source.blocking, task.actor.id);
  if (server && isPastReservation(server, missNs, windowNs)) return 'throttled';

  // The list of queued jobs ends with the newest, so it has the one that misses only if it has all that are not late.
  const { queued, backlog, lateJobs } = task;
  const wasQueued = queued !== null && queued.length > 0 && queued.length === 2 * (backlog - lateJobs);
  const taskNs = wasQueued && !record.isSkip ? ranUntil(task, fields, at) - queued[1] : record.ownNs;
  causeNs[EARLIER_JOBS] = taskNs - record.ownNs;
  causeNs[INTERFERENCE] -= taskNs;
  // A sleep that leaves room for the job is there in every period, and what made this job miss is what came on top.
  const roomNs = windowNs - causeNs[ASLEEP] - Math.max(record.ownNs, task.actor.budget?.wcetNs ?? 0);
  if (roomNs > (1 - OWN_WORK_SHARE) * windowNs && !record.wasSuspended && !task.actor.thread) causeNs[ASLEEP] = 0;
  let largest = INTERFERENCE;
  for (let cause = 0; cause < causeNs.length; cause++) if (causeNs[cause] > causeNs[largest]) largest = cause;
  return MISS_CAUSES[largest];
}
