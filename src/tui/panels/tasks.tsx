/** Who gets a simulated CPU: the tasks, then Linux, then whatever else is busy, as far as there is room. */
import type { ReactElement } from 'react';
import type { ActorKind } from '../../core/notes.js';
import { LOAD_TYPES, RT_LOWEST_PRIORITY } from '../../core/scenario.js';
import type { Snapshot, TaskSnapshot, TaskState } from '../../monitor/snapshot.js';
import { printable } from '../../text/printable.js';
import { formatCount, formatPercent, formatTime } from '../../text/units.js';
import type { BoxProps } from '../components/ink.js';
import { Panel, useRoom } from '../components/panel.js';
import { figure, Table, type Column } from '../components/table.js';
import { bar, clamp } from '../draw/bars.js';
import {
  faint,
  firstFitting,
  join,
  toned,
  widest,
  type Line,
  type Span,
  type Tone,
  type Wording,
} from '../draw/line.js';
import { faults, LOAD_NAMES, time } from '../draw/words.js';
import { useEmptyText, useKey, useStore } from '../state/hooks.js';
import { useListKeys, type List } from '../state/list.js';
import { isRtLinux, isTextbook, taskTone, useCommand, useSession, useSnapshot, useTasks } from '../state/session.js';
import { FILTER, VIEW } from '../state/store.js';
import { cpuSummary } from './cpu.js';

export const STATES: Record<TaskState, Span> = {
  running: toned('good', 'RUNNING'),
  ready: 'ready',
  blocked: toned('waiting', 'blocked'),
  throttled: toned('waiting', 'throttled'),
  asleep: toned('waiting', 'asleep'),
  waiting: faint('idle'),
  suspended: toned('alarm', 'suspended'),
  dormant: faint('dormant'),
};

/** A job that has not finished counts, if it is already the slowest. */
export const worstResponseNs = ({ response: { maxNs }, unfinishedNs }: TaskSnapshot): number | null =>
  maxNs === null && !unfinishedNs ? null : Math.max(maxNs ?? 0, unfinishedNs ?? 0);

/** With a sign if that job is unfinished, or else a cross if it was late. */
export function worstResponse(task: TaskSnapshot): Span {
  const worstNs = worstResponseNs(task);
  if (worstNs === null) return time(null);
  const isLate = worstNs > (task.traits.deadlineNs ?? Infinity);
  const sign = worstNs !== task.response.maxNs ? '≥' : isLate ? '✗' : '';
  return toned(isLate ? 'alarm' : 'plain', sign + formatTime(worstNs));
}

/** Binds the keys of a view in which the arrows choose a task. */
export function useTaskKeys(enabled = true): List<TaskSnapshot> & { open(): void } {
  const list = useTasks();
  const store = useStore();
  const command = useCommand();
  const task = list.chosenRow;
  // An unmoved cursor is on the first row, whichever task that is. Choosing ties it to the task that is there now.
  const open = (): void => {
    list.choose(list.chosen);
    store.set(VIEW, 'task');
  };
  const suspendOrWake = ({ id, name, state }: TaskSnapshot): void => {
    list.choose(list.chosen);
    if (state === 'suspended' || state === 'dormant') command({ type: 'wake', task: id }, `Woke ${name}.`);
    else command({ type: 'suspend', task: id }, `Suspended ${name}. Press x to wake it.`);
  };
  useListKeys(list, { help: 'choose a task', enabled });
  useKey('open', open, { help: 'the chosen task in detail', enabled: enabled && store.get(VIEW) !== 'task' });
  useKey('suspend', () => task && suspendOrWake(task), {
    enabled: useSession().session.controls !== null && task !== undefined,
    hint: store.get(VIEW) === 'task' && ['suspend', 4],
  });
  return { ...list, open };
}

interface Row {
  readonly name: Span;
  readonly state: Span;
  readonly cpuShare: number;
  readonly tone: Tone;
  readonly priority?: string;
  readonly task?: TaskSnapshot;
}

const BUSY_SHARE = 0.01;
const OTHER_USERS: Partial<Record<ActorKind, { word: string; tone: Tone; indent: string }>> = {
  process: { word: 'process', tone: 'linux', indent: ' ' },
  'linux-handler': { word: 'handler', tone: 'linux', indent: ' ' },
  'rt-handler': { word: 'handler', tone: 'rt', indent: '' },
};

function linuxRows(snapshot: Snapshot): Row[] {
  const { linux } = snapshot;
  if (isTextbook(snapshot)) return [];
  const state = linux.state === 'idle' ? faint('idle') : STATES[linux.state];
  const priority = isRtLinux(snapshot) ? 'last' : undefined;
  return [{ name: toned('linux', 'Linux'), state, cpuShare: linux.recentCpuShare, tone: 'linux', priority }];
}

/** The busiest processes and handlers, and then the overhead. They go by the whole run's shares, so as not to flicker. */
function otherRows({ actors, cpu }: Snapshot, room: number): Row[] {
  const busy = actors
    .filter(({ kind, cpuShare }) => kind in OTHER_USERS && cpuShare >= BUSY_SHARE)
    .sort((a, b) => b.cpuShare - a.cpuShare)
    .slice(0, Math.max(0, room));
  const rows = Object.entries(OTHER_USERS).flatMap(([kind, { word, tone, indent }]) =>
    busy
      .filter((actor) => actor.kind === kind)
      .map(({ name, running, recentCpuShare }) => ({
        name: faint(indent + printable(name)),
        state: running ? STATES.running : faint(word),
        cpuShare: recentCpuShare,
        tone,
      })),
  );
  const overhead = { name: faint('overhead'), state: '', cpuShare: cpu.recent.overhead, tone: 'waiting' } as const;
  return room > rows.length && cpu.total.overhead > 0 ? [...rows, overhead] : rows;
}

const ofTask = (title: string, width: number, cell: (task: TaskSnapshot) => Span, dropOrder?: number): Column<Row> =>
  figure(title, width, ({ task }) => (task ? cell(task) : ''), dropOrder);

/** These rank tasks by their periods or deadlines, whatever priorities they were given. */
const SCHEDULERS_WITHOUT_PRIORITIES = ['edf', 'rate-monotonic', 'deadline-monotonic'];

function columnsFor(
  rows: readonly Row[],
  tasks: readonly TaskSnapshot[],
  width: number,
  { servers, scheduler }: Snapshot,
): Column<Row>[] {
  const mostMisses = tasks.reduce((most, { misses }) => Math.max(most, misses), 0);
  const nameWidth = clamp(widest(tasks.map(({ name }) => name)), 8, Math.max(8, Math.floor(width / 5)));
  const common: Column<Row>[] = [
    { title: 'NAME', width: nameWidth, maxWidth: widest(rows.map(({ name }) => name)), cell: (row) => [row.name] },
    {
      title: 'STATE',
      width: servers.length > 0 || tasks.some(({ state }) => state === 'suspended') ? 9 : 7,
      cell: (row) => [row.state],
    },
  ];
  const cpu: Column<Row>[] = [
    figure('CPU', 5, (row) => formatPercent(row.cpuShare), 0),
    { title: '', width: 6, maxWidth: 30, dropOrder: 4, cell: (row, cells) => bar(row.cpuShare, cells, row.tone) },
  ];
  if (tasks.length === 0) return [...common, ...cpu];
  return [
    ...common,
    ...(SCHEDULERS_WITHOUT_PRIORITIES.includes(scheduler)
      ? []
      : [figure<Row>('PRI', 4, (row) => row.priority ?? '', 5)]),
    ofTask('PERIOD', 7, ({ traits }) => (traits.periodNs === null ? faint('on IRQ') : time(traits.periodNs)), 2),
    ofTask('DEADLINE', 8, ({ traits }) => time(traits.deadlineNs), 6),
    ...cpu,
    ofTask('JITTER', 7, ({ jitter }) => time(jitter.maxNs), 3),
    ...(tasks.some(({ maxBlockedNs }) => maxBlockedNs > 0)
      ? [ofTask('BLOCKED', 7, (task) => time(task.maxBlockedNs), 0.5)]
      : []),
    ofTask('RESPONSE', 8, worstResponse, 1),
    ofTask('JOBS', 6, ({ completed }) => formatCount(completed), 7),
    ofTask('PREEMPTED', 9, ({ preemptions }) => formatCount(preemptions), 8),
    ofTask('MISS', Math.max(4, formatCount(mostMisses).length + 1), ({ misses }) => faults(misses)),
  ];
}

function loadsNote(snapshot: Snapshot): Wording {
  const on = LOAD_TYPES.filter((load) => snapshot.loads[load]);
  if (on.length === 0) return isTextbook(snapshot) ? [] : [faint('no load on Linux')];
  const listed = (names: readonly string[]): Line =>
    join(
      names.map((name) => [toned('linux', name)]),
      faint(', '),
    );
  const full = [faint('load on Linux: '), ...listed(on.map((load) => LOAD_NAMES[load]))];
  return firstFitting(full, [faint('load: '), ...listed(on)], [faint(`${on.length} loads`)]);
}

function TaskTable(): ReactElement {
  const snapshot = useSnapshot();
  const list = useTaskKeys();
  const { width, height } = useRoom();
  const isFiltered = useStore().get(FILTER) !== '';
  const rows = list.rows.map((task): Row => {
    const tone = taskTone(snapshot, task.id);
    // A task under a server that is ranked by its deadline has no priority.
    const priority = task.traits.priority < RT_LOWEST_PRIORITY ? String(task.traits.priority) : '–';
    return {
      name: toned(tone, task.name),
      state: STATES[task.state],
      cpuShare: task.recentCpuShare,
      tone,
      priority,
      task,
    };
  });
  if (!isFiltered) rows.push(...linuxRows(snapshot));
  if (!isFiltered) rows.push(...otherRows(snapshot, height - 1 - rows.length));
  const columns = columnsFor(rows, list.rows, width, snapshot);
  return <Table columns={columns} rows={rows} list={list} onOpen={list.open} empty={useEmptyText('')} />;
}

export function TasksPanel(box: BoxProps): ReactElement {
  const snapshot = useSnapshot();
  return (
    <Panel title="Tasks" status={cpuSummary(snapshot.cpu.recent)} legend={loadsNote(snapshot)} {...box}>
      <TaskTable />
    </Panel>
  );
}
