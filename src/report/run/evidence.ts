/** What a run, or its recording, gives the gates. */
import { LINUX_HANDLERS, PROBE, RELEASE_DELAY, RT_HANDLERS } from '../../core/meter-names.js';
import { deadlockSentence } from '../../monitor/wait-words.js';
import { counted } from '../../text/counted.js';
import { fifoName } from '../../text/names.js';
import { formatBytes, formatCount } from '../../text/units.js';
import type { Evidence, Findings, Worst } from '../gates.js';
import { toNs } from '../json.js';
import type { MeterReport, Report } from '../report.js';
import { PEAKS_RESET, TOO_SHORT } from './caveats.js';

const NO_JOB_ENDED = 'The run ended before any job did. Run for longer.';

export function missesAndLosses(report: Report): string[] {
  const misses = report.tasks
    .filter((task) => task.misses > 0)
    .map((task) => `${task.name} missed ${counted(task.misses, 'deadline')} in ${counted(task.released, 'job')}.`);
  const losses = report.fifos
    .filter((fifo) => fifo.refusedPuts > 0)
    .map(
      (fifo) => `${fifoName(fifo)} lost ${formatBytes(fifo.bytesLost)} in ${counted(fifo.refusedPuts, 'refused put')}.`,
    );
  const drops = report.counters
    .filter((counter) => counter.countsLosses && counter.count > 0)
    .map((counter) => `${formatCount(counter.count)} ${counter.name}.`);
  return [...misses, ...losses, ...drops];
}

/** Measured delays, which stand for all the rest; else the probe; and otherwise the handlers that serve the tasks. */
export function judgedMeter(report: Report): MeterReport | undefined {
  const named = (wanted: string): MeterReport | undefined => report.latency.find(({ name }) => name === wanted);
  return named(RELEASE_DELAY) ?? named(PROBE) ?? named(report.kernel === 'linux' ? LINUX_HANDLERS : RT_HANDLERS);
}

/** What is still under way counts if it is the longer, as a lower bound. */
function worstOf(subject: string, endedUs: number | null, underWayUs: number | null): Worst | undefined {
  const isLowerBound = (underWayUs ?? 0) > (endedUs ?? 0);
  const us = isLowerBound ? underWayUs : endedUs;
  return us === null ? undefined : { subject, ns: toNs(us), isLowerBound };
}

export function worstReading({ name, maxUs, waitingUs }: MeterReport): Worst | undefined {
  return worstOf(`The worst latency (${name})`, maxUs, waitingUs);
}

/** A sentence for a panic, and one for a deadlock. */
export function faultsOf({ panic, deadlock }: Report): string[] {
  return [
    ...(panic === null ? [] : [panic]),
    ...(deadlock === null ? [] : [deadlockSentence({ ...deadlock, atNs: deadlock.atUs * 1000 })]),
  ];
}

function worstLatency(report: Report): Findings<Worst> {
  const meter = judgedMeter(report);
  const worst = meter && worstReading(meter);
  const unmeasured = `No latency was measured (${meter?.name ?? 'no meter'}). Run for longer, or set "probe: true".`;
  return { found: worst ? [worst] : [], unmeasured: meter?.samples ? textOf(report, PEAKS_RESET) : unmeasured };
}

function worstResponses(report: Report): Findings<Worst> {
  const { tasks } = report;
  const found = tasks.flatMap(
    ({ name, maxResponseUs, unfinishedUs }) =>
      worstOf(`The worst response (${name})`, maxResponseUs, unfinishedUs) ?? [],
  );
  const unknown = tasks.find(({ released, maxResponseUs }) => released > 0 && maxResponseUs === null);
  const noJobEnded = unknown && `No job of ${unknown.name} ended, so its response is not known. Run for longer.`;
  const aborting = tasks.find(({ aborted, misses }) => aborted > 0 && misses > 0);
  const abandoned = aborting && `${aborting.name} abandoned jobs at their deadlines, so their responses are not known.`;
  return { found, unmeasured: textOf(report, PEAKS_RESET) ?? textOf(report, TOO_SHORT) ?? noJobEnded ?? abandoned };
}

function textOf({ caveats }: Report, wanted: string): string | undefined {
  return caveats.find(({ id }) => id === wanted)?.text;
}

export function runEvidence(report: Report): Evidence {
  const { tasks, caveats } = report;
  const sawNoJobEnd = tasks.length > 0 && tasks.every(({ completed }) => completed === 0);
  return {
    source: 'a run',
    // That a task's jobs were not judged says nothing against the latencies.
    caveats: caveats.filter(({ id }) => id !== TOO_SHORT),
    faults: faultsOf(report),
    check: {
      found: missesAndLosses(report),
      unmeasured: textOf(report, TOO_SHORT) ?? (sawNoJobEnd ? NO_JOB_ENDED : undefined),
    },
    latency: worstLatency(report),
    response: worstResponses(report),
  };
}
