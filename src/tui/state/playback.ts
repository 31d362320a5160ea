/** Moves a session through time: with the wall clock, or where the user sends it. */
import type { Command } from '../../core/notes.js';
import type { CaseKind } from '../../monitor/explanation.js';
import type { RestartChanges, Session } from '../../session/session.js';
import { Twin } from '../../session/twin.js';
import { Pacer } from './pacer.js';
import { transientAtom, type Store } from './store.js';

/** `behind` wants the next call at once, `level` at the next frame, and `still` only after a key. */
export type Pacing = 'behind' | 'level' | 'still';

/** Data that is still arriving, from a pipe or a board. The console looks at it again at each frame. */
export interface Feed {
  readonly isOpen: boolean;
  /** A word or two for the header. */
  readonly status?: string;
}

export interface Pace {
  /** Simulated seconds for each second on the wall. `Infinity` is flat out. */
  readonly speed: number;
  readonly frameMs: number;
  readonly clockMs: () => number;
  readonly feed?: Feed;
}

/** The kind of case at which the last jump in time arrived. */
export const JUMPED_TO = transientAtom<CaseKind | null>(null);

/** From here down, a frame holds few enough events to follow them one by one. */
const FOLLOWABLE_SPEED = 0.01;

export class Playback {
  /** The other kernel. Null in a recording. To look at it is to boot it. */
  twin: Twin | null;
  /** It is only run while a view shows it. */
  isTwinWatched = false;
  /** Counts restarts and loads of modules, since each may read a file that has changed. */
  loadCount = 0;
  /** Whether the user has chosen another scheduler or lock protocol since the console opened. */
  hasOtherPolicy = false;
  isPaused = false;
  speed: number;
  private readonly pacer: Pacer;
  private catchingUp: { readonly twin: Twin; readonly pacer: Pacer } | null = null;
  /** Counts the user's own decisions to pause or go on. */
  private decisions = 0;

  /** `pace` is null for a printed frame, in which time does not move. */
  constructor(
    readonly session: Session,
    private readonly store: Store,
    readonly pace: Pace | null,
  ) {
    this.twin = Twin.of(session);
    this.speed = pace?.speed ?? 1;
    this.pacer = this.pacerFor(
      () => session.nowNs,
      () => session.ended,
      (timeNs) => {
        session.advanceTo(timeNs);
        if (this.isTwinWatched) this.twin?.advanceTo(Infinity);
      },
    );
  }

  /** The speed achieved, if it is short of the speed asked for. */
  get shortfall(): number | null {
    return this.pacer.shortfall;
  }

  get isFollowable(): boolean {
    return this.isPaused || this.speed <= FOLLOWABLE_SPEED;
  }

  get isFed(): boolean {
    return this.pace?.feed?.isOpen === true;
  }

  /** Simulates for one slice at most. A twin that is behind goes first, flat out. */
  advance(): Pacing {
    const { session, twin } = this;
    if (this.isTwinWatched && twin && !twin.isLevel) return this.catchUp(twin);
    if (this.isFed && (this.isPaused || session.travel.isAtEnd)) return 'level';
    if (this.isPaused || session.ended) return 'still';
    return this.pacer.runSlice(this.speed) ? 'level' : 'behind';
  }

  pause(): void {
    this.setPaused(true);
    this.decisions++;
  }

  /** A recording that is over plays again. */
  resume(): void {
    const { session } = this;
    if (session.ended && !session.controls && !this.isFed) session.travel.seek(-Infinity);
    this.setPaused(false);
    this.decisions++;
    this.moved();
  }

  /** Stops time until the returned function is called, unless the user pauses or goes on meanwhile. */
  hold(): () => void {
    if (this.isPaused || this.pace === null) return () => undefined;
    this.setPaused(true);
    const { decisions } = this;
    return () => {
      if (this.decisions === decisions) this.setPaused(false);
    };
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.pacer.reset();
  }

  /** A recording plays on from the new place. A live source waits, or the past would slip away. */
  seek(timeNs: number): void {
    const { travel, controls } = this.session;
    travel.seek(timeNs);
    if ((controls || this.isFed) && !travel.isAtEnd) this.pause();
    // A real machine's present does not stand still.
    else if (this.isFed) this.resume();
    this.moved();
  }

  /** Pauses where a step or a jump has landed. */
  landed(kind: CaseKind | null = null): void {
    this.pause();
    this.moved();
    this.store.set(JUMPED_TO, kind);
  }

  apply(command: Command): void {
    this.twin?.heed(command);
    this.session.controls?.apply(command);
    if (command.type === 'module') this.loadCount++;
    if (command.type === 'scheduler') this.hasOtherPolicy = true;
  }

  restart(changes: RestartChanges): void {
    this.session.controls?.restart(changes);
    this.twin = Twin.of(this.session);
    this.loadCount++;
    if (changes.protocol) this.hasOtherPolicy = true;
    this.moved();
  }

  private moved(): void {
    this.pacer.reset();
    this.store.forgetTransient();
  }

  private setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.session.feed?.[isPaused ? 'pause' : 'resume']();
    this.pacer.reset();
    this.store.changed();
  }

  private catchUp(twin: Twin): Pacing {
    if (this.catchingUp?.twin !== twin) {
      const pacer = this.pacerFor(
        () => twin.nowNs,
        () => twin.isLevel,
        (timeNs) => twin.advanceTo(timeNs),
      );
      this.catchingUp = { twin, pacer };
    }
    if (this.catchingUp.pacer.runSlice(Infinity)) this.catchingUp = null;
    this.pacer.reset();
    return 'behind';
  }

  private pacerFor(nowNs: () => number, hasEnded: () => boolean, advanceTo: (timeNs: number) => void): Pacer {
    const paced = {
      get nowNs() {
        return nowNs();
      },
      get ended() {
        return hasEnded();
      },
      advanceTo,
    };
    return new Pacer(paced, this.pace?.frameMs ?? 0, this.pace?.clockMs ?? (() => 0));
  }
}
