/** The events that time travel can jump to. */
import { type EventBatch, EventKind, Field } from '../../core/events.js';
import type { MonitorState } from '../../monitor/state.js';
import type { Landmarks, Rise } from './seekable-run.js';

/** `worst` is a reading that beats an earlier worst of its meter. */
export type Landmark = 'miss' | 'loss' | 'worst';

enum MeterKey {
  RtHandlers,
  LinuxHandlers,
  FirstDeclared,
}
const NO_READING = -Infinity;

/** One numbering for the handlers' two meters and the declared ones. -1 for an event that is no reading. */
export function meterKey(kind: EventKind, subject: number): number {
  if (kind === EventKind.Sample) return MeterKey.FirstDeclared + subject;
  if (kind === EventKind.RtHandler) return MeterKey.RtHandlers;
  return kind === EventKind.LinuxHandler ? MeterKey.LinuxHandlers : -1;
}

/** By key. */
function metersOf({ rtHandlers, linuxHandlers, meters }: MonitorState): (MonitorState['rtHandlers'] | undefined)[] {
  return [rtHandlers, linuxHandlers, ...meters];
}

type Visitor = (landmark: Landmark | 'first reading', at: number) => void;

/** Follows a stream of events, knowing only each meter's worst and which counters count losses. */
export class LandmarkFinder {
  private constructor(
    private readonly worstNs: number[],
    private readonly lossCounters: Set<number>,
    /** The worst of a meter that `worstNs` leaves out. */
    private otherWorstNs: number,
  ) {}

  /** For the events that follow a state. */
  static after(state: MonitorState): LandmarkFinder {
    const worstNs = metersOf(state).map((meter) => meter?.histogram.mostNs ?? NO_READING);
    const lossCounters = state.counters.flatMap(({ countsLosses }, counter) => (countsLosses ? counter : []));
    return new LandmarkFinder(worstNs, new Set(lossCounters), NO_READING);
  }

  /** For the one chunk that has these landmarks. */
  static within({ rises, lossCounters }: Landmarks): LandmarkFinder {
    const worstNs: number[] = [];
    for (const { meter, fromNs } of rises) worstNs[meter] = fromNs;
    return new LandmarkFinder(worstNs, new Set(lossCounters), Infinity);
  }

  summarise(batch: EventBatch): Landmarks {
    const { fields } = batch;
    const beforeNs = [...this.worstNs];
    const rises = new Map<number, Rise>();
    const lossCounters = new Set<number>();
    let [misses, losses] = [0, 0];
    this.visit(batch, (landmark, at) => {
      if (landmark === 'miss') {
        misses++;
      } else if (landmark === 'loss') {
        losses++;
        if (fields[at + Field.Kind] === EventKind.Count) lossCounters.add(fields[at + Field.Subject]);
      } else {
        const meter = meterKey(fields[at + Field.Kind], fields[at + Field.Subject]);
        const toNs = Math.max(fields[at + Field.Value], rises.get(meter)?.toNs ?? NO_READING);
        rises.set(meter, { meter, fromNs: beforeNs[meter] ?? NO_READING, toNs });
      }
    });
    return { misses, losses, lossCounters: [...lossCounters], rises: [...rises.values()] };
  }

  visit({ fields, notes }: EventBatch, visitor: Visitor): void {
    for (let at = 0; at < fields.length; at += Field.Count) {
      const kind: EventKind = fields[at + Field.Kind] | 0;
      const subject = fields[at + Field.Subject] | 0;
      const meter = meterKey(kind, subject);
      if (meter >= 0) {
        const worstNs = this.worstNs[meter] ?? this.otherWorstNs;
        if (fields[at + Field.Value] <= worstNs) continue;
        this.worstNs[meter] = fields[at + Field.Value];
        visitor(worstNs === NO_READING ? 'first reading' : 'worst', at);
      } else if (kind === EventKind.Miss || kind === EventKind.Skip) {
        visitor('miss', at);
      } else if (kind === EventKind.FifoFull || (kind === EventKind.Count && this.lossCounters.has(subject))) {
        visitor('loss', at);
      } else if (kind === EventKind.Note) {
        if (notes[subject].type === 'gap') visitor('loss', at);
        this.takeNote(notes[subject]);
      }
    }
  }

  private takeNote(note: EventBatch['notes'][number]): void {
    if (note.type === 'counter' && note.countsLosses) this.lossCounters.add(note.counter);
    if (note.type === 'command' && note.command.type === 'reset-peaks') {
      this.worstNs.length = 0;
      this.otherWorstNs = NO_READING;
    }
  }
}
