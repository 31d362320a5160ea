/** All of a trace.dat but its events. The manual pages trace-cmd.dat.v6(5) and trace-cmd.dat.v7(5) give the layout. */
import { grouped } from '../../text/units.js';
import { quote, refuse } from '../input/error.js';
import { type Bytes, type Compression, COMPRESSIONS, Cursor, damaged } from './bytes.js';
import { MAGIC } from './descriptor.js';

/** Where one CPU's pages lie in the file. */
export interface Extent {
  readonly cpu: number;
  readonly offset: number;
  readonly length: number;
}

/** One of the kernel's trace buffers. */
export interface Instance {
  /** Empty for the top one. */
  readonly name: string;
  readonly clock: string;
  readonly pageBytes: number;
  readonly compression: Compression | null;
  readonly extents: readonly Extent[];
  /** A latency tracer's trace is saved as text, in place of pages. */
  readonly text?: () => Iterable<Buffer>;
}

export class Header {
  /** The texts of tracefs's `header_page` and `header_event`. */
  pageFormat = '';
  recordFormat = '';
  readonly eventFormats: string[] = [];
  /** The texts of `printk_formats` and `saved_cmdlines`. */
  kernelStrings = '';
  taskNames = '';
  cpuCount = 0;
  readonly instances: Instance[] = [];
  /** From --date and --ts-offset. It is added to each timestamp. */
  offsetNs = 0n;
  /** From --tsc2nsec. A timestamp times `multiplier`, shifted right, is nanoseconds. */
  toNs: { readonly multiplier: bigint; readonly shift: bigint } | null = null;
  /** By instance: events that the kernel did not write, and so left no mark of. */
  readonly droppedEvents = new Map<string, number>();

  constructor(readonly isLittleEndian: boolean) {}
}

/** In version 7 those from `PageFormat` on hold the offset of the section with the same id. */
enum Option {
  Done = 0,
  Date = 1,
  CpuStatistics = 2,
  Buffer = 3,
  TraceClock = 4,
  Offset = 7,
  CpuCount = 8,
  TscToNs = 14,
  PageFormat = 16,
  FtraceFormats = 17,
  EventFormats = 18,
  KernelStrings = 20,
  TaskNames = 21,
  TextBuffer = 22,
}

/** Of formats, options, instances or CPUs. */
const MAX_LIST_LENGTH = 100_000;
const PAGE_BYTES = { least: 256, most: 1024 * 1024 };
const TEXT_PIECE_BYTES = 64 * 1024;
const DEFAULT_CLOCK = 'local';
const CONVERT = 'Turn it into text with "trace-cmd report -t", and open that.';

function repeat(cursor: Cursor, count: number, read: (index: number) => void): void {
  if (count > MAX_LIST_LENGTH)
    damaged(`a list is over the limit of ${grouped(MAX_LIST_LENGTH)} entries`, cursor.offset);
  for (let index = 0; index < count; index++) read(index);
}

function expectLabel(cursor: Cursor, label: string): void {
  if (cursor.text(label.length + 1) !== `${label}\0`) damaged(`"${label}" is missing`, cursor.offset);
}

function readPageBytes(cursor: Cursor): number {
  const bytes = cursor.u32();
  const isSound = bytes >= PAGE_BYTES.least && bytes <= PAGE_BYTES.most && (bytes & (bytes - 1)) === 0;
  return isSound ? bytes : damaged('the size of a page is impossible', cursor.offset);
}

function* plainText(cursor: Cursor, end: number): Iterable<Buffer> {
  while (cursor.offset < end) yield cursor.take(Math.min(TEXT_PIECE_BYTES, end - cursor.offset));
}

/** Packed events are a count of chunks, and then the chunks. */
export function* chunks(cursor: Cursor, compression: Compression, mostBytes?: number): Generator<Buffer> {
  for (let left = cursor.u32(); left > 0; left--) yield cursor.unpack(compression, mostBytes);
}

/** The parts that the two versions have in common. */
abstract class HeaderReader {
  readonly header: Header;
  /** Whose CPUs' statistics come next. */
  private statisticsOf = '';

  constructor(
    protected readonly cursor: Cursor,
    protected readonly pageBytes: number,
  ) {
    this.header = new Header(cursor.isLittleEndian);
  }

  abstract read(): void;

  protected readPageFormat(cursor: Cursor): void {
    expectLabel(cursor, 'header_page');
    this.header.pageFormat = cursor.text(cursor.u64());
    expectLabel(cursor, 'header_event');
    this.header.recordFormat = cursor.text(cursor.u64());
  }

  protected readFormats(cursor: Cursor): void {
    const { eventFormats } = this.header;
    repeat(cursor, cursor.u32(), () => eventFormats.push(cursor.text(cursor.u64())));
    if (eventFormats.length > MAX_LIST_LENGTH) damaged('there are too many kinds of event', cursor.offset);
  }

  protected readSystems(cursor: Cursor): void {
    repeat(cursor, cursor.u32(), () => {
      cursor.string();
      this.readFormats(cursor);
    });
  }

  /** An option that is not known is skipped, as the format asks. */
  protected readCommonOption(id: Option, data: Cursor): void {
    const { header } = this;
    const integer = (): bigint => {
      const [, minus, digits = '0'] = /^(-?)(0x[\da-f]{1,16}|\d{1,19})/i.exec(data.string()) ?? [];
      return minus ? -BigInt(digits) : BigInt(digits);
    };
    if (id === Option.Date) header.offsetNs += BigInt.asIntN(64, integer()) * 1000n;
    else if (id === Option.Offset) header.offsetNs += BigInt.asIntN(64, integer());
    else if (id === Option.CpuCount) header.cpuCount = data.u32();
    else if (id === Option.TscToNs) header.toNs = { multiplier: BigInt(data.u32()), shift: BigInt(data.u32() & 63) };
    else if (id === Option.CpuStatistics) this.readStatistics(data.text(data.bytes.size));
  }

  private readStatistics(text: string): void {
    const { droppedEvents } = this.header;
    const name = (this.statisticsOf = /^Buffer: (.*)/m.exec(text)?.[1] ?? this.statisticsOf);
    for (const [, count] of text.matchAll(/^(?:commit overrun|dropped events): (\d{1,15})/gm)) {
      droppedEvents.set(name, (droppedEvents.get(name) ?? 0) + Number(count));
    }
  }
}

/** Its parts follow each other in a fixed order. */
class Version6 extends HeaderReader {
  private hasClocks = false;
  private readonly otherInstances: { readonly offset: number; readonly name: string }[] = [];

  read(): void {
    const { cursor, header, pageBytes } = this;
    this.readPageFormat(cursor);
    this.readFormats(cursor);
    this.readSystems(cursor);
    const symbolBytes = cursor.u32();
    cursor.offset += symbolBytes;
    header.kernelStrings = cursor.text(cursor.u32());
    header.taskNames = cursor.text(cursor.u64());
    header.cpuCount = cursor.u32();
    if (this.isAt('options  ')) this.readOptions();
    if (this.isAt('latency  ')) {
      const text = (): Iterable<Buffer> => plainText(cursor.at(cursor.offset), cursor.bytes.size);
      header.instances.push({ name: '', clock: DEFAULT_CLOCK, pageBytes, compression: null, extents: [], text });
      return;
    }
    this.readInstance(cursor, '');
    for (const { offset, name } of this.otherInstances) this.readInstance(cursor.at(offset), name);
  }

  /** Passes the label if it is there. */
  private isAt(label: string): boolean {
    const isThere = this.cursor.at(this.cursor.offset).text(label.length + 1) === `${label}\0`;
    if (isThere) this.cursor.offset += label.length + 1;
    return isThere;
  }

  private readOptions(): void {
    const { cursor } = this;
    for (let id: Option, count = 0; (id = cursor.u16()) !== Option.Done; count++) {
      if (count > MAX_LIST_LENGTH) damaged('the options have no end', cursor.offset);
      const data = cursor.part(cursor.u32());
      if (id === Option.Buffer) this.otherInstances.push({ offset: data.u64(), name: data.string() });
      else if (id === Option.TraceClock) this.hasClocks = true;
      else this.readCommonOption(id, data);
    }
  }

  private readInstance(cursor: Cursor, name: string): void {
    const { header, pageBytes } = this;
    expectLabel(cursor, 'flyrecord');
    const extents: Extent[] = [];
    if (header.instances.length * header.cpuCount > MAX_LIST_LENGTH)
      damaged('there are too many instances', cursor.offset);
    repeat(cursor, header.cpuCount, (cpu) => extents.push({ cpu, offset: cursor.u64(), length: cursor.u64() }));
    // The text of `trace_clock` follows, with the one in use in brackets.
    const clock = this.hasClocks ? /\[([\w-]+)\]/.exec(cursor.text(cursor.u64()))?.[1] : undefined;
    header.instances.push({ name, clock: clock ?? DEFAULT_CLOCK, pageBytes, compression: null, extents });
  }
}

/** A chain of sections of options, which point to the other sections. */
class Version7 extends HeaderReader {
  private compression: Compression | null = null;

  read(): void {
    const { cursor } = this;
    const name = cursor.string();
    if (Object.hasOwn(COMPRESSIONS, name)) this.compression = name as Compression;
    else if (name !== 'none') refuse(`this trace.dat is packed with ${quote(name)}, and not zlib or zstd`, CONVERT);
    // The version of the library that packed it.
    cursor.string();
    const seen = new Set<number>();
    for (let offset = cursor.u64(); offset !== 0; offset = this.readOptions(this.section(offset, Option.Done))) {
      if (seen.has(offset) || seen.size > MAX_LIST_LENGTH) damaged('the options have no end', offset);
      seen.add(offset);
    }
  }

  private sectionStart(offset: number, id: Option): { cursor: Cursor; compression: Compression | null; end: number } {
    const cursor = this.cursor.at(offset);
    const [foundId, flags] = [cursor.u16(), cursor.u16()];
    // The id of its description.
    cursor.u32();
    const length = cursor.u64();
    const compression = flags & 1 ? this.compression : null;
    if (foundId !== id || (flags & 1 && !compression)) damaged('a section is not where it should be', offset);
    return { cursor, compression, end: cursor.offset + length };
  }

  private section(offset: number, id: Option): Cursor {
    const { cursor, compression, end } = this.sectionStart(offset, id);
    return compression ? cursor.over(cursor.unpack(compression)) : cursor.part(end - cursor.offset);
  }

  /** Gives the offset of the next section of options, or 0. */
  private readOptions(cursor: Cursor): number {
    for (;;) {
      const id: Option = cursor.u16();
      const data = cursor.part(cursor.u32());
      if (id === Option.Done) return data.u64();
      this.readOption(id, data);
    }
  }

  private readOption(id: Option, data: Cursor): void {
    const { header } = this;
    const section = (): Cursor => this.section(data.u64(), id);
    const textIn = (cursor: Cursor, lengthBytes: 4 | 8): string =>
      cursor.text(lengthBytes === 4 ? cursor.u32() : cursor.u64());
    if (id === Option.PageFormat) this.readPageFormat(section());
    else if (id === Option.FtraceFormats) this.readFormats(section());
    else if (id === Option.EventFormats) this.readSystems(section());
    else if (id === Option.KernelStrings) header.kernelStrings = textIn(section(), 4);
    else if (id === Option.TaskNames) header.taskNames = textIn(section(), 8);
    else if (id === Option.Buffer || id === Option.TextBuffer) header.instances.push(this.instanceOf(id, data));
    else this.readCommonOption(id, data);
  }

  private instanceOf(id: Option, data: Cursor): Instance {
    const { cursor, compression, end } = this.sectionStart(data.u64(), id);
    const [name, clock] = [data.string(), data.string() || DEFAULT_CLOCK];
    const extents: Extent[] = [];
    if (id === Option.TextBuffer) {
      const start = (): Cursor => cursor.at(cursor.offset);
      const text = (): Iterable<Buffer> => (compression ? chunks(start(), compression) : plainText(start(), end));
      return { name, clock, pageBytes: this.pageBytes, compression, extents, text };
    }
    const pageBytes = readPageBytes(data);
    repeat(data, data.u32(), () => extents.push({ cpu: data.u32(), offset: data.u64(), length: data.u64() }));
    return { name, clock, pageBytes, compression, extents };
  }
}

/** Throws a Damage, or an InputError with no place for a kind of trace.dat that is not read. */
export function readHeader(bytes: Bytes): Header {
  const start = new Cursor(bytes, true, MAGIC.length);
  const version = start.string();
  if (version !== '6' && version !== '7') {
    refuse(`this trace.dat is of version ${quote(version)}, and only 6 and 7 are read`, CONVERT);
  }
  // The second byte is the size of a long in user space. The kernel's, which may differ, is in its formats.
  const [isBigEndian] = start.take(2);
  const cursor = new Cursor(bytes, !isBigEndian, start.offset);
  const reader = new (version === '6' ? Version6 : Version7)(cursor, readPageBytes(cursor));
  reader.read();
  return reader.header;
}
