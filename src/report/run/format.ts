/** The text report of a run. */
import { PRIORITIES_REVERSED } from '../../core/priority-order.js';
import { MISS_CAUSE_WORDS } from '../../monitor/explanation.js';
import { fifoName, KERNEL_NAMES } from '../../text/names.js';
import { formatBytes, formatCount } from '../../text/units.js';
import type { AccountReport } from '../accounts.js';
import { latencyTable, partsTable, percent, time } from '../figures.js';
import type { Report } from '../report.js';
import { bulletList, renderReport, type Section, type Table, verdictSections } from '../sections.js';
import { judgedMeter, worstReading } from './evidence.js';
import { reasons, verdict } from './verdict.js';

const MISSES_SHOWN = 3;
const CAUSES_SHOWN = 10;

export function formatReport(report: Report): string {
  const [answer, ...caveats] = verdictSections(verdict(report), report.caveats);
  return renderReport([
    answer,
    reasons(report),
    ...caveats,
    remedies(report),
    warnings(report),
    [setup(report)],
    [tasks(report)],
    [missesByCause(report)],
    [latencyTable('Latency', report.latency), ...waitsUnderWay(report)],
    [fifos(report)],
    [{ columns: ['Counter', 'Count'], rows: report.counters.map(({ name, count }) => [name, formatCount(count)]) }],
    [cpu(report)],
    ...chosenAccounts(report).map(account),
    report.messages.map(({ timeUs, text }) => `[${time(timeUs)}] ${text}`),
    finishTimes(report),
  ]);
}

function remedies({ remedies }: Report): Section {
  const heading = `By the analysis, ${remedies.length === 1 ? 'this' : 'any one of these'} makes the set schedulable:`;
  return bulletList(
    heading,
    remedies.map(({ text }) => text),
  );
}

/** Without those that have been told as caveats. */
function warnings({ warnings, caveats }: Report): Section {
  const isTold = ({ id, text }: Report['warnings'][number]): boolean =>
    caveats.some(
      (caveat) => caveat.text === text || (id === 'not-rate-monotonic' && caveat.id === PRIORITIES_REVERSED),
    );
  return warnings.filter((warning) => !isTold(warning)).map(({ text }) => `Warning: ${text}`);
}

function setup({ scenario, machine, kernel, scheduler, protocol, locks, seed, startUs, durationUs }: Report): string {
  const span = `${time(durationUs)}${startUs > 0 ? ` from ${time(startUs)}` : ''}`;
  const system = `${KERNEL_NAMES[kernel]}, ${scheduler}${locks.length === 0 ? '' : `, protocol ${protocol}`}`;
  return `${scenario}: ${span} on machine ${machine}, ${system}, seed ${seed}`;
}

function tasks(report: Report): Table {
  const hasBlocking = report.tasks.some(({ maxBlockedUs }) => maxBlockedUs > 0);
  const ifBlocked = (cell: string): string[] => (hasBlocking ? [cell] : []);
  const period = { title: 'Period', dropOrder: hasBlocking ? 1 : undefined };
  return {
    columns: [
      'Task',
      period,
      'Deadline',
      'Max response',
      'Max jitter',
      ...ifBlocked('Blocked'),
      'Jobs',
      'Missed',
      'CPU',
    ],
    rows: report.tasks.map((task) => [
      task.name,
      ...[task.periodUs, task.deadlineUs, task.maxResponseUs, task.maxJitterUs].map(time),
      ...ifBlocked(time(task.maxBlockedUs)),
      formatCount(task.released),
      formatCount(task.misses),
      percent(task.cpuShare),
    ]),
  };
}

function missesByCause({ tasks }: Report): Table {
  const groups = tasks.flatMap(({ name, missCauses }) => missCauses.map((group) => ({ name, ...group })));
  const shown = groups.sort((a, b) => b.misses - a.misses).slice(0, CAUSES_SHOWN);
  const rest = groups.slice(shown.length).reduce((sum, { misses }) => sum + misses, 0);
  return {
    columns: ['Task', 'Missed', { title: 'Main cause', align: 'left' }],
    rows: [
      ...shown.map(({ name, misses, cause }) => [name, formatCount(misses), MISS_CAUSE_WORDS[cause]]),
      ...(rest > 0 ? [`And ${formatCount(rest)} more, which --json lists.`] : []),
    ],
  };
}

function waitsUnderWay({ latency }: Report): string[] {
  return latency.flatMap((meter) =>
    worstReading(meter)?.isLowerBound
      ? `A wait of ${time(meter.waitingUs)} (${meter.name}) was still under way at the end.`
      : [],
  );
}

function fifos(report: Report): Table {
  return {
    columns: ['FIFO', 'Size', 'Fill', 'Peak', 'In', 'Out', 'Lost', 'Refused', 'Empty gets'],
    rows: report.fifos.map((fifo) => [
      fifoName(fifo),
      ...[fifo.sizeBytes, fifo.fillBytes, fifo.peakBytes, fifo.bytesIn, fifo.bytesOut, fifo.bytesLost].map(formatBytes),
      formatCount(fifo.refusedPuts),
      formatCount(fifo.emptyGets),
    ]),
  };
}

function cpu({ cpu: { realTime, linux, overhead, idle }, kernel }: Report): Table {
  const shares = Object.entries({
    [kernel === 'linux' ? 'tasks' : 'real-time']: realTime,
    Linux: linux,
    overhead,
    idle,
  });
  return {
    columns: ['CPU', 'Share'],
    rows: shares.map(([name, share]) => [name, percent(share)]),
    bars: { shares: shares.map(([, share]) => share ?? 0), track: '·' },
  };
}

function greatest(accounts: readonly AccountReport[], measure: (account: AccountReport) => number): AccountReport[] {
  return accounts.toSorted((a, b) => measure(b) - measure(a)).slice(0, 1);
}

/** The first miss of the first tasks to miss, or else the closest call; the worst jitter; and the judged meter. */
function chosenAccounts(report: Report): AccountReport[] {
  const ofKind = (wanted: AccountReport['kind']): AccountReport[] =>
    report.accounts.filter(({ kind, delayUs }) => kind === wanted && delayUs > 0);
  const firstMisses = new Map<string, AccountReport>();
  for (const miss of ofKind('miss')) if (!firstMisses.has(miss.name)) firstMisses.set(miss.name, miss);
  const deadlinesUs = new Map(report.tasks.map(({ name, deadlineUs }) => [name, deadlineUs]));
  const closeness = ({ name, delayUs }: AccountReport): number => delayUs / (deadlinesUs.get(name) || Infinity);
  const judged = judgedMeter(report)?.name;
  return [
    ...[...firstMisses.values()].slice(0, MISSES_SHOWN),
    ...(firstMisses.size > 0 ? [] : greatest(ofKind('response'), closeness)),
    ...greatest(ofKind('jitter'), ({ delayUs }) => delayUs),
    ...ofKind('latency').filter(({ name }) => name === judged),
  ];
}

function account(report: AccountReport): Section {
  const { kind, toUs } = report;
  const { delayUs, summary, parts } = report.wholeJob ?? report;
  const title = kind === 'miss' ? 'First miss' : `Worst ${kind}`;
  return [`${title}, at ${time(toUs)}: ${summary}`, partsTable(parts, delayUs)];
}

function finishTimes(report: Report): Section {
  return report.tasks.flatMap(({ name, finishUs }) =>
    finishUs === undefined
      ? []
      : [`Jobs of ${name} finished at (µs):`, { text: finishUs.join(' ') || 'none', indent: '  ' }],
  );
}
