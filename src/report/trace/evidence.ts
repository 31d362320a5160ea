/** What a trace gives the gates. */
import type { Caveat } from '../../core/caveat.js';
import { DOUBTS_ABOUT_RESPONSES } from '../../formats/ftrace/caveats.js';
import { fullName, TIMERLAT_METERS } from '../../monitor/trace/threads.js';
import { formatTime } from '../../text/units.js';
import type { Evidence, Findings, Worst } from '../gates.js';
import { toNs } from '../json.js';
import type { ThreadReport, TraceReport } from './report.js';

const isAboutResponses = ({ id }: Caveat): boolean => DOUBTS_ABOUT_RESPONSES.includes(id);

export const nameOfThread = (task: ThreadReport): string => fullName({ name: task.name, thread: task });

function worst(what: string, whose: string, us: number | null, isLowerBound = false): Worst[] {
  return us === null ? [] : [{ subject: `The worst ${what} (${whose})`, ns: toNs(us), isLowerBound }];
}

/** A timer latency includes a wakeup latency, so only the longer of a task's two is given. */
function latencyOf(task: ThreadReport): Worst[] {
  const { maxWakeupLatencyUs, maxTimerLatencyUs, worstWait } = task;
  return (maxTimerLatencyUs ?? -1) > (maxWakeupLatencyUs ?? -1)
    ? worst('timer latency', nameOfThread(task), maxTimerLatencyUs)
    : worst('wakeup latency', nameOfThread(task), maxWakeupLatencyUs, worstWait?.isLowerBound);
}

function latencies({ tasks, latency }: TraceReport): Findings<Worst> {
  const timerlat = latency.filter(({ name }) => TIMERLAT_METERS.includes(name));
  const found = [...tasks.flatMap(latencyOf), ...timerlat.flatMap(({ name, maxUs }) => worst('latency', name, maxUs))];
  return { found, unmeasured: found.length === 0 ? 'No wakeup latency was measured.' : undefined };
}

/** A thread is due when its timer is, and a response counts only from the wakeup. */
function responseOf(task: ThreadReport): Worst[] {
  const name = nameOfThread(task);
  const delayNs = toNs(task.maxTimerDelayUs ?? 0);
  return worst('response', name, task.maxResponseUs, task.worstResponse?.isLowerBound).map((found) => {
    const text =
      `${name} was woken up to ${formatTime(delayNs)} after its timer was due, so a job may have ended ` +
      `${formatTime(found.ns + delayNs)} after that. Responses count from the wakeup.`;
    return delayNs > 0 ? { ...found, omitted: { ns: delayNs, text } } : found;
  });
}

function responses({ tasks, caveats }: TraceReport): Findings<Worst> {
  const doubts = caveats.filter(isAboutResponses);
  return {
    found: tasks.flatMap(responseOf),
    unmeasured: doubts.map(({ text }) => text).join(' ') || undefined,
  };
}

export function traceEvidence(report: TraceReport): Evidence {
  const caveats = report.caveats.filter((caveat) => !isAboutResponses(caveat));
  return { source: 'a trace', caveats, latency: latencies(report), response: responses(report) };
}
