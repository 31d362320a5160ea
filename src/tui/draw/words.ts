/** The console's names for things, its marks, and its ways of writing figures. */
import type { LoadType, LockProtocol } from '../../core/scenario.js';
import { formatCount, formatTime } from '../../text/units.js';
import { faint, strong, toned, type Line, type Span } from './line.js';

export const LOAD_NAMES: Record<LoadType, string> = {
  disk: 'disk',
  network: 'network',
  cpu: 'CPU hog',
  input: 'keyboard and mouse',
  launch: 'program starts',
  cli: 'driver holding cli',
};

export const PROTOCOL_NAMES: Record<LockProtocol, string> = {
  none: 'no inheritance',
  inheritance: 'inheritance',
  ceiling: 'ceilings',
  'non-preemptive': 'no preemption',
};

// Each of these means the same on every screen.
export const UNKNOWN = faint('–');
export const WORST_MARK = strong('┃');
export const THESIS_MARK = toned('good', '◆');
export const P99_MARK = strong('△');
export const BOUND_MARK = strong('◇');
export const WARNING_MARK = toned('waiting', '▲ ');

export const time = (ns: number | null): Span => (ns === null ? UNKNOWN : formatTime(ns));
/** With a sign, if what it measures has not ended. */
export const timeAtLeast = (ns: number | null, isLowerBound = false): Span =>
  ns !== null && isLowerBound ? toned('waiting', `≥${formatTime(ns)}`) : time(ns);

export const count = (value: number | null | undefined): Span => (value == null ? UNKNOWN : formatCount(value));
/** "2.5ms", where every cell counts. */
export const tightTime = (ns: number): string => formatTime(Number(ns.toPrecision(2))).replace(' ', '');

/** A count of things that should not happen. It carries a cross, so that it stands out without colour. */
export const faults = (value: number): Span => (value > 0 ? toned('alarm', `✗${formatCount(value)}`) : '0');

/** As `counted`, but short enough for a border: "123k samples". */
export const plural = (value: number, noun: string): string => `${formatCount(value)} ${noun}${value === 1 ? '' : 's'}`;

/** "12.480 s", or to the microsecond "12.480 125 s". */
export function clock(ns: number, precise: boolean): string {
  const digits = String(Math.floor(ns / 1e3)).padStart(7, '0');
  return `${digits.slice(0, -6)}.${digits.slice(-6, -3)}${precise ? ` ${digits.slice(-3)}` : ''} s`;
}

/** "Press w to ...", with the key standing out. */
export const press = (key: string, purpose: string): Line => ['Press ', toned('key', key), ` ${purpose}`];
