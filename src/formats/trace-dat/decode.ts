/** A trace.dat's events, those of all CPUs in the order of their times. */
import type { Caveat } from '../../core/caveat.js';
import { counted } from '../../text/counted.js';
import { alternatives } from '../../text/lists.js';
import { grouped } from '../../text/units.js';
import type { EventHead, KernelEvents } from '../ftrace/kernel-events.js';
import { FtraceParser } from '../ftrace/parser.js';
import { quote, refuse } from '../input/error.js';
import { MAX_LINE_LENGTH } from '../input/limits.js';
import { type Bytes, Damage, damaged } from './bytes.js';
import { EventDecoder } from './events.js';
import { type Header, type Instance, readHeader } from './header.js';
import { CpuEvents, PageLayout } from './pages.js';

export interface DecodeOptions {
  /** The value of --instance. */
  readonly instance?: string;
  readonly onProgress?: (amount: string, share: number | null) => void;
}

const NS_PER_S = 1e9;
/** The others, such as `counter`, `uptime` and `x86-tsc`, count something else. */
const CLOCKS_IN_NS = ['local', 'global', 'perf', 'mono', 'mono_raw', 'boot', 'tai'];
const TOP_INSTANCE = 'top';
const EVENTS_PER_PROGRESS = 1 << 16;
const COPY_AGAIN = 'Copy it again, as binary, once trace-cmd has ended.';

const nameOf = ({ name }: Instance): string => name || TOP_INSTANCE;

/** Puts an event's time in the head, in two parts that keep every digit. */
class Timestamps {
  /** The time at which the head's second began, if the clock counts nanoseconds. */
  private secondBegan = NaN;

  constructor(
    private readonly head: EventHead,
    private readonly layout: PageLayout,
  ) {
    head.isCount = !layout.header.toNs && !CLOCKS_IN_NS.includes(layout.instance.clock);
  }

  /** `time` counts from the layout's origin. */
  set(time: number): void {
    const nanoseconds = time - this.secondBegan;
    if (nanoseconds >= 0 && nanoseconds < NS_PER_S) this.head.nanoseconds = nanoseconds;
    else this.setBothParts(time);
  }

  private setBothParts(time: number): void {
    const { origin, header } = this.layout;
    const count = (origin ?? 0n) + BigInt(time);
    const unshifted = header.toNs ? (count * header.toNs.multiplier) >> header.toNs.shift : count;
    const ns = BigInt.asUintN(64, unshifted + header.offsetNs);
    this.head.seconds = Number(ns / BigInt(NS_PER_S));
    this.head.nanoseconds = Number(ns % BigInt(NS_PER_S));
    if (!header.toNs) this.secondBegan = time - this.head.nanoseconds;
  }
}

/** As in trace-cmd, the lower CPU goes first where two times are equal. */
const isBefore = (a: CpuEvents, b: CpuEvents): boolean => a.time < b.time || (a.time === b.time && a.cpu < b.cpu);

/** Moves the top of a binary heap down to its place. */
function siftDown(heap: CpuEvents[]): void {
  const moved = heap[0];
  let at = 0;
  for (let child; (child = 2 * at + 1) < heap.length; at = child) {
    if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++;
    if (!isBefore(heap[child], moved)) break;
    heap[at] = heap[child];
  }
  heap[at] = moved;
}

class TraceDat {
  private readonly header: Header;
  private decoder: EventDecoder | undefined;
  private count = 0;

  constructor(
    private readonly file: Bytes,
    private readonly events: KernelEvents,
    private readonly options: DecodeOptions,
  ) {
    this.header = readHeader(file);
  }

  *read(): Iterable<Caveat> {
    const { header, events } = this;
    const { instance, caveats } = this.chooseInstance();
    yield* caveats;
    header.cpuCount = instance.extents.reduce((count, { cpu }) => Math.max(count, cpu + 1), header.cpuCount);
    events.countCpus(header.cpuCount);
    const dropped = header.droppedEvents.get(instance.name);
    if (dropped) {
      const text = `The kernel dropped ${counted(dropped, 'event')} while its buffer was full, and the file does not say where. Raise the buffer's size with -b.`;
      yield { id: 'dropped-events', text, blocksYes: true };
    }
    try {
      if (instance.text) this.readText(instance.text());
      else this.merge(instance);
    } catch (error) {
      if (!(error instanceof Damage) || this.count === 0) throw error;
      // The other CPUs stop here too, or their tasks would seem to wait for events that are only missing.
      const read = `${grouped(this.count)} ${instance.text ? 'lines' : 'events'}`;
      const text = `The file ${error.message}, so only its first ${read} are read. ${COPY_AGAIN}`;
      yield { id: 'damaged-file', text, blocksYes: true };
    }
  }

  /** Instances may hold the same events twice, on different clocks, so they are never merged. */
  private chooseInstance(): { instance: Instance; caveats: Caveat[] } {
    const filled = this.header.instances.filter(
      ({ text, extents }) => text || extents.some(({ length }) => length > 0),
    );
    if (filled.length === 0) {
      refuse(
        'this trace.dat holds no events',
        'Record again, as with "trace-cmd record -e sched_switch -e sched_wakeup".',
      );
    }
    const namesOf = (instances: readonly Instance[]): string =>
      alternatives(instances.map((one) => quote(nameOf(one))));
    const asked = this.options.instance;
    const switching = filled.length > 1 && asked === undefined ? filled.filter((one) => this.hasSwitches(one)) : [];
    const instance =
      asked === undefined
        ? (switching[0] ?? filled[0])
        : (filled.find((one) => nameOf(one) === asked) ??
          refuse(`--instance: no instance called ${quote(asked)} has events`, `Use ${namesOf(filled)}.`));
    const others = filled.filter((one) => one !== instance);
    if (others.length === 0) return { instance, caveats: [] };
    const blocksYes = switching.length > 1;
    const text =
      `Only the tracefs instance ${quote(nameOf(instance))} is read, and not ${namesOf(others)}. ` +
      (blocksYes
        ? 'More than one has sched_switch events: choose with --instance.'
        : 'Choose another with --instance.');
    return { instance, caveats: [{ id: 'other-instances', text, blocksYes }] };
  }

  /** One that cannot be read may have them. */
  private hasSwitches(instance: Instance): boolean {
    if (instance.text) return true;
    try {
      const decoder = this.eventDecoder();
      for (const cpu of this.cpusOf(new PageLayout(this.header, instance))) {
        while (cpu.next()) if (decoder.idOf(cpu) === decoder.switchId) return true;
      }
      return false;
    } catch (error) {
      if (error instanceof Damage) return true;
      throw error;
    }
  }

  private eventDecoder(): EventDecoder {
    return (this.decoder ??= new EventDecoder(this.header, this.events));
  }

  private *cpusOf(layout: PageLayout): Iterable<CpuEvents> {
    const seen = new Set<number>();
    for (const extent of layout.instance.extents) {
      if (seen.has(extent.cpu)) damaged('a CPU is listed twice', extent.offset);
      seen.add(extent.cpu);
      if (extent.length > 0) yield new CpuEvents(this.file, extent, layout);
    }
  }

  private merge(instance: Instance): void {
    const { events } = this;
    const decoder = this.eventDecoder();
    const layout = new PageLayout(this.header, instance);
    const timestamps = new Timestamps(events.head, layout);
    const heap = [...this.cpusOf(layout)].filter((cpu) => cpu.next()).sort((a, b) => (isBefore(a, b) ? -1 : 1));
    while (heap.length > 0) {
      const cpu = heap[0];
      timestamps.set(cpu.time);
      if (cpu.lost !== 0) events.lost(cpu.cpu, cpu.lost);
      cpu.lost = 0;
      decoder.decode(cpu);
      if (++this.count % EVENTS_PER_PROGRESS === 0) this.showProgress(instance, cpu);
      if (!cpu.next()) {
        heap[0] = heap[heap.length - 1];
        heap.pop();
      }
      if (heap.length > 1) siftDown(heap);
    }
  }

  /** The CPUs are read side by side, so one tells how far all have come. */
  private showProgress({ extents }: Instance, { cpu, offset }: CpuEvents): void {
    const extent = extents.find((one) => one.cpu === cpu);
    this.options.onProgress?.(counted(this.count, 'event'), extent ? (offset - extent.offset) / extent.length : null);
  }

  private readText(pieces: Iterable<Buffer>): void {
    const parser = new FtraceParser(this.events);
    const utf8 = new TextDecoder();
    let rest = '';
    for (const piece of pieces) {
      const text = rest + utf8.decode(piece, { stream: true });
      const end = text.lastIndexOf('\n') + 1;
      parser.read(text.slice(0, end));
      this.count = parser.line;
      rest = text.slice(end);
      if (rest.length > MAX_LINE_LENGTH) throw new Damage(`is damaged after line ${grouped(parser.line)} of its text`);
    }
    if (/[^\0\s]/.test(rest)) throw new Damage('is cut short within a line');
  }
}

/** Gives what was left out. Throws an InputError with no place if not even the first event can be read. */
export function decodeTraceDat(file: Bytes, events: KernelEvents, options: DecodeOptions = {}): Caveat[] {
  try {
    return [...new TraceDat(file, events, options).read()];
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    return refuse(`this trace.dat ${error.message}, and none of its events can be read`, COPY_AGAIN);
  }
}
