/**
 * The kernel's trace events, decoded: what every reader of a trace gives to the interpreter, be it of text or of a
 * trace.dat. A reader fills in `head` and then calls one method, so no event needs an object of its own.
 */

/** What the CPU was executing. Text without the flags does not say. */
export enum Context {
  Unknown,
  Thread,
  Softirq,
  Hardirq,
  Nmi,
}

/** For a field that the event lacks. */
export const NO_CPU = -1;
export const NO_PID = -1;

/** What every event has. */
export class EventHead {
  cpu = 0;
  /** The two parts of the timestamp, which as one number would lose digits. */
  seconds = 0;
  nanoseconds = 0;
  /** The clock counts and tells no time, as `counter` and `x86-tsc` do. The timestamp is then ignored. */
  isCount = false;
  /** The thread that had the CPU, and its name as the file lists it, or `<...>`. */
  pid = 0;
  name = '';
  context = Context.Unknown;
  /** Counted from 1. A binary file leaves it at 0, and messages then give the timestamp. */
  line = 0;
}

export const WAKEUP_EVENTS = ['sched_waking', 'sched_wakeup', 'sched_wakeup_new'] as const;
export type WakeupEvent = (typeof WAKEUP_EVENTS)[number];

export const MAX_MARKER_LENGTH = 200;

/** Where timerlat measured, in the kernel's own numbers. */
export enum TimerlatContext {
  Irq,
  Thread,
  User,
}

/**
 * Events come in time order across the CPUs. Priorities are the kernel's: -1 for SCHED_DEADLINE, and 120 for nice 0.
 * Strings are only compared, and copied if kept. Any method may throw an InputError that has no place, past a limit.
 */
export interface KernelEvents {
  readonly head: EventHead;

  /** `state` is `prev_state` in letters, such as `R`, `R+`, `S` or `D|K`. */
  switch(
    previousName: string,
    previousPid: number,
    previousPriority: number,
    state: string,
    nextName: string,
    nextPid: number,
    nextPriority: number,
  ): void;
  wakeup(event: WakeupEvent, name: string, pid: number, priority: number, targetCpu: number): void;
  /** `sched_pi_setprio`. */
  inherit(name: string, pid: number, oldPriority: number, newPriority: number): void;
  /** `sched_migrate_task`. */
  migrate(name: string, pid: number, priority: number, toCpu: number): void;

  /** `hrtimer_start`. `timer` is the low 32 bits of its address, as a signed integer; `expiresNs` is `expires`. */
  timerStart(timer: number, expiresNs: number): void;
  /** `hrtimer_expire_entry`, with its `now`. */
  timerExpire(timer: number, nowNs: number): void;

  /** `irq_handler_entry` and `irq_handler_exit`. */
  irqEntry(irq: number, name: string): void;
  irqExit(irq: number): void;
  softirqEntry(vector: number): void;
  softirqExit(vector: number): void;
  /** Any x86 event NAME_entry or NAME_exit that has a `vector` field. `name` is such as `local_timer`. */
  vectorEntry(name: string): void;
  vectorExit(name: string): void;
  /** ARM's `ipi_entry` and `ipi_exit`. `reason` is such as `Rescheduling interrupts`. */
  ipiEntry(reason: string): void;
  ipiExit(reason: string): void;
  /** `nmi_handler`, which is logged as the handler returns, with its `delta_ns`. */
  nmi(lengthNs: number): void;

  timerlat(context: TimerlatContext, latencyNs: number): void;
  /** The first line of what a program wrote to trace_marker, up to `MAX_MARKER_LENGTH`. */
  marker(text: string): void;
  /** Any other event. Its head still tells the time, and who had the CPU. */
  other(): void;

  /** The rest need no head. */
  countCpus(count: number): void;
  /** Just before the first event after a loss. Null where the trace does not say on which CPU, or how many. */
  lost(cpu: number | null, events: number | null): void;
  /** A scheduler event that is cut short or garbled. */
  unreadable(cpu: number | null): void;
}

const [HARDIRQ_FLAG, SOFTIRQ_FLAG, NMI_FLAG] = [0x08, 0x10, 0x40];

/** From a binary event's `common_flags`. */
export function contextOfFlags(flags: number): Context {
  if (flags & NMI_FLAG) return Context.Nmi;
  if (flags & HARDIRQ_FLAG) return Context.Hardirq;
  return flags & SOFTIRQ_FLAG ? Context.Softirq : Context.Thread;
}

/** The events to enable, as `set_event` takes them. A kernel may lack any of the optional ones. */
export const EVENTS_TO_TRACE = {
  required: ['sched:sched_switch', 'sched:sched_wakeup'],
  optional: [
    'sched:sched_waking',
    'sched:sched_wakeup_new',
    'sched:sched_pi_setprio',
    'sched:sched_migrate_task',
    'timer:hrtimer_start',
    'timer:hrtimer_expire_entry',
    'irq:irq_handler_entry',
    'irq:irq_handler_exit',
    'irq:softirq_entry',
    'irq:softirq_exit',
    'irq_vectors:*',
    'ipi:ipi_entry',
    'ipi:ipi_exit',
    'nmi:nmi_handler',
  ],
} as const;
