/** An analysis for people to read: the answer first, and then what it rests on. */
import type { Analysis, DemandTest, FifoAnalysis, Overhead, TaskAnalysis } from '../../analysis/types.js';
import { percent, time } from '../../analysis/wording.js';
import { fifoName, KERNEL_NAMES } from '../../text/names.js';
import { UNKNOWN } from '../figures.js';
import { bulletList, type Column, renderReport, type Section, verdictSections } from '../sections.js';
import { analysisVerdict, caveatsBesideVerdict } from './verdict.js';

const REMARK: Column = { align: 'left' };

const timeOrDash = (us: number | null): string => (us === null ? UNKNOWN : time(us));

function remedyList({ remedies }: Analysis): Section {
  const heading = remedies.length === 1 ? 'This makes it schedulable:' : 'Any one of these makes it schedulable:';
  return bulletList(
    heading,
    remedies.map(({ text }) => text),
  );
}

function setting({ scenario, machineName, kernel, scheduler, protocol, releaseJitterUs }: Analysis): Section {
  const system = KERNEL_NAMES[kernel] + (kernel === 'linux' ? '' : `, ${scheduler}`);
  const locks = protocol === null ? '' : `, lock protocol ${protocol}`;
  const jitter = releaseJitterUs > 0 ? ` Each job may become ready up to ${time(releaseJitterUs)} late.` : '';
  return [`${scenario} on ${machineName}, ${system}${locks}.${jitter}`];
}

function response({ responseUs, responseExact, schedulable }: TaskAnalysis): string {
  if (responseUs === null) return schedulable === false ? 'unbounded' : UNKNOWN;
  return `${responseExact ? '' : '≤ '}${time(responseUs)}`;
}

function margin({ wcetMarginUs, wcetMarginExact, schedulable }: TaskAnalysis): string {
  if (schedulable === false) return 'can miss';
  return wcetMarginUs === null ? UNKNOWN : `${wcetMarginExact ? '' : '≥ '}${time(wcetMarginUs, Math.floor)}`;
}

function taskTable({ tasks }: Analysis): Section {
  type TaskColumn = Column & { readonly cell: (task: TaskAnalysis) => string };
  const ifAny = (key: 'jitterUs' | 'blockingUs', column: Column): TaskColumn[] =>
    tasks.some((task) => task[key]) ? [{ ...column, cell: (task) => timeOrDash(task[key]) }] : [];
  const columns: TaskColumn[] = [
    { title: 'Task', cell: ({ name }) => name },
    { title: 'Period', dropOrder: 2, cell: ({ periodUs }) => timeOrDash(periodUs) },
    { title: 'WCET', cell: ({ wcetUs }) => timeOrDash(wcetUs) },
    { title: 'Deadline', cell: ({ deadlineUs }) => timeOrDash(deadlineUs) },
    ...ifAny('jitterUs', { title: 'Jitter', dropOrder: 3 }),
    ...ifAny('blockingUs', { title: 'Blocking', dropOrder: 1 }),
    { title: 'Response', cell: response },
    { title: 'WCET margin', cell: margin },
  ];
  const isCutShort = tasks.some((task) => /^[≤≥]/.test(response(task)) || margin(task).startsWith('≥'));
  return [
    { columns, rows: tasks.map((task) => columns.map(({ cell }) => cell(task))) },
    isCutShort ? '≤ and ≥ mark figures that are safe but not exact: the search was cut short.' : '',
  ];
}

function serverTable({ servers, tasks }: Analysis): Section {
  const rows = servers.map(({ name, type, budgetUs, periodUs, responseUs }) => {
    const served = tasks.filter(({ server }) => server === name).map((task) => task.name);
    return [name, type, time(budgetUs), time(periodUs), timeOrDash(responseUs), served.join(', ')];
  });
  const [name, runs] = ['Server', 'Runs'].map((title) => ({ ...REMARK, title, shrinks: true }));
  return [{ columns: [name, { ...REMARK, title: 'Type' }, 'Budget', 'Period', 'Spent within', runs], rows }];
}

function quickTests({ utilisation, bounds, demandTest }: Analysis): Section {
  if (utilisation === null || !bounds) return [];
  const { apply, liuLayland, hyperbolic } = bounds;
  const outcome = (passes: boolean): string => (!apply ? 'does not apply' : passes ? 'passes' : 'does not decide');
  const compared = (passes: boolean): string => (passes ? '≤' : '>');
  const product = Number(hyperbolic.product.toPrecision(5));
  const rows = [
    [
      'Liu-Layland bound',
      `${percent(utilisation)} ${compared(liuLayland.passes)} ${percent(liuLayland.limit)}`,
      outcome(liuLayland.passes),
    ],
    ['Hyperbolic bound', `${product} ${compared(hyperbolic.passes)} 2`, outcome(hyperbolic.passes)],
  ];
  return [
    `The tasks' own work takes ${percent(utilisation)} of the CPU.`,
    { columns: [REMARK, REMARK, REMARK], rows },
    apply
      ? ''
      : 'Both assume independent, preemptible tasks in rate-monotonic order, no deadline short of its period, and no overhead or jitter.',
    demandTest ? `EDF's demand test ${demandOutcome(demandTest)}.` : '',
  ];
}

function demandOutcome({ passes, firstFailure }: DemandTest): string {
  if (passes) return 'passes: no interval asks for more time than it has';
  if (!firstFailure) return passes === null ? 'was cut short' : 'fails';
  return `fails first in an interval of ${time(firstFailure.intervalUs)}, which needs ${time(firstFailure.demandUs)}`;
}

function overheadRow({ name, costUs, everyUs, share }: Overhead): string[] {
  const when = everyUs !== null ? time(everyUs) : share === null ? 'busy period' : 'job';
  return [name, time(costUs), when, share === null ? UNKNOWN : percent(share)];
}

function overheadTable({ overheads }: Analysis): Section {
  return [{ columns: ['Overhead counted in', 'At most', 'Once every', 'CPU'], rows: overheads.map(overheadRow) }];
}

function linuxShare({ linux }: Analysis): Section {
  if (!linux) return [];
  const { share, starvationUs, starvationExact } = linux;
  if (starvationUs === null) return ['Linux is sure of none of the CPU, and may be kept from it for ever.'];
  const wait =
    starvationUs === 0 ? 'is never kept from it' : `is kept from it for at most ${time(starvationUs)} at a time`;
  return [
    `Linux is sure of ${percent(share)} of the CPU, and ${wait}${starvationExact ? '' : ' (a safe bound, not exact)'}.`,
  ];
}

function fifoRow({ id, sizeBytes, awayUs, neededBytes, keepsUp }: FifoAnalysis): string[] {
  const away = awayUs === null ? 'unbounded' : time(awayUs);
  if (neededBytes === null) return [fifoName({ id }), `${sizeBytes} B`, away, UNKNOWN, 'no size is safe'];
  const remarks = [...(neededBytes > sizeBytes ? ['too small'] : []), ...(keepsUp ? [] : ['may fall behind'])];
  return [fifoName({ id }), `${sizeBytes} B`, away, `${neededBytes} B`, remarks.join(', ') || 'enough'];
}

function fifoTable({ fifos }: Analysis): Section {
  if (fifos.length === 0) return [];
  const scope =
    "This counts real-time work, the wait for Linux's 10 ms tick, and the process's own sleep and work. " +
    "Linux's other processes, drivers and paging can keep it away for longer.";
  const fallsBehind = fifos.some(({ keepsUp, neededBytes }) => !keepsUp && neededBytes !== null);
  const remedy = fallsBehind ? ' A process that may fall behind needs a larger chunk, or less sleep or work.' : '';
  return [{ columns: ['FIFO', 'Size', 'Process away', 'Needs', REMARK], rows: fifos.map(fifoRow) }, scope + remedy];
}

function sections(analysis: Analysis): Section[] {
  const { underRtLinux } = analysis;
  // The file's caveats come with the second answer.
  if (underRtLinux)
    return [[analysisVerdict(analysis)], ['Under RT-Linux the answer would be:'], ...sections(underRtLinux)];
  const parts = [remedyList, setting, taskTable, serverTable, quickTests, overheadTable, linuxShare, fifoTable];
  return [
    ...verdictSections([analysisVerdict(analysis)], caveatsBesideVerdict(analysis)),
    ...parts.map((part) => part(analysis)),
  ];
}

/** At most 80 columns wide, and ends with a newline. */
export function formatAnalysis(analysis: Analysis): string {
  const { steps = [] } = analysis.underRtLinux ?? analysis;
  // The working is in lines already, as JSON has it.
  return renderReport(sections(analysis)) + (steps.length > 0 ? `\n${steps.join('\n')}\n` : '');
}
