/** What a trace gives the gates. */
import type { Caveat } from '../../core/caveat.js';
import { DOUBTS_ABOUT_RESPONSES } from '../../formats/ftrace/caveats.js';
import { fullName, TIMERLAT_METERS } from '../../monitor/trace/threads.js';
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

/** A job is due when its timer is, so the time from there counts wherever it is the longer. */
function responseOf(task: ThreadReport): Worst[] {
  const { maxResponseUs, maxResponseFromTimerUs, worstResponse } = task;
  return maxResponseUs !== null && (maxResponseFromTimerUs ?? -1) > maxResponseUs
    ? worst("response from a timer's expiry", nameOfThread(task), maxResponseFromTimerUs, worstResponse?.isLowerBound)
    : worst('response', nameOfThread(task), maxResponseUs, worstResponse?.isLowerBound);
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
