/** One run of an .rtl file. Only its table of contents is in memory. */
import type { Caveat } from '../../core/caveat.js';
import { type EventBatch, Field } from '../../core/events.js';
import { InputError, type Problem } from '../input/error.js';
import { createState, type MonitorState } from '../../monitor/state.js';
import { printable } from '../../text/printable.js';
import { formatTime } from '../../text/units.js';
import { ByteReader } from './bytes.js';
import { CheckpointCache } from './checkpoint-cache.js';
import { type Damage, readContents, type RunContents } from './contents.js';
import { readEvents } from './event-codec.js';
import { checkEvents } from './event-rules.js';
import { demand, FormatError, RECORD_AGAIN } from './format.js';
import { FrameReader, type RecordingSource } from './frame-reader.js';
import { type Progress, progressAtStart } from './labels.js';
import { parseNotes, parseScenario, type RecordedScenario } from './schemas.js';
import { decodeState, STATE_VERSION } from './state-codec.js';
import type { Chunk, SeekableRun } from './seekable-run.js';

function refuseAtStart(reader: FrameReader, { message }: FormatError): never {
  return reader.refuse(`the recording is damaged at its start: ${message}`, RECORD_AGAIN);
}

/** A chunk could not be read, and the run now ends before it. */
export class DamageError extends InputError {}

export class Recording implements SeekableRun {
  /** Counted from 1. */
  readonly run: number;
  readonly runCount: number;
  readonly scenario: RecordedScenario | null;
  private readonly contents: RunContents;
  private readonly isCut: boolean;
  private readonly isRunChosen: boolean;
  private fields = new Float64Array(0);
  private readonly rebuilt = new CheckpointCache();
  private decoded: { readonly chunk: number; readonly batch: EventBatch } | null = null;
  private damage: Damage | null;
  private hasBadCheckpoint = false;

  /** Opens the file's last run unless told another. */
  static open(source: RecordingSource, run?: number): Recording {
    const reader = new FrameReader(source);
    try {
      return new Recording(reader, run);
    } catch (error) {
      reader.close();
      if (error instanceof FormatError) refuseAtStart(reader, error);
      throw error;
    }
  }

  private constructor(
    private readonly reader: FrameReader,
    run: number | undefined,
  ) {
    const { runs, ending } = readContents(reader);
    this.runCount = runs.filter(({ chunks }) => chunks.length > 0).length;
    if (this.runCount === 0 && typeof ending === 'object') throw new FormatError(ending.reason);
    if (this.runCount === 0) reader.refuse('the recording is cut short before its first whole chunk', RECORD_AGAIN);
    this.run = run ?? this.runCount;
    this.isRunChosen = run !== undefined;
    if (!Number.isInteger(this.run) || this.run < 1 || this.run > this.runCount) {
      reader.refuse(
        `there is no run ${this.run}`,
        this.runCount === 1 ? 'It holds only run 1.' : `Choose from 1 to ${this.runCount}.`,
      );
    }
    const isLast = this.run === this.runCount;
    this.contents = runs[this.run - 1];
    this.isCut = isLast && ending === 'cut';
    this.damage = isLast && typeof ending === 'object' ? ending : null;
    this.scenario = parseScenario(reader.content(this.contents.place));
    if ([...this.contents.checkpoints.values()].some(({ stateVersion }) => stateVersion !== STATE_VERSION)) {
      this.contents.checkpoints.clear();
    }
  }

  get chunks(): readonly Chunk[] {
    return this.contents.chunks;
  }

  get startNs(): number {
    return this.contents.startNs;
  }

  get openingEnd(): number {
    return this.contents.openingEnd;
  }

  /** Lines that are safe to print. Damage is found by reading, so more may come. */
  get warnings(): string[] {
    const omissions = this.lines([
      this.isCut && !this.damage && `the recording is cut short: it is whole up to ${this.endTime}`,
      this.runCount > 1 && `the machine was restarted: this is run ${this.run} of ${this.runCount}`,
    ]);
    return [...this.damageWarnings, ...omissions];
  }

  /** The warnings that are no caveats. */
  get damageWarnings(): string[] {
    return this.lines([
      this.damage && `${this.problem(this.damage).cause}; nothing after that is shown`,
      this.hasBadCheckpoint && 'a checkpoint is damaged: the events are used instead, so seeking may be slower',
    ]);
  }

  /** What of the file's events a verdict on this run leaves out. */
  get caveats(): Caveat[] {
    const caveats: Caveat[] = [];
    if (this.isCut) {
      const text = `The recording is cut short: nothing after ${this.endTime} is known. ${RECORD_AGAIN}`;
      caveats.push({ id: 'recording-cut', text, blocksYes: true });
    }
    if (this.runCount > 1) {
      const text = `The machine was restarted, and only run ${this.run} of ${this.runCount} is judged.`;
      const remedy = this.isRunChosen ? '' : ' Name the run that you mean with --run.';
      caveats.push({ id: 'other-runs', text: text + remedy, blocksYes: !this.isRunChosen });
    }
    return caveats;
  }

  events(chunk: number, before?: MonitorState): EventBatch {
    try {
      const batch = this.decode(chunk);
      if (!before) return batch;
      checkEvents(batch, before, this.progressBefore(chunk).completeNs);
      if (this.contents.checkpoints.size === 0) this.rebuilt.offer(chunk, before);
      return batch;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.damage = { offset: this.contents.chunkPlaces[chunk].offset, reason: error.message };
      if (chunk === 0) refuseAtStart(this.reader, error);
      this.contents.chunks.length = chunk;
      throw new DamageError(this.problem(this.damage));
    }
  }

  checkpoint(chunk: number): MonitorState | null {
    if (chunk === 0) return createState();
    const place = this.contents.checkpoints.get(chunk);
    if (!place) return this.rebuilt.get(chunk);
    return this.unlessBad(chunk, () => {
      const state = decodeState(this.reader.content(place));
      const { endSequence, lastNs } = this.progressBefore(chunk);
      demand(state.eventCount === endSequence && state.lastEventNs === lastNs, 'a checkpoint is out of place');
      return state;
    });
  }

  /** For when a state has proved unusable. False if the file's checkpoints cannot be to blame. */
  distrustCheckpoints(): boolean {
    if (this.contents.checkpoints.size === 0) return false;
    this.contents.checkpoints.clear();
    return (this.hasBadCheckpoint = true);
  }

  /** For a reader of the whole run. Throws if its events are known to be damaged, and notes damage to checkpoints. */
  insistOnWhole(): void {
    if (this.damage) throw new DamageError(this.problem(this.damage));
    for (const [chunk, place] of this.contents.checkpoints) this.unlessBad(chunk, () => this.reader.body(place));
  }

  close(): void {
    this.reader.close();
  }

  private lines(causes: readonly (string | false | null)[]): string[] {
    return causes.filter(Boolean).map((cause) => printable(`${this.reader.file}: ${cause}`));
  }

  private get endTime(): string {
    return formatTime(this.progressBefore(this.chunks.length).completeNs);
  }

  private progressBefore(chunk: number): Progress {
    return this.chunks[chunk - 1] ?? progressAtStart(this.startNs);
  }

  private decode(chunk: number): EventBatch {
    if (this.decoded?.chunk === chunk) return this.decoded.batch;
    this.decoded = null;
    const { firstSequence, endSequence, lastNs } = this.chunks[chunk];
    const previousNs = this.progressBefore(chunk).lastNs;
    const body = new ByteReader(this.reader.content(this.contents.chunkPlaces[chunk]));
    const length = (endSequence - firstSequence) * Field.Count;
    if (length > this.fields.length) this.fields = new Float64Array(length);
    const fields = this.fields.subarray(0, length);
    const noteCount = readEvents(body, fields, previousNs);
    demand((fields.at(Field.TimeNs - Field.Count) ?? previousNs) === lastNs, 'a chunk does not match its label');
    const notes = parseNotes(body.bytes(body.remaining), noteCount);
    if (this.reader.version === 1 && notes[0]?.type === 'boot') notes[0] = { ...notes[0], lacksSleeps: true };
    this.decoded = { chunk, batch: { fields, notes } };
    return this.decoded.batch;
  }

  private unlessBad<Result>(chunk: number, read: () => Result): Result | null {
    try {
      return read();
    } catch {
      this.contents.checkpoints.delete(chunk);
      this.hasBadCheckpoint = true;
      return null;
    }
  }

  private problem({ offset, reason }: Damage): Problem {
    return {
      file: this.reader.file,
      cause: `the recording is damaged at byte ${offset}, after ${this.endTime}: ${reason}`,
      remedy: `Copy it again, or keep the part before the damage with: head -c ${offset} FILE > NEW.rtl`,
    };
  }
}
