/** Each line's bits in SFREQ and SFMASK, and how long its requests wait. Stock Linux shows the hardware's own bits. */
import type { ReactElement } from 'react';
import type { LineSnapshot, Snapshot } from '../../monitor/snapshot.js';
import { printable } from '../../text/printable.js';
import { formatCount, formatPercent, formatTime } from '../../text/units.js';
import type { BoxProps } from '../components/ink.js';
import { Panel } from '../components/panel.js';
import { figure, Table, type Column } from '../components/table.js';
import { bar } from '../draw/bars.js';
import { faint, firstFitting, toned, type Span, type Tone, type Wording } from '../draw/line.js';
import { logScale } from '../draw/scales.js';
import { time, timeAtLeast } from '../draw/words.js';
import { holdOf } from '../state/follow.js';
import { useEmptyText, useFilter } from '../state/hooks.js';
import { isRtLinux, useSnapshot } from '../state/session.js';

export const registersOf = (snapshot: Snapshot): { flag: string; pending: string; mask: string } =>
  isRtLinux(snapshot)
    ? { flag: 'SFIF', pending: 'SFREQ', mask: 'SFMASK' }
    : { flag: 'IF', pending: 'RAISED', mask: 'ENABLE' };

export const PENDING_MARK = toned('waiting', '●');

/** Lines that have never been raised would crowd out the rest. The timer's is there from the start. */
export const linesInUse = ({ interrupts }: Snapshot): LineSnapshot[] =>
  interrupts.lines.filter((line) => line.requests > 0 || line.pending || (line.irq === 0 && line.side !== null));

/** Those that pass the filter, with the real-time ones first. */
export function useIrqLines(): LineSnapshot[] {
  const passes = useFilter();
  return linesInUse(useSnapshot())
    .filter(({ irq, name }) => passes(`${irq} ${name}`))
    .sort((a, b) => Number(b.side === 'rt') - Number(a.side === 'rt'));
}

export const lineTone = (line: LineSnapshot): Tone => (line.side === 'rt' ? 'rt' : 'linux');
export const lineName = (line: LineSnapshot): Span => toned(lineTone(line), printable(line.name ?? ''));

/** A wait that is still under way counts, if it is the longer. */
export const waitFigure = (endedNs: number | null, { waitingNs }: LineSnapshot): Span =>
  waitingNs !== null && waitingNs > (endedNs ?? 0) ? timeAtLeast(waitingNs, true) : time(endedNs);

export function flagStatus(snapshot: Snapshot): Wording {
  const { flag } = registersOf(snapshot);
  const hold = holdOf(snapshot);
  if (hold === null)
    return firstFitting([`${flag} 1`, faint(': Linux takes interrupts')], [`${flag} 1`, faint(': on')]);
  const off = toned('waiting', `${flag} 0`);
  const held = `: off for ${formatTime(hold.forNs)}`;
  return firstFitting([off, `${held}, ${hold.holder ? `by ${hold.holder}` : 'while tasks run'}`], [off, held], [off]);
}

function legendFor({ interrupts }: Snapshot): Wording {
  const mark = [PENDING_MARK, faint(' waits for Linux')];
  const share = formatPercent(interrupts.recentHeldShare);
  const { longestHold } = interrupts;
  const longest = longestHold ? `, at worst ${formatTime(longestHold.forNs)}` : '';
  const wordings = [
    `Linux keeps interrupts off ${share} of the time${longest}${longestHold ? ` (${printable(longestHold.holder)})` : ''}`,
    `cli ${share} of the time${longest}`,
    `cli ${share} of the time`,
  ];
  return firstFitting(...wordings.map((text) => [...mark, faint(`  ${text}`)]), mark);
}

function columnsFor(snapshot: Snapshot, lines: readonly LineSnapshot[]): Column<LineSnapshot>[] {
  const { pending, mask } = registersOf(snapshot);
  const recentNs = (line: LineSnapshot): number => Math.max(line.recentWaitNs ?? 0, line.waitingNs ?? 0);
  const scale = logScale(Math.max(0, ...lines.flatMap((line) => [line.worstWaitNs ?? 0, recentNs(line)])));
  const ofLinux = (cell: (line: LineSnapshot) => Span) => (line: LineSnapshot) =>
    line.side === 'rt' ? toned('rt', 'RT') : cell(line);
  return [
    figure('IRQ', 3, (line) => faint(String(line.irq)), 1),
    { title: 'HANDLER', width: 7, maxWidth: 12, cell: (line) => [lineName(line)] },
    figure(
      pending,
      pending.length,
      ofLinux((line) => (line.pending ? PENDING_MARK : faint('·'))),
    ),
    figure(
      mask,
      6,
      ofLinux((line) => (line.enabled ? '1' : '0')),
      3,
    ),
    figure('PER S', 5, (line) => formatCount((line.recentRequests * 1e9) / (snapshot.recentNs || 1)), 5),
    figure('WAITED', 8, (line) => waitFigure(line.recentWaitNs, line)),
    {
      title: '',
      width: 8,
      maxWidth: 60,
      dropOrder: 2,
      cell: (line, cells) => bar(scale.share(recentNs(line)), cells, lineTone(line)),
    },
    figure('WORST', 8, (line) => waitFigure(line.worstWaitNs, line), 4),
    figure('MERGED', 6, (line) => formatCount(line.merged), 6),
  ];
}

export function InterruptsPanel({ title, ...box }: BoxProps & { readonly title?: string }): ReactElement {
  const snapshot = useSnapshot();
  const lines = useIrqLines();
  return (
    <Panel
      title={title ?? (isRtLinux(snapshot) ? 'Soft interrupts' : 'Interrupts')}
      status={title ? [] : flagStatus(snapshot)}
      legend={legendFor(snapshot)}
      {...box}
    >
      <Table columns={columnsFor(snapshot, lines)} rows={lines} empty={useEmptyText('')} />
    </Panel>
  );
}
