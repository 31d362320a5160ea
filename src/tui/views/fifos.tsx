import type { ReactElement } from 'react';
import type { FifoSnapshot } from '../../monitor/snapshot.js';
import { fifoName } from '../../text/names.js';
import { formatBytes, formatTime } from '../../text/units.js';
import { Trend } from '../components/canvas.js';
import { Box, Text } from '../components/ink.js';
import { Panel, useBorderNotes, useRoom } from '../components/panel.js';
import { EmptyView } from '../components/prose.js';
import { figure, Table, type Column } from '../components/table.js';
import { trendSpanNs } from '../draw/bars.js';
import { faint, toned } from '../draw/line.js';
import { faults } from '../draw/words.js';
import { FIFO_LEGEND, fifoBar, fifoEnds, fifoRate, fillTrend, useFifos } from '../panels/fifos.js';
import { useEmptyText } from '../state/hooks.js';
import { useListKeys } from '../state/list.js';
import type { View } from './view.js';

const AXIS_WIDTH = 8;

const KINDS: Record<FifoSnapshot['kind'], string> = {
  bytes: 'a ring of bytes: first in, first out',
  queue: 'a queue of messages: the most urgent comes out first',
  latest: 'the latest value: each put replaces it',
};

const COLUMNS: readonly Column<FifoSnapshot>[] = [
  { title: 'FIFO', width: 5, cell: (fifo) => [fifoName(fifo)] },
  { title: 'FROM → TO', width: 20, maxWidth: 34, cell: (fifo) => [fifoEnds(fifo)] },
  figure('FILL', 7, (fifo) => formatBytes(fifo.fillBytes)),
  { title: '', width: 8, maxWidth: 120, dropOrder: 2, cell: fifoBar },
  figure('SIZE', 7, (fifo) => formatBytes(fifo.sizeBytes), 1),
  figure('PEAK', 7, (fifo) => formatBytes(fifo.peakBytes), 4),
  figure('RATE', 9, fifoRate, 3),
  figure('MOVED', 7, (fifo) => formatBytes(fifo.bytesOut), 5),
  figure('EMPTY', 6, (fifo) => faults(fifo.emptyGets), 0),
  figure('LOST', 8, ({ bytesLost }) => (bytesLost > 0 ? toned('alarm', `✗${formatBytes(bytesLost)}`) : '0')),
];

function FillGraph({ fifo }: { readonly fifo: FifoSnapshot }): ReactElement {
  useBorderNotes({ status: [faint(`last ${formatTime(trendSpanNs(useRoom().width - AXIS_WIDTH))}`)] });
  return (
    <Box flexGrow={1}>
      <Box
        width={AXIS_WIDTH}
        paddingRight={1}
        flexDirection="column"
        justifyContent="space-between"
        alignItems="flex-end"
      >
        <Text tone="faint">{formatBytes(fifo.sizeBytes)}</Text>
        <Text tone="faint">0</Text>
      </Box>
      <Trend levels={fillTrend(fifo)} tone="data" />
    </Box>
  );
}

function FifosView(): ReactElement {
  const list = useFifos();
  const emptyText = useEmptyText('This machine has no FIFOs.');
  useListKeys(list, { help: 'choose a FIFO' });
  const fifo = list.chosenRow;
  if (!fifo) return <EmptyView title="FIFOs">{emptyText}</EmptyView>;
  return (
    <>
      <Panel title="FIFOs" legend={FIFO_LEGEND} height={list.rows.length + 3}>
        <Table columns={COLUMNS} rows={list.rows} list={list} />
      </Panel>
      <Panel
        title={`Fill of ${fifoName(fifo)}`}
        legend={[faint(KINDS[fifo.kind])]}
        height={6}
        flexGrow={1}
        flexShrink={0}
      >
        <FillGraph fifo={fifo} />
      </Panel>
    </>
  );
}

export const FIFOS: View = {
  name: 'fifos',
  key: '6',
  titles: ['FIFOs', 'FIFOs', 'FIFO'],
  about: "every FIFO, and the history of the chosen one's fill.",
  Component: FifosView,
};
