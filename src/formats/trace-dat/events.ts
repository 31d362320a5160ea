/** Decodes the events that tell something of scheduling, and passes them on as the reader of text does. */
import {
  contextOfFlags,
  type KernelEvents,
  MAX_MARKER_LENGTH,
  NO_CPU,
  NO_PID,
  WAKEUP_EVENTS,
} from '../ftrace/kernel-events.js';
import { Damage, damaged } from './bytes.js';
import { type Field, FieldReader, fieldsOf } from './fields.js';
import type { Header } from './header.js';
import type { CpuEvents } from './pages.js';

type Decode = (event: CpuEvents) => void;

interface Kind {
  readonly leastBytes: number;
  readonly decode: Decode;
}

/** Throws a MissingField. */
type FieldOf = (name: string) => Field;

class MissingField extends Error {}

const MAX_PID = 2 ** 22;
/** In bytes, of the type, the flags and the pid. They are the same in every kernel, and so are read directly. */
const COMMON_SIZES = '2,1,4';
const VECTOR_EVENT = /^(\w+)_(entry|exit)$/;
const SCHEDULER_EVENTS: readonly string[] = ['sched_switch', ...WAKEUP_EVENTS];
/** For a format that does not spell its states out. These bits have never changed. */
const OLDEST_STATES = '{ 1, "S" }, { 2, "D" }, { 4, "T" }, { 8, "t" }, { 16, "X" }, { 32, "Z" }, { 128, "I" }';

/** What the bits of `prev_state` mean changes between kernels, and the format's way of printing them tells. */
function stateNamer(format: string): (state: number) => string {
  const pairs = (text: string): RegExpExecArray[] => [...text.matchAll(/\{ ?(0x[\da-f]{1,8}|\d{1,9}), "(\w)" ?\}/gi)];
  const listed = pairs(format);
  const bits = (listed.length > 0 ? listed : pairs(OLDEST_STATES)).slice(0, 32);
  const spell = (state: number): string => {
    const letters = bits.flatMap(([, bit, letter]) => (state & Number(bit) ? letter : [])).join('|');
    // The only bit without a letter is that of a preempted task.
    return letters || (state === 0 ? 'R' : 'R+');
  };
  const known: string[] = [];
  return (state) => (state >>> 16 === 0 ? (known[state] ??= spell(state)) : spell(state));
}

function tableOf(text: string, line: RegExp, radix: number): Map<number, string> {
  return new Map(Array.from(text.matchAll(line), ([, key, value]) => [parseInt(key, radix) | 0, value]));
}

export class EventDecoder {
  /** Undefined if the file does not list `sched_switch`. */
  switchId: number | undefined;
  private readonly reader: FieldReader;
  /** By id. The others are only passed on as having happened. */
  private readonly kinds: (Kind | undefined)[] = [];
  private readonly taskNames: Map<number, string>;
  private readonly type: Field;
  private readonly flags: Field;
  private readonly pid: Field;
  private readonly commonBytes: number;

  constructor(
    private readonly header: Header,
    private readonly events: KernelEvents,
  ) {
    this.reader = new FieldReader(header.isLittleEndian);
    this.taskNames = tableOf(header.taskNames, /^(\d{1,9}) (.{0,64})/gm, 10).set(0, '<idle>');
    const fields = fieldsOf(header.eventFormats[0] ?? '');
    const common = ['common_type', 'common_flags', 'common_pid'].flatMap((name) => fields.get(name) ?? []);
    if (common.map(({ size }) => size).join() !== COMMON_SIZES)
      throw new Damage('does not say how its events are laid out');
    [this.type, this.flags, this.pid] = common;
    this.commonBytes = Math.max(...common.map(endOf));
    for (const format of header.eventFormats) this.learn(format);
    events.head.pid = NO_PID;
  }

  idOf(event: CpuEvents): number {
    if (event.length < this.commonBytes) damaged('an event is too short', event.offset);
    return event.view.getUint16(event.at + this.type.offset, this.header.isLittleEndian);
  }

  /** The head's time is the caller's to fill in. Throws a Damage. */
  decode(event: CpuEvents): void {
    const { head } = this.events;
    const kind = this.kinds[this.idOf(event)];
    if (kind !== undefined && event.length < kind.leastBytes) damaged('an event is too short', event.offset);
    const pid = this.pidAt(event, this.pid);
    if (pid !== head.pid) head.name = this.nameOf(pid);
    head.pid = pid;
    head.cpu = event.cpu;
    head.context = contextOfFlags(event.view.getUint8(event.at + this.flags.offset));
    if (kind === undefined) this.events.other();
    else kind.decode(event);
  }

  private nameOf(pid: number): string {
    return this.taskNames.get(pid) ?? '<...>';
  }

  private pidAt(event: CpuEvents, field: Field): number {
    const pid = this.reader.int(event, field);
    return pid >= 0 && pid <= MAX_PID ? pid : damaged('a pid is impossible', event.offset);
  }

  private cpuAt(event: CpuEvents, field: Field): number {
    const cpu = this.reader.int(event, field);
    return cpu >= 0 && cpu < this.header.cpuCount ? cpu : NO_CPU;
  }

  private learn(format: string): void {
    const [, name, id] = /^name: (\w{1,64})\nID: (\d{1,5})\n/.exec(format) ?? [];
    if (name === undefined) return;
    let fields: Map<string, Field> | undefined;
    let leastBytes = 0;
    const fieldOf: FieldOf = (fieldName) => {
      const field = (fields ??= fieldsOf(format)).get(fieldName);
      if (!field) throw new MissingField();
      leastBytes = Math.max(leastBytes, endOf(field));
      return field;
    };
    try {
      const decode =
        this.ofScheduler(name, fieldOf, format) ??
        this.ofWakeupTracer(name, fieldOf) ??
        this.ofTimersAndMarkers(name, fieldOf) ??
        this.ofInterrupts(name, fieldOf);
      if (decode) this.kinds[Number(id)] = { leastBytes, decode };
    } catch (error) {
      if (!(error instanceof MissingField)) throw error;
      const decode: Decode = ({ cpu }) => this.events.unreadable(cpu);
      if (SCHEDULER_EVENTS.includes(name)) this.kinds[Number(id)] = { leastBytes: 0, decode };
    }
    if (name === 'sched_switch') this.switchId = Number(id);
  }

  private ofScheduler(name: string, fieldOf: FieldOf, format: string): Decode | undefined {
    const { events, reader } = this;
    if (name === 'sched_switch') {
      const [prevComm, prevPid, prevPrio, prevState] = ['prev_comm', 'prev_pid', 'prev_prio', 'prev_state'].map(
        fieldOf,
      );
      const [nextComm, nextPid, nextPrio] = ['next_comm', 'next_pid', 'next_prio'].map(fieldOf);
      const stateName = stateNamer(format);
      return (event) =>
        events.switch(
          reader.string(event, prevComm),
          this.pidAt(event, prevPid),
          reader.int(event, prevPrio),
          stateName(reader.int(event, prevState)),
          reader.string(event, nextComm),
          this.pidAt(event, nextPid),
          reader.int(event, nextPrio),
        );
    }
    const wakeup = WAKEUP_EVENTS.find((one) => one === name);
    if (wakeup) {
      const [comm, pid, prio, target] = ['comm', 'pid', 'prio', 'target_cpu'].map(fieldOf);
      return (event) =>
        events.wakeup(
          wakeup,
          reader.string(event, comm),
          this.pidAt(event, pid),
          reader.int(event, prio),
          this.cpuAt(event, target),
        );
    }
    if (name === 'sched_pi_setprio') {
      const [comm, pid, from, to] = ['comm', 'pid', 'oldprio', 'newprio'].map(fieldOf);
      return (event) =>
        events.inherit(
          reader.string(event, comm),
          this.pidAt(event, pid),
          reader.int(event, from),
          reader.int(event, to),
        );
    }
    if (name !== 'sched_migrate_task') return undefined;
    const [comm, pid, prio, to] = ['comm', 'pid', 'prio', 'dest_cpu'].map(fieldOf);
    return (event) =>
      events.migrate(
        reader.string(event, comm),
        this.pidAt(event, pid),
        reader.int(event, prio),
        this.cpuAt(event, to),
      );
  }

  /** The wakeup tracers' own records, which have no names, and keep a priority in one byte. */
  private ofWakeupTracer(name: string, fieldOf: FieldOf): Decode | undefined {
    if (name !== 'wakeup' && name !== 'context_switch') return undefined;
    const { events, reader } = this;
    const [prevPid, prevPrio, prevState] = ['prev_pid', 'prev_prio', 'prev_state'].map(fieldOf);
    const [nextPid, nextPrio, nextCpu] = ['next_pid', 'next_prio', 'next_cpu'].map(fieldOf);
    return (event) => {
      const priorityAt = (field: Field): number => (reader.int(event, field) === 0xff ? -1 : reader.int(event, field));
      const [from, to] = [this.pidAt(event, prevPid), this.pidAt(event, nextPid)];
      if (name === 'wakeup') {
        return events.wakeup('sched_wakeup', this.nameOf(to), to, priorityAt(nextPrio), this.cpuAt(event, nextCpu));
      }
      const state = reader.int(event, prevState) === 0 ? 'R' : 'S';
      events.switch(this.nameOf(from), from, priorityAt(prevPrio), state, this.nameOf(to), to, priorityAt(nextPrio));
    };
  }

  private ofInterrupts(name: string, fieldOf: FieldOf): Decode | undefined {
    const { events, reader } = this;
    const withInt = (fieldName: string, tell: (value: number) => void): Decode => {
      const field = fieldOf(fieldName);
      return (event) => tell(reader.int(event, field));
    };
    switch (name) {
      case 'irq_handler_entry': {
        const [irq, handler] = ['irq', 'name'].map(fieldOf);
        return (event) => events.irqEntry(reader.int(event, irq), reader.string(event, handler));
      }
      case 'irq_handler_exit':
        return withInt('irq', (irq) => events.irqExit(irq));
      case 'softirq_entry':
        return withInt('vec', (vector) => events.softirqEntry(vector));
      case 'softirq_exit':
        return withInt('vec', (vector) => events.softirqExit(vector));
      case 'nmi_handler': {
        const length = fieldOf('delta_ns');
        return (event) => events.nmi(reader.long(event, length));
      }
      case 'ipi_entry':
      case 'ipi_exit': {
        // The reason is the address of one of the kernel's strings.
        const reasons = tableOf(this.header.kernelStrings, /^0x[\da-f]{0,8}?([\da-f]{1,8}) : "(.{0,64})"$/gm, 16);
        const tell = name === 'ipi_entry' ? 'ipiEntry' : 'ipiExit';
        return withInt('reason', (address) => events[tell](reasons.get(address) ?? (address >>> 0).toString(16)));
      }
    }
    const [, vector, edge] = VECTOR_EVENT.exec(name) ?? [];
    if (vector === undefined) return undefined;
    // Only x86's own vectors have this field.
    fieldOf('vector');
    return edge === 'entry' ? () => events.vectorEntry(vector) : () => events.vectorExit(vector);
  }

  private ofTimersAndMarkers(name: string, fieldOf: FieldOf): Decode | undefined {
    const { events, reader } = this;
    switch (name) {
      case 'hrtimer_start': {
        const [timer, expires] = ['hrtimer', 'expires'].map(fieldOf);
        return (event) => events.timerStart(reader.int(event, timer), reader.long(event, expires));
      }
      case 'hrtimer_expire_entry': {
        const [timer, now] = ['hrtimer', 'now'].map(fieldOf);
        return (event) => events.timerExpire(reader.int(event, timer), reader.long(event, now));
      }
      case 'timerlat': {
        const [context, latency] = ['context', 'timer_latency'].map(fieldOf);
        return (event) => events.timerlat(reader.int(event, context), reader.long(event, latency));
      }
      case 'print': {
        const text = fieldOf('buf');
        return (event) => events.marker(reader.string(event, text).split('\n', 1)[0].slice(0, MAX_MARKER_LENGTH));
      }
    }
    return undefined;
  }
}

/** Whatever size a damaged format gives it, a field is read within this. */
function endOf({ offset, size }: Field): number {
  return offset + Math.max(size, size === 1 ? 1 : 2);
}
