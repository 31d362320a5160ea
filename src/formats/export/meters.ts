import { EventKind } from '../../core/events.js';
import { LINUX_HANDLERS, RT_HANDLERS } from '../../core/meter-names.js';
import type { Note } from '../../core/notes.js';
import type { ExportSource } from './exporter.js';
import { walk, type Window } from './walk.js';

/** Names can repeat, so the object is the identity. */
export interface Meter {
  readonly name: string;
}

/** The monitor's meters: those declared, and on a simulated machine one for the handlers of each side. */
export class Meters {
  private readonly declared: Meter[] = [];
  private readonly rtHandlers: Meter = { name: RT_HANDLERS };
  private readonly linuxHandlers: Meter = { name: LINUX_HANDLERS };
  private isTrace = false;

  note(note: Note): void {
    if (note.type === 'boot') this.isTrace = note.trace !== undefined;
    if (note.type === 'meter') this.declared[note.meter] = { name: note.name };
  }

  /** The meter whose reading is this event's value, if it is a reading. */
  readBy(kind: EventKind, subject: number): Meter | undefined {
    if (kind === EventKind.Sample) return this.declared[subject];
    if (kind === EventKind.RtHandler) return this.rtHandlers;
    return kind === EventKind.LinuxHandler ? this.linuxHandlers : undefined;
  }

  all(): Meter[] {
    return [...Object.values(this.declared), ...(this.isTrace ? [] : [this.rtHandlers, this.linuxHandlers])];
  }
}

/** Visits each reading in the window, and gives all the meters. `irq` is null unless it is a handler's latency. */
export function walkReadings(
  source: ExportSource,
  { fromNs, toNs }: Window,
  visit: (meter: Meter, latencyNs: number, timeNs: number, irq: number | null) => void,
): Meter[] {
  const meters = new Meters();
  walk(source, toNs, {
    note: (_timeNs, note) => meters.note(note),
    event(timeNs, kind, subject, value) {
      const meter = meters.readBy(kind, subject);
      if (meter && timeNs >= fromNs) visit(meter, value, timeNs, kind === EventKind.Sample ? null : subject);
    },
  });
  return meters.all();
}
