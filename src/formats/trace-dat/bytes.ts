/** Reading a trace.dat at any place. No size that the file states is trusted. */
import { readSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { decompress } from 'fzstd';
import { grouped } from '../../text/units.js';

/** Of a header, a section or a chunk of events, packed or unpacked. */
const MAX_PART_BYTES = 64 * 1024 * 1024;
const MAX_STRING_BYTES = 4096;

/** The file is cut short, or contradicts itself. The message follows "the file". */
export class Damage extends Error {}

export function damaged(what: string, offset: number): never {
  throw new Damage(`is damaged at byte ${grouped(offset)} (${what})`);
}

export interface Bytes {
  readonly size: number;
  /** Throws a Damage unless all of them are there. `room` may be filled, in place of a new buffer. */
  read(offset: number, length: number, room?: Buffer): Buffer;
}

export function fileBytes(descriptor: number, size: number): Bytes {
  return {
    size,
    read(offset, length, room) {
      if (length > MAX_PART_BYTES) damaged(`a part is over the limit of ${MAX_PART_BYTES >> 20} MiB`, offset);
      if (offset + length <= size) {
        const buffer = room?.subarray(0, length) ?? Buffer.allocUnsafe(length);
        if (readSync(descriptor, buffer, 0, length, offset) === length) return buffer;
      }
      throw new Damage(`is cut short at byte ${grouped(size)}`);
    },
  };
}

/** `origin` is where the part lies in the file. */
export function partBytes(buffer: Buffer, origin: number): Bytes {
  return {
    size: buffer.length,
    read(offset, length) {
      if (offset + length > buffer.length) damaged('a part is shorter than its contents', origin);
      return buffer.subarray(offset, offset + length);
    },
  };
}

/** fzstd compares its output buffer with a number by `==`, for which a plain one would spell out every byte as text. */
const roomForZstd = (length: number): Uint8Array => Object.assign(new Uint8Array(length), { toString: () => '' });

export const COMPRESSIONS = {
  zlib: (packed: Buffer, length: number): Uint8Array => inflateSync(packed, { maxOutputLength: length }),
  zstd: (packed: Buffer, length: number): Uint8Array => decompress(packed, roomForZstd(length)),
};
export type Compression = keyof typeof COMPRESSIONS;

export class Cursor {
  constructor(
    readonly bytes: Bytes,
    readonly isLittleEndian: boolean,
    public offset = 0,
  ) {}

  /** Another cursor over the same bytes. */
  at(offset: number): Cursor {
    return new Cursor(this.bytes, this.isLittleEndian, offset);
  }

  take(length: number, room?: Buffer): Buffer {
    const taken = this.bytes.read(this.offset, length, room);
    this.offset += length;
    return taken;
  }

  /** A cursor over the next bytes alone. */
  part(length: number): Cursor {
    return this.over(this.take(length));
  }

  over(buffer: Buffer): Cursor {
    return new Cursor(partBytes(buffer, this.offset), this.isLittleEndian);
  }

  u16(): number {
    return this.isLittleEndian ? this.take(2).readUInt16LE() : this.take(2).readUInt16BE();
  }

  u32(): number {
    return this.isLittleEndian ? this.take(4).readUInt32LE() : this.take(4).readUInt32BE();
  }

  /** A size or an offset. One too large to be exact lies outside any file. */
  u64(): number {
    return Number(this.isLittleEndian ? this.take(8).readBigUInt64LE() : this.take(8).readBigUInt64BE());
  }

  text(length: number): string {
    return this.take(length).toString();
  }

  /** Up to a NUL. */
  string(): string {
    const length = Math.max(1, Math.min(MAX_STRING_BYTES, this.bytes.size - this.offset));
    const end = this.bytes.read(this.offset, length).indexOf(0);
    return this.take(end < 0 ? length + 1 : end + 1).toString('utf8', 0, Math.max(0, end));
  }

  /** Reads the packed size, the unpacked size and the packed bytes. */
  unpack(compression: Compression, mostBytes = MAX_PART_BYTES): Buffer {
    const { offset } = this;
    const [packedLength, length] = [this.u32(), this.u32()];
    if (length > Math.min(mostBytes, MAX_PART_BYTES)) damaged('a packed part is too large', offset);
    const packed = this.take(packedLength);
    if (length === 0) return Buffer.alloc(0);
    try {
      const unpacked = COMPRESSIONS[compression](packed, length);
      if (unpacked.length === length) return Buffer.from(unpacked.buffer, unpacked.byteOffset, length);
    } catch {
      // The libraries' own words for it would not help.
    }
    return damaged(`${compression} cannot unpack it`, offset);
  }
}
