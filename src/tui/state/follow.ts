/** Follows one interrupt that has to wait, from stage to stage, and tells its story. */
import { EventKind } from '../../core/events.js';
import type { LogEntry } from '../../monitor/queries.js';
import type { Snapshot } from '../../monitor/snapshot.js';
import type { Session } from '../../session/session.js';
import { formatTime } from '../../text/units.js';
import { isRtLinux } from './session.js';
import { transientAtom } from './store.js';

export interface Followed {
  readonly irq: number;
  /** `overtaken` is a real-time request that passes it. Under stock Linux a request is `pending` from the start. */
  readonly stage: 'raised' | 'pending' | 'overtaken' | 'enabled' | 'handled';
  readonly byIrq?: number;
  readonly sinceNs: number;
  /** A sentence for each stage so far. */
  readonly story: readonly string[];
}

export const FOLLOWED = transientAtom<Followed | null>(null);

/** One key looks no further than either of these. */
const MOST_STEPS = 40_000;
const MOST_NS = 2e9;
/** For so many steps it looks for a wait that a driver's cli alone causes, which shows the most. Then any wait will do. */
const CLI_ONLY_STEPS = 4000;

const nameOf = ({ interrupts }: Snapshot, irq: number): string => interrupts.lines[irq].name ?? `IRQ ${irq}`;

/** Who keeps Linux's interrupts off: null for the real-time tasks. Null altogether while they are on. */
export function holdOf({ interrupts: { hold }, actors }: Snapshot): { forNs: number; holder: string | null } | null {
  if (hold === null) return null;
  const isForTasks = actors.some(({ name, kind }) => kind === 'overhead' && name === hold.holder);
  return { forNs: hold.forNs, holder: isForTasks ? null : hold.holder };
}

function obstacle(snapshot: Snapshot, irq: number): string | null {
  const hold = holdOf(snapshot);
  const flag = isRtLinux(snapshot) ? 'SFIF' : "the CPU's interrupt flag";
  const causes = [
    !snapshot.interrupts.lines[irq].enabled && 'Linux has masked the line',
    hold?.holder && `${flag} is 0: ${hold.holder} has held cli for ${formatTime(hold.forNs)}`,
    hold?.holder === null && `${flag} is 0 while real-time tasks run`,
  ];
  return causes.filter(Boolean).join(', and ') || null;
}

const pendingSentence = (snapshot: Snapshot, irq: number): string => {
  const cause = obstacle(snapshot, irq);
  return `The request is Linux's, so the kernel only sets its bit in SFREQ.${cause ? ` There it waits, as ${cause}.` : ''}`;
};

function begin({ kind, subject: irq, timeNs }: LogEntry, session: Session, isCliOnly: boolean): Followed | null {
  if (kind !== EventKind.Raise && (kind !== EventKind.Pend || isCliOnly)) return null;
  const snapshot = session.snapshot();
  const cause = obstacle(snapshot, irq);
  const { side, pending, enabled } = snapshot.interrupts.lines[irq];
  if (cause === null || (isCliOnly && !(enabled && holdOf(snapshot)?.holder))) return null;
  const raised = `${nameOf(snapshot, irq)} raises IRQ ${irq}.`;
  const at = (stage: Followed['stage'], text: string): Followed => ({ irq, stage, sinceNs: timeNs, story: [text] });
  if (!isRtLinux(snapshot)) return at('pending', `${raised} It waits in the 8259, as ${cause}.`);
  if (kind === EventKind.Pend)
    return at('pending', `IRQ ${irq} is due for ${nameOf(snapshot, irq)}. ${pendingSentence(snapshot, irq)}`);
  return side === 'linux' && !pending
    ? at('raised', `${raised} The 8259 hands it to the real-time kernel, which sees every interrupt first.`)
    : null;
}

function proceed(followed: Followed, { kind, subject, timeNs }: LogEntry, session: Session): Followed | null {
  const { irq, stage, sinceNs, story } = followed;
  const at = (next: Followed['stage'], text: string, byIrq?: number): Followed => ({
    irq,
    sinceNs,
    byIrq,
    stage: next,
    story: [...story, text],
  });
  if (kind === EventKind.LinuxHandler && subject === irq)
    return at('handled', `Linux's handler runs at last, ${formatTime(timeNs - sinceNs)} after the request.`);
  if (kind === EventKind.Pend && subject === irq && stage === 'raised')
    return at('pending', pendingSentence(session.snapshot(), irq));
  if (kind === EventKind.RtHandler && stage === 'pending') {
    const snapshot = session.snapshot();
    const passer = snapshot.interrupts.lines[subject].side === 'rt' ? nameOf(snapshot, subject) : 'the timer';
    return at(
      'overtaken',
      `Meanwhile ${passer} interrupts, and its real-time handler runs straight away. SFIF does not stop it.`,
      subject,
    );
  }
  if ((kind === EventKind.Flag || kind === EventKind.Mask) && (stage === 'pending' || stage === 'overtaken')) {
    const snapshot = session.snapshot();
    const flag = isRtLinux(snapshot) ? 'SFIF' : 'the flag';
    if (obstacle(snapshot, irq) === null)
      return at('enabled', `The way is open again: ${flag} is 1, and the line is enabled.`);
  }
  return null;
}

/** While Linux is starved, new requests only merge with the one that waits. */
function alreadyWaiting(snapshot: Snapshot): Followed | null {
  const line = snapshot.interrupts.lines.find(({ pending }) => pending);
  if (!line || line.waitingNs === null) return null;
  const cause = obstacle(snapshot, line.irq);
  const text = `A request of ${nameOf(snapshot, line.irq)} has waited ${formatTime(line.waitingNs)} so far${cause ? `, as ${cause}` : ''}.`;
  return { irq: line.irq, stage: 'pending', sinceNs: snapshot.nowNs - line.waitingNs, story: [text] };
}

/** Steps the session to the request's next stage, or to a new request once it is handled. Null if none comes. */
export function followOn(session: Session, followed: Followed | null): Followed | null {
  const endNs = session.nowNs + MOST_NS;
  for (let steps = 0; steps < MOST_STEPS && session.nowNs < endNs && !session.ended; steps++) {
    session.step();
    const event = session.latestEvent();
    const next =
      event &&
      (followed && followed.stage !== 'handled'
        ? proceed(followed, event, session)
        : begin(event, session, steps < CLI_ONLY_STEPS && session.nowNs < endNs - MOST_NS / 2));
    if (next) return next;
  }
  return followed && followed.stage !== 'handled' ? null : alreadyWaiting(session.snapshot());
}
