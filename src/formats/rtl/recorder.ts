import { type EventBatch, EventKind, type EventSink, Field } from '../../core/events.js';
import type { Scenario } from '../../core/scenario.js';
import { demand, ONE_BOOT_NOTE } from './format.js';
import { FrameWriter } from './frame-writer.js';
import { type RecordedScenario, recordedScenario } from './schemas.js';
import { RunWriter } from './run-writer.js';

function beginsWithBoot({ fields, notes }: EventBatch): boolean {
  return fields[Field.Kind] === EventKind.Note && notes[fields[Field.Subject]].type === 'boot';
}

/** Writes events to a file that the caller opens and closes. Each boot note begins another run in it. */
export class Recorder {
  private readonly frames: FrameWriter;
  private run: RunWriter | null = null;
  private nextScenario: RecordedScenario | null;
  private stopped = false;

  /**
   * `scenario` is null for events that come from no machine of ours. The first failure, such as a full disk, goes to
   * `onFailure` and ends the recording; later calls do nothing.
   */
  constructor(
    fd: number,
    scenario: Scenario | null,
    private readonly onFailure: (error: Error) => void,
  ) {
    this.frames = new FrameWriter(fd);
    this.nextScenario = scenario && recordedScenario(scenario);
  }

  /** A boot note must be first in its batch. */
  readonly sink: EventSink = (batch) =>
    this.attempt(() => {
      if (batch.fields.length === 0) return;
      if (beginsWithBoot(batch)) {
        this.run?.flush(0);
        this.run = new RunWriter(this.frames, this.nextScenario, batch);
        this.nextScenario = null;
      }
      demand(this.run, ONE_BOOT_NOTE);
      this.run.append(batch);
    });

  /** Writes out every event so far. The caller vouches that none before `upToNs` is still to come. */
  flush(upToNs: number): void {
    this.attempt(() => this.run?.flush(upToNs));
  }

  /** Tells when this run ends and what boots next. Without it, a run ends at its last event and the next has no scenario. */
  restart(endNs: number, next: Scenario): void {
    this.flush(endNs);
    this.nextScenario = recordedScenario(next);
  }

  close(endNs: number): void {
    this.flush(endNs);
    this.attempt(() => this.frames.finish());
    this.stopped = true;
  }

  private attempt(work: () => void): void {
    if (this.stopped) return;
    try {
      work();
    } catch (error) {
      this.stopped = true;
      this.onFailure(error as Error);
    }
  }
}
