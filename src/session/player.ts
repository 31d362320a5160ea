/** A place on a run. It gets anywhere by playing from a checkpoint, so seeking and playing cannot differ. */
import { Field } from '../core/events.js';
import { sliceOf } from '../formats/rtl/event-buffer.js';
import type { SeekableRun } from '../formats/rtl/seekable-run.js';
import { HISTORY_EVENTS } from '../monitor/history/history.js';
import { Observer } from './observer.js';
import { chunkHolding, findLandmark, findTroubledParts, findWorst, firstFrom, lastChunk } from './run-search.js';
import type { Direction, Landmark, TimeTravel } from './time-travel.js';

/** How many events have been taken in, and the time, which may be later than the last of them. */
export interface Position {
  readonly sequence: number;
  readonly nowNs: number;
}

const FIRST_LOOK_BACK_EVENTS = 64;

export class Player implements TimeTravel {
  private readonly startSequence: number;
  private place: Position;
  /** It catches up with `place` only when asked for, so that a search or a string of moves plays nothing in vain. */
  private seen: Observer | null = null;
  private troubled: readonly boolean[] = [];

  /** At the start, unless given a place. */
  constructor(
    private readonly run: SeekableRun,
    place?: Position,
  ) {
    this.startSequence = Math.min(Math.max(run.openingEnd, firstFrom(run, run.startNs)), this.endSequence);
    this.place = place ?? { sequence: this.startSequence, nowNs: run.startNs };
    if (this.place.sequence > this.endSequence || this.place.nowNs > this.endNs) this.seek(this.endNs);
  }

  get startNs(): number {
    return this.run.startNs;
  }

  get endNs(): number {
    return lastChunk(this.run).completeNs;
  }

  get position(): Position {
    return this.place;
  }

  get isAtEnd(): boolean {
    return this.place.sequence >= this.endSequence && this.place.nowNs >= this.endNs;
  }

  observer(): Observer {
    const { sequence } = this.place;
    const observer = (this.seen = this.bestStartFor(sequence));
    const { state } = observer.monitor;
    while (state.eventCount < sequence) {
      const chunk = chunkHolding(this.run, state.eventCount);
      const { firstSequence } = this.run.chunks[chunk];
      const batch = this.run.events(chunk, state.eventCount === firstSequence ? state : undefined);
      observer.take(sliceOf(batch, state.eventCount - firstSequence, sequence - firstSequence));
    }
    return observer;
  }

  advanceTo(timeNs: number): void {
    if (Math.floor(timeNs) > this.place.nowNs || (timeNs >= this.endNs && !this.isAtEnd)) this.seek(timeNs);
  }

  seek(timeNs: number): void {
    const nowNs = Math.min(timeNs > this.startNs ? Math.floor(timeNs) : this.startNs, this.endNs);
    const sequence = timeNs >= this.endNs ? this.endSequence : firstFrom(this.run, nowNs);
    this.place = { sequence: Math.max(sequence, this.startSequence), nowNs };
  }

  stepForward(): void {
    while (this.place.sequence < this.endSequence) {
      this.landAfter(this.place.sequence);
      if (this.observer().history.latestIsWorthShowing()) return;
    }
    this.seek(this.endNs);
  }

  /** Only the history can say what is worth showing, and only of its latest event: so go back, and step up again. */
  stepBack(): void {
    const latest = this.place.sequence - 1;
    for (let to = latest, reach = FIRST_LOOK_BACK_EVENTS; to > this.startSequence; to -= reach, reach *= 8) {
      let found: number | undefined;
      for (let event = Math.max(this.startSequence, to - reach); event < to; event++) {
        this.landAfter(event);
        if (this.observer().history.latestIsWorthShowing()) found = event;
      }
      if (this.landAfter(found)) return;
    }
    this.place = { sequence: this.startSequence, nowNs: this.startNs };
  }

  jump(landmark: Landmark, direction: Direction): boolean {
    const { sequence, nowNs } = this.place;
    const isOnLatest = nowNs === this.timeOf(sequence - 1);
    const range =
      direction === 'next'
        ? { from: sequence, to: this.endSequence }
        : { from: this.startSequence, to: isOnLatest ? sequence - 1 : sequence };
    return this.landAfter(findLandmark(this.run, landmark, direction, range));
  }

  jumpToWorst(): boolean {
    return this.landAfter(findWorst(this.run, this.startSequence));
  }

  troubledParts(count: number): readonly boolean[] {
    if (this.troubled.length !== count) this.troubled = findTroubledParts(this.run, count);
    return this.troubled;
  }

  private get endSequence(): number {
    return lastChunk(this.run).endSequence;
  }

  private timeOf(event: number): number {
    const chunk = chunkHolding(this.run, event);
    const inChunk = event - this.run.chunks[chunk].firstSequence;
    return sliceOf(this.run.events(chunk), inChunk, inChunk + 1).fields[Field.TimeNs];
  }

  private landAfter(event: number | undefined): boolean {
    if (event !== undefined) this.place = { sequence: event + 1, nowNs: this.timeOf(event) };
    return event !== undefined;
  }

  /** The last checkpoint that leaves room to refill the history, unless playing on from here is shorter. */
  private bestStartFor(sequence: number): Observer {
    const { seen, run } = this;
    const seenUpTo = seen?.monitor.state.eventCount ?? Infinity;
    for (let chunk = chunkHolding(run, sequence - HISTORY_EVENTS); ; chunk--) {
      if (seen && seenUpTo <= sequence && seenUpTo >= run.chunks[chunk].firstSequence) return seen;
      const state = run.checkpoint(chunk);
      if (state) return new Observer(state);
    }
  }
}
