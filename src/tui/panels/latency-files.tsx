/** The threads of cyclictest and its kin: as a table of figures, and as histograms. */
import type { ReactElement } from 'react';
import type { LatencyThread } from '../../formats/latency/run.js';
import { change, meanMicros, micros, rangeMicros, rarity } from '../../formats/latency/wording.js';
import { formatCount, grouped } from '../../text/units.js';
import { Label, ScaleAxis } from '../components/canvas.js';
import { COUNT_AXIS_WIDTH, Histogram, OVERFLOW_MARK } from '../components/histogram.js';
import { Box, type BoxProps } from '../components/ink.js';
import { Panel, useRoom } from '../components/panel.js';
import { Prose } from '../components/prose.js';
import { Table, type Column } from '../components/table.js';
import { cellAt, cells } from '../draw/bars.js';
import {
  faint,
  firstFitting,
  join,
  legendOf,
  strong,
  toned,
  widest,
  type Line,
  type Span,
  type Wording,
} from '../draw/line.js';
import { scaleAxis, type TimeScale } from '../draw/scales.js';
import { P99_MARK, plural, UNKNOWN, WORST_MARK } from '../draw/words.js';
import { useAtom, useEmptyText } from '../state/hooks.js';
import {
  CURSOR_NS,
  hasHistogram,
  SCALE,
  useLatencyFiles,
  useScale,
  useThreads,
  type Entry,
} from '../state/latency-files.js';

/** Solid up to the mean, and a whisker from there to the maximum. The 99th percentile is marked at its upper end. */
function whisker({ thread, tone }: Entry, scale: TimeScale, width: number): Line {
  const [avg, p99, max] = [thread.avgNs, thread.percentiles?.p99.highNs ?? null, thread.maxNs].map((ns) =>
    ns === null ? -1 : cellAt(scale.share(ns), width),
  );
  return cells(width, (cell) => {
    if (cell === max) return WORST_MARK;
    if (cell === p99) return P99_MARK;
    return cell <= avg ? toned(tone, '■') : cell < max ? toned(tone, '─') : faint('·');
  });
}

/** Each figure in microseconds, or null. Where the file gives only lower bounds, they carry a sign. */
function figuresOf({
  minNs,
  avgNs,
  maxNs,
  percentiles,
  atLeast,
}: LatencyThread): Record<(typeof FIGURE_SETS)[0][number], string | null> {
  const signed = (text: string | null): string | null => text && (atLeast ? `≥${text}` : text);
  return {
    min: minNs === null ? null : micros(minNs),
    avg: signed(avgNs === null ? null : meanMicros(avgNs)),
    p50: signed(percentiles && rangeMicros(percentiles.p50)),
    p90: signed(percentiles && rangeMicros(percentiles.p90)),
    p99: signed(percentiles && rangeMicros(percentiles.p99)),
    'p99.9': signed(percentiles && rangeMicros(percentiles.p999)),
    max: signed(maxNs === null ? null : micros(maxNs)),
  };
}

const FIGURE_SETS = [
  ['min', 'avg', 'p50', 'p90', 'p99', 'p99.9', 'max'],
  ['avg', 'p50', 'p99', 'p99.9', 'max'],
  ['avg', 'p99', 'max'],
  ['avg', 'max'],
  ['max'],
] as const;

function summaryOf(thread: LatencyThread): Wording {
  const texts = figuresOf(thread);
  const wordings = FIGURE_SETS.map((names): Line => {
    const known = names.flatMap((name) => (texts[name] === null ? [] : [[faint(`${name} `), texts[name]]]));
    return known.length > 0 ? [...join(known, '  '), faint(' µs')] : [];
  });
  return firstFitting(...wordings);
}

/** It is a least figure where the cursor stands among the overflows, of which only the maximum is known. */
function tail(thread: LatencyThread, fromNs: number): Line {
  const { buckets, overflows, overflowRange } = thread;
  const reaching = buckets.reduce((sum, bucket) => sum + (bucket.fromNs >= fromNs ? bucket.count : 0), 0);
  const heading = faint(`from ${micros(fromNs)} µs up: `);
  if (overflowRange && fromNs > overflowRange.lowNs && fromNs <= overflowRange.highNs)
    return [heading, `1 to ${grouped(overflows ?? 1)}`];
  if (thread.atLeast) return [heading, `≥${grouped(reaching)}`];
  if (thread.percentiles === null) return [heading, 'not known'];
  const count = reaching + (overflowRange && fromNs <= overflowRange.lowNs ? (overflows ?? 0) : 0);
  const how = rarity(count, thread);
  return [heading, grouped(count), how ? faint(` (${how})`) : ''];
}

/** Where a bucket or the overflows begin, in order. */
export const cursorStopsNs = (entries: readonly Entry[]): number[] =>
  entries
    .flatMap(({ thread: { buckets, overflowRange } }) => [
      ...buckets.map(({ fromNs }) => fromNs),
      ...(overflowRange ? [overflowRange.lowNs] : []),
    ])
    .sort((a, b) => a - b);

interface ChartProps extends BoxProps {
  readonly entry: Entry;
  readonly isMarked?: boolean;
  /** In place of the count of samples. */
  readonly place?: Line;
}

export function ChartPanel({ entry, isMarked, place = [], ...box }: ChartProps): ReactElement {
  const { thread, label, tone } = entry;
  const { files } = useLatencyFiles();
  const scale = useScale();
  const [cursorNs, setCursorNs] = useAtom(CURSOR_NS);
  const samples =
    thread.samples === null ? [] : [faint(`${thread.atLeast ? '≥' : ''}${plural(thread.samples, 'sample')}`)];
  const reading = cursorNs !== null && hasHistogram(entry) ? tail(thread, cursorNs) : samples;
  const pick = (share: number): void =>
    setCursorNs(cursorStopsNs([entry]).findLast((ns) => scale.share(ns) <= share + 0.005) ?? null);
  const meter = <Label line={(width) => whisker(entry, scale, width)} />;
  return (
    <Panel
      title={`${isMarked ? '▸ ' : ''}${thread.name}${files.length > 1 ? ` · ${label}` : ''}`}
      status={summaryOf(thread)}
      legend={thread.overflows ? legendOf([[OVERFLOW_MARK, plural(thread.overflows, 'overflow')]]) : []}
      place={place.length > 0 ? place : reading}
      {...box}
    >
      {hasHistogram(entry) ? (
        <Histogram
          buckets={thread.buckets}
          scale={scale}
          tone={tone}
          overflows={thread.overflowRange}
          ruleNs={cursorNs}
          onPick={pick}
        >
          {meter}
        </Histogram>
      ) : (
        <>
          <Prose tone="faint">{thread.samples === 0 ? 'No samples.' : 'The file has no histogram of it.'}</Prose>
          <Box flexGrow={1} flexDirection="column" justifyContent="flex-end" marginLeft={COUNT_AXIS_WIDTH}>
            {meter}
            <ScaleAxis scale={scale} />
          </Box>
        </>
      )}
    </Panel>
  );
}

interface Row extends Entry {
  readonly isTotal: boolean;
  /** The same thread in the first file that has it, unless this is that one. */
  readonly before: LatencyThread | null;
}

interface Figure extends Pick<Column<Row>, 'title' | 'dropOrder' | 'align'> {
  /** A column of nothing but null is left out. */
  readonly span: (row: Row) => Span | null;
  /** What stands for null, if that does not mean unknown. */
  readonly absent?: Span;
}

const LEAST_METER_SHARE = 0.25;
const MOST_COLUMN_CELLS = 20;

function changeOfMax({ before, thread }: Row): Span | null {
  const text = before && !before.atLeast && !thread.atLeast && change(before.maxNs, thread.maxNs);
  return text ? toned(text === 'same' ? 'plain' : text.startsWith('-') ? 'good' : 'alarm', text) : null;
}

const NAME: Figure = {
  title: 'THREAD',
  align: 'left',
  span: ({ thread, before, isTotal }) => (before ? '' : toned(isTotal ? 'strong' : 'plain', thread.name)),
};
const FILE: Figure = { title: 'FILE', align: 'left', span: ({ label, tone }) => toned(tone, label) };
const FIGURES: readonly Figure[] = [
  // rtla's names tell the CPU already.
  {
    title: 'CPU',
    dropOrder: 6,
    span: ({ thread: { name, cpu } }) => (name.startsWith('thread') ? (cpu?.toString() ?? null) : null),
  },
  { title: 'PRI', dropOrder: 7, span: ({ thread }) => thread.priority?.toString() ?? null },
  {
    title: 'SAMPLES',
    dropOrder: 5,
    span: ({ thread: { samples } }) => (samples === null ? null : formatCount(samples)),
  },
  { title: 'MIN', dropOrder: 4, span: ({ thread }) => figuresOf(thread).min },
  { title: 'AVG', dropOrder: 0, span: ({ thread }) => figuresOf(thread).avg },
  { title: 'P99', dropOrder: 1, span: ({ thread }) => figuresOf(thread).p99 },
  { title: 'P99.9', dropOrder: 3, span: ({ thread }) => figuresOf(thread)['p99.9'] },
  { title: 'MAX', span: ({ thread }) => (thread.maxNs === null ? null : strong(figuresOf(thread).max ?? '')) },
  { title: 'CHANGE', absent: '', span: changeOfMax },
  {
    title: 'OVER',
    absent: '',
    dropOrder: 2,
    span: ({ thread: { overflows } }) => (overflows ? toned('waiting', formatCount(overflows)) : null),
  },
];

/** As wide as its widest cell, with room for the sort arrow. */
function columnOf({ span, absent = UNKNOWN, ...column }: Figure, rows: readonly Row[]): Column<Row>[] {
  const spans = rows.map(span).filter((cell) => cell !== null);
  if (spans.length === 0) return [];
  const width = Math.min(widest([column.title, ...spans]) + 1, MOST_COLUMN_CELLS);
  return [{ align: 'right', ...column, width, cell: (row) => [span(row) ?? absent] }];
}

function ThreadTable({ onOpen }: { readonly onOpen: () => void }): ReactElement {
  const { files } = useLatencyFiles();
  const list = useThreads();
  const scale = useScale();
  const { width } = useRoom();
  const rows = list.rows.flatMap(({ entries, isTotal }) =>
    entries.map((entry, index): Row => ({ ...entry, isTotal, before: index === 0 ? null : entries[0].thread })),
  );
  const meters: Column<Row> = {
    title: '',
    width: Math.floor(width * LEAST_METER_SHARE),
    maxWidth: width,
    dropOrder: -0.5,
    heading: (room) => [' ', ...scaleAxis(scale, room - 1)],
    cell: (row, room) => [' ', ...whisker(row, scale, room - 1)],
  };
  const columns = [NAME, ...(files.length > 1 ? [FILE] : []), ...FIGURES].flatMap((figure) => columnOf(figure, rows));
  const byRow = {
    ...list,
    rows,
    chosen: rows.findIndex(({ thread }) => thread === list.chosenRow?.entries[0].thread),
    choose: (index: number) => list.choose(list.rows.findIndex(({ name }) => name === rows[index].thread.name)),
  };
  return (
    <Table
      columns={[...columns, meters]}
      rows={rows}
      list={byRow}
      onOpen={onOpen}
      empty={useEmptyText('No samples have come yet.')}
    />
  );
}

export function ThreadsPanel({ onOpen, ...box }: BoxProps & { readonly onOpen: () => void }): ReactElement {
  const [scaleName] = useAtom(SCALE);
  const hasPercentiles = useLatencyFiles().groups.some(({ entries }) =>
    entries.some(({ thread }) => thread.percentiles),
  );
  const legend = legendOf([['■', 'avg'], ...(hasPercentiles ? [[P99_MARK, 'p99'] as const] : []), [WORST_MARK, 'max']]);
  return (
    <Panel title="Latency" status={[faint(`figures in µs, ${scaleName} scale`)]} legend={legend} {...box}>
      <ThreadTable onOpen={onOpen} />
    </Panel>
  );
}
