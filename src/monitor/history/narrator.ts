/** Puts events into plain words. */
import { EventKind, NO_ACTOR, NO_DEADLINE } from '../../core/events.js';
import { IRQ_COUNT } from '../../core/hardware/irq.js';
import type { Actor } from '../../core/notes.js';
import { formatBytes, formatCount, formatTime } from '../../text/units.js';
import { counted } from '../../text/counted.js';
import { FlagState, flagStateAfter } from '../parts/flag.js';
import type { PastEvent } from '../parts/notables.js';
import type { LogEntry } from '../queries.js';
import type { MonitorState } from '../state.js';
import { describePriority, fullName, irqName } from '../trace/threads.js';
import { lockWords, sleepDetail, throttleDetail } from '../wait-words.js';
import type { EventRing } from './event-ring.js';
import { flagBefore, maskBefore } from './look-back.js';
import { noteSentence } from './note-sentence.js';
import { traceSentence } from '../trace/sentence.js';

type Side = 'rt' | 'linux';

function levelOf({ kind, subject, note }: PastEvent, { counters }: MonitorState): LogEntry['level'] {
  if (kind === EventKind.Count && counters[subject].countsLosses) return 'alarm';
  if (kind === EventKind.Miss || kind === EventKind.Skip || kind === EventKind.FifoFull) return 'alarm';
  if (note && ['panic', 'gap', 'deadlock', 'overrun'].includes(note.type)) return 'alarm';
  return kind === EventKind.Merge || note?.type === 'command' || note?.type === 'message' ? 'notice' : 'plain';
}

function after(delayNs: number, cause: string): string {
  return delayNs === 0 ? 'at once' : `${formatTime(delayNs)} after ${cause}`;
}

export class Narrator {
  constructor(
    private readonly ring: EventRing,
    private readonly state: MonitorState,
  ) {}

  tell(event: PastEvent, isNewWorst: boolean): LogEntry {
    const { sequence, timeNs, kind, note } = event;
    const traced = this.state.trace && traceSentence(event, this.state, this.ring);
    const text = note ? noteSentence(note, (id) => this.actor(id).name) : (traced ?? this.sentence(event));
    const facts = { sequence, timeNs, kind, subject: note ? 0 : event.subject };
    if (isNewWorst) return { ...facts, text: `New worst: ${text}`, level: 'notice' };
    return { ...facts, text, level: levelOf(event, this.state) };
  }

  /** For a narrow panel: a notable event in a few words. */
  tellBriefly(event: PastEvent, isNewWorst: boolean): LogEntry {
    const entry = this.tell(event, isNewWorst);
    const gist = this.state.trace ? null : this.gist(event);
    return gist === null ? entry : { ...entry, text: isNewWorst ? `New worst: ${gist}` : gist };
  }

  /** Null where the whole sentence is short enough. */
  private gist({ kind, subject, value }: PastEvent): string | null {
    const handler = (side: Side): string => this.handlerName(subject, side) ?? `IRQ ${subject}`;
    switch (kind) {
      case EventKind.Miss:
        return `${this.actor(subject).name} misses its deadline`;
      case EventKind.Skip:
        return `${this.actor(subject).name} misses a period`;
      case EventKind.Merge:
        return `Two ${handler('linux')} requests merge`;
      case EventKind.RtHandler:
        return `RT ${handler('rt')} waits ${formatTime(value)}`;
      case EventKind.LinuxHandler:
        return `Linux ${handler('linux')} waits ${formatTime(value)}`;
      case EventKind.FifoFull:
        return `rtf${subject} is full, and loses ${formatBytes(value)}`;
      default:
        return null;
    }
  }

  private sentence({ sequence, timeNs, kind, subject, value }: PastEvent): string {
    const { blocking } = this.state;
    const name = (actor = subject): string => fullName(this.actor(actor));
    switch (kind) {
      case EventKind.Run:
        return this.runSentence(this.actor(subject));
      case EventKind.Release:
        return `${name()} is released${value === NO_DEADLINE ? '' : `, due in ${formatTime(value - timeNs)}`}`;
      case EventKind.Start:
        return `${name()} starts its job ${after(value, 'its release')}`;
      case EventKind.Complete:
        return `${name()} completes its job ${after(value, 'its release')}`;
      case EventKind.Miss:
        return `${name()} misses its deadline, ${after(value, 'its release')}`;
      case EventKind.Skip:
        return `${name()} misses a period: it is still busy, so the release is skipped`;
      case EventKind.Abort:
        return `${name()} abandons its job ${after(value, 'its release')}`;
      case EventKind.Withdraw:
        return `${name()} drops ${counted(value, 'queued job')}`;
      case EventKind.Preempt:
        return `${name()} is preempted by ${name(value)}`;
      case EventKind.Suspend:
        return `${name()} is suspended`;
      case EventKind.Wake:
        return `${name()} is woken`;
      case EventKind.Raise:
        return `${this.line(subject, 'rt')} is raised${this.state.stockLinux ? this.obstacle(subject, sequence) : ''}`;
      case EventKind.Pend:
        return `${this.line(subject, 'linux')} goes pending${this.obstacle(subject, sequence)}`;
      case EventKind.Merge:
        return `${this.line(subject, 'linux')} is still waiting, so a new request is merged with it`;
      case EventKind.RtHandler:
        return `${this.line(subject, 'rt')} reaches its real-time handler ${after(value, 'it was raised')}`;
      case EventKind.LinuxHandler:
        return `${this.line(subject, 'linux')} reaches its Linux handler ${after(value, 'the request')}`;
      case EventKind.Flag:
        return this.flagSentence(this.actor(subject), value);
      case EventKind.Mask:
        return maskSentence(value);
      case EventKind.FifoPut:
        return `rtf${subject} takes in ${formatBytes(value)}${this.fifoEnd(subject, 'producer', 'from')}`;
      case EventKind.FifoGet:
        return `rtf${subject} gives ${formatBytes(value)}${this.fifoEnd(subject, 'consumer', 'to')}`;
      case EventKind.FifoFull:
        return `rtf${subject} is full, and loses ${formatBytes(value)}${this.fifoEnd(subject, 'producer', 'from')}`;
      case EventKind.FifoEmpty:
        return `rtf${subject} holds too little to give ${formatBytes(value)}${this.fifoEnd(subject, 'consumer', 'to')}`;
      case EventKind.Sample:
        return `${this.state.meters[subject].name} measures ${formatTime(value)}`;
      case EventKind.Count:
        return `${this.state.counters[subject].name}: ${formatCount(value)} more`;
      case EventKind.Speaker:
        return `The speaker's cone moves ${value === 0 ? 'in' : 'out'}`;
      case EventKind.FifoOverwrite:
        return `rtf${subject} drops an unread value for a newer one`;
      case EventKind.Enter:
        return `CPU ${value} enters ${name()}`;
      case EventKind.Leave:
        return `${name()} returns ${after(value, 'its entry')}`;
      case EventKind.Wakeup:
        return `${name()} is woken${value < 0 ? '' : ` for CPU ${value}`}`;
      case EventKind.Queue:
        return `${name()} is on the queue of CPU ${value}`;
      case EventKind.Sleep:
        return `${name()} is asleep${sleepDetail(value)}`;
      case EventKind.SleepEnd:
        return `${name()} wakes`;
      case EventKind.Lock:
        return `${name()} takes ${lockWords(blocking, value)}`;
      case EventKind.Unlock:
        return `${name()} frees ${lockWords(blocking, value)}`;
      case EventKind.Block:
        return `${name()} is blocked on ${lockWords(blocking, value)}${this.heldBy(value, sequence)}`;
      case EventKind.BlockBehind:
        return `${name()} is blocked, waiting for ${value === NO_ACTOR ? 'another task' : name(value)}`;
      case EventKind.HoldOff:
        return `${name()} is blocked: the less urgent ${name(value)} goes first`;
      case EventKind.Unblock:
        return `${name()} is no longer blocked`;
      case EventKind.Throttle:
        return `${name()} is throttled${throttleDetail(blocking, subject, value)}`;
      case EventKind.ThrottleEnd:
        return `${name()} is no longer throttled`;
      case EventKind.Inherit:
        return `${name()} ${value === subject ? 'returns to its own urgency' : `takes on the urgency of ${name(value)}`}`;
      case EventKind.Priority:
        return `${name()} now runs at ${describePriority(value)}`;
      case EventKind.Overrun:
        return `${name()} overruns ${counted(value, 'period')}`;
      case EventKind.Executed:
        return `${name()} took ${formatTime(value)} of CPU time for its job`;
      case EventKind.TimerLatency:
        return `${name()} runs ${after(value, 'its timer was due')}`;
      case EventKind.Inversion:
        return `${name()} suffered a priority inversion of ${formatTime(value)}`;
      case EventKind.Unfinished:
        return `The trace ends before ${name()} does`;
      case EventKind.Budget:
        return `Server ${blocking.servers[subject].spec.name} has ${formatTime(value)} left`;
      case EventKind.ServerDeadline:
        return `Server ${blocking.servers[subject].spec.name} takes a deadline in ${formatTime(value - timeNs)}`;
      case EventKind.Note:
        throw new Error(`Event ${sequence} has lost its note.`);
    }
  }

  private actor(id: number): Actor {
    return this.state.actors[id].actor;
  }

  /** Says nothing if the history no longer tells. */
  private heldBy(lock: number, sequence: number): string {
    const { ring } = this;
    if (this.state.blocking.locks[lock].kind !== 'mutex') return '';
    for (let earlier = sequence - 1; earlier >= ring.first; earlier--) {
      if (ring.kind(earlier) === EventKind.Lock && ring.value(earlier) === lock)
        return `, which ${this.actor(ring.subject(earlier)).name} holds`;
    }
    return '';
  }

  private get flagName(): string {
    return this.state.stockLinux ? 'IF' : 'SFIF';
  }

  private runSentence({ kind, name }: Actor): string {
    if (kind === 'idle') return 'The CPU goes idle';
    if (kind === 'dma') return `The CPU waits while ${name} holds the bus`;
    if (kind === 'overhead') return `Overhead: ${name}`;
    return kind === 'process' ? `Linux runs ${name}` : `${name} gets the CPU`;
  }

  private flagSentence(changer: Actor, value: number): string {
    if (flagStateAfter(0, changer) === FlagState.Parked) {
      return value === 0 ? 'SFIF is saved and cleared while real-time tasks run' : 'SFIF is restored to 1 for Linux';
    }
    return `${changer.name} ${value === 0 ? 'disables' : 'enables'} Linux's interrupts: ${this.flagName} is ${value}`;
  }

  /** On the preferred side, if the line has two. */
  private handlerName(irq: number, preferred: Side): string | null {
    const { rtHandler, linuxHandler } = this.state.lines[irq];
    const handler = preferred === 'rt' ? (rtHandler ?? linuxHandler) : (linuxHandler ?? rtHandler);
    return handler === null ? null : this.actor(handler).name.replace(/ handler$/, '');
  }

  private line(irq: number, preferred: Side): string {
    const name = this.handlerName(irq, preferred);
    return name === null ? `IRQ ${irq}` : irqName(irq, name);
  }

  /** Why Linux cannot take a request yet, if there is a reason. */
  private obstacle(irq: number, sequence: number): string {
    const { state, holder } = flagBefore(this.ring, this.state, sequence);
    if (state === FlagState.Parked) return ': SFIF is 0 while real-time tasks run';
    if (state === FlagState.HeldByLinux) {
      return `: ${this.flagName} is 0${holder === undefined ? '' : `, held by ${this.actor(holder).name}`}`;
    }
    const mask = maskBefore(this.ring, this.state, sequence);
    return mask !== undefined && (mask & (1 << irq)) === 0 ? ': Linux has masked the line' : '';
  }

  private fifoEnd(fifo: number, end: 'producer' | 'consumer', preposition: string): string {
    const actor = this.state.fifos[fifo][end];
    return actor === null ? '' : ` ${preposition} ${this.actor(actor).name}`;
  }
}

function maskSentence(mask: number): string {
  const enabled = Array.from({ length: IRQ_COUNT }, (_, irq) => irq).filter((irq) => mask & (1 << irq));
  return enabled.length === 0 ? 'Linux masks every line' : `Linux's enabled lines are now ${enabled.join(', ')}`;
}
