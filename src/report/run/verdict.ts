/** The answer in words, with which a text report opens. */
import { qualify } from '../../core/caveat.js';
import { RELEASE_DELAY } from '../../core/meter-names.js';
import { counted } from '../../text/counted.js';
import { formatPercent, formatTime } from '../../text/units.js';
import type { Report } from '../report.js';
import type { Section } from '../sections.js';
import { faultsOf, judgedMeter, missesAndLosses, worstReading } from './evidence.js';

const REASONS_SHOWN = 6;

function total<Item>(items: readonly Item[], count: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + count(item), 0);
}

function deadlineVerdict({ tasks, caveats, deadlock }: Report): string {
  const misses = total(tasks, (task) => task.misses);
  const completed = total(tasks, (task) => task.completed);
  if (misses > 0) return `${counted(misses, 'deadline')} ${misses === 1 ? 'was' : 'were'} missed.`;
  if (tasks.length === 0) return '';
  if (completed === 0) return 'The run ended before any job did, so it says nothing about deadlines.';
  const jobs = counted(completed, 'job');
  if (deadlock !== null) return 'The run ended before it could make a job miss.';
  if (qualify(true, caveats)) return `No deadline was missed in ${jobs}.`;
  return `Cannot tell whether the deadlines hold, though none was missed in ${jobs}.`;
}

function lossVerdict({ fifos, counters }: Report): string {
  if (counters.some((counter) => counter.countsLosses && counter.count > 0)) return 'Data was lost.';
  if (fifos.length === 0) return '';
  return fifos.some((fifo) => fifo.refusedPuts > 0) ? 'FIFO data was lost.' : 'No FIFO lost data.';
}

function closestCall({ tasks }: Report): string {
  if (tasks.some((task) => task.misses > 0)) return '';
  let closest: { name: string; share: number } | undefined;
  for (const { name, maxResponseUs, deadlineUs } of tasks) {
    if (maxResponseUs === null || !deadlineUs) continue;
    const share = maxResponseUs / deadlineUs;
    if (closest === undefined || share > closest.share) closest = { name, share };
  }
  return closest ? `The closest call was ${closest.name}, at ${formatPercent(closest.share)} of its deadline.` : '';
}

function latencyVerdict(report: Report): string {
  const meter = judgedMeter(report);
  const worst = meter && worstReading(meter);
  if (!meter || !worst || (report.machine === 'ideal' && worst.ns === 0)) return '';
  const what = meter.name === RELEASE_DELAY ? 'release delay that was drawn' : `interrupt latency (${meter.name})`;
  return `The worst ${what} was ${worst.isLowerBound ? 'at least ' : ''}${formatTime(worst.ns)}.`;
}

export function verdict(report: Report): Section {
  const stop = report.panic === null ? '' : 'The machine panicked.';
  const deadlock = report.deadlock === null ? '' : 'There was a deadlock.';
  const sentences = [
    stop,
    deadlock,
    deadlineVerdict(report),
    closestCall(report),
    lossVerdict(report),
    latencyVerdict(report),
  ];
  return sentences.some((sentence) => sentence !== '') ? sentences : ['Nothing was measured.'];
}

export function reasons(report: Report): Section {
  const all = [...faultsOf(report), ...missesAndLosses(report)];
  const shown = all.slice(0, REASONS_SHOWN);
  if (all.length > shown.length) shown.push(`The tables show ${all.length - shown.length} more.`);
  return shown.map((text) => ({ text, indent: '  ' }));
}
