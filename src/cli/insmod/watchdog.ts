import { basename } from 'node:path';
import { format } from 'node:util';
import { createContext, Script } from 'node:vm';
import { reasonOf } from '../../core/panic.js';
import type { Watchdog } from '../../core/scenario.js';
import { InputError } from '../../formats/input/error.js';
import { lineOfError } from './link.js';

/** A healthy stretch of work takes well under a millisecond. */
const HANG_SECONDS = 4;
const HANG = `it ran for ${HANG_SECONDS} s of real time without yielding or returning`;
const PRINTERS = ['log', 'info', 'warn', 'error', 'debug'] as const;

const callWork = new Script('work()');
const context = createContext({ work: null });

class Hang extends Error {}

/** `vm` is no sandbox here. Its timeout is simply the only way to stop a JavaScript loop that never ends. */
function withTimeLimit(work: () => void): void {
  context.work = work;
  try {
    callWork.runInContext(context, { timeout: HANG_SECONDS * 1000, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException | null)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new Hang(`${HANG}; a loop belongs in a \`function*\`, with a \`yield\` in it`);
  }
}

/** A module's `console.log` would tear the screen, or spoil the JSON on standard output. */
function withConsoleTo(printk: (text: string) => void, work: () => void): void {
  const saved = PRINTERS.map((name) => console[name]);
  for (const name of PRINTERS) console[name] = (...parts: unknown[]) => printk(format(...parts));
  try {
    work();
  } finally {
    PRINTERS.forEach((name, index) => (console[name] = saved[index]));
  }
}

/** Makes Ctrl-Z wait for the event loop. Stopped inside the time limit, the process would wake to a false hang. */
function stopBetweenStretches(): void {
  if (process.listenerCount('SIGTSTP') > 1) return;
  process.off('SIGTSTP', stopBetweenStretches);
  process.kill(process.pid, 'SIGTSTP');
  process.on('SIGTSTP', stopBetweenStretches);
}

function withPlace(error: unknown, paths: readonly string[]): unknown {
  for (const path of paths) {
    const line = lineOfError(error, path);
    if (line !== undefined) return new Error(`${reasonOf(error)} (${basename(path)}:${line})`, { cause: error });
  }
  return error;
}

interface Watchdogs {
  /** For the machine. What it throws names the line of the module that failed. */
  readonly run: Watchdog;
  /** For a trial link, before there is a machine. */
  check(file: string, link: () => void): void;
}

export function createWatchdog(paths: readonly string[]): Watchdogs {
  if (!process.listeners('SIGTSTP').includes(stopBetweenStretches)) process.on('SIGTSTP', stopBetweenStretches);
  return {
    run(work, printk) {
      try {
        withConsoleTo(printk, () => withTimeLimit(work));
      } catch (error) {
        throw withPlace(error, paths);
      }
    },
    check(file, link) {
      try {
        withConsoleTo(
          () => undefined,
          () => withTimeLimit(link),
        );
      } catch (error) {
        if (!(error instanceof Hang)) throw error;
        throw new InputError({ file, cause: HANG, remedy: 'Move the loop into a task, and yield in it.' });
      }
    },
  };
}
