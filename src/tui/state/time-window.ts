/** Which stretch of time a timeline shows, and how it falls on the cells. */
import type { CaseQuery } from '../../monitor/explanation.js';
import { floorTo } from '../../monitor/measures/slices.js';
import { clamp } from '../draw/bars.js';
import { useAtom } from './hooks.js';
import { useSession } from './session.js';
import { atom, transientAtom } from './store.js';

export interface Stretch {
  readonly fromNs: number;
  readonly toNs: number;
}

export const lengthNs = ({ fromNs, toNs }: Stretch): number => toNs - fromNs;

export interface Grid extends Stretch {
  readonly columns: number;
  readonly columnNs: number;
}

interface PinnedWindow extends Stretch {
  /** Nothing past `toNs` is drawn, even if there is room. */
  readonly isExact?: boolean;
  /** The case whose kept events show it, if the history no longer does. */
  readonly around?: CaseQuery;
}

/** Null until the user zooms. */
const SPAN_NS = atom<number | null>(null);
/** Null while the timeline follows the present. */
export const PINNED_WINDOW = transientAtom<PinnedWindow | null>(null);

/** A power of ten of time takes one of these numbers of cells, so that round times fall on the edges of cells. */
const CELLS_A_DECADE = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9];
const FINEST_COLUMN_NS = 10;
const COARSEST_COLUMN_NS = 1e9;
/** Waiting for a longer period would make the picture lag. */
const LONGEST_TRIGGER_NS = 100e6;

/** One column is kept for the marks at the very end. */
function columnNsFor(spanNs: number, columns: number): number {
  const leastNs = clamp(spanNs / Math.max(1, columns - 1), FINEST_COLUMN_NS, Infinity);
  const decadeNs = 10 ** Math.ceil(Math.log10(leastNs));
  return decadeNs / (CELLS_A_DECADE.findLast((cells) => cells * leastNs <= decadeNs * (1 + 1e-9)) ?? 1);
}

const gridFrom = (fromNs: number, columnNs: number, columns: number): Grid => {
  const startNs = Math.floor(Math.floor(fromNs / columnNs + 1e-6) * columnNs);
  return { fromNs: startNs, toNs: startNs + columns * columnNs, columns, columnNs };
};

/** The finest grid of at most so many columns that holds the whole stretch. */
export function gridOver(stretch: PinnedWindow, columns: number): Grid {
  const columnNs = columnNsFor(lengthNs(stretch), columns);
  const grid = gridFrom(stretch.fromNs, columnNs, columns);
  const needed = Math.floor((stretch.toNs - grid.fromNs) / columnNs + 1e-6) + 1;
  return stretch.isExact ? gridFrom(stretch.fromNs, columnNs, Math.min(columns, needed)) : grid;
}

/** A delay with some time around it, and more before it than after, since its causes come before. */
export function stretchAround(delay: Stretch, startNs: number): Stretch {
  const marginNs = Math.max(lengthNs(delay), 1000) / 4;
  return { fromNs: Math.max(startNs, delay.fromNs - marginNs), toNs: delay.toNs + marginNs / 2 };
}

interface TimeWindow {
  readonly grid: Grid;
  /** The stretch that was asked for, if one was. The grid rounds it to whole cells. */
  readonly exact?: Stretch;
  readonly around?: CaseQuery;
  /** Keeps the instant at that share of the width where it is. */
  zoom(direction: -1 | 1, pivot?: number): void;
  /** By a quarter of the width, between the oldest history and the present. */
  pan(direction: -1 | 1): void;
  /** Stops time, and keeps the window where it is. */
  pin(): void;
}

export function useTimeWindow(columns: number): TimeWindow {
  const { playback, session, snapshot, kind } = useSession();
  const [chosenSpanNs, setSpanNs] = useAtom(SPAN_NS);
  const [pinned, setPinned] = useAtom(PINNED_WINDOW);
  const spanNs = pinned ? lengthNs(pinned) : (chosenSpanNs ?? kind.usualSpanNs(snapshot, columns));

  const following = (): Grid => {
    const columnNs = columnNsFor(spanNs, columns);
    let fromNs = snapshot.nowNs - (columns - 1) * columnNs;
    if (playback.pace !== null && !playback.isFollowable) {
      // At speed, each frame is a new stretch. Starting it on a period, as an oscilloscope does, holds the picture still.
      const periodsNs = snapshot.tasks.map(({ traits }) => traits.periodNs ?? 0);
      fromNs = floorTo(
        fromNs,
        periodsNs.reduce((most, ns) => (ns > most && ns <= LONGEST_TRIGGER_NS ? ns : most), 1),
      );
    }
    return gridFrom(Math.max(snapshot.startNs, fromNs), columnNs, columns);
  };
  const grid = pinned ? gridOver(pinned, columns) : following();

  // Looking back pauses, or the past would slide out of the history while it is being read.
  const pinAt = (fromNs: number, widthNs: number): void => {
    const startNs = Math.max(snapshot.startNs, fromNs);
    playback.pause();
    setPinned({ fromNs: startNs, toNs: startNs + widthNs, around: pinned?.around });
  };

  return {
    grid,
    exact: pinned?.isExact ? pinned : undefined,
    around: pinned?.around,
    zoom(direction, pivot) {
      const widthNs = clamp(spanNs * 2 ** direction, columns * FINEST_COLUMN_NS, columns * COARSEST_COLUMN_NS);
      setSpanNs(widthNs);
      if (!pinned && !(pivot !== undefined && playback.isPaused)) return;
      const share = pivot ?? 0.5;
      pinAt(grid.fromNs + share * (lengthNs(grid) - columns * columnNsFor(widthNs, columns)), widthNs);
    },
    pan(direction) {
      const fromNs = grid.fromNs + direction * Math.round(columns / 4) * grid.columnNs;
      const { oldestNs } = session.timeline({ fromNs: 0, toNs: 1, columns: 1, tasks: [] });
      if (direction < 0) return pinAt(Math.max(fromNs, Math.min(grid.fromNs, oldestNs - spanNs / 2)), spanNs);
      if (fromNs + spanNs < snapshot.nowNs) return pinAt(fromNs, spanNs);
      setSpanNs(spanNs);
      setPinned(null);
    },
    pin: () => pinAt(grid.fromNs, spanNs),
  };
}
