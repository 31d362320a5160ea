/** How a timeline's lanes are drawn: flat bars, whose edges are finer than a cell. */
import { Mark, type Lane, type PaintedState, type TaskLane, type Timeline } from '../../monitor/queries.js';
import { toAscii } from '../../text/ascii.js';
import { printable } from '../../text/printable.js';
import { eighthsOf } from '../draw/bars.js';
import { toned, type LegendEntry, type Span, type Tone } from '../draw/line.js';

/** A cell is asked for in two halves, which tells on which side of it a bar lies. */
export const SLICES_A_CELL = 2;

const LEFT_EIGHTHS = ' ▏▎▍▌▋▊▉█';
/** Less than this is the rounding of a bar that ends on the edge of a cell. */
const ROUNDING_NS = 1.5;

const MISS = toned('alarm', '✗');

export const shareOf = (lane: Lane, cell: number): number => (lane[2 * cell] + lane[2 * cell + 1]) / 2;

/** The block that covers as much of a cell, and on the same side. Null for an empty cell. */
export function blockOf(left: number, right: number, { fromNs, toNs, columns }: Timeline): string | null {
  if (((left + right) * (toNs - fromNs)) / columns < ROUNDING_NS) return null;
  const eighths = eighthsOf((left + right) / 2, 1);
  if (left >= 0.9 * right) return LEFT_EIGHTHS[eighths];
  return eighths <= 2 ? '▕' : eighths <= 6 ? '▐' : '█';
}

/** The cells of a bar that is made of these lanes together. */
export function barOf(timeline: Timeline, tone: Tone, ...lanes: Lane[]): (cell: number) => Span | null {
  const sum = (slice: number): number => lanes.reduce((total, lane) => total + lane[slice], 0);
  return (cell) => {
    const block = blockOf(sum(2 * cell), sum(2 * cell + 1), timeline);
    return block === null ? null : toned(tone, block);
  };
}

/** The mark of each state in which a task has a job. It means the same in every view. */
export const STATE_MARKS: Record<PaintedState, string> = {
  running: '█',
  ready: '░',
  blocked: '╌',
  throttled: '≈',
  asleep: 'z',
};
export const PAINTED_STATES = Object.keys(STATE_MARKS) as PaintedState[];
const WAITS = PAINTED_STATES.filter((state) => state !== 'running');
const HOLDING = '▓';

/** What the task mostly does in that cell, or null if it has no job. */
export function activityAt(lane: TaskLane, cell: number): PaintedState | null {
  let found: PaintedState | null = null;
  let most = 0;
  let total = 0;
  for (const state of PAINTED_STATES) {
    const share = shareOf(lane[state], cell);
    total += share;
    if (share > most) found = state;
    most = Math.max(most, share);
  }
  return total >= 0.5 || shareOf(lane.running, cell) > 1e-3 ? found : null;
}

/** By cell, the letters of " waits for m " in the middle of each stretch of blocking that is long enough. */
function lockLettering(lane: TaskLane): (string | undefined)[] {
  const letters: (string | undefined)[] = [];
  const lockAt = (cell: number): string | undefined =>
    shareOf(lane.blocked, cell) > 0.99 ? lane.blockedOn[2 * cell] : undefined;
  for (let first = 0, end = 0; 2 * first < lane.blockedOn.length; first = end) {
    const lock = lockAt(first);
    while (2 * end < lane.blockedOn.length && lockAt(end) === lock) end++;
    const name = toAscii(printable(lock ?? ''));
    const text =
      lock === undefined
        ? undefined
        : [` waits for ${name} `, ` ${name} `].find(({ length }) => length + 2 <= end - first);
    [...(text ?? '')].forEach((letter, place, { length }) => (letters[((first + end - length) >> 1) + place] = letter));
  }
  return letters;
}

const marksAt = ({ marks }: TaskLane, cell: number): number => marks[2 * cell] | marks[2 * cell + 1];

/** A bar of several rows has its lettering, and the thin marks of its waits, on the main one alone. */
export function taskCells(
  timeline: Timeline,
  lane: TaskLane,
  tone: Tone,
  isMainRow: boolean,
): (cell: number) => Span | null {
  const running = barOf(timeline, tone, lane.running);
  const letters = isMainRow ? lockLettering(lane) : [];
  return (cell) => {
    if (shareOf(lane.holding, cell) >= 0.5) return toned(tone, HOLDING);
    const bar = running(cell);
    const activity = bar ? null : activityAt(lane, cell);
    return activity && (isMainRow || activity === 'ready') ? toned(tone, letters[cell] ?? STATE_MARKS[activity]) : bar;
  };
}

export const missAt = (lane: TaskLane, cell: number): Span | null => (marksAt(lane, cell) & Mark.Miss ? MISS : null);

/** For the row above a lane. */
export function arrowAt(lane: TaskLane, cell: number, tone: Tone): Span | null {
  const marks = marksAt(lane, cell);
  if (marks & Mark.Release) return missAt(lane, cell) ?? toned(tone, marks & Mark.Deadline ? '↕' : '↑');
  return missAt(lane, cell) ?? (marks & Mark.Deadline ? toned(tone, '↓') : null);
}

/** A mark that is seldom drawn is only listed while it is. */
export function taskLegend(lanes: readonly TaskLane[], releaseWord: string | null): LegendEntry[] {
  const has = (mark: Mark): boolean => lanes.some(({ marks }) => marks.some((bits) => bits & mark));
  const shows = (name: PaintedState | 'holding'): boolean =>
    lanes.some((lane) => lane[name].some((share) => share >= 0.5));
  return [
    ['█', 'runs'],
    ...(shows('holding') ? [[HOLDING, 'holds a lock'] as const] : []),
    ...WAITS.filter((wait) => (wait === 'ready' ? lanes.length > 0 : shows(wait))).map((wait): LegendEntry => [
      STATE_MARKS[wait],
      wait,
    ]),
    ...(has(Mark.Miss) ? [[MISS, 'miss'] as const] : []),
    ...(releaseWord ? [['↑', releaseWord] as const] : []),
    ...(releaseWord && has(Mark.Deadline) ? [['↓', 'deadline'] as const] : []),
  ];
}
