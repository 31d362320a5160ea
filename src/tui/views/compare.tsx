/** The two kernels side by side. Both halves have the same rows and scales, so that the eye can go across. */
import { useLayoutEffect, type ReactElement } from 'react';
import { LINUX_HANDLERS, RT_HANDLERS } from '../../core/meter-names.js';
import type { KernelName } from '../../core/scenario.js';
import type { MeterSnapshot, Snapshot, TaskSnapshot } from '../../monitor/snapshot.js';
import { fifoName } from '../../text/names.js';
import { printable } from '../../text/printable.js';
import { formatBytes, formatPercent } from '../../text/units.js';
import { Label, Meter } from '../components/canvas.js';
import { Box, rows, share } from '../components/ink.js';
import { Panel, useBorderNotes, useRoom } from '../components/panel.js';
import { EmptyView, Prose } from '../components/prose.js';
import { bar, clamp } from '../draw/bars.js';
import {
  faint,
  firstFitting,
  inverse,
  spread,
  strong,
  toned,
  widest,
  type Line,
  type Span,
  type Tone,
} from '../draw/line.js';
import { logScale } from '../draw/scales.js';
import { viewportAround, visible } from '../draw/viewport.js';
import { clock, faults } from '../draw/words.js';
import { cpuSummary } from '../panels/cpu.js';
import { fifoBar, fillShare, useFifos } from '../panels/fifos.js';
import {
  meterNames,
  MeterPanel,
  meterScale,
  metersInUse,
  meterTone,
  worstFigure,
  worstNsOf,
} from '../panels/latency.js';
import { counterValue, lossesFirst } from '../panels/modules.js';
import { verdicts } from '../panels/outcome.js';
import { useTaskKeys, worstResponse, worstResponseNs } from '../panels/tasks.js';
import { timelineHeight, TimelinePanel } from '../panels/timeline.js';
import { isRtLinux, otherKernelOf, taskTone, useSession, useTasks } from '../state/session.js';
import type { View } from './view.js';

export const ONLY_THIS_BOARD = 'With --measured, there is no other kernel or machine to try.';

const TITLE = 'Side by side';
const FIGURE_WIDTH = 9;
const FAULT_WIDTH = 7;
const LEAST_HISTOGRAM_HEIGHT = 7;

interface Row {
  readonly name: string;
  readonly tone?: Tone;
  /** Nothing where this kernel has no such thing. */
  readonly cells: (side: Snapshot) => { bar?: (width: number) => Line; figure?: Span; fault?: Span } | undefined;
}

interface Section {
  /** The detail goes where there is no room for it. */
  readonly heading: readonly [name: string, detail: string, fault: string];
  readonly rows: readonly Row[];
}

const namesake = (side: Snapshot, name: string): TaskSnapshot | undefined =>
  side.tasks.findLast((task) => task.name === name);

const taskRow = (name: string, tone: Tone): Row => ({
  name,
  tone,
  cells(side) {
    const task = namesake(side, name);
    if (!task) return undefined;
    const used = (worstResponseNs(task) ?? 0) / (task.traits.deadlineNs ?? Infinity);
    return {
      bar: (width) => bar(used, width, used > 1 ? 'alarm' : tone),
      figure: worstResponse(task),
      fault: faults(task.misses),
    };
  },
});

function meterRows(sides: readonly Snapshot[]): Row[] {
  const all = sides.flatMap(metersInUse);
  const scale = logScale(Math.max(0, ...all.map((meter) => worstNsOf(meter) ?? 0)));
  const handlers = [RT_HANDLERS, LINUX_HANDLERS];
  const names = [...new Set(all.map(({ name }) => name))].sort((a, b) => handlers.indexOf(a) - handlers.indexOf(b));
  return names.map((name) => ({
    name: handlers.includes(name) ? `${meterNames({ name }).short} IRQs` : name,
    cells(side) {
      const meter = metersInUse(side).find((meter) => meter.name === name);
      return (
        meter && {
          bar: (width) => bar(scale.share(worstNsOf(meter) ?? 0), width, meterTone(meter, side)),
          figure: worstFigure(meter, side),
        }
      );
    },
  }));
}

const fifoRow = (id: number): Row => ({
  name: fifoName({ id }),
  cells(side) {
    const fifo = side.fifos.find((fifo) => fifo.id === id);
    if (!fifo) return undefined;
    const fault = fifo.bytesLost > 0 ? toned('alarm', `✗${formatBytes(fifo.bytesLost).replace(' ', '')}`) : '0';
    return { bar: (width) => fifoBar(fifo, width), figure: formatPercent(fillShare(fifo)), fault };
  },
});

const counterRow = (name: string): Row => ({
  name,
  cells({ counters }) {
    const counter = counters.find((counter) => counter.name === name);
    return counter && { fault: counterValue(counter) };
  },
});

/** Rows are dealt to the sections in turn, and to the first more often. A section's first row brings its heading. */
function dealRows(sections: readonly Section[], room: number): number[] {
  const counts = sections.map(() => 0);
  const turns = [...sections.keys(), 0, 0];
  for (let round = 0; room > 0 && sections.some(({ rows }, at) => counts[at] < rows.length); round++) {
    const at = turns[round % turns.length];
    if (counts[at] < sections[at].rows.length && (room -= counts[at] === 0 ? 2 : 1) >= 0) counts[at]++;
  }
  return counts;
}

function FigureRow({
  row,
  side,
  nameWidth,
  isChosen,
}: {
  row: Row;
  side: Snapshot;
  nameWidth: number;
  isChosen: boolean;
}): ReactElement {
  const name = isChosen ? inverse(printable(row.name), row.tone) : toned(row.tone ?? 'plain', printable(row.name));
  const { bar, figure = '', fault = '' } = row.cells(side) ?? { bar: () => [faint('none')] };
  return (
    <Box>
      {bar ? <Label width={nameWidth} marginRight={1} line={[name]} /> : <Label flexGrow={1} line={[name]} />}
      {bar && <Label flexGrow={1} line={bar} />}
      {bar && <Label width={FIGURE_WIDTH} align="right" line={[figure]} />}
      <Label width={FAULT_WIDTH} align="right" line={[fault]} />
    </Box>
  );
}

function Figures({
  side,
  sections,
}: {
  readonly side: Snapshot;
  readonly sections: readonly Section[];
}): ReactElement[] {
  const { width, height } = useRoom();
  const tasks = useTasks();
  const longestName = Math.max(10, widest(tasks.rows.map(({ name }) => name)));
  const nameWidth = clamp(longestName, 6, Math.floor(width / 3.3));
  const counts = dealRows(sections, height);
  const hidden = sections.reduce((sum, { rows }, at) => sum + rows.length - counts[at], 0);
  useBorderNotes({ place: hidden > 0 ? [strong(`+${hidden}`), faint(' rows')] : [] });
  return sections.flatMap(({ heading: [name, detail, fault], rows }, at) => {
    const chosen = at === 0 && tasks.rows.length > 0 ? rows[tasks.chosen] : undefined;
    const title = name.length + detail.length + fault.length < width ? name + detail : name;
    if (counts[at] === 0) return [];
    return (
      <Box key={name} flexDirection="column" flexShrink={0}>
        <Label line={spread([faint(title)], [faint(fault)], width)} />
        {visible(rows, viewportAround(chosen ? tasks.chosen : 0, counts[at], rows.length)).map((row, place) => (
          <FigureRow key={place} row={row} side={side} nameWidth={nameWidth} isChosen={row === chosen} />
        ))}
      </Box>
    );
  });
}

/** Each side's readings of one meter: the first that both have, and Linux's handlers for want of any other. */
function sharedMeter(sides: readonly Snapshot[]): MeterSnapshot[] {
  const named = (name: string): MeterSnapshot[] =>
    sides.flatMap(({ meters }) => meters.filter((meter) => meter.name === name && meter.samples > 0));
  const names = [...sides[0].meters.map(({ name }) => name).filter((name) => name !== LINUX_HANDLERS), LINUX_HANDLERS];
  return names.map(named).find((meters) => meters.length === sides.length) ?? [];
}

const KERNEL_TITLES: Record<KernelName, string> = { rtlinux: 'RT-Linux', linux: 'Stock Linux' };

function CatchingUp({ twinNs }: { readonly twinNs: number }): ReactElement {
  const { snapshot } = useSession();
  const done = twinNs / snapshot.nowNs;
  const other = KERNEL_TITLES[otherKernelOf(snapshot)];
  return (
    <Panel title={TITLE} {...share()}>
      <Prose>{`${other} is going through this run from its start, with the same arrivals and your commands, while this machine waits. To start both afresh instead, press R.`}</Prose>
      <Meter marginTop={1} level={done} tone="data" />
      <Label line={[faint(`${clock(twinNs, false)} of ${clock(snapshot.nowNs, false)}, ${formatPercent(done)}`)]} />
    </Panel>
  );
}

/** Stock Linux is always on the left and above, whichever kernel the console runs. */
function CompareView(): ReactElement {
  const own = useSession();
  const { playback, snapshot, kind } = own;
  const { twin } = playback;
  const { height } = useRoom();
  const tasks = useTaskKeys().rows;
  const fifos = useFifos().rows;
  useLayoutEffect(() => {
    playback.isTwinWatched = true;
    return () => void (playback.isTwinWatched = false);
  }, [playback]);
  if (twin === null) {
    const reason = 'A recording holds one kernel, and the other needs a live machine. Open the scenario to see both.';
    return <EmptyView title={TITLE}>{own.session.controls ? ONLY_THIS_BOARD : reason}</EmptyView>;
  }
  if (!twin.isLevel) return <CatchingUp twinNs={twin.nowNs} />;

  const other = { session: twin.session, snapshot: twin.session.snapshot() };
  const sides = isRtLinux(snapshot) ? [other, own] : [own, other];
  const snapshots = sides.map((side) => side.snapshot);
  const sections = (
    [
      {
        heading: ['WORST RESPONSE', ' / DEADLINE', 'MISSED'],
        rows: tasks.map(({ id, name }) => taskRow(name, taskTone(snapshot, id))),
      },
      { heading: ['WORST LATENCY', ', LOG SCALE', ''], rows: meterRows(snapshots) },
      { heading: ['FIFO FILL', '', 'LOST'], rows: fifos.map(({ id }) => fifoRow(id)) },
      { heading: ['COUNTERS', '', ''], rows: lossesFirst(snapshot.counters).map(({ name }) => counterRow(name)) },
    ] satisfies Section[]
  ).filter((section) => section.rows.length > 0);

  // The figures come first, and then the timelines. Histograms get the rows that both leave over, if those are enough.
  const figuresHeight = sections.reduce((sum, section) => sum + section.rows.length + 1, 2);
  const wholeLanes = timelineHeight(tasks.length, Math.min(3, kind.otherLanes(snapshots[1], 3).length));
  const lanesHeight = clamp(
    (height - figuresHeight) >> 1,
    Math.max(4, Math.min(tasks.length + 3, height >> 2)),
    wholeLanes,
  );
  const meters = height - figuresHeight - 2 * lanesHeight >= LEAST_HISTOGRAM_HEIGHT ? sharedMeter(snapshots) : [];

  return (
    <>
      <Box height={figuresHeight} flexGrow={Number(meters.length === 0)}>
        {snapshots.map((side) => (
          <Panel
            key={side.boot.kernel}
            title={KERNEL_TITLES[side.boot.kernel]}
            status={firstFitting(...verdicts(side))}
            legend={cpuSummary(side.cpu.recent)}
            {...share()}
          >
            <Figures side={side} sections={sections} />
          </Panel>
        ))}
      </Box>
      {meters.length > 0 && (
        <Box {...share()}>
          {meters.map((meter, at) => (
            <MeterPanel
              key={at}
              title={meterNames(meter).long}
              meter={meter}
              scale={meterScale(...snapshots)}
              tone={meterTone(meter, snapshots[at])}
              {...share()}
            />
          ))}
        </Box>
      )}
      {sides.map((side) => (
        <TimelinePanel
          key={side.snapshot.boot.kernel}
          title={KERNEL_TITLES[side.snapshot.boot.kernel]}
          side={side}
          tasks={tasks.flatMap(({ name }) => namesake(side.snapshot, name) ?? [])}
          // Both get RT-Linux's set of lanes, so that their rows match.
          otherLanes={(_, room) => kind.otherLanes(snapshots[1], lanesHeight > tasks.length + 3 ? room : 0)}
          {...rows(lanesHeight)}
        />
      ))}
    </>
  );
}

export const COMPARE: View = {
  name: 'compare',
  key: '8',
  titles: ['Compare', 'Compare', 'Both'],
  about: 'stock Linux and RT-Linux side by side, with the same arrivals and the same commands.',
  Component: CompareView,
};
