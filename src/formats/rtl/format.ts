/**
 * The .rtl format. Files in users' hands depend on every constant here.
 *
 *     file = magic version run+ [index] end
 *     run  = run-frame chunk ([checkpoint] chunk)*
 *
 * The version is a u32. All the rest is frames (frames.ts), which are only ever appended. Without an index, a reader
 * walks from head to head. A file with no end frame is cut short, as is one with only zeros after a whole frame.
 *
 * Fixed-size numbers are little-endian. A uint is unsigned LEB128, at most 2^53 - 1, and a double is IEEE 754 binary64.
 * Times are whole nanoseconds. JSON is UTF-8 (schemas.ts). A run's first event is its only boot note, and a note
 * declares each id before an event uses it (event-rules.ts).
 *
 * Version 2 has the layout of version 1. It adds the event kinds from `Queue` on, and the notes that go with them.
 */

export const MAGIC = Buffer.from('\x89RTL\r\n\x1a\n', 'latin1');
export const FORMAT_VERSION = 2;
/** The magic and the version. */
export const PREAMBLE_BYTES = MAGIC.length + 4;

/** Only the first half of the magic, so that a copy that changed the line ends is still known, and told so. */
export function beginsAsRecording(head: Buffer): boolean {
  return head.length > 0 && MAGIC.subarray(0, Math.min(4, head.length)).equals(head.subarray(0, 4));
}

export enum FrameType {
  /** Label: uints for the start time and the number of opening events. Body: the scenario as JSON, or null. */
  Run = 1,
  /** Label: labels.ts. Body: event-codec.ts. It may have no events, unless it is a run's first. */
  Chunk = 2,
  /** Label: a uint, the state's version. Body: the state before the next chunk, a cache that any reader may skip. */
  Checkpoint = 3,
  /** No label. Body: the head and label of every frame before it. */
  Index = 4,
  /** Label: a double, the offset of the index or 0. No body. */
  End = 5,
}

export const MAX_FRAMES = 1_000_000;
export const MAX_LABEL_BYTES = 256 * 1024;
/** For a body, both as stored and inflated. */
export const MAX_BODY_BYTES = 64 * 1024 * 1024;
export const MAX_CHUNK_EVENTS = 65_536;
/** 101 days: a machine may finish a kernel path a little past the limit of its clock. */
export const MAX_RECORDED_NS = 101 * 86_400e9;
export const MAX_ACTORS = 250_000;
export const MAX_LOCKS = 1_000_000;
export const MAX_CPUS = 4096;
/** Meters, and as many counters. */
export const MAX_GAUGES = 4096;

/** Something that the format does not allow. Whoever catches it knows the file and the place. */
export class FormatError extends Error {
  override readonly name = 'FormatError';
}

export function demand(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new FormatError(otherwise);
}

export const RECORD_AGAIN = 'Copy or record it again.';
export const ONE_BOOT_NOTE = 'a run must begin with its only boot note';
