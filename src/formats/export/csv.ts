/** Jobs and latencies for spreadsheets, as in RFC 4180. */
import { NO_DEADLINE } from '../../core/events.js';
import { State } from '../../monitor/task-state.js';
import { fullName } from '../../monitor/trace/threads.js';
import { printable } from '../../text/printable.js';
import { type Exporter, TextBuffer } from './exporter.js';
import type { Job } from './jobs/backlog.js';
import { JobTracker, type Outcome } from './jobs/job-tracker.js';
import { type Meter, walkReadings } from './meters.js';
import { survey } from './survey.js';
import { walk, windowOf } from './walk.js';

const CRLF = '\r\n';
/** Some spreadsheets skip blanks first, and some take the full-width signs too. */
const STARTS_FORMULA = /^(?:[\t\r]|\s*[-=+@\uff0d\uff1d\uff0b\uff20])/;
/** Where the decimal mark is a comma, cells are split at semicolons. */
const NEEDS_QUOTES = /[",;]/;

/** A cell that stays text in a spreadsheet and on a terminal. */
export function textCell(text: string): string {
  const cell = (STARTS_FORMULA.test(text) ? "'" : '') + printable(text);
  return NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** Programs rely on the order, so a new column goes at the end. */
const JOB_COLUMNS = [
  'task,task_id,job,release_ns,start_ns,finish_ns,deadline_ns,response_ns,jitter_ns,preemptions,missed,outcome',
  'running_ns,ready_ns,blocked_ns,throttled_ns,asleep_ns,suspended_ns,queued_ns,locks,blocked_by',
].join();

/** They add up to the time since the planned release. From then until the kernel hears of it, a job counts as ready. */
function spentCells({ spentNs, releaseNs, queuedUntilNs }: Job, outcome: Outcome, endNs: number): string {
  if (outcome === 'skipped' || outcome === 'unmeasured') return ',,,,,,';
  const heldUpNs = [State.Blocked, State.Throttled, State.Asleep, State.Suspended].map((state) => spentNs[state]);
  const queuedNs = Math.max(0, queuedUntilNs - releaseNs);
  const readyNs = heldUpNs.reduce((left, ns) => left - ns, endNs - releaseNs - queuedNs - spentNs[State.Running]);
  return `${spentNs[State.Running]},${readyNs},${heldUpNs.join()},${queuedNs}`;
}

const namesCell = (names: readonly string[]): string => (names.length === 0 ? '' : textCell(names.join(' + ')));

function jobRow(nameCell: string, job: Job, outcome: Outcome, endNs: number): string {
  const { releaseNs, startNs } = job;
  const finish = outcome === 'completed' || outcome === 'aborted' ? endNs : '';
  const deadline = job.deadlineNs === NO_DEADLINE ? '' : job.deadlineNs;
  const response = outcome === 'completed' ? endNs - releaseNs : '';
  const jitter = startNs === null ? '' : startNs - releaseNs;
  const times = `${releaseNs},${startNs ?? ''},${finish},${deadline},${response},${jitter}`;
  const states = `${spentCells(job, outcome, endNs)},${namesCell(job.locks)},${namesCell(job.blockedBy)}`;
  return `${nameCell},${job.task},${job.number},${times},${job.preemptions},${job.missed ? 1 : 0},${outcome},${states}${CRLF}`;
}

/** The window chooses jobs by their release. Each is followed to its end, so that windows side by side add up. */
export const exportJobs: Exporter = (source, write, options = {}) => {
  const { fromNs, toNs } = windowOf(source, options);
  const nameCells = survey(source, { fromNs, toNs }).actors.map(({ name }) => textCell(name));
  const out = new TextBuffer(write);
  const tracker = new JobTracker({
    onOutcome(timeNs, job, outcome) {
      if (job.releaseNs >= fromNs && job.releaseNs < toNs) out.add(jobRow(nameCells[job.task], job, outcome, timeNs));
    },
  });
  out.add(JOB_COLUMNS + CRLF);
  walk(source, Infinity, {
    note(timeNs, note) {
      tracker.note(timeNs, note);
      // A task that is made after the window can still be given a release that was planned inside it.
      if (note.type === 'actor') nameCells[note.actor.id] ??= textCell(fullName(note.actor));
    },
    event: (timeNs, kind, subject, value) => tracker.event(timeNs, kind, subject, value),
  });
  tracker.close(source.endNs);
  out.flush();
};

export const exportLatencies: Exporter = (source, write, options = {}) => {
  const window = windowOf(source, options);
  const nameCells = new Map<Meter, string>();
  const out = new TextBuffer(write);
  out.add(`meter,irq,time_ns,latency_ns${CRLF}`);
  walkReadings(source, window, (meter, latencyNs, timeNs, irq) => {
    if (!nameCells.has(meter)) nameCells.set(meter, textCell(meter.name));
    out.add(`${nameCells.get(meter)},${irq ?? ''},${timeNs},${latencyNs}${CRLF}`);
  });
  out.flush();
};
