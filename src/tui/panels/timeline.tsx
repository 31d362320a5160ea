/** The Gantt chart: a lane for each task, in its own colour, above the lanes that the source adds. */
import type { ReactElement } from 'react';
import type { CaseQuery, Explanation } from '../../monitor/explanation.js';
import type { TaskLane, Timeline, TimelineQuery } from '../../monitor/queries.js';
import type { Snapshot, TaskSnapshot } from '../../monitor/snapshot.js';
import { fullName } from '../../monitor/trace/threads.js';
import type { Session } from '../../session/session.js';
import { printable } from '../../text/printable.js';
import { timeAxis } from '../../text/time-axis.js';
import { formatTime } from '../../text/units.js';
import { cellWidth } from '../../text/width.js';
import { Canvas, Label } from '../components/canvas.js';
import { Box, type BoxProps } from '../components/ink.js';
import { Panel, useBorderNotes, useRoom } from '../components/panel.js';
import { Prose } from '../components/prose.js';
import { axis, cells, clamp } from '../draw/bars.js';
import {
  faint,
  inverse,
  legendOf,
  spaces,
  strong,
  toned,
  widest,
  type Line,
  type Span,
  type Tone,
} from '../draw/line.js';
import { position, viewportAround, visible, type Viewport } from '../draw/viewport.js';
import { useEmptyText, useKey, useStore } from '../state/hooks.js';
import { taskTone, useSession, useTasks, type OtherLane, type SessionKind } from '../state/session.js';
import { gridOver, lengthNs, stretchAround, useTimeWindow, type Grid, type Stretch } from '../state/time-window.js';
import { activityAt, arrowAt, missAt, PAINTED_STATES, SLICES_A_CELL, taskCells, taskLegend } from './lanes.js';

interface ChartProps {
  /** By default, the listed tasks, scrolled to the chosen one. */
  readonly tasks?: readonly TaskSnapshot[];
  /** Another session to draw, on the same stretch of time: the other kernel. */
  readonly side?: { readonly session: Session; readonly snapshot: Snapshot };
  /** By default, the source's own. */
  readonly otherLanes?: SessionKind['otherLanes'];
  /** A case to show and point out, in place of the window that the user moves. */
  readonly delay?: Explanation;
}

interface Row {
  readonly label: Span;
  readonly cell: (column: number) => Span | null;
  readonly lane?: TaskLane;
}

const LEAST_LABEL_WIDTH = 9;
const MOST_BAR_HEIGHT = 3;
/** So many of the other lanes are shown even if the tasks then have to scroll. */
const OTHER_LANES_KEPT = 1;
/** Of a longer list, only so many tasks near the cursor are searched for activity. */
const MOST_TASKS_SEARCHED = 300;
/** Enough that little is lost where the window starts before the history, whose first column is left blank. */
const SEARCH_COLUMNS = 32;
/** From this many rows, a long list scrolls rather than lose its arrows. */
const ALWAYS_ARROWS_HEIGHT = 12;
/** The time axis is left out if it would take the row of one of the first so many tasks. */
const LANES_BEFORE_AXIS = 5;
const GRID_MARK = faint('·');

/** With its border, of a timeline that has every lane and arrow. */
export const timelineHeight = (tasks: number, otherLanes: number, barHeight = 1): number =>
  tasks * (barHeight + 1) + otherLanes + 3;

/** The recent past, or else the events that were kept around a case, if they reach further back. */
function fetchTimeline(session: Session, query: TimelineQuery, around?: CaseQuery): Timeline {
  const recent = session.timeline(query);
  const kept = around && recent.firstKnownColumn > 1 ? session.caseTimeline(around, query) : null;
  return kept && kept.oldestNs < recent.oldestNs ? kept : recent;
}

/** The end is a hair early, so that rounding never puts an event on a cell's edge into the cell before. */
const queryOf = ({ fromNs, toNs, columns }: Grid): TimelineQuery => ({
  fromNs,
  toNs: toNs - (toNs - fromNs) * 1e-9,
  columns: columns * SLICES_A_CELL,
});

const columnOf = (ns: number, { fromNs, columnNs }: Grid): number => Math.floor((ns - fromNs) / columnNs + 1e-6);

/** Ticks at round times of the user's clock. */
function ticksOf(grid: Grid, clockBaseNs: number): { unit: string; labels: { cell: number; text: string }[] } {
  const { unit, ticks } = timeAxis(grid.fromNs + clockBaseNs, grid.toNs + clockBaseNs, grid.columns);
  const labels = ticks.map(({ timeNs, label }) => ({ cell: columnOf(timeNs - clockBaseNs, grid), text: label }));
  return {
    unit,
    labels: labels.filter(({ cell, text }) => cell + text.length <= grid.columns || cell === grid.columns - 1),
  };
}

function bracket(delay: Stretch, grid: Grid): Line {
  const [first, last] = [delay.fromNs, delay.toNs].map((ns) => clamp(columnOf(ns, grid), 0, grid.columns - 1));
  const inner = last - first - 1;
  const label = ` ${formatTime(lengthNs(delay))} `;
  const fits = label.length <= inner;
  const rule = (fits ? '─'.repeat((inner - label.length) >> 1) + label : '').padEnd(inner, '─');
  return [spaces(first), strong(inner < 0 ? '│' : `├${rule}┤`), fits ? '' : label];
}

type Fetch = (query: Partial<TimelineQuery>) => Timeline;

/** Those that have a job at some time in the window, and the chosen one. */
function busyTasks(tasks: readonly TaskSnapshot[], chosen: number, fetch: Fetch): TaskSnapshot[] {
  const near = visible(tasks, viewportAround(chosen, MOST_TASKS_SEARCHED, tasks.length));
  const lanes = fetch({ tasks: near.map(({ id }) => id), columns: SEARCH_COLUMNS }).tasks;
  const busy = new Set(
    lanes.filter((lane) => PAINTED_STATES.some((state) => lane[state].some(Boolean))).map(({ id }) => id),
  );
  return near.filter((task) => busy.has(task.id) || task === tasks[chosen]);
}

interface Layout {
  readonly tasks: Viewport;
  /** Whether each task has a row of arrows above its bar. */
  readonly hasArrows: boolean;
  readonly barHeight: number;
  readonly others: readonly OtherLane[];
  readonly otherViewport: Viewport;
}

/** The tasks come first, then their arrows, then the other lanes. Rows that are still left make the bars taller. */
function layOut(
  height: number,
  tasks: { count: number; chosen: number; areAllNeeded: boolean },
  lanesIn: (rows: number) => OtherLane[],
  focusCpu?: number | null,
): Layout {
  const allOthers = lanesIn(Infinity);
  const areCpus = allOthers[0]?.cpu !== undefined;
  const leastTaskRows = tasks.areAllNeeded ? clamp(tasks.count, 1, height) : 1;
  const kept = Math.min(allOthers.length, areCpus ? height >> 1 : OTHER_LANES_KEPT, height - leastTaskRows);
  const hasArrows = 2 * tasks.count + kept <= height || (height >= ALWAYS_ARROWS_HEIGHT && !tasks.areAllNeeded);
  const rowsEach = hasArrows ? 2 : 1;
  const viewport = viewportAround(tasks.chosen, Math.floor((height - kept) / rowsEach), tasks.count);
  const spareRows = height - viewport.count * rowsEach;
  const offered = lanesIn(spareRows);
  const otherViewport = viewportAround(
    offered.findIndex(({ cpu }) => cpu === focusCpu),
    spareRows,
    offered.length,
  );
  const extraEach = hasArrows ? Math.floor((spareRows - otherViewport.count) / Math.max(1, viewport.count)) : 0;
  const barHeight = Math.min(1 + extraEach, MOST_BAR_HEIGHT);
  return { tasks: viewport, hasArrows, barHeight, others: visible(offered, otherViewport), otherViewport };
}

/** Without a row of arrows above it, a bar shows the misses itself. */
function rowsOfTask(
  timeline: Timeline,
  lane: TaskLane,
  label: Span,
  tone: Tone,
  { hasArrows, barHeight }: Layout,
): Row[] {
  const bar = taskCells(timeline, lane, tone, true);
  if (!hasArrows) return [{ label, lane, cell: (column) => missAt(lane, column) ?? bar(column) }];
  const arrows: Row = { label: '', lane, cell: (column) => arrowAt(lane, column, tone) ?? ' ' };
  const unlabelled: Row = { label: '', lane, cell: taskCells(timeline, lane, tone, false) };
  const bars = Array.from({ length: barHeight }, (_, row) =>
    row === barHeight >> 1 ? { label, lane, cell: bar } : unlabelled,
  );
  return [arrows, ...bars];
}

function Chart({ tasks: given, side, otherLanes, delay }: ChartProps): ReactElement {
  const own = useSession();
  const { session, snapshot } = side ?? own;
  const { kind } = own;
  const store = useStore();
  const list = useTasks();
  const room = useRoom();
  const emptyText = useEmptyText(kind.noTasks);

  const longestName = widest((given ?? list.rows).map(fullName));
  const labelWidth = clamp(longestName, LEAST_LABEL_WIDTH, Math.floor(room.width / 6));
  const width = room.width - labelWidth - 1;
  const window = useTimeWindow(width);
  const grid = delay ? gridOver(stretchAround(delay, snapshot.startNs), width) : window.grid;
  const fetch: Fetch = (query) =>
    fetchTimeline(session, { ...queryOf(grid), cpu: delay?.cpu, ...query }, delay?.query ?? window.around);
  useKey('zoom', (direction) => window.zoom(direction), { enabled: !delay, hint: ['zoom', 5] });
  useKey('sideways', window.pan, { enabled: !delay, help: 'move the timeline', hint: ['pan', 6] });

  const showsOnlyBusy = kind.hidesQuietTasks && !given;
  const tasks = showsOnlyBusy ? busyTasks(list.rows, list.chosen, fetch) : (given ?? list.rows);
  // By name, since the other kernel numbers its tasks in its own way.
  const chosenName = delay?.name ?? (list.chosenRow && fullName(list.chosenRow));
  const chosen = tasks.findIndex((task) => fullName(task) === chosenName);
  const heightWithAxis = room.height - Number(delay !== undefined);
  const hasAxis = heightWithAxis > clamp(tasks.length, 1, LANES_BEFORE_AXIS);
  const height = heightWithAxis - Number(hasAxis);
  const lanesIn = (rows: number): OtherLane[] => (otherLanes ?? kind.otherLanes)(snapshot, rows);
  const layout = layOut(
    height,
    { count: tasks.length, chosen, areAllNeeded: delay !== undefined },
    lanesIn,
    delay?.cpu ?? list.chosenRow?.thread?.lastCpu,
  );
  const { others, hasArrows } = layout;

  const shown = visible(tasks, layout.tasks);
  const timeline = fetch({ tasks: shown.map(({ id }) => id), cpuLanes: others.flatMap(({ cpu }) => cpu ?? []) });
  const taskRows = timeline.tasks.flatMap((lane) => {
    const task = shown.find(({ id }) => id === lane.id) as TaskSnapshot;
    const tone = taskTone(snapshot, task.id);
    // A pid that is cut short would read as another pid, so it goes whole or not at all.
    const name = printable(cellWidth(fullName(task)) <= labelWidth ? fullName(task) : task.name);
    const label = task === tasks[chosen] && tasks.length > 1 ? inverse(name, tone) : toned(tone, name);
    return rowsOfTask(timeline, lane, label, tone, layout);
  });
  const rows: Row[] = [...taskRows, ...others.map(({ name, draw }) => ({ label: name, cell: draw(timeline) }))];

  const { unit, labels } = ticksOf(grid, kind.clockBaseNs);
  const tickColumns = new Set(labels.map(({ cell }) => cell));
  const isKnown = (column: number): boolean =>
    column * SLICES_A_CELL + 1 >= timeline.firstKnownColumn && column * SLICES_A_CELL < timeline.endKnownColumn;
  const lineOf = ({ cell }: Row): Line =>
    cells(grid.columns, (column) => cell(column) ?? (tickColumns.has(column) && isKnown(column) ? GRID_MARK : ' '));

  const stretch = (!delay && window.exact) || { fromNs: grid.fromNs, toNs: grid.toNs - grid.columnNs };
  const span = `${formatTime(lengthNs(stretch))} from ${kind.instant(stretch.fromNs, true)}`;
  const isCut = timeline.oldestNs > Math.max(grid.fromNs, snapshot.startNs) + grid.columnNs;
  const otherLegend = new Set(others.flatMap(({ legend = [] }) => legend));
  useBorderNotes({
    status: [faint(isCut ? `${span}; the blank part is no longer kept` : span)],
    legend: legendOf([
      ...taskLegend(timeline.tasks, hasArrows && shown.length > 0 ? kind.releaseWord : null),
      ...otherLegend,
    ]),
    place: position(tasks.length > 0 ? layout.tasks : layout.otherViewport),
  });

  const choose = (row: number): void => {
    const name = rows.at(row)?.lane?.name;
    const index = list.rows.findIndex((task) => (side ? task.name === name : task.id === rows.at(row)?.lane?.id));
    if (index >= 0) list.choose(index);
  };
  const pick = (column: number, row: number): void => {
    const lane = rows.at(row)?.lane;
    if (column >= grid.columns || !isKnown(column)) return;
    if (!delay) window.pin();
    choose(row);
    const at = kind.instant(Math.round(grid.fromNs + (column + 0.5) * grid.columnNs), true);
    store.notify(lane ? `At ${at}, ${lane.name} is ${activityAt(lane, column) ?? 'between jobs'}.` : `That is ${at}.`);
  };

  if (rows.length === 0) return <Prose tone="faint">{emptyText}</Prose>;
  return (
    <>
      {delay && (
        <Box columnGap={1} flexShrink={0}>
          <Label width={labelWidth} line={[strong('the delay')]} />
          <Label flexGrow={1} line={bracket(delay, grid)} />
        </Box>
      )}
      {/* Where lanes come and go, the axis stays at the foot. */}
      <Box columnGap={1} height={showsOnlyBusy ? height : rows.length}>
        <Canvas
          width={labelWidth}
          flexGrow={0}
          draw={() => rows.map(({ label }) => [label])}
          onClick={({ y }) => choose(y)}
        />
        <Canvas
          draw={() => rows.map(lineOf)}
          onClick={({ x, y }) => pick(x, y)}
          onWheel={delay ? undefined : (direction, { x }) => window.zoom(direction, x / width)}
        />
      </Box>
      {hasAxis && (
        <Box columnGap={1} flexShrink={0}>
          <Label width={labelWidth} align="right" line={[faint(unit)]} />
          <Label flexGrow={1} line={axis(labels, Math.min(width, grid.columns + 8))} />
        </Box>
      )}
    </>
  );
}

export function TimelinePanel(props: ChartProps & BoxProps & { readonly title?: string }): ReactElement {
  const { title = 'Timeline', tasks, side, otherLanes, delay, ...box } = props;
  return (
    <Panel title={title} {...box}>
      <Chart tasks={tasks} side={side} otherLanes={otherLanes} delay={delay} />
    </Panel>
  );
}
