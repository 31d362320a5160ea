import type { Landmark } from '../formats/rtl/landmarks.js';

export type { Landmark };
export type Direction = 'next' | 'previous';

/** Moves a session to any moment that it still holds. Wherever it lands, the session shows what it showed then. */
export interface TimeTravel {
  readonly startNs: number;
  /** The end of a recording, or a live machine's present. */
  readonly endNs: number;
  readonly isAtEnd: boolean;
  /** Takes in every event before `timeNs`, and no other. A time outside the range goes to the nearer end. */
  seek(timeNs: number): void;
  /** To the next event worth showing. Unlike a session's `step`, it never runs a live machine. */
  stepForward(): void;
  stepBack(): void;
  /** Lands just after the event, so that it is the latest one. False, with no move, if there is none. */
  jump(landmark: Landmark, direction: Direction): boolean;
  /** Likewise, to the highest reading in the range that was a new worst of its meter. */
  jumpToWorst(): boolean;
  /** For each of so many equal parts of the range, whether it has a miss or a loss. It may be out by one part. */
  troubledParts(count: number): readonly boolean[];
}

export type Range = Pick<TimeTravel, 'startNs' | 'endNs' | 'isAtEnd'>;

/**
 * Time travel by a session that decides, at each move, which player makes it. `toNs` is where the move goes, or an
 * infinity that gives only its direction.
 */
export function travelThrough(
  range: () => Range,
  move: <Result>(go: (player: TimeTravel) => Result, toNs: number) => Result,
): TimeTravel {
  return {
    get startNs() {
      return range().startNs;
    },
    get endNs() {
      return range().endNs;
    },
    get isAtEnd() {
      return range().isAtEnd;
    },
    seek: (timeNs) => move((player) => player.seek(timeNs), Math.min(timeNs, Number.MAX_VALUE)),
    stepForward: () => move((player) => player.stepForward(), Infinity),
    stepBack: () => move((player) => player.stepBack(), -Infinity),
    jump: (landmark, direction) =>
      move((player) => player.jump(landmark, direction), direction === 'next' ? Infinity : -Infinity),
    jumpToWorst: () => move((player) => player.jumpToWorst(), Infinity),
    troubledParts: (count) =>
      move((player) => {
        // A stream may have gone on since the player took its past.
        const share =
          player.endNs < range().endNs ? (player.endNs - player.startNs) / (range().endNs - player.startNs) : 1;
        const known = player.troubledParts(Math.max(1, Math.round(count * share)));
        return Array.from({ length: count }, (_, part) => known[part] ?? false);
      }, -Infinity),
  };
}
