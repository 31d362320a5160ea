/**
 * Turns a kernel's decoded events into the monitor's, as they come, in memory that does not grow with their number.
 * The scheduler follows them at once, `HeldEvents` holds the results back, and `Jobs` completes them with hindsight.
 */
import type { Caveat } from '../../core/caveat.js';
import { EventKind, type EventSink } from '../../core/events.js';
import { isDeadline, type TaskFilter, TIMERLAT_METERS } from '../../monitor/trace/threads.js';
import { traceClock } from '../../monitor/trace/clock.js';
import { grouped } from '../../text/units.js';
import { Actors, copyOf, IDLE_PID } from './actors.js';
import { Caveats, type Contents } from './caveats.js';
import { Step, TraceClock } from './clock.js';
import type { Cpu } from './cpu.js';
import { HeldEvents } from './held-events.js';
import { Jobs } from './jobs.js';
import {
  Context,
  EventHead,
  type KernelEvents,
  NO_CPU,
  NO_PID,
  type TimerlatContext,
  type WakeupEvent,
} from './kernel-events.js';
import { MAX_CPUS, refusePast } from './limits.js';
import { NEVER, type Pause, WokenBy, type Thread } from './thread.js';
import { WakeupMeter, Scheduler } from './scheduler.js';
import { Timers } from './timers.js';

export interface InterpreterOptions {
  /** What the console calls the trace. */
  readonly name: string;
  readonly filter: TaskFilter;
  /** Waits begin at `sched_waking` even where the trace has `sched_wakeup`. */
  readonly fromWaking: boolean;
}

export interface TraceSummary {
  readonly contents: Readonly<Contents>;
  readonly caveats: readonly Caveat[];
  /** Null if there was no event at all, in which case the sink got none. */
  readonly endNs: number | null;
  readonly hasChosenTask: boolean;
}

/** How far an event's head is to be believed. */
enum Trust {
  /** It says itself who had the CPU. */
  Switch,
  /** A wakeup or an interrupt. */
  Full,
  /** Programs make up the times of some others, and the last steps of a switch bear the old thread's name. */
  Partial,
}

const SOFTIRQS = ['HI', 'TIMER', 'NET_TX', 'NET_RX', 'BLOCK', 'IRQ_POLL', 'TASKLET', 'SCHED', 'HRTIMER', 'RCU'].map(
  (name) => `softirq ${name}`,
);
const softirqName = (vector: number): string => SOFTIRQS[vector] ?? `softirq ${vector}`;
const ipiName = (reason: string): string => `IPI ${reason.replace(/ interrupts$/, '')}`;
/** Android's many slices, counters and clock marks. */
const SYSTRACE_MARKER = /^(?:$|tracing_mark_write|[A-Z](?:\||$)|trace_event_clock_sync)/;
/** After this many softirqs with no exit, their exits are taken to be untraced. */
const SOFTIRQS_WITHOUT_EXIT = 4;
/** Some kernels take interrupts in the middle of a switch, under the old thread's name. */
const MAX_SWITCH_NS = 100e3;

export class TraceInterpreter implements KernelEvents {
  readonly head = new EventHead();
  /** Every event before this has reached the sink. Null until `flush` has passed on the first. */
  settledNs: number | null = null;

  private readonly clock = new TraceClock(this.head);
  private readonly caveats = new Caveats(() => this.place());
  private readonly jobs: Jobs;
  private readonly out: HeldEvents;
  private readonly actors: Actors;
  private readonly scheduler: Scheduler;
  private readonly timers = new Timers(this.clock, this.caveats);
  private readonly contents: Contents = {
    switches: 0,
    wakeups: 0,
    wakings: 0,
    timerlatSamples: 0,
    hasCountingClock: false,
  };
  private hasStarted = false;
  /** What a header says has to wait for the first event, which gives the time. */
  private cpuCount = 1;
  private earlyGap: { cpu: number | null; events: number | null } | null = null;
  private tracesTimerInterrupts = false;
  private marksPreemptions = false;
  private softirqsWithoutExit = 0;
  private readonly timerlatMeters: number[] = [];

  constructor(
    private readonly options: InterpreterOptions,
    sink: EventSink,
  ) {
    this.jobs = new Jobs(this.clock, this.caveats, sink);
    this.out = new HeldEvents(this.clock, (fields, notes, pauses) => this.jobs.take(fields, notes, pauses));
    this.actors = new Actors(this.out, options.filter);
    this.scheduler = new Scheduler(this.out, this.clock, this.actors, this.caveats);
  }

  switch(
    previousName: string,
    previousPid: number,
    previousPriority: number,
    state: string,
    nextName: string,
    nextPid: number,
    nextPriority: number,
  ): void {
    const cpu = this.begin(Trust.Switch);
    if (cpu === null) return this.unreadable(null);
    const { actors, scheduler } = this;
    const previous = actors.thread(previousPid, previousName, previousPriority);
    if (nextPriority === previousPriority) scheduler.presumeBoost(previous, state, actors.find(nextPid));
    if (state === 'R+') this.marksPreemptions = true;
    this.contents.switches++;
    scheduler.switch(cpu, previous, state, actors.thread(nextPid, nextName, nextPriority, true));
    this.end(cpu);
  }

  wakeup(event: WakeupEvent, name: string, pid: number, priority: number, targetCpu: number): void {
    const cpu = this.begin(Trust.Full);
    if (cpu === null) return this.unreadable(null);
    if (event === 'sched_waking') return this.waking(cpu, name, pid, priority, targetCpu);
    // A new task has no `sched_waking`, so its first wakeup counts either way, and alone proves neither to be traced.
    const isNew = event === 'sched_wakeup_new';
    if (!isNew) this.contents.wakeups++;
    const { scheduler } = this;
    const thread = this.actors.thread(pid, name, priority);
    this.out.emit(EventKind.Wakeup, thread.id, targetCpu < MAX_CPUS ? targetCpu : NO_CPU);
    if (pid === IDLE_PID) return;
    const pause = scheduler.pauseOf(thread);
    if (isNew) pause.wokenBy = WokenBy.Fork;
    else if (pause.wokenBy === WokenBy.Nothing) this.findWaker(pause, cpu);
    if (isNew || !this.options.fromWaking) scheduler.startWait(pause, false);
    scheduler.completeWakeup(pause, targetCpu);
    this.watchFlags(cpu, thread, targetCpu);
  }

  inherit(name: string, pid: number, oldPriority: number, newPriority: number): void {
    const cpu = this.begin(Trust.Full);
    if (cpu === null || pid === IDLE_PID) return;
    const thread = this.actors.find(pid) ?? this.actors.thread(pid, name, oldPriority);
    this.scheduler.inherit(cpu, thread, oldPriority, newPriority);
  }

  migrate(_name: string, pid: number, _priority: number, toCpu: number): void {
    const thread = this.begin(Trust.Full) && this.actors.find(pid);
    if (thread) this.scheduler.migrate(thread, toCpu);
  }

  timerStart(timer: number, expiresNs: number): void {
    const cpu = this.begin(Trust.Partial);
    if (cpu === null) return;
    const { occupant } = cpu;
    const isOwn = !this.isInInterrupt(cpu) && occupant?.pid === this.head.pid;
    this.timers.start(timer, expiresNs, isOwn ? occupant : null);
  }

  timerExpire(address: number, nowNs: number): void {
    const cpu = this.begin(Trust.Full);
    if (cpu === null) return;
    this.tracesTimerInterrupts = true;
    cpu.interruptedNs = this.clock.nowNs;
    const isSoft = this.head.context === Context.Unknown ? cpu.isInSoftirq : this.head.context === Context.Softirq;
    const timer = (cpu.expiring = this.timers.expire(address, nowNs, isSoft));
    if (timer?.owner && isDeadline(timer.owner.effectivePriority) && timer.owner.timer === timer) {
      this.scheduler.refill(timer.owner, timer);
    }
  }

  irqEntry(irq: number, name: string): void {
    this.beginInterrupt(name)?.enterHard(this.actors.irqHandler(name, irq), true);
  }

  irqExit(irq: number): void {
    this.begin(Trust.Full)?.leave(this.actors.findIrqHandler(irq));
  }

  softirqEntry(vector: number): void {
    if (++this.softirqsWithoutExit > SOFTIRQS_WITHOUT_EXIT) this.scheduler.endsSoftirqs = false;
    this.begin(Trust.Full)?.enterSoft(this.actors.handler(softirqName(vector)));
  }

  softirqExit(vector: number): void {
    this.softirqsWithoutExit = -Infinity;
    this.scheduler.endsSoftirqs = true;
    this.begin(Trust.Full)?.leave(this.actors.findHandler(softirqName(vector)));
  }

  vectorEntry(name: string): void {
    this.beginInterrupt(name)?.enterHard(this.actors.handler(name), false);
  }

  vectorExit(name: string): void {
    this.begin(Trust.Full)?.leave(this.actors.findHandler(name));
  }

  /** On ARM, newer kernels trace an IPI twice: as an IRQ, and within that under its own name. */
  ipiEntry(reason: string): void {
    const cpu = this.begin(Trust.Full);
    if (cpu !== null && !cpu.isInIrq) cpu.enterHard(this.actors.handler(ipiName(reason)), false);
  }

  ipiExit(reason: string): void {
    this.begin(Trust.Full)?.leave(this.actors.findHandler(ipiName(reason)));
  }

  nmi(lengthNs: number): void {
    this.begin(Trust.Partial)?.takeNmi(lengthNs);
  }

  timerlat(context: TimerlatContext, latencyNs: number): void {
    const name = TIMERLAT_METERS.at(context);
    if (this.begin(Trust.Full) === null || name === undefined) return;
    const { timerlatMeters: meters, out } = this;
    if (!meters.includes(context))
      out.note({ type: 'meter', meter: WakeupMeter.Count + meters.push(context) - 1, name });
    this.contents.timerlatSamples++;
    out.emit(EventKind.Sample, WakeupMeter.Count + meters.indexOf(context), latencyNs);
  }

  marker(text: string): void {
    const words = text.trim();
    if (!SYSTRACE_MARKER.test(words) && this.begin(Trust.Partial))
      this.out.note({ type: 'message', text: copyOf(words) });
  }

  other(): void {
    this.begin(Trust.Partial);
  }

  countCpus(count: number): void {
    if (count > MAX_CPUS) refusePast(MAX_CPUS, 'CPUs');
    this.cpuCount = Math.max(this.cpuCount, count);
  }

  lost(cpu: number | null, events: number | null): void {
    const { scheduler, earlyGap } = this;
    this.caveats.note('lost-events');
    if (!this.hasStarted) {
      const total = (earlyGap?.events ?? 0) + (events ?? 0) || null;
      this.earlyGap = { cpu: earlyGap ? null : cpu, events: total };
      return;
    }
    // Before a CPU's first event, it is only a start that was overwritten.
    if (cpu !== null && scheduler.cpu(cpu).lastEvent > 0) scheduler.losesMidway = true;
    this.loseTrack(cpu);
    this.out.note({ type: 'gap', cpu, events });
  }

  unreadable(cpu: number | null): void {
    this.caveats.note('unreadable-lines');
    if (this.hasStarted) this.loseTrack(cpu);
  }

  /** What the reader itself had to leave out. */
  caveat(caveat: Caveat): void {
    this.caveats.add(caveat);
  }

  /** For a live view: passes on what lies at least `lagNs` before the last event. */
  flush(lagNs: number): void {
    const untilNs = this.clock.nowNs - lagNs;
    if (!this.hasStarted || untilNs <= this.clock.startNs) return;
    this.settledNs = Math.max(this.settledNs ?? 0, untilNs);
    this.out.passBefore(this.settledNs);
    for (const caveat of this.caveats.takeNew()) this.tell(caveat);
  }

  finish(): TraceSummary {
    const { contents, out } = this;
    if (this.hasStarted) {
      this.scheduler.finish();
      this.jobs.hasTraceEnded = true;
      out.passBefore(Infinity);
      this.jobs.finish(this.scheduler.wakeupsSinceNs !== NEVER);
    }
    if (this.marksPreemptions) this.caveats.withdraw('yield-guessed');
    const caveats = this.caveats.all(contents, this.options.fromWaking);
    if (!this.hasStarted) return { contents, caveats, endNs: null, hasChosenTask: false };
    for (const caveat of caveats) if (!this.caveats.wasTaken(caveat)) this.tell(caveat);
    out.passBefore(Infinity);
    return { contents, caveats, endNs: this.clock.nowNs, hasChosenTask: this.actors.hasChosen };
  }

  private tell(caveat: Caveat): void {
    this.out.note({ type: 'warning', id: caveat.id, text: caveat.text });
    this.out.note({ type: 'caveat', caveat });
  }

  /** Only this event tells who the waker is, since `sched_wakeup` may be logged on the woken thread's CPU. */
  private waking(cpu: Cpu, name: string, pid: number, priority: number, targetCpu: number): void {
    const { actors, scheduler, contents } = this;
    const { fromWaking } = this.options;
    const startsWait = fromWaking || contents.wakeups === 0;
    contents.wakings++;
    const thread = startsWait ? actors.thread(pid, name, priority) : actors.find(pid);
    if (thread === undefined || pid === IDLE_PID) return;
    if (thread.cpu !== NO_CPU) thread.earlyWakeup = null;
    const pause = scheduler.pauseOf(thread);
    if (pause.wokenAtEvent === 0 || pause.isWakeupTentative) this.findWaker(pause, cpu);
    if (!startsWait) return;
    scheduler.startWait(pause, !fromWaking);
    scheduler.presumeCpu(pause, targetCpu, contents.wakeups === 0);
    if (contents.wakeups === 0) this.watchFlags(cpu, thread, targetCpu);
  }

  private findWaker(pause: Pause, cpu: Cpu): void {
    const waker = cpu.occupant;
    const isInInterrupt = this.isInInterrupt(cpu) || waker === this.actors.idle;
    const isTimer = this.timers.explain(pause, cpu, isInInterrupt || this.head.context === Context.Unknown);
    pause.wasWakerAwake = waker !== null && waker.awakeSinceNs <= pause.fromNs;
    const isKnown = waker !== null && (this.head.context !== Context.Unknown || this.tracesTimerInterrupts);
    if (pause.boosted !== null && pause.boosted === waker && !isTimer) {
      pause.wokenBy = WokenBy.Thread;
      pause.waker = waker;
    } else if (isTimer || isInInterrupt || waker?.doesInterruptWork || waker === pause.thread) {
      pause.wokenBy = WokenBy.Interrupt;
    } else {
      pause.wokenBy = isKnown ? WokenBy.Thread : WokenBy.ThreadOrInterrupt;
      pause.waker = waker;
    }
  }

  private isInInterrupt(cpu: Cpu): boolean {
    const { context } = this.head;
    // The flags overrule a handler whose exit was not traced. Some kernels do not flag a softirq that runs in a thread.
    if (context === Context.Thread) return cpu.isInSoftirq;
    return cpu.isInHandler || context !== Context.Unknown;
  }

  private watchFlags(cpu: Cpu, woken: Thread, targetCpu: number): void {
    const { occupant } = cpu;
    if (!this.isFlaggedAsInterrupt || targetCpu !== cpu.index || occupant === null || occupant.doesInterruptWork)
      return;
    if (woken.effectivePriority < occupant.effectivePriority) cpu.beginFlaggedStretch();
  }

  private get isFlaggedAsInterrupt(): boolean {
    return this.head.context === Context.Hardirq || this.head.context === Context.Softirq;
  }

  private beginInterrupt(name: string): Cpu | null {
    this.scheduler.tracesInterrupts = true;
    this.tracesTimerInterrupts ||= name.endsWith('timer');
    return this.begin(Trust.Full);
  }

  /** Takes in the head. Null if the event is to be passed over. */
  private begin(trust: Trust): Cpu | null {
    const { head, clock, scheduler } = this;
    if (!this.hasStarted) this.start();
    if (head.isCount !== clock.counts || (trust === Trust.Partial && clock.isHeadBehind)) return null;
    const step = clock.advance();
    if (step !== Step.Forward) this.caveats.note(step === Step.Skewed ? 'clocks-disagree' : 'clock-restarts');
    if (step === Step.Restarted) this.loseTrack(null);
    const cpu = scheduler.cpu(head.cpu);
    scheduler.eventCount++;
    cpu.seeContext(this.isFlaggedAsInterrupt);
    if (trust === Trust.Switch) return cpu;
    if (cpu.occupant?.pid !== head.pid && head.pid !== NO_PID) {
      const isSwitching = trust === Trust.Partial || clock.nowNs - cpu.occupiedSinceNs <= MAX_SWITCH_NS;
      const isLeaving = isSwitching && cpu.occupant !== null && cpu.previous?.pid === head.pid;
      if (!isLeaving) scheduler.adopt(cpu, this.actors.thread(head.pid, head.name, null));
    }
    this.end(cpu);
    return cpu;
  }

  private end(cpu: Cpu): void {
    cpu.lastEvent = this.scheduler.eventCount;
    cpu.lastNs = this.clock.nowNs;
  }

  private start(): void {
    const { clock, out } = this;
    clock.start();
    this.hasStarted = true;
    this.contents.hasCountingClock = clock.counts;
    const machine = { id: 'ftrace', name: 'ftrace', published: null };
    const trace = { clockBaseS: clock.baseS };
    out.note({ type: 'boot', scenario: this.options.name, machine, kernel: 'linux', seed: 0, trace });
    this.actors.start();
    this.scheduler.start(this.cpuCount);
    if (this.earlyGap) out.note({ type: 'gap', ...this.earlyGap });
  }

  private loseTrack(cpu: number | null): void {
    this.scheduler.loseTrack(cpu);
    this.timers.forget();
  }

  private place(): string {
    if (this.head.line > 0) return `at line ${grouped(this.head.line)}`;
    return this.hasStarted ? `at ${traceClock(this.clock.nowNs, this.clock.baseS)}` : 'at the start';
  }
}
