/** A live run's or a stream's latest events, in memory that is used again and again. */
import { Deserializer, Serializer } from 'node:v8';
import { type EventBatch, Field } from '../core/events.js';
import type { Scenario } from '../core/scenario.js';
import type { MonitorState } from '../monitor/state.js';
import { countBefore, countOf, sliceOf } from '../formats/rtl/event-buffer.js';
import { LandmarkFinder } from '../formats/rtl/landmarks.js';
import { excerptOpening } from '../formats/rtl/excerpt.js';
import { Recorder } from '../formats/rtl/recorder.js';
import { type Chunk, eventsBetweenCheckpoints, type SeekableRun } from '../formats/rtl/seekable-run.js';
import { HISTORY_EVENTS } from '../monitor/history/history.js';
import { PackedEvents } from './packed-events.js';

const BLOCK_EVENTS = 16_384;
/** About 17 MB. */
const EVENTS_KEPT = 1_400_000;
/** Fewer checkpoints than a file has, because the running machine pays for each. */
const CHECKPOINT_SPACING = 2;

interface Block {
  readonly firstSequence: number;
  readonly previousNs: number;
  readonly events: PackedEvents;
  /** The state before it. The oldest block always has one. */
  readonly checkpoint: Buffer | null;
}

/** As bytes, a state takes less memory, and gives the garbage collector no work. */
function freeze(state: MonitorState): Buffer {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(state);
  return serializer.releaseBuffer();
}

function thaw(bytes: Buffer): MonitorState {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue();
}

export class LivePast {
  private readonly blocks: Block[] = [];
  private readonly spare: PackedEvents[] = [];
  private checkpointSequence = -Infinity;
  private bootNs = 0;
  private openingEnd = 0;
  /** Blocks that begin before this event may be in a player's hands, so their memory is not used again. */
  private lentUntil = 0;

  /** The earliest moment with a full history behind it, which is what makes it look as it did. */
  get startNs(): number {
    const first = this.oldest.firstSequence === 0 ? undefined : this.firstToShow(0);
    return first ? first.previousNs + 1 : this.bootNs;
  }

  /** `before` is the state that has yet to take in this batch. */
  record(batch: EventBatch, before: MonitorState): void {
    const count = countOf(batch);
    if (before.eventCount === 0) {
      this.bootNs = batch.fields[Field.TimeNs];
      this.openingEnd = countBefore(batch, this.bootNs + 1);
    }
    const newest = this.blocks.at(-1);
    (newest && newest.events.count + count <= newest.events.capacity
      ? newest
      : this.addBlock(count, before)
    ).events.append(batch);
  }

  /** Later batches do not change it. Landmarks are sought only now, which spares the running machine. */
  seekable(presentNs: number): SeekableRun {
    const blocks = [...this.blocks];
    const counts = blocks.map(({ events }) => events.count);
    this.lentUntil = blocks[blocks.length - 1].firstSequence + 1;
    const finder = LandmarkFinder.after(this.oldestState);
    const room = new Float64Array(BLOCK_EVENTS * Field.Count);
    let unpacked: { readonly block: number; readonly batch: EventBatch } | undefined;
    const events = (block: number): EventBatch => {
      if (unpacked?.block !== block)
        unpacked = { block, batch: sliceOf(blocks[block].events.unpack(room), 0, counts[block]) };
      return unpacked.batch;
    };
    const chunks = blocks.map(({ firstSequence, events: { count, lastNs } }, block): Chunk => {
      const completeNs = block === blocks.length - 1 ? Math.max(presentNs, lastNs) : lastNs;
      return {
        firstSequence,
        endSequence: firstSequence + count,
        lastNs,
        completeNs,
        ...finder.summarise(events(block)),
      };
    });
    return {
      chunks,
      startNs: Math.min(this.startNs, presentNs),
      openingEnd: this.openingEnd,
      events,
      checkpoint: (chunk) => blocks[chunk].checkpoint && thaw(blocks[chunk].checkpoint),
    };
  }

  /** Writes everything that is kept as a recording, which is an excerpt unless it goes back to the boot. */
  save(fd: number, scenario: Scenario | null, presentNs: number): void {
    const recorder = new Recorder(fd, scenario, (error) => {
      throw error;
    });
    const room = new Float64Array(BLOCK_EVENTS * Field.Count);
    if (this.oldest.firstSequence > 0) recorder.sink(excerptOpening(this.oldestState));
    for (const { firstSequence, events } of this.blocks) {
      const batch = events.unpack(room);
      // A recorder takes its first batch for the opening.
      const split = firstSequence === 0 ? this.openingEnd : 0;
      recorder.sink(sliceOf(batch, 0, split));
      recorder.sink(sliceOf(batch, split, events.count));
    }
    recorder.close(presentNs);
  }

  private get oldest(): Block {
    return this.blocks[0];
  }

  private get oldestState(): MonitorState {
    return thaw(this.oldest.checkpoint as Buffer);
  }

  /** The first block that could be shown if the past began at block `from`. */
  private firstToShow(from: number): Block | undefined {
    const fullFrom = this.blocks[from].firstSequence + HISTORY_EVENTS;
    return this.blocks.find(({ firstSequence }) => firstSequence >= fullFrom);
  }

  private addBlock(atLeastEvents: number, before: MonitorState): Block {
    const { eventCount, lastEventNs } = before;
    const isDue =
      eventCount - this.checkpointSequence >=
      Math.min(CHECKPOINT_SPACING * eventsBetweenCheckpoints(before), EVENTS_KEPT / 2);
    if (isDue) this.checkpointSequence = eventCount;
    const reused = atLeastEvents <= BLOCK_EVENTS ? this.spare.pop() : undefined;
    const block: Block = {
      firstSequence: eventCount,
      previousNs: lastEventNs,
      events: reused ?? new PackedEvents(Math.max(atLeastEvents, BLOCK_EVENTS)),
      checkpoint: isDue ? freeze(before) : null,
    };
    this.blocks.push(block);
    if (eventCount - this.oldest.firstSequence > EVENTS_KEPT) this.forgetOldest();
    return block;
  }

  /** Up to the next checkpoint, if that leaves something to show. */
  private forgetOldest(): void {
    const next = this.blocks.findIndex(({ checkpoint }, index) => index > 0 && checkpoint);
    if (next < 0 || !this.firstToShow(next)) return;
    for (const { firstSequence, events } of this.blocks.splice(0, next)) {
      if (firstSequence < this.lentUntil || events.capacity !== BLOCK_EVENTS) continue;
      events.clear();
      this.spare.push(events);
    }
  }
}
