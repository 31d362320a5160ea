/** The sixteen interrupt lines. IRQ 0 has a handler on each side, and there the figures follow Linux's tick. */
import { Field } from '../../core/events.js';
import type { LineNote } from '../../core/notes.js';
import { createSeries, type Series, slicesOf, slotAt } from '../measures/series.js';
import { recentFromNs } from '../measures/slices.js';
import type { LineSnapshot } from '../snapshot.js';
import type { ActorRecord } from './actors.js';

const NO_WAIT = -1;
const NEVER = Infinity;

export interface LineRecord {
  rtHandler: number | null;
  linuxHandler: number | null;
  /** When the request in the 8259 was raised, and when that in SFREQ was. `NEVER` if there is none. */
  raisedAtNs: number;
  pendingSinceNs: number;
  /** The last `Raise` found a request in the 8259, so the `Merge` that follows is not SFREQ's. */
  isRaisedAgain: boolean;
  requests: number;
  merged: number;
  lastMergeNs: number | null;
  worstWaitNs: number;
  readonly requestSeries: Series;
  readonly waitSeries: Series;
}

export function createLine(): LineRecord {
  return {
    rtHandler: null,
    linuxHandler: null,
    raisedAtNs: NEVER,
    pendingSinceNs: NEVER,
    isRaisedAgain: false,
    requests: 0,
    merged: 0,
    lastMergeNs: null,
    worstWaitNs: NO_WAIT,
    requestSeries: createSeries(0),
    waitSeries: createSeries(NO_WAIT),
  };
}

function hasBothSides(line: LineRecord): boolean {
  return line.rtHandler !== null && line.linuxHandler !== null;
}

function countRequest(line: LineRecord, fields: Float64Array, at: number): void {
  line.requests++;
  line.requestSeries.values[slotAt(line.requestSeries, fields[at + Field.TimeNs], 0)]++;
}

function recordWait(line: LineRecord, fields: Float64Array, at: number): void {
  const waitNs = fields[at + Field.Value];
  const slot = slotAt(line.waitSeries, fields[at + Field.TimeNs], NO_WAIT);
  if (waitNs > line.waitSeries.values[slot]) line.waitSeries.values[slot] = waitNs;
  if (waitNs > line.worstWaitNs) line.worstWaitNs = waitNs;
}

export function isPending(line: LineRecord): boolean {
  return line.pendingSinceNs !== NEVER;
}

/** The oldest request on any line that has yet to reach its handler. */
export function oldestRequestNs(lines: readonly LineRecord[]): number {
  return lines.reduce((ns, line) => Math.min(ns, line.raisedAtNs, line.pendingSinceNs), NEVER);
}

/** The longest wait under way for a handler of one side. */
export function waitingNs(lines: readonly LineRecord[], side: 'rt' | 'linux', nowNs: number): number | null {
  const sinceNs = lines.map(({ rtHandler, linuxHandler, raisedAtNs, pendingSinceNs }) => {
    if (side === 'rt') return rtHandler === null ? NEVER : raisedAtNs;
    return linuxHandler === null ? NEVER : Math.min(pendingSinceNs, rtHandler === null ? raisedAtNs : NEVER);
  });
  const oldestNs = Math.min(...sinceNs);
  return oldestNs === NEVER ? null : nowNs - oldestNs;
}

export function setHandler(line: LineRecord, { side, actor }: LineNote): void {
  line[side === 'rt' ? 'rtHandler' : 'linuxHandler'] = actor;
  if (sideOf(line) === null) line.raisedAtNs = line.pendingSinceNs = NEVER;
}

/** Stock Linux has no SFREQ, so there a request is pending from the moment that it is raised. */
export function raise(line: LineRecord, stockLinux: boolean, fields: Float64Array, at: number): void {
  line.isRaisedAgain = line.raisedAtNs !== NEVER;
  if (!line.isRaisedAgain && (line.rtHandler !== null || line.linuxHandler !== null)) {
    line.raisedAtNs = fields[at + Field.TimeNs];
    if (stockLinux) line.pendingSinceNs = line.raisedAtNs;
  }
  if (!hasBothSides(line)) countRequest(line, fields, at);
}

export function pend(line: LineRecord, fields: Float64Array, at: number): void {
  line.pendingSinceNs = Math.min(fields[at + Field.TimeNs], line.rtHandler === null ? line.raisedAtNs : NEVER);
  if (line.rtHandler === null) line.raisedAtNs = NEVER;
  if (hasBothSides(line)) countRequest(line, fields, at);
}

export function merge(line: LineRecord, fields: Float64Array, at: number): void {
  if (!line.isRaisedAgain && line.rtHandler === null) line.raisedAtNs = NEVER;
  line.isRaisedAgain = false;
  line.merged++;
  line.lastMergeNs = fields[at + Field.TimeNs];
  if (hasBothSides(line)) countRequest(line, fields, at);
}

export function enterRtHandler(line: LineRecord, fields: Float64Array, at: number): void {
  line.raisedAtNs = NEVER;
  if (!hasBothSides(line)) recordWait(line, fields, at);
}

export function enterLinuxHandler(line: LineRecord, stockLinux: boolean, fields: Float64Array, at: number): void {
  line.pendingSinceNs = NEVER;
  if (stockLinux) line.raisedAtNs = NEVER;
  recordWait(line, fields, at);
}

export function resetLinePeaks(line: LineRecord): void {
  line.worstWaitNs = NO_WAIT;
  line.waitSeries.values.fill(NO_WAIT);
}

function lineName(line: LineRecord, actors: readonly ActorRecord[]): string | null {
  const handler = line.linuxHandler ?? line.rtHandler;
  return handler === null ? null : actors[handler].actor.name;
}

function sideOf(line: LineRecord): LineSnapshot['side'] {
  if (line.rtHandler === null) return line.linuxHandler === null ? null : 'linux';
  return line.linuxHandler === null ? 'rt' : 'both';
}

export function lineSnapshots(
  lines: readonly LineRecord[],
  mask: number,
  actors: readonly ActorRecord[],
  nowNs: number,
): LineSnapshot[] {
  const fromNs = recentFromNs(nowNs);
  const known = (waitNs: number): number | null => (waitNs === NO_WAIT ? null : waitNs);
  return lines.map((line, irq) => ({
    irq,
    name: lineName(line, actors),
    side: sideOf(line),
    pending: isPending(line),
    raised: line.raisedAtNs !== NEVER,
    waitingNs: waitingNs([line], line.linuxHandler === null ? 'rt' : 'linux', nowNs),
    enabled: (mask & (1 << irq)) !== 0,
    requests: line.requests,
    merged: line.merged,
    lastMergeNs: line.lastMergeNs,
    recentRequests: slicesOf(line.requestSeries, fromNs, nowNs, 0).reduce((sum, requests) => sum + requests),
    recentWaitNs: known(Math.max(...slicesOf(line.waitSeries, fromNs, nowNs, NO_WAIT))),
    worstWaitNs: known(line.worstWaitNs),
  }));
}
