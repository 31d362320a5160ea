/** Reads a file whole, however it was saved. */
import { closeSync, openSync, readSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { grouped } from '../../text/units.js';
import { decodeText } from './decode.js';
import { InputError } from './error.js';
import { fileError } from './file-error.js';
import { damagedGzip, isGzip } from './gzip.js';
import { nameOfInput, rememberInput, STANDARD_INPUT } from './inputs.js';
import { MAX_FILE_BYTES, MAX_LINE_LENGTH } from './limits.js';
import type { InputStream } from './stream.js';
import { whenReady } from './when-ready.js';

export interface TextFile {
  /** What messages call it. */
  readonly file: string;
  readonly text: string;
}

/** The number of the line that holds a character, counted from 1. */
export const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length;

function tooLarge(file: string, mostBytes: number): InputError {
  return new InputError({
    file,
    cause: `the file is larger than the limit of ${mostBytes / 1024 / 1024} MiB`,
    remedy: 'Check that it is the file you meant, or shorten it.',
  });
}

/** Stops at the limit, because a pipe or a device has no size to ask for, and may have no end. */
function readBytes(path: string, file: string, mostBytes: number): Buffer {
  const descriptor = path === STANDARD_INPUT ? 0 : openSync(path, 'r');
  try {
    rememberInput(descriptor);
    const buffer = Buffer.allocUnsafe(mostBytes + 1);
    for (let length = 0; length < buffer.length;) {
      const count = whenReady(() => readSync(descriptor, buffer.subarray(length)));
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
    throw tooLarge(file, mostBytes);
  } finally {
    if (path !== STANDARD_INPUT) closeSync(descriptor);
  }
}

function unzipped(bytes: Buffer, file: string, mostBytes: number): Buffer {
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: mostBytes });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(file, mostBytes) : damagedGzip(file);
  }
}

function checkLineLengths({ file, text }: TextFile): void {
  if (text.length <= MAX_LINE_LENGTH) return;
  const line = text.split('\n').findIndex(({ length }) => length > MAX_LINE_LENGTH) + 1;
  if (line === 0) return;
  const cause = `the line is longer than the limit of ${grouped(MAX_LINE_LENGTH)} characters`;
  throw new InputError({ file, line, cause, remedy: 'Break it into several lines.' });
}

/** Gzip is undone. `file` is what messages call it. */
export function readBinaryFile(path: string, mostBytes: number): { file: string; bytes: Buffer } {
  const file = nameOfInput(path);
  try {
    return { file, bytes: unzipped(readBytes(path, file, mostBytes), file, mostBytes) };
  } catch (error) {
    throw fileError(error, 'read', file);
  }
}

function textFileOf(file: string, bytes: Buffer): TextFile {
  const read = { file, text: decodeText(bytes, file) };
  checkLineLengths(read);
  return read;
}

export function readTextFile(path: string): TextFile {
  const { file, bytes } = readBinaryFile(path, MAX_FILE_BYTES);
  return textFileOf(file, bytes);
}

/** For a file whose start has been looked at, since a pipe cannot be opened twice. */
export async function readTextStream(stream: InputStream): Promise<TextFile> {
  const pieces = [];
  let length = 0;
  for await (const piece of stream.bytes()) {
    pieces.push(piece);
    length += piece.length;
    if (length > MAX_FILE_BYTES) throw tooLarge(stream.file, MAX_FILE_BYTES);
  }
  return textFileOf(stream.file, Buffer.concat(pieces));
}
