import type { ReactElement } from 'react';
import type { FifoKind } from '../../core/scenario.js';
import type { FifoSnapshot } from '../../monitor/snapshot.js';
import { fifoName } from '../../text/names.js';
import { printable } from '../../text/printable.js';
import { formatBytes, formatCount, formatPercent } from '../../text/units.js';
import { Label, Trend } from '../components/canvas.js';
import { Box, type BoxProps } from '../components/ink.js';
import { Panel, useBorderNotes, useRoom } from '../components/panel.js';
import { Prose } from '../components/prose.js';
import { bar } from '../draw/bars.js';
import { faint, legendOf, spread, strong, toned, type Line, type Span } from '../draw/line.js';
import { position, viewportAround, visible } from '../draw/viewport.js';
import { WORST_MARK } from '../draw/words.js';
import { useEmptyText, useFilter } from '../state/hooks.js';
import { listAtom, useList, type List, type ListSpec } from '../state/list.js';
import { useSnapshot } from '../state/session.js';

export const FIFO_LEGEND = legendOf([
  [toned('data', '■'), 'unread'],
  [WORST_MARK, 'peak'],
]);

const KIND_NOTES: Record<FifoKind, string> = { bytes: '', queue: ' (queue)', latest: ' (latest)' };

export const fifoEnds = ({ producer, consumer, kind }: FifoSnapshot): string =>
  printable(`${producer ?? '?'} → ${consumer ?? '?'}${KIND_NOTES[kind]}`);
export const fifoRate = (fifo: FifoSnapshot): string => `${formatBytes(fifo.recentBytesPerSecond)}/s`;
export const fillShare = (fifo: FifoSnapshot, bytes = fifo.fillBytes): number => bytes / (fifo.sizeBytes || 1);
export const fillTrend = (fifo: FifoSnapshot): number[] => fifo.trendBytes.map((bytes) => fillShare(fifo, bytes));

export function fifoBar(fifo: FifoSnapshot, width: number): Line {
  const peak = fifo.peakBytes > 0 ? [{ share: fillShare(fifo, fifo.peakBytes), span: WORST_MARK }] : [];
  return bar(fillShare(fifo), width, 'data', peak);
}

const FIFOS: ListSpec<FifoSnapshot> = {
  state: listAtom(),
  idOf: ({ id }) => id,
  orderings: [
    { column: 'FIFO', key: (fifo) => fifo.id },
    { column: 'LOST', key: (fifo) => fifo.bytesLost, descending: true },
    { column: 'FILL', key: (fifo) => fillShare(fifo), descending: true },
    { column: 'RATE', key: (fifo) => fifo.recentBytesPerSecond, descending: true },
  ],
};

export function useFifos(): List<FifoSnapshot> {
  const passes = useFilter();
  return useList(
    FIFOS,
    useSnapshot().fifos.filter((fifo) => passes(`${fifoName(fifo)} ${fifoEnds(fifo)}`)),
  );
}

function trouble({ bytesLost, emptyGets }: FifoSnapshot): Span | null {
  if (bytesLost > 0) return toned('alarm', `✗ ${formatBytes(bytesLost)} lost`);
  return emptyGets > 0 ? toned('alarm', `✗ ${formatCount(emptyGets)} empty`) : null;
}

function FifoRow({ fifo }: { readonly fifo: FifoSnapshot }): ReactElement {
  const figure = trouble(fifo)
    ? toned('alarm', fifo.bytesLost > 0 ? '✗ lost' : '✗ dry')
    : formatPercent(fillShare(fifo));
  return (
    <Box>
      <Label width={6} line={[fifoName(fifo)]} />
      <Label flexGrow={1} line={(width) => fifoBar(fifo, width)} />
      <Label width={7} align="right" line={[figure]} />
    </Box>
  );
}

function FifoBlock({ fifo, height }: { readonly fifo: FifoSnapshot; readonly height: number }): ReactElement {
  const size = formatBytes(fifo.sizeBytes);
  const heading = (width: number): Line => {
    const note = trouble(fifo) ?? (width < 40 ? '' : faint(`${fifoRate(fifo)} in`));
    return spread([strong(fifoName(fifo)), ` ${fifoEnds(fifo)}`], [note], width);
  };
  return (
    <Box flexDirection="column" height={height}>
      <Label line={heading} />
      {height > 2 && <Trend levels={fillTrend(fifo)} tone="faint" />}
      <Box>
        <Label flexGrow={1} line={(width) => fifoBar(fifo, width)} />
        <Label
          width={2 * size.length}
          align="right"
          line={[formatBytes(fifo.fillBytes).replace(' B', ''), faint(`/${size}`)]}
        />
      </Box>
    </Box>
  );
}

/** A graph needs this many rows to say more than the bar under it. */
const LEAST_GRAPH_BLOCK = 5;

function Fifos(): ReactElement {
  const { rows, chosen } = useFifos();
  const { height } = useRoom();
  const emptyText = useEmptyText('');
  const viewport = viewportAround(chosen, height, rows.length);
  const rowsEach = Math.floor((height + 1) / viewport.count);
  const blockHeight = rowsEach >= LEAST_GRAPH_BLOCK ? rowsEach - 1 : 2;
  useBorderNotes({ place: position(viewport) });
  if (rows.length === 0) return <Prose tone="faint">{emptyText}</Prose>;
  return (
    <Box flexDirection="column" rowGap={Number(rowsEach > 2)}>
      {visible(rows, viewport).map((fifo) =>
        2 * viewport.count > height ? (
          <FifoRow key={fifo.id} fifo={fifo} />
        ) : (
          <FifoBlock key={fifo.id} fifo={fifo} height={blockHeight} />
        ),
      )}
    </Box>
  );
}

export function FifosPanel(box: BoxProps): ReactElement {
  return (
    <Panel title="FIFOs" legend={FIFO_LEGEND} {...box}>
      <Fifos />
    </Panel>
  );
}
