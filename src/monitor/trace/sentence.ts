/** Puts a real machine's events into plain words. One line of a trace makes several events, so some go untold. */
import { EventKind } from '../../core/events.js';
import type { Actor } from '../../core/notes.js';
import { formatTime } from '../../text/units.js';
import type { PastEvent } from '../parts/notables.js';
import type { MonitorState } from '../state.js';
import { fullName, irqName } from './threads.js';
import type { EventRing } from '../history/event-ring.js';

export const UNTOLD_IN_TRACE: ReadonlySet<EventKind> = new Set([
  EventKind.Release,
  EventKind.Abort,
  EventKind.Enter,
  EventKind.Leave,
  EventKind.Start,
]);

function runSentence(actor: Actor, cpu: number): string {
  if (actor.kind === 'idle') return `CPU ${cpu} is idle`;
  if (actor.kind === 'unknown') return `CPU ${cpu} is not traced from here`;
  return `CPU ${cpu} runs ${actor.irq === undefined ? fullName(actor) : irqName(actor.irq, actor.name)}`;
}

/** Undefined for an event that is told as a simulated machine's is. */
export function traceSentence(event: PastEvent, { actors }: MonitorState, ring: EventRing): string | undefined {
  const { sequence, kind, subject, value } = event;
  const nameOf = (actor: number): string => fullName(actors[actor].actor);
  switch (kind) {
    case EventKind.Run:
      return runSentence(actors[subject].actor, value);
    case EventKind.Complete:
      return `${nameOf(subject)} stops running, ${formatTime(value)} after its wakeup`;
    case EventKind.Sample: {
      const followsStart = sequence > ring.first && ring.kind(sequence - 1) === EventKind.Start;
      return `${followsStart ? nameOf(ring.subject(sequence - 1)) : 'A task'} waited ${formatTime(value)} for the CPU`;
    }
    default:
      return undefined;
  }
}
