import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../formats/input/error.js';
import { fileError } from '../formats/input/file-error.js';
import { isInput } from '../formats/input/inputs.js';
import { whenReady } from '../formats/input/when-ready.js';
import type { Command } from './command.js';

export const FORCE_FLAG: Command['flags'] = { force: { describe: 'Overwrite the output file if it exists' } };

function attempt<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** A pipe or a terminal has nothing to lose, and a folder is refused in any case. */
function needsForce(path: string): boolean {
  const existing = statSync(path, { throwIfNoEntry: false });
  return !existing || existing.isFile() || existing.isBlockDevice();
}

/**
 * A file that a command writes. Whatever goes wrong with it is an `InputError` that names it. An old file of that name
 * stays as it was until `close`, which moves the new one over it.
 */
export class OutputFile {
  readonly descriptor: number;
  private readonly canSeek: boolean;
  /** The old file, with links followed, and the one beside it that is being written. */
  private readonly swap: { readonly old: string; readonly temporary: string } | null = null;
  private readonly isNew: boolean;
  private isOpen = true;

  /** Refuses what opening it would be refused for, so far as that can be told without touching it. */
  static check(path: string, { force }: { readonly force: boolean }): void {
    const existing = attempt(path, () => statSync(path, { bigint: true, throwIfNoEntry: false }));
    if (existing && isInput(existing)) {
      throw new InputError({
        file: path,
        cause: 'this is an input of the same command',
        remedy: 'Choose another name.',
      });
    }
    attempt(path, () => {
      if (!existing) accessSync(dirname(path), constants.W_OK);
      // This fails, in the system's own words.
      else if (needsForce(path) && !force) closeSync(openSync(path, 'wx'));
    });
  }

  /** Open it once the inputs have been read and checked: then none can be overwritten, and a refusal costs no file. */
  constructor(
    readonly path: string,
    { force }: { readonly force: boolean },
  ) {
    OutputFile.check(path, { force });
    const existing = statSync(path, { throwIfNoEntry: false });
    this.isNew = !existing;
    if (existing?.isFile()) {
      const old = realpathSync(path);
      const temporary = join(dirname(old), `.rtltop-${process.pid}-${existing.ino}.tmp`);
      // A rename would go through even where the old file is read-only.
      attempt(path, () => accessSync(old, constants.W_OK));
      this.descriptor = attempt(path, () => openSync(temporary, 'wx'));
      this.swap = { old, temporary };
      process.once('exit', this.discard);
      attempt(path, () => fchmodSync(this.descriptor, existing.mode));
    } else {
      this.descriptor = attempt(path, () => openSync(path, needsForce(path) && !force ? 'wx' : 'w'));
    }
    this.canSeek = fstatSync(this.descriptor).isFile();
  }

  /** Whether `close` will replace an old file. */
  get replaces(): boolean {
    return this.swap !== null;
  }

  append(bytes: Uint8Array): void {
    attempt(this.path, () => writeFileSync(this.descriptor, bytes));
  }

  /** For a header that tells the length. A pipe keeps the one that it was first given. */
  rewriteStart(bytes: Uint8Array): void {
    if (this.canSeek) attempt(this.path, () => writeSync(this.descriptor, bytes, 0, bytes.length, 0));
  }

  close(): void {
    attempt(this.path, () => {
      this.isOpen = false;
      closeSync(this.descriptor);
      if (this.swap) renameSync(this.swap.temporary, this.swap.old);
    });
    process.off('exit', this.discard);
  }

  /** Drops what was written, and leaves the folder as it was found. */
  readonly discard = (): void => {
    process.off('exit', this.discard);
    if (this.isOpen) closeSync(this.descriptor);
    this.isOpen = false;
    if (this.swap) rmSync(this.swap.temporary, { force: true });
    else if (this.isNew) rmSync(this.path, { force: true });
  };
}

const STANDARD_OUTPUT = 1;

type Produce = (write: (text: string) => void) => void;

/** It waits for a slow reader, where `process.stdout` might keep the whole text in memory. */
function toStandardOutput(produce: Produce): void {
  try {
    produce((text) => {
      const bytes = Buffer.from(text);
      for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(STANDARD_OUTPUT, bytes, done));
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw fileError(error, 'write', 'stdout');
  }
}

/** Writes a text piece by piece, to a file or, with no path, to standard output. A failure leaves no part of a file. */
export function writeText(path: string | undefined, force: boolean, produce: Produce): void {
  if (path === undefined) return toStandardOutput(produce);
  const file = new OutputFile(path, { force });
  try {
    produce((text) => file.append(Buffer.from(text)));
    file.close();
  } catch (error) {
    file.discard();
    throw error;
  }
}
