/** Finds events on a run by their sequence numbers, reading only the chunks whose summaries promise one. */
import { Field } from '../core/events.js';
import { countBefore, firstWhere } from '../formats/rtl/event-buffer.js';
import { type Landmark, LandmarkFinder, meterKey } from '../formats/rtl/landmarks.js';
import type { Chunk, SeekableRun } from '../formats/rtl/seekable-run.js';
import type { Direction } from './time-travel.js';

/** The events in [from, to). */
interface SequenceRange {
  readonly from: number;
  readonly to: number;
}

const MAY_HOLD: Readonly<Record<Landmark, (chunk: Chunk) => boolean>> = {
  miss: ({ misses }) => misses > 0,
  loss: ({ losses }) => losses > 0,
  worst: ({ rises }) => rises.length > 0,
};

export function lastChunk({ chunks }: SeekableRun): Chunk {
  return chunks[chunks.length - 1];
}

export function chunkHolding({ chunks }: SeekableRun, sequence: number): number {
  return firstWhere(chunks.length, (chunk) => chunks[chunk].endSequence > sequence);
}

/** The first event at or after a time, or the end. */
export function firstFrom(run: SeekableRun, timeNs: number): number {
  const { chunks } = run;
  const chunk = firstWhere(chunks.length, (index) => chunks[index].lastNs >= timeNs);
  if (chunk === chunks.length) return lastChunk(run).endSequence;
  return chunks[chunk].firstSequence + countBefore(run.events(chunk), timeNs);
}

/** The first of a range's landmarks for `next`, and the last for `previous`. */
export function findLandmark(
  run: SeekableRun,
  wanted: Landmark,
  direction: Direction,
  { from, to }: SequenceRange,
): number | undefined {
  if (from >= to) return undefined;
  const [low, high] = [chunkHolding(run, from), chunkHolding(run, to - 1)];
  const stride = direction === 'next' ? 1 : -1;
  for (let index = stride > 0 ? low : high; index >= low && index <= high; index += stride) {
    const chunk = run.chunks[index];
    if (!MAY_HOLD[wanted](chunk)) continue;
    const found: number[] = [];
    LandmarkFinder.within(chunk).visit(run.events(index), (landmark, at) => {
      const sequence = chunk.firstSequence + at / Field.Count;
      if (landmark === wanted && sequence >= from && sequence < to) found.push(sequence);
    });
    if (found.length > 0) return found.at(stride > 0 ? 0 : -1);
  }
  return undefined;
}

/** The earliest of the highest readings from an event on. Only a rise can be the highest. */
export function findWorst(run: SeekableRun, from: number): number | undefined {
  let worst = { chunk: -1, ns: -Infinity };
  for (let chunk = chunkHolding(run, from); chunk < run.chunks.length; chunk++) {
    for (const rise of run.chunks[chunk].rises) {
      if (rise.toNs > worst.ns) worst = { chunk, ns: rise.toNs };
    }
  }
  if (worst.chunk < 0) return undefined;
  const { fields } = run.events(worst.chunk);
  for (let at = 0; at < fields.length; at += Field.Count) {
    const sequence = run.chunks[worst.chunk].firstSequence + at / Field.Count;
    if (sequence < from || fields[at + Field.Value] !== worst.ns) continue;
    if (meterKey(fields[at + Field.Kind], fields[at + Field.Subject]) >= 0) return sequence;
  }
  return undefined;
}

/** A chunk shorter than a part counts at its middle, unread. So however long the run, few are read. */
export function findTroubledParts(run: SeekableRun, count: number): boolean[] {
  const { chunks, startNs } = run;
  const partNs = (lastChunk(run).completeNs - startNs || 1) / count;
  const parts = new Array<boolean>(count).fill(false);
  const mark = (timeNs: number): void => {
    if (timeNs >= startNs) parts[Math.min(count - 1, Math.floor((timeNs - startNs) / partNs))] = true;
  };
  for (const [index, chunk] of chunks.entries()) {
    if (chunk.lastNs < startNs || chunk.misses + chunk.losses === 0) continue;
    const fromNs = chunks[index - 1]?.lastNs ?? -Infinity;
    if (chunk.lastNs - fromNs < partNs) {
      mark((fromNs + chunk.lastNs) / 2);
      continue;
    }
    const batch = run.events(index);
    LandmarkFinder.within(chunk).visit(batch, (landmark, at) => {
      if (landmark === 'miss' || landmark === 'loss') mark(batch.fields[at + Field.TimeNs]);
    });
  }
  return parts;
}
