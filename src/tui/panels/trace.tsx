/** The panels that only a real kernel's trace has: its threads, its CPUs and its interrupt handlers. */
import type { ReactElement } from 'react';
import type { HandlerSnapshot, TaskSnapshot, TaskState, TracedCpu, TraceSnapshot } from '../../monitor/snapshot.js';
import { describePriority, isRealTime } from '../../monitor/trace/threads.js';
import { headlines, type Headline } from '../../monitor/trace/headlines.js';
import { printable } from '../../text/printable.js';
import { formatCount, formatPercent } from '../../text/units.js';
import { Canvas, Label } from '../components/canvas.js';
import { Box, rows, type BoxProps } from '../components/ink.js';
import { innerWidth, Panel, useBorderNotes, useRoom } from '../components/panel.js';
import { figure, Table, type Column } from '../components/table.js';
import { bar, cells, level, stackedBar } from '../draw/bars.js';
import {
  faint,
  hanging,
  legendOf,
  paragraphsFitting,
  prose,
  toned,
  type Line,
  type Size,
  type Span,
} from '../draw/line.js';
import { count, faults, press, time, timeAtLeast, UNKNOWN } from '../draw/words.js';
import { useEmptyText, useFilter } from '../state/hooks.js';
import { taskTone, useSession, useSnapshot, useTasks } from '../state/session.js';
import { STATES, useTaskKeys } from './tasks.js';

export const useTrace = (): TraceSnapshot => useSnapshot().trace as TraceSnapshot;

const THREAD_STATES: Record<TaskState, Span> = { ...STATES, waiting: faint('sleeping'), dormant: faint('exited') };

/** A wait that the trace's end cuts off has been closed, to be counted, but its thread never got the CPU. */
export const threadState = ({ state, thread }: TaskSnapshot): Span =>
  THREAD_STATES[thread?.isWaitLowerBound ? 'ready' : state];

/** An inherited priority stands in for its own, after an arrow. */
export function threadPriority({ thread, inheritedPriority }: TaskSnapshot): Span {
  if (inheritedPriority !== null) return toned('waiting', `→${describePriority(inheritedPriority)}`);
  const priority = thread?.priority ?? null;
  return priority === null ? UNKNOWN : toned(isRealTime(priority) ? 'rt' : 'plain', describePriority(priority));
}

export const worstWait = ({ jitter, thread }: TaskSnapshot): Span =>
  timeAtLeast(jitter.maxNs, thread?.isWaitLowerBound);
export const worstThreadResponse = ({ response, thread }: TaskSnapshot): Span =>
  timeAtLeast(response.maxNs, thread?.isResponseLowerBound);

/** Of the tasks that pass the filter. */
export function useHeadlines(): Headline[] {
  const snapshot = useSnapshot();
  return headlines({ ...snapshot, tasks: useTasks().rows });
}

/** As wide as the view. Nothing if nothing was measured. */
export function HeadlinesPanel({ mostRows }: { readonly mostRows: number }): ReactElement | null {
  const width = innerWidth(useRoom().width);
  const found = useHeadlines();
  const told = found.map(({ text, isTrouble }) =>
    isTrouble ? hanging([toned('alarm', '✗ ')], text, width, 'strong') : prose(text, width),
  );
  // Whole sentences only, and a height that stays as it is while a live trace's sentences change.
  const lines = paragraphsFitting(told, mostRows).flat();
  if (lines.length === 0) return null;
  return (
    <Panel title="Findings" legend={found[0].query ? press('w', 'to see why') : []} {...rows(mostRows + 2)}>
      <Canvas draw={() => lines} />
    </Panel>
  );
}

export function ThreadsPanel(box: BoxProps): ReactElement {
  const { snapshot, kind } = useSession();
  const list = useTaskKeys();
  const hasWaits = snapshot.meters.some(({ samples }) => samples > 0);
  const ifAny = (has: (task: TaskSnapshot) => unknown, ...columns: Column<TaskSnapshot>[]): Column<TaskSnapshot>[] =>
    snapshot.tasks.some(has) ? columns : [];
  const columns: Column<TaskSnapshot>[] = [
    { title: 'NAME', width: 15, cell: ({ id, name }) => [toned(taskTone(snapshot, id), printable(name))] },
    figure('PID', 7, ({ thread }) => String(thread?.pid)),
    { title: 'STATE', width: 9, dropOrder: 6, cell: (task) => [threadState(task)] },
    { title: 'PRIORITY', width: 8, dropOrder: 0, cell: (task) => [threadPriority(task)] },
    figure('ON', 3, ({ thread }) => count(thread?.lastCpu), 13),
    figure('CPU', 5, ({ cpuShare }) => formatPercent(cpuShare), 5),
    {
      title: '',
      width: 6,
      maxWidth: 30,
      dropOrder: 10,
      cell: (task, width) => bar(task.cpuShare, width, taskTone(snapshot, task.id)),
    },
    figure('SWITCHES', 8, ({ thread }) => count(thread?.switchIns), 9),
    figure('PREEMPTED', 9, ({ preemptions }) => count(preemptions), 12),
    ...ifAny(
      ({ thread }) => thread?.period,
      figure('PERIOD', 7, ({ thread }) => time(thread?.period?.periodNs ?? null), 2),
      figure('CPU/JOB', 7, ({ thread }) => time(thread?.execution.medianNs ?? null), 4),
    ),
    ...ifAny(({ response }) => response.samples, figure('RESPONSE', 8, worstThreadResponse, 0.5)),
    ...ifAny(
      ({ maxBlockedNs }) => maxBlockedNs,
      figure('BLOCKED', 7, ({ maxBlockedNs }) => time(maxBlockedNs || null), 3),
    ),
    ...ifAny(
      ({ thread }) => thread?.overruns,
      figure('OVER', 4, ({ thread }) => (thread?.period ? faults(thread.overruns) : UNKNOWN), 1),
    ),
    ...ifAny(
      ({ jitter }) => jitter.samples,
      figure('WAKEUPS', 7, ({ thread }) => count(thread?.wakeups), 11),
      figure('AVG WAIT', 8, ({ jitter }) => time(jitter.avgNs), 8),
      figure('MAX WAIT', 8, worstWait, 1),
    ),
  ];
  return (
    <Panel title="Tasks" legend={hasWaits ? [faint('wait: from a wakeup to getting a CPU')] : []} {...box}>
      <Table columns={columns} rows={list.rows} list={list} onOpen={list.open} empty={useEmptyText(kind.noTasks)} />
    </Panel>
  );
}

const totalNs = ({ runs }: HandlerSnapshot): number | null => runs.avgNs && runs.avgNs * runs.samples;

const HANDLER_COLUMNS: readonly Column<HandlerSnapshot>[] = [
  figure('IRQ', 4, ({ irq }) => faint(String(irq ?? ''))),
  { title: 'HANDLER', width: 15, maxWidth: 40, cell: ({ name }) => [printable(name)] },
  figure('COUNT', 5, ({ entries }) => formatCount(entries), 0),
  figure('IN ALL', 7, (handler) => time(totalNs(handler)), 1),
  figure('AVG', 7, ({ runs }) => time(runs.avgNs), 2),
  figure('MAX', 7, ({ runs }) => time(runs.maxNs)),
];

export function HandlersPanel(box: BoxProps): ReactElement {
  const passes = useFilter();
  const handlers = useTrace()
    .handlers.filter(({ name }) => passes(name))
    .sort((a, b) => (totalNs(b) ?? 0) - (totalNs(a) ?? 0) || b.entries - a.entries);
  return (
    <Panel title="Interrupts" status={[faint('busiest first')]} {...box}>
      <Table columns={HANDLER_COLUMNS} rows={handlers} empty={useEmptyText('')} />
    </Panel>
  );
}

const LEAST_METER_WIDTH = 18;
const NAME_WIDTH = 20;
const NAMED_FROM_WIDTH = 50;

const CPU_PARTS = [
  { key: 'realTime', name: 'RT', mark: '█', tone: 'rt' },
  { key: 'interrupts', name: 'IRQ', mark: '▒', tone: 'data' },
  { key: 'other', name: 'other', mark: '■', tone: 'linux' },
  { key: 'idle', name: 'idle', mark: '·', tone: 'faint' },
] as const;

function CpuMeter({
  cpu: { load, running },
  label,
  width,
}: {
  cpu: TracedCpu;
  label: string;
  width: number;
}): ReactElement {
  if (load === null) return <Label width={width} line={[faint(`${label} not traced`)]} />;
  const parts = CPU_PARTS.map((part) => ({ ...part, share: load[part.key] }));
  const name = running && running.kind !== 'idle' ? printable(running.name) : faint(running?.name ?? '?');
  return (
    <Box width={width} columnGap={1}>
      <Label width={label.length} line={[faint(label)]} />
      <Label flexGrow={1} line={(room) => stackedBar(parts, room)} />
      <Label width={5} align="right" line={[formatPercent(1 - load.idle)]} />
      {width >= NAMED_FROM_WIDTH && <Label width={NAME_WIDTH} line={[faint('now: '), name]} />}
    </Box>
  );
}

function cellForEach(cpus: readonly TracedCpu[], { width }: Size): Line[] {
  const perRow = Math.max(8, 8 * Math.floor((width - 5) / 8));
  return Array.from({ length: Math.ceil(cpus.length / perRow) }, (_, row) => [
    faint(`${String(row * perRow).padStart(4)} `),
    ...cells(Math.min(perRow, cpus.length - row * perRow), (column) => {
      const { load } = cpus[row * perRow + column];
      if (load === null || load.idle === 1) return faint(load === null ? '?' : '·');
      return toned(load.realTime > load.other ? 'rt' : 'linux', level((1 - load.idle) * 0.875));
    }),
  ]);
}

/** Many CPUs go into columns, and very many get a cell each. */
function Cpus(): ReactElement {
  const { cpus, handlers } = useTrace();
  const { width, height } = useRoom();
  const meterWidth = Math.floor((width + 2) / Math.ceil(cpus.length / height)) - 2;
  const hasMeters = meterWidth >= LEAST_METER_WIDTH;
  const parts = CPU_PARTS.filter(({ key }) => key !== 'interrupts' || handlers.length > 0);
  useBorderNotes({
    legend: hasMeters
      ? legendOf(parts.map(({ name, mark, tone }) => [toned(tone, mark), name]))
      : [faint('a cell for each')],
  });
  if (!hasMeters) return <Canvas draw={(size) => cellForEach(cpus, size)} />;
  return (
    <Box flexDirection="column" flexWrap="wrap" height={height} columnGap={2}>
      {cpus.map((cpu, index) => (
        <CpuMeter
          key={index}
          cpu={cpu}
          label={String(index).padStart(String(cpus.length - 1).length)}
          width={meterWidth}
        />
      ))}
    </Box>
  );
}

export function CpusPanel(box: BoxProps): ReactElement {
  return (
    <Panel title="CPUs" status={[faint('busy since the start')]} {...box}>
      <Cpus />
    </Panel>
  );
}
