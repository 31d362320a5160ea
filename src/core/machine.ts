import { Clock, TIME_ZERO } from './clock.js';
import { BATCH_EVENTS, EventQueue } from './event-queue.js';
import { EventKind, type EventSink } from './events.js';
import { Board } from './hardware/board.js';
import type { Command } from './notes.js';
import { MachinePanic } from './panic.js';
import { MAX_TIME_NS, type Scenario, type Watchdog } from './scenario.js';
import { System } from './system.js';

/** More steps than this at one instant mean that some code will never let time pass. */
const MAX_STEPS_AT_ONE_INSTANT = 1_000_000;
/** A watchdog's time limit is for a whole batch, so a module that is slow but sound needs its batches short. */
const WATCHED_BATCH_EVENTS = 1024;

/** A simulated computer with its kernel and its work. It takes commands, and tells all that happens as events. */
export class Machine {
  /** Every event before this moment has been handed to the sink. */
  nowNs = 0;
  private readonly clock = new Clock();
  private readonly events: EventQueue;
  private readonly board: Board;
  private readonly system: System;
  private readonly watchdog: Watchdog;
  private readonly batchEvents: number;
  private panic: MachinePanic | null = null;
  private instantNs = TIME_ZERO;
  private stepsAtInstant = 0;

  /** Boots, and hands over the events of that. If a module panics meanwhile, it is the next call that throws. */
  constructor(scenario: Scenario, sink: EventSink) {
    const { name, profile, kernel, seed } = scenario;
    const machine = { id: profile.id, name: profile.name, published: profile.published };
    this.events = new EventQueue(this.clock, sink);
    this.events.note({ type: 'boot', scenario: name, machine, kernel, seed });
    this.board = new Board(this.clock, this.events, profile, seed);
    this.system = new System(this.board, scenario);
    this.watchdog = scenario.watchdog ?? ((work) => work());
    this.batchEvents = scenario.watchdog ? WATCHED_BATCH_EVENTS : BATCH_EVENTS;
    this.attempt(() => this.system.loadModules());
    this.deliverAll();
  }

  /** How a run is cut into calls makes no difference to it. */
  runUntil(untilNs: number): void {
    const limitNs = Math.min(Math.floor(untilNs), MAX_TIME_NS);
    do {
      this.guarded(() => this.runSteps(limitNs, this.batchEvents));
      this.events.deliverBefore(limitNs);
    } while (this.clock.nowNs < limitNs);
    this.nowNs = Math.max(this.nowNs, limitNs);
  }

  /**
   * Ends the run at `nowNs`. Completions and deadlines at that very instant belong to the run, so they are handed over.
   * Releases at it belong to what would come next. The machine cannot go on after this.
   */
  finish(): void {
    const { clock, events, nowNs } = this;
    this.guarded(() => clock.ringDue());
    const releasedNow = new Set<number>();
    let missesNow = false;
    events.keepOnly((timeNs, kind, subject) => {
      if (kind === EventKind.Release) releasedNow.add(subject);
      const endsJob = kind === EventKind.Complete || kind === EventKind.Miss || kind === EventKind.Unlock;
      const counts = timeNs === nowNs && endsJob && !releasedNow.has(subject);
      missesNow ||= counts && kind === EventKind.Miss;
      return counts;
    });
    clock.nowNs = nowNs;
    if (!missesNow) this.system.noteOverload();
    this.deliverAll();
  }

  /** Hands over exactly one more event. */
  step(): void {
    const { events } = this;
    this.guarded(() => {
      if (events.isEmpty) this.runSteps(MAX_TIME_NS, 1);
    });
    if (events.isEmpty) return;
    this.nowNs = events.oldestTimeNs;
    events.deliverOldest();
  }

  /** The command takes effect when the kernel path in progress, if any, has ended. */
  apply(command: Command): void {
    this.guarded(() => {
      this.events.note({ type: 'command', command });
      this.system.obey(command);
    });
    this.deliverAll();
  }

  /**
   * Goes on until the limit, or until so many events wait. A thread that is paid in full goes on within the step that
   * paid it, so at one instant completions come first, then deadlines and releases, then interrupts, and then one dispatch.
   */
  private runSteps(limitNs: number, enoughEvents: number): void {
    const { clock, events } = this;
    const { cpu, pic } = this.board;
    const { kernel } = this.system;
    const { agenda } = clock;
    while (clock.nowNs < limitNs) {
      if (agenda.minKey <= clock.nowNs) clock.ringDue();
      if (cpu.isStalled) {
        cpu.waitForBus(limitNs);
      } else if (pic.isRequesting && cpu.interruptFlag) {
        kernel.interrupt();
      } else {
        const thread = kernel.dispatch();
        if (thread !== null) {
          cpu.run(thread, limitNs);
          if (clock.nowNs !== this.instantNs) {
            this.instantNs = clock.nowNs;
            this.stepsAtInstant = 0;
          } else if (++this.stepsAtInstant > MAX_STEPS_AT_ONE_INSTANT) {
            this.stopEndlessCode(thread.actor);
          }
        }
      }
      if (events.holds(enoughEvents)) return;
    }
  }

  /** A scenario's own process always comes to an end, though it may move millions of bytes one by one for free. */
  private stopEndlessCode(actor: number): void {
    this.stepsAtInstant = 0;
    if (!this.board.actors.belongsToModule(actor)) return;
    this.board.cpu.executing = actor;
    throw new Error('it yields for ever without spending time or waiting');
  }

  private guarded(work: () => void): void {
    if (!this.panic) this.attempt(work);
    if (this.panic) throw this.panic;
  }

  private attempt(work: () => void): void {
    try {
      this.watchdog(work, this.system.printk);
    } catch (cause) {
      this.panic = new MachinePanic(this.system.runningCode, this.clock.nowNs, cause);
      // The queue may be what overflowed.
      this.deliverAll();
      this.events.note({ type: 'panic', message: this.panic.message });
      this.deliverAll();
    }
  }

  private deliverAll(): void {
    this.events.deliverBefore(Infinity);
    this.nowNs = this.clock.nowNs;
  }
}
