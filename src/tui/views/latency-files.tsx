/** The views of cyclictest's files and their kin: the list above the chosen histogram, every histogram, or one alone. */
import type { ReactElement } from 'react';
import type { LatencyFile } from '../../formats/latency/run.js';
import { analysisSentence } from '../../formats/latency/wording.js';
import { prefixOf } from '../../report/latency/labels.js';
import { COUNT_AXIS_WIDTH } from '../components/histogram.js';
import { Box, rows, share } from '../components/ink.js';
import { Area, innerWidth, Panel, useRoom } from '../components/panel.js';
import { EmptyView, ScrollingText } from '../components/prose.js';
import { cellAt, clamp } from '../draw/bars.js';
import { faint, hanging, prose } from '../draw/line.js';
import { position, viewportAround } from '../draw/viewport.js';
import { WARNING_MARK } from '../draw/words.js';
import { ChartPanel, cursorStopsNs, ThreadsPanel } from '../panels/latency-files.js';
import { useAtom, useEmptyText, useKey, useStore } from '../state/hooks.js';
import type { Direction } from '../state/keys.js';
import {
  CURSOR_NS,
  SCALE,
  useLatencyFiles,
  useScale,
  useThreads,
  type Entry,
  type ThreadGroup,
} from '../state/latency-files.js';
import { useListKeys, type List } from '../state/list.js';
import { VIEW } from '../state/store.js';
import type { View } from './view.js';

const LEAST_CHART = { width: 38, height: 7 };
const NOTES_SHARE = 1 / 6;
const HOW_TO_RECORD = 'For histograms and percentiles, record with "cyclictest -h 1000" or "rtla timerlat hist".';

/** What bears on the figures: rtla's own analyses, and the caveats. Each names its file if there are several. */
export const notesOf = (files: readonly LatencyFile[]): string[] =>
  files.flatMap((file) => {
    const { analyses, caveats } = file.run;
    return [...analyses.map(analysisSentence), ...caveats.map(({ text }) => text)].map(
      (text) => prefixOf(file, files) + text,
    );
  });

/** Binds the keys that all three views share. */
function useThreadKeys(): List<ThreadGroup> {
  const { hasHistograms } = useLatencyFiles();
  const list = useThreads();
  const scale = useScale();
  const store = useStore();
  const [scaleName, setScaleName] = useAtom(SCALE);
  const [cursorNs, setCursorNs] = useAtom(CURSOR_NS);
  const plotWidth = innerWidth(useRoom().width) - COUNT_AXIS_WIDTH;
  // It comes in from the end that it moves away from. Of the stops that share a cell, it takes the first.
  const moveCursor = (direction: Direction): void => {
    const cellOf = (ns: number): number => cellAt(scale.share(ns), plotWidth);
    const stops = cursorStopsNs(list.chosenRow?.entries ?? []).filter(
      (ns, at, all) => at === 0 || cellOf(ns) > cellOf(all[at - 1]),
    );
    const atNs = cursorNs ?? -direction * Infinity;
    setCursorNs((direction > 0 ? stops.find((ns) => ns > atNs) : stops.findLast((ns) => ns < atNs)) ?? cursorNs);
  };
  useListKeys(list, { help: 'choose a thread' });
  useKey('sideways', moveCursor, {
    enabled: hasHistograms,
    help: 'count the samples from there up',
    hint: ['tail', 3],
  });
  useKey('back', () => setCursorNs(null), { enabled: cursorNs !== null, help: 'take the cursor away' });
  useKey('axis', () => setScaleName(scaleName === 'log' ? 'linear' : 'log'), { hint: ['axis', 5] });
  useKey('open', () => store.set(VIEW, 'task'), {
    enabled: hasHistograms && store.get(VIEW) !== 'task',
    help: 'its histogram alone',
    hint: ['enlarge', 6],
  });
  return list;
}

/** As few columns as show every chart, or else as many as fit. Charts in one column share their axis. */
function Charts({
  entries,
  marked,
}: {
  readonly entries: readonly Entry[];
  readonly marked?: Entry;
}): ReactElement | ReactElement[] {
  const { width, height } = useRoom();
  const emptyText = useEmptyText('No samples have come yet.');
  if (entries.length === 0) return <EmptyView title="Latency">{emptyText}</EmptyView>;
  const mostRows = Math.max(1, Math.floor(height / LEAST_CHART.height));
  const columns = clamp(Math.ceil(entries.length / mostRows), 1, Math.floor(width / LEAST_CHART.width));
  const focus = Math.floor((marked ? entries.indexOf(marked) : 0) / columns);
  const { first, count } = viewportAround(focus, mostRows, Math.ceil(entries.length / columns));
  const shown = entries.slice(first * columns, (first + count) * columns);
  const place = position({ first: first * columns, count: shown.length, total: entries.length });
  return Array.from({ length: count }, (_, row) => (
    <Box key={row} {...share()}>
      {shown.slice(row * columns, (row + 1) * columns).map((entry, column) => (
        <ChartPanel
          key={column}
          entry={entry}
          isMarked={entry === marked}
          place={entry === shown.at(-1) ? place : []}
          {...share()}
        />
      ))}
    </Box>
  ));
}

function ThreadsView(): ReactElement {
  const { files, hasHistograms } = useLatencyFiles();
  const { width, height } = useRoom();
  const store = useStore();
  const list = useThreadKeys();
  const entries = list.chosenRow?.entries ?? [];
  const hasCharts = hasHistograms && entries.length > 0;
  const tableHeight = list.rows.reduce((sum, group) => sum + group.entries.length, 3);
  const notes = [
    ...notesOf(files).flatMap((text) => hanging([WARNING_MARK], text, innerWidth(width))),
    ...(hasHistograms || files.length === 0 ? [] : prose(HOW_TO_RECORD, innerWidth(width), 'faint')),
  ];
  const noteRows = Math.min(
    notes.length,
    Math.max(hasCharts ? 0 : height - tableHeight - 2, Math.floor(height * NOTES_SHARE)),
  );
  const chartsHeight = Math.max(
    LEAST_CHART.height,
    Math.floor((height - noteRows) * (entries.length > 1 ? 0.55 : 0.4)),
  );
  return (
    <>
      <ThreadsPanel
        height={tableHeight}
        minHeight={4}
        flexGrow={Number(!hasCharts)}
        onOpen={() => store.set(VIEW, 'task')}
      />
      {hasCharts && (
        <Area flexBasis={Math.min(chartsHeight, height - 4 - (noteRows && noteRows + 2))} flexShrink={0}>
          <Charts entries={entries} />
        </Area>
      )}
      {noteRows > 0 && (
        <Panel title="Notes" legend={noteRows < notes.length ? [faint('? has them all')] : []} {...rows(noteRows + 2)}>
          <ScrollingText hasKeys={false} lines={() => notes} />
        </Panel>
      )}
    </>
  );
}

function HistogramsView(): ReactElement {
  const list = useThreadKeys();
  return <Charts entries={list.rows.flatMap((group) => group.entries)} marked={list.chosenRow?.entries[0]} />;
}

function ChosenView(): ReactElement {
  return <Charts entries={useThreadKeys().chosenRow?.entries ?? []} />;
}

export const LATENCY_FILE_VIEWS: readonly View[] = [
  {
    name: 'overview',
    key: '1',
    titles: ['Threads', 'Threads', 'Threads'],
    about: "every thread's figures, above the chosen one's histogram.",
    Component: ThreadsView,
  },
  {
    name: 'latency',
    key: '2',
    titles: ['All histograms', 'All histograms', 'All histograms'],
    about: "every thread's histogram, on one scale.",
    Component: HistogramsView,
  },
  {
    name: 'task',
    key: '3',
    titles: ['One thread', 'One thread', 'One thread'],
    about: "the chosen thread's histogram, from each file.",
    Component: ChosenView,
  },
];
