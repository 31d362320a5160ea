import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../input/error.js';
import { fileError } from '../input/file-error.js';
import { demand, FORMAT_VERSION, MAGIC, PREAMBLE_BYTES, RECORD_AGAIN } from './format.js';
import { checked, HEAD_BYTES, inflate, type Place, readHead } from './frames.js';

/** A frame's place, and the CRC that its head is known to have. */
export interface FramePlace extends Place {
  readonly headCrc: number;
}

/** A path, or an open file that the reader takes over, with what messages call it. */
export type RecordingSource = string | { readonly descriptor: number; readonly file: string };

/** An open file that begins as a recording of a known version should. */
export class FrameReader {
  readonly file: string;
  readonly sizeBytes: number;
  /** Of the format. */
  readonly version: number;
  private readonly fd: number;

  constructor(source: RecordingSource) {
    this.file = typeof source === 'string' ? source : source.file;
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    const flags = constants.O_RDONLY | constants.O_NONBLOCK;
    this.fd = typeof source === 'string' ? this.orInputError(() => openSync(source, flags)) : source.descriptor;
    try {
      const stats = fstatSync(this.fd);
      this.sizeBytes = stats.size;
      if (!stats.isFile())
        this.refuse('this is not a plain file', 'Name an .rtl file: a folder or a pipe will not do.');
      this.version = this.versionIn(this.bytes(0, PREAMBLE_BYTES));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Fewer at the end of the file. */
  bytes(offset: number, count: number): Buffer {
    const bytes = Buffer.allocUnsafe(count);
    const read = this.orInputError(() => readSync(this.fd, bytes, 0, count, offset));
    return bytes.subarray(0, read);
  }

  /** A frame's body as stored, once every checksum of the frame has held. */
  body(place: FramePlace): Buffer {
    const head = readHead(this.bytes(place.offset, HEAD_BYTES), place);
    demand(head.next.chain === place.headCrc, 'a frame does not match the index');
    const rest = this.bytes(place.offset + HEAD_BYTES, head.labelBytes + head.bodyBytes);
    checked(rest.subarray(0, head.labelBytes), head.labelCrc);
    return checked(rest.subarray(head.labelBytes), head.bodyCrc);
  }

  content(place: FramePlace): Buffer {
    return inflate(this.body(place));
  }

  refuse(cause: string, remedy: string): never {
    throw new InputError({ file: this.file, cause, remedy });
  }

  close(): void {
    closeSync(this.fd);
  }

  private versionIn(bytes: Buffer): number {
    if (bytes.length === 0) this.refuse('the file is empty', 'Record it again, with --record.');
    if (!MAGIC.subarray(0, bytes.length).equals(bytes.subarray(0, MAGIC.length))) {
      this.refuse('this is not an rtltop recording', 'Make one with --record, and copy it only as a binary file.');
    }
    if (bytes.length < PREAMBLE_BYTES) this.refuse('the recording is cut short in its header', RECORD_AGAIN);
    const version = bytes.readUInt32LE(MAGIC.length);
    if (version > FORMAT_VERSION) {
      const cause = `this recording has format version ${version}, which is newer than the ${FORMAT_VERSION} that this rtltop reads`;
      this.refuse(cause, 'Upgrade rtltop. If no newer one made the file, its header is damaged: copy it again.');
    }
    if (version === 0) this.refuse('the recording is damaged in its header', RECORD_AGAIN);
    return version;
  }

  private orInputError<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      throw fileError(error, 'read', this.file);
    }
  }
}
