/** The figures and tables that the reports of runs and of traces share. */
import { counted } from '../text/counted.js';
import { formatCount, formatPercent, formatTime } from '../text/units.js';
import type { PartReport } from './accounts.js';
import type { LatencyReport } from './json.js';
import type { Table } from './sections.js';

export const UNKNOWN = '-';
const PARTS_SHOWN = 8;

export const time = (us: number | null): string => (us === null ? UNKNOWN : formatTime(us * 1000));
export const percent = (share: number | null): string => (share === null ? UNKNOWN : formatPercent(share));

export function latencyTable(title: string, meters: readonly LatencyReport[]): Table {
  return {
    columns: [title, 'Samples', 'Min', 'Avg', '50%', '99%', '99.9%', 'Max'],
    rows: meters
      .filter((meter) => meter.samples > 0)
      .map((meter) => [
        meter.name,
        formatCount(meter.samples),
        ...[meter.minUs, meter.avgUs, meter.p50Us, meter.p99Us, meter.p999Us, meter.maxUs].map(time),
      ]),
  };
}

/** Where a delay went. The smallest parts share a row. */
export function partsTable(parts: readonly PartReport[], delayUs: number): Table {
  const shown = parts.slice(0, parts.length > PARTS_SHOWN ? PARTS_SHOWN - 1 : PARTS_SHOWN);
  const rest = parts.slice(shown.length);
  const restUs = rest.reduce((sum, { us }) => sum + us, 0);
  const rows = [...shown, ...(rest.length > 0 ? [{ text: counted(rest.length, 'other part'), us: restUs }] : [])];
  return {
    columns: [{ align: 'right' }, { align: 'right' }, { align: 'left', wraps: true }],
    rows: rows.map(({ text, us }) => [time(us), formatPercent(us / delayUs), text]),
    indent: '  ',
  };
}
