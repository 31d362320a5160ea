/** Reading a source event by event, within a window. */
import { EventKind, Field } from '../../core/events.js';
import type { Note } from '../../core/notes.js';
import { refuse } from '../input/error.js';
import type { ExportOptions, ExportSource } from './exporter.js';

export interface Window {
  readonly fromNs: number;
  /** Infinite unless the user gave an end, so that events at the source's last instant are inside. */
  readonly toNs: number;
}

export interface Visitor {
  note(timeNs: number, note: Note): void;
  event(timeNs: number, kind: EventKind, subject: number, value: number): void;
}

const seconds = (timeNs: number): string => `${timeNs / 1e9} s`;

export function windowOf({ endNs }: ExportSource, { fromNs = 0, toNs = Infinity }: ExportOptions): Window {
  if (toNs <= fromNs) {
    refuse(`the window from ${seconds(fromNs)} to ${seconds(toNs)} is empty`, 'Let it end later than it begins.');
  }
  if (fromNs > endNs) {
    refuse(`the window begins at ${seconds(fromNs)}, after the last event`, `Begin it before ${seconds(endNs)}.`);
  }
  return { fromNs, toNs };
}

/** Visits all that comes before `toNs`. */
export function walk(source: ExportSource, toNs: number, visitor: Visitor): void {
  let hasBegun = false;
  source.forEachBatch(({ fields, notes }) => {
    if (!hasBegun && fields[Field.TimeNs] >= toNs) {
      const remedy = `End it after ${seconds(fields[Field.TimeNs])}. Its times are on the file's own clock.`;
      refuse('the window ends before the first event', remedy);
    }
    hasBegun ||= fields.length > 0;
    for (let at = 0; at < fields.length && fields[at + Field.TimeNs] < toNs; at += Field.Count) {
      const kind = (fields[at + Field.Kind] | 0) as EventKind;
      const subject = fields[at + Field.Subject] | 0;
      if (kind === EventKind.Note) visitor.note(fields[at + Field.TimeNs], notes[subject]);
      else visitor.event(fields[at + Field.TimeNs], kind, subject, fields[at + Field.Value]);
    }
  });
}
