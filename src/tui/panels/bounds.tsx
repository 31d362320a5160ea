/** The analysis's bounds, each beside the worst value that the run has seen. */
import type { ReactElement } from 'react';
import type { Analysis, FifoAnalysis, Overhead, TaskAnalysis } from '../../analysis/types.js';
import { toNs } from '../../report/json.js';
import { fifoName } from '../../text/names.js';
import { printable } from '../../text/printable.js';
import { formatBytes, formatPercent, formatTime, formatTimeAtMost } from '../../text/units.js';
import type { BoxProps } from '../components/ink.js';
import { Panel } from '../components/panel.js';
import { figure, Table, type Column } from '../components/table.js';
import { bar, clamp } from '../draw/bars.js';
import { faint, firstFitting, toned, widest, type Line, type Span, type Tone } from '../draw/line.js';
import { BOUND_MARK, time, UNKNOWN } from '../draw/words.js';
import { useNudgedTasks } from '../state/analysis.js';
import { useEmptyText } from '../state/hooks.js';
import { taskTone, useSnapshot, useTasks } from '../state/session.js';
import { worstResponse, worstResponseNs } from './tasks.js';

type Props = BoxProps & { readonly analysis: Analysis };

interface TaskRow {
  readonly name: string;
  readonly tone: Tone;
  readonly seenNs: number | null;
  readonly seen: Span;
  /** Missing for a task that was made after boot. */
  readonly bound: TaskAnalysis | undefined;
}

const ns = (us: number | null = null): number | null => (us === null ? null : toNs(us));

function worstCase({ bound }: TaskRow): Span {
  if (!bound || bound.schedulable === null) return time(ns(bound?.responseUs));
  const text = bound.responseUs === null ? 'none' : formatTime(bound.responseUs * 1e3);
  return bound.schedulable ? text : toned('alarm', `✗${text}`);
}

function headroom({ bound }: TaskRow): Span {
  if (bound?.schedulable === false) return toned('alarm', 'can miss');
  const marginNs = ns(bound?.wcetMarginUs);
  return marginNs === null ? UNKNOWN : `${bound?.wcetMarginExact ? '+' : '>'}${formatTimeAtMost(marginNs)}`;
}

/** The track is the deadline. Whatever lies past it is a cross at its end. */
function againstDeadline({ seenNs, bound, tone }: TaskRow, width: number): Line {
  const deadlineNs = ns(bound?.deadlineUs);
  if (!bound || !deadlineNs) return [];
  const share = (ns(bound.responseUs) ?? Infinity) / deadlineNs;
  const mark = { share, span: share > 1 ? toned('alarm', '✗') : BOUND_MARK };
  const seenShare = (seenNs ?? 0) / deadlineNs;
  return bar(seenShare, width, seenShare > 1 ? 'alarm' : tone, bound.schedulable === null ? [] : [mark]);
}

function taskColumns(rows: readonly TaskRow[]): Column<TaskRow>[] {
  const longestName = widest(rows.map(({ name }) => name));
  const isAnyBlocked = rows.some(({ bound }) => bound?.blockingUs);
  return [
    {
      title: 'NAME',
      width: clamp(longestName, 4, 10),
      maxWidth: clamp(longestName, 4, 20),
      cell: (row) => [toned(row.tone, row.name)],
    },
    figure('PERIOD', 7, ({ bound }) => time(ns(bound?.periodUs)), 1),
    figure('WCET', 7, ({ bound }) => time(ns(bound?.wcetUs)), 0),
    ...(isAnyBlocked ? [figure<TaskRow>('BLOCKED', 7, ({ bound }) => time(ns(bound?.blockingUs)), 2)] : []),
    { ...figure('HEADROOM', 8, headroom), legend: [[faint('headroom:'), 'how far that WCET alone may grow']] },
    figure('SEEN', 8, ({ seen }) => seen),
    figure('BOUND', 8, worstCase),
    {
      title: '',
      width: 12,
      maxWidth: 200,
      dropOrder: 3,
      cell: againstDeadline,
      legend: [
        ['■', 'worst seen'],
        [BOUND_MARK, 'bound'],
      ],
    },
    figure('DEADLINE', 8, ({ bound }) => time(ns(bound?.deadlineUs))),
  ];
}

export function TaskBoundsPanel({ analysis, ...box }: Props): ReactElement {
  const snapshot = useSnapshot();
  const list = useTasks();
  // What the machine has seen is of the tasks as they were before any nudge.
  const isNudged = useNudgedTasks() !== null;
  const bounds = new Map(analysis.tasks.map((task) => [task.name, task]));
  const rows = list.rows.map((task) => ({
    name: task.name,
    tone: taskTone(snapshot, task.id),
    seenNs: isNudged ? null : worstResponseNs(task),
    seen: isNudged ? UNKNOWN : worstResponse(task),
    bound: bounds.get(task.name),
  }));
  const isPastBound = rows.some(({ seenNs, bound }) => (seenNs ?? 0) > (ns(bound?.responseUs) ?? Infinity));
  return (
    <Panel
      title="Response times"
      status={
        isPastBound
          ? [toned('waiting', 'the peaks hold more than these settings allow')]
          : [faint('from release to finish')]
      }
      {...box}
    >
      <Table columns={taskColumns(rows)} rows={rows} list={{ ...list, order: null }} empty={useEmptyText('')} />
    </Panel>
  );
}

type SupplyRow = readonly [label: string, seen: Span, bound: Span];

const SUPPLY_COLUMNS: readonly Column<SupplyRow>[] = [
  { title: '', width: 11, cell: ([label]) => [label] },
  figure('SEEN', 8, ([, seen]) => seen),
  figure('AT WORST', 9, ([, , bound]) => bound),
];

export function LinuxBoundsPanel({ analysis, ...box }: Props): ReactElement {
  const { cpu, linux } = useSnapshot();
  const starvationNs = ns(analysis.linux?.starvationUs);
  const rows: SupplyRow[] = [
    ['CPU', formatPercent(cpu.total.linux + cpu.total.idle), formatPercent(analysis.linux?.share ?? 0)],
    [
      'starved for',
      time(linux.longestStarvedNs),
      starvationNs === null ? toned('alarm', '✗for ever') : formatTime(starvationNs),
    ],
  ];
  return (
    <Panel title="Left to Linux" {...box}>
      <Table columns={SUPPLY_COLUMNS} rows={rows} />
    </Panel>
  );
}

const isLargeEnough = ({ neededBytes, sizeBytes }: FifoAnalysis): boolean => (neededBytes ?? Infinity) <= sizeBytes;

function needed(fifo: FifoAnalysis): Span {
  if (fifo.neededBytes === null) return toned('alarm', '✗no size');
  return isLargeEnough(fifo) ? formatBytes(fifo.neededBytes) : toned('alarm', `✗${formatBytes(fifo.neededBytes)}`);
}

function remark(fifo: FifoAnalysis): Span {
  if (!isLargeEnough(fifo)) return toned('alarm', 'too small');
  return fifo.keepsUp ? toned('good', 'enough') : toned('waiting', 'may lag');
}

export function FifoBoundsPanel({ analysis, ...box }: Props): ReactElement {
  const { fifos } = useSnapshot();
  // A FIFO that Linux keeps full says nothing by its peak, only by running dry.
  const peak = ({ id }: FifoAnalysis): Span => {
    const fifo = fifos.find((fifo) => fifo.id === id);
    if (fifo?.hasRealTimeProducer) return fifo.bytesLost > 0 ? toned('alarm', '✗lost') : formatBytes(fifo.peakBytes);
    return fifo?.emptyGets ? toned('alarm', '✗dry') : UNKNOWN;
  };
  const columns: Column<FifoAnalysis>[] = [
    { title: 'FIFO', width: 5, cell: (fifo) => [fifoName(fifo)] },
    figure('AWAY', 7, ({ awayUs }) => time(ns(awayUs)), 2),
    figure('SEEN', 7, peak, 0),
    figure('NEEDS', 8, needed),
    figure('SIZE', 7, ({ sizeBytes }) => formatBytes(sizeBytes)),
    { title: '', width: 9, dropOrder: 1, cell: (fifo) => [remark(fifo)] },
  ];
  return (
    <Panel title="FIFO sizes" legend={firstFitting([faint("Linux's own delays come on top")])} {...box}>
      <Table
        columns={columns}
        rows={analysis.fifos.toSorted((a, b) => Number(isLargeEnough(a)) - Number(isLargeEnough(b)))}
      />
    </Panel>
  );
}

const OVERHEAD_COLUMNS: readonly Column<Overhead>[] = [
  { title: 'CAUSE', width: 20, maxWidth: 44, cell: ({ name }) => [printable(name)] },
  figure('AT MOST', 8, ({ costUs }) => formatTime(costUs * 1e3)),
  figure('ONCE EVERY', 11, ({ everyUs, share }) =>
    everyUs === null ? faint(share === null ? 'busy period' : 'job') : formatTime(everyUs * 1e3),
  ),
  figure('CPU', 6, ({ share }) => (share === null ? UNKNOWN : formatPercent(share))),
];

export function OverheadsPanel({ analysis, ...box }: Props): ReactElement {
  return (
    <Panel title="Overheads counted in" {...box}>
      <Table columns={OVERHEAD_COLUMNS} rows={analysis.overheads.toSorted((a, b) => (b.share ?? 0) - (a.share ?? 0))} />
    </Panel>
  );
}
