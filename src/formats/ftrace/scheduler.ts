/** Follows the kernel's scheduler from one event to the next: who has each CPU, who waits, and for how long. */
import { EventKind } from '../../core/events.js';
import { OTHER_WAKEUPS, RT_WAKEUPS } from '../../core/meter-names.js';
import { isDeadline, isRealTime } from '../../monitor/trace/threads.js';
import type { Actors } from './actors.js';
import type { Caveats } from './caveats.js';
import type { TraceClock } from './clock.js';
import { Cpu } from './cpu.js';
import type { HeldEvents } from './held-events.js';
import { NO_CPU } from './kernel-events.js';
import { MAX_CPUS, refusePast } from './limits.js';
import { Moment, NEVER, Pause, PauseKind, WokenBy, type Thread, type Timer } from './thread.js';
import { Throttling } from './throttling.js';

/** The ids of the meters that every trace has. timerlat's follow them. */
export enum WakeupMeter {
  RealTime,
  Other,
  Count,
}

/** The bit that marks a preemption has moved from kernel to kernel, but always lies above these. */
const SLEEP_BITS = 0xff;
const EXIT_BITS = 0x30;
const UNINTERRUPTIBLE_BIT = 0x2;
/** A CPU that has logged nothing for a wait longer than this may not have been traced. */
const MAX_SILENT_WAIT_NS = 1e6;

const isCpu = (index: number): boolean => index !== NO_CPU && index < MAX_CPUS;

/** From letters such as `R+` and `D|K`, or the number that `trace-cmd report -R` prints. */
function pauseKindOf(state: string): PauseKind {
  if (state === 'S') return PauseKind.Asleep;
  if (state === 'R' || state.endsWith('+')) return PauseKind.Preempted;
  if (state === 'I') return PauseKind.Asleep;
  const bits = Number(state);
  if (Number.isNaN(bits)) {
    if (/[XZx]/.test(state)) return PauseKind.Exited;
    return state.startsWith('D') ? PauseKind.Uninterruptible : PauseKind.Asleep;
  }
  if ((bits & SLEEP_BITS) === 0) return PauseKind.Preempted;
  if (bits & EXIT_BITS) return PauseKind.Exited;
  return bits & UNINTERRUPTIBLE_BIT ? PauseKind.Uninterruptible : PauseKind.Asleep;
}

export class Scheduler {
  /** How many events the trace has had, this one included. */
  eventCount = 0;
  /** When the first wakeup that starts a wait was seen. */
  wakeupsSinceNs = NEVER;
  /** A CPU has lost events between two of its own, and not merely before its first. */
  losesMidway = false;
  tracesInterrupts = false;
  /** Softirqs' exits are traced, as far as can be told, so one that has not ended was preempted. */
  endsSoftirqs = true;
  private readonly cpus: Cpu[] = [];
  private readonly throttling: Throttling;
  private hasSwitched = false;
  /** The threads that have paused since the last gap. */
  private listed: Thread[] = [];
  /** The state in which the idle task leaves, if that is not what it should be. */
  private runnableState: string | null = null;

  constructor(
    private readonly out: HeldEvents,
    private readonly clock: TraceClock,
    private readonly actors: Actors,
    private readonly caveats: Caveats,
  ) {
    this.throttling = new Throttling(this.cpus, out, clock, caveats);
  }

  start(cpuCount: number): void {
    const { out } = this;
    out.note({ type: 'meter', meter: WakeupMeter.RealTime, name: RT_WAKEUPS });
    out.note({ type: 'meter', meter: WakeupMeter.Other, name: OTHER_WAKEUPS });
    this.cpu(cpuCount - 1);
  }

  cpu(index: number): Cpu {
    if (index < this.cpus.length) return this.cpus[index];
    if (index >= MAX_CPUS) refusePast(MAX_CPUS, 'CPUs');
    while (this.cpus.length <= index) this.cpus.push(new Cpu(this.cpus.length, this.out, this.clock));
    return this.cpus[index];
  }

  /** An event's head shows a thread on a CPU, to which no switch has brought it. */
  adopt(cpu: Cpu, thread: Thread): void {
    if (cpu.occupant !== null) {
      // Until the first switch, switches may not be traced at all.
      if (this.hasSwitched) this.caveats.note('switches-missing');
      this.forget(cpu);
    }
    if (thread.cpu !== NO_CPU) return;
    this.lose(thread);
    this.give(cpu, thread);
  }

  /** The pause that a wakeup of this thread ends. A thread that has a CPU may be about to begin one. */
  pauseOf(thread: Thread): Pause {
    if (thread.cpu !== NO_CPU) return (thread.earlyWakeup ??= this.createPause(thread, PauseKind.Unknown));
    return thread.pause ?? this.beginPause(this.createPause(thread, PauseKind.Unknown));
  }

  /** A wait starts at the first wakeup of a thread that is on no CPU, even of one that is only preempted. */
  startWait(pause: Pause, isTentative: boolean): void {
    const { clock } = this;
    if (this.wakeupsSinceNs === NEVER && pause.wokenBy !== WokenBy.Fork) this.wakeupsSinceNs = clock.nowNs;
    const isOnCpu = pause.thread.cpu !== NO_CPU;
    if (pause.wokenNs !== NEVER && !pause.isWakeupTentative && !isOnCpu) {
      pause.wasWokenAgain = true;
      return;
    }
    pause.wokenNs = clock.nowNs;
    pause.wokenStampNs = clock.stampNs;
    pause.wokenAtEvent = this.eventCount;
    pause.isWakeupTentative = isTentative;
    if (!isOnCpu) this.markWoken(pause);
  }

  /** `sched_wakeup` puts a thread on a run queue, or finds that it never left its CPU. */
  completeWakeup(pause: Pause, targetCpu: number): void {
    const isOnCpu = pause.thread.cpu !== NO_CPU;
    pause.isWakeupTentative = false;
    if (pause.resumedNs === NEVER && isOnCpu) pause.resumedNs = this.clock.nowNs;
    if (!isCpu(targetCpu) || pause.wasWokenAgain) return;
    this.throttling.dequeue(pause);
    pause.wokenCpu = pause.cpu = targetCpu;
    pause.isCpuTentative = false;
    if (!isOnCpu) this.throttling.enqueue(pause);
  }

  /** `sched_waking` names the CPU that the thread last had, which is all that is known if no `sched_wakeup` follows. */
  presumeCpu(pause: Pause, cpu: number, isFinal: boolean): void {
    if (pause.cpu !== NO_CPU || !isCpu(cpu)) return;
    pause.wokenCpu = pause.cpu = cpu;
    pause.isCpuTentative = true;
    if (isFinal && pause.thread.cpu === NO_CPU) this.throttling.enqueue(pause);
  }

  migrate(thread: Thread, toCpu: number): void {
    const { pause } = thread;
    this.throttling.tracesMigrations = true;
    if (pause === null || !isCpu(toCpu)) return;
    pause.isCpuTentative = false;
    const wasQueued = this.throttling.dequeue(pause);
    if (pause.wokenNs === NEVER && pause.kind !== PauseKind.Preempted) return;
    pause.cpu = toCpu;
    this.out.mark(Moment.Migrated, pause, toCpu);
    if (wasQueued) this.throttling.enqueue(pause);
  }

  /** `sched_pi_setprio`, logged by a thread that is about to wait for a lock, or by one that frees it. */
  inherit(cpu: Cpu, thread: Thread, from: number, to: number): void {
    const { occupant } = cpu;
    if (to < from) {
      this.actors.boost(thread, from, to, null);
      // A chain of holders is boosted from the nearest on.
      if (occupant !== null && occupant !== thread && !occupant.boosted?.isBoosted) occupant.boosted = thread;
    } else if (thread.isBoosted) {
      // Some kernels print the old priority again when a boost ends.
      if (to === from) this.actors.endBoost(thread);
      else this.actors.seePriority(thread, to);
    }
  }

  /** Without `sched_pi_setprio`, a boost shows as a preempted thread that comes back with a sleeper's priority. */
  presumeBoost(sleeper: Thread, state: string, next: Thread | undefined): void {
    const priority = sleeper.effectivePriority;
    if (next?.pause?.kind !== PauseKind.Preempted || pauseKindOf(state) === PauseKind.Preempted) return;
    if (priority >= next.effectivePriority || !isRealTime(priority)) return;
    this.actors.boost(next, next.effectivePriority, priority, sleeper);
    sleeper.boosted = next;
  }

  switch(cpu: Cpu, previous: Thread, state: string, next: Thread): void {
    const { idle } = this.actors;
    const follows = (cpu.occupant ?? previous) === previous && (next.cpu === NO_CPU || next === previous);
    if (!follows) this.caveats.note('switches-missing');
    this.hasSwitched = true;
    const early = next.cpu !== NO_CPU && next !== previous ? next.earlyWakeup : null;
    if (cpu.occupant !== previous) this.forget(cpu);
    cpu.vacate(previous !== idle && this.endsSoftirqs);
    if (previous === idle) this.checkIdleState(state);
    else if (previous !== cpu.departed) this.switchOut(cpu, previous, state, next);

    if (next.cpu !== NO_CPU) this.takeFromStaleCpu(next);
    // Its switch-out is missing, as in a trace that was filtered. A wakeup since then still starts a wait.
    if (early !== null) this.takeWakeup(this.pauseOf(next), early);
    const { pause } = next;
    if (pause !== null) this.throttling.dequeue(pause);
    if (cpu.queue.length > 0 || cpu.isThrottled) this.throttling.checkPassedOver(cpu, next);
    if (next !== idle) this.resume(pause ?? this.createPause(next, PauseKind.Unknown), cpu);
    this.out.emit(EventKind.Enter, next.id, cpu.index);
    this.give(cpu, next);
    cpu.previous = previous;
    if (pause === null || pause.wokenNs === NEVER || !next.isChosen) return;
    if (!this.mayHaveRunUnseen(pause, cpu)) this.endWait(pause);
    else if (follows && !this.caveats.has('lost-events')) this.caveats.note('switches-missing');
  }

  /** A SCHED_DEADLINE thread's own timer gives it new runtime, with no wakeup. */
  refill(thread: Thread, { plannedNs, dueStampNs, lateNs }: Timer): void {
    const { pause } = thread;
    if (pause === null || pause.wokenAtEvent !== 0) return;
    if (pause.kind !== PauseKind.Yielded && pause.kind !== PauseKind.OutOfRuntime) return;
    pause.refilledNs = this.clock.nowNs;
    pause.wokenAtEvent = this.eventCount;
    pause.plannedNs = plannedNs;
    pause.dueStampNs = dueStampNs;
    pause.timerLateNs = lateNs;
    this.markWoken(pause);
  }

  /** Events are missing on one CPU, or with null on any, since its last. A thread on no CPU may have run there. */
  loseTrack(index: number | null): void {
    for (const cpu of index === null ? this.cpus : [this.cpu(index)]) this.forget(cpu);
    const { listed } = this;
    this.listed = [];
    for (const thread of listed) {
      thread.isListed = false;
      if (thread.cpu === NO_CPU) this.lose(thread);
    }
  }

  /** A wait that has not ended is at least as long as it has been, which matters if it is its thread's longest. */
  finish(): void {
    for (const cpu of this.cpus) cpu.seeContext(false);
    for (const thread of this.listed) {
      const { pause } = thread;
      if (pause === null || pause.wokenNs === NEVER || !thread.isChosen) continue;
      const waitNs = this.waitOf(pause);
      if (waitNs <= thread.longestWaitNs || pause.isWakeupDoubtful) continue;
      if (pause.cpu !== NO_CPU && !this.cpus[pause.cpu]?.lastEvent && waitNs > MAX_SILENT_WAIT_NS) {
        this.caveats.note('silent-cpu', thread);
      } else if (!this.losesMidway || !this.mayHaveRunUnseen(pause, null)) {
        this.out.emit(EventKind.Unfinished, thread.id, 0);
        this.endWait(pause);
      }
    }
  }

  private createPause(thread: Thread, kind: PauseKind): Pause {
    return new Pause(thread, kind, this.clock.nowNs, thread.effectivePriority, thread.cpuNs);
  }

  private beginPause(pause: Pause): Pause {
    const { thread } = pause;
    if (!thread.isListed) this.listed.push(thread);
    thread.isListed = true;
    return (thread.pause = pause);
  }

  private markWoken(pause: Pause): void {
    const isSleeper = pause.isSleep || pause.kind === PauseKind.Unknown || pause.kind === PauseKind.Yielded;
    if (isSleeper && pause.wokenBy !== WokenBy.Fork && !this.clock.counts) pause.thread.addSleep(pause);
    this.out.mark(Moment.Woken, pause, pause.wokenAtEvent);
  }

  private give(cpu: Cpu, thread: Thread): void {
    if (thread !== this.actors.idle) thread.cpu = cpu.index;
    if (thread.awakeSinceNs === Infinity) thread.awakeSinceNs = this.clock.nowNs;
    thread.pause = thread.earlyWakeup = thread.boosted = null;
    cpu.give(thread);
  }

  private switchOut(cpu: Cpu, thread: Thread, state: string, next: Thread): void {
    if (thread.cpu !== cpu.index) {
      // It came here unseen, so neither its job nor the CPU that it was thought to have can be trusted.
      if (thread.cpu !== NO_CPU) this.forget(this.cpus[thread.cpu]);
      else if (thread.pause !== null && !this.caveats.has('lost-events')) this.caveats.note('switches-missing');
      this.lose(thread);
    }
    thread.cpu = NO_CPU;
    const kind = state === this.runnableState ? PauseKind.Preempted : pauseKindOf(state);
    const pause = this.beginPause(this.createPause(thread, kind));
    if (thread.boosted?.isBoosted) pause.boosted = thread.boosted;
    this.out.mark(Moment.Left, pause, cpu.index);
    if (kind === PauseKind.Exited) return this.actors.exit(thread);
    if (isDeadline(pause.priority)) this.throttling.weighDeadlineStop(pause, cpu, state);
    const early = thread.earlyWakeup;
    // `sched_waking` can come from another CPU just before the switch that it has to wait for.
    if (early !== null && early.resumedNs === NEVER && kind !== PauseKind.Preempted) this.takeWakeup(pause, early);
    if (kind !== PauseKind.Preempted) return;
    if (thread.isChosen) this.out.emit(EventKind.Preempt, thread.id, next.id);
    pause.wokenCpu = pause.cpu = cpu.index;
    this.throttling.enqueue(pause);
    if (this.tracesInterrupts) this.throttling.checkDeadlineHandover(pause, cpu, next);
  }

  private takeWakeup(pause: Pause, early: Pause): void {
    pause.wokenBy = early.wokenBy;
    pause.waker = early.waker;
    if (early.wokenNs === NEVER) return;
    pause.wokenNs = early.wokenNs;
    pause.wokenStampNs = early.wokenStampNs;
    pause.wokenAtEvent = early.wokenAtEvent;
    pause.isWakeupTentative = true;
    this.markWoken(pause);
  }

  private takeFromStaleCpu(thread: Thread): void {
    const stale = this.cpus[thread.cpu];
    this.forget(stale);
    stale.departed = thread;
  }

  private resume(pause: Pause, cpu: Cpu): void {
    const { thread } = pause;
    const { nowNs } = this.clock;
    pause.resumedNs = nowNs;
    if (pause.isSleep) thread.awakeSinceNs = pause.untilNs;
    pause.resumedPriority = thread.effectivePriority;
    pause.isWakeupTentative = false;
    this.throttling.confirm(pause, cpu);
    if (pause.cpu === NO_CPU || pause.isCpuTentative) pause.wokenCpu = pause.cpu = cpu.index;
    if (pause.wokenAtEvent === 0 && (pause.isSleep || pause.kind === PauseKind.Yielded)) {
      if (!this.clock.counts) thread.addSleep(pause);
      const isWakeupMissing = pause.isSleep && this.wakeupsSinceNs !== NEVER && this.wakeupsSinceNs < pause.fromNs;
      // perf does not record the wakeups that tell it of a full buffer.
      if (isWakeupMissing && thread.isChosen && thread.earlyWakeup === null && thread.name !== 'perf')
        this.caveats.note('wakeups-missing', thread);
    } else if (pause.kind === PauseKind.Unknown && this.wakeupsSinceNs === NEVER && !this.clock.counts) {
      thread.addSleep(pause);
    }
    this.out.mark(Moment.Resumed, pause, cpu.index);
    if (pause.kind === PauseKind.Yielded && pause.dueStampNs !== NEVER && thread.isChosen) this.timeTimer(pause);
  }

  private waitOf({ wokenStampNs }: Pause): number {
    const { clock } = this;
    return Math.min(clock.stampNs - wokenStampNs, clock.nowNs - clock.startNs);
  }

  private endWait(pause: Pause): void {
    const { thread } = pause;
    const waitNs = this.waitOf(pause);
    if (waitNs < 0 || this.clock.counts) return;
    if (waitNs > thread.longestWaitNs) thread.longestWaitNs = waitNs;
    this.out.emit(EventKind.Start, thread.id, waitNs);
    this.out.emit(
      EventKind.Sample,
      isRealTime(thread.effectivePriority) ? WakeupMeter.RealTime : WakeupMeter.Other,
      waitNs,
    );
    if (pause.dueStampNs !== NEVER) this.timeTimer(pause);
  }

  private timeTimer({ thread, dueStampNs, timerLateNs, timerLateBehind }: Pause): void {
    const latencyNs = Math.max(0, this.clock.stampNs - dueStampNs);
    this.out.emit(EventKind.TimerLatency, thread.id, latencyNs);
    if (latencyNs <= thread.longestTimerLatencyNs) return;
    thread.longestTimerLatencyNs = latencyNs;
    const finding = { kind: 'late-timer', lateNs: timerLateNs, running: timerLateBehind } as const;
    this.out.note({ type: 'finding', task: thread.id, finding });
  }

  private checkIdleState(state: string): void {
    if (pauseKindOf(state) === PauseKind.Preempted) return;
    this.runnableState = state;
    this.caveats.note('wrong-states');
  }

  private forget(cpu: Cpu): void {
    const { occupant } = cpu;
    if (occupant === null) return;
    cpu.forget();
    cpu.isThrottled = false;
    if (occupant === this.actors.idle) return;
    occupant.cpu = NO_CPU;
    this.lose(occupant);
  }

  private lose(thread: Thread): void {
    if (thread === this.actors.idle) return;
    const pause = thread.pause ?? this.createPause(thread, PauseKind.Unknown);
    this.throttling.dequeue(pause);
    pause.isLost = true;
    thread.pause = thread.earlyWakeup = thread.softirq = thread.timer = null;
    this.out.mark(Moment.Lost, pause);
  }

  /** A loss is told only when its CPU is next heard from. Until then, a thread that was sent there is suspect. */
  private mayHaveRunUnseen({ cpu: target, wokenAtEvent, wasWokenAgain }: Pause, cpu: Cpu | null): boolean {
    if (target === cpu?.index || target === NO_CPU) return false;
    const lastEvent = this.cpus[target]?.lastEvent ?? 0;
    if (lastEvent > wokenAtEvent) return false;
    return wasWokenAgain || this.losesMidway || (lastEvent === 0 && this.caveats.has('lost-events'));
  }
}
