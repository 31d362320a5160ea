import { openSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { STANDARD_INPUT } from '../formats/input/inputs.js';
import type { Arguments } from './command.js';
import { isScreen } from './environment.js';
import { tell } from './output.js';

/** As a pager does, take keys from the terminal itself once standard input has brought the data. */
function reopenKeyboard(): void {
  try {
    const keyboard = new ReadStream(openSync('/dev/tty', 'r'));
    Object.defineProperty(process, 'stdin', { value: keyboard });
  } catch {
    // The process has no terminal of its own.
  }
}

/** Call it once the operands have been opened. */
export function hasTerminal(args: Arguments): boolean {
  if (!isScreen(process.stdout)) return false;
  if (args.operands.includes(STANDARD_INPUT) || args.pipedFlags.length > 0) reopenKeyboard();
  return process.stdin.isTTY;
}

/** If the answer is no, it has told the user to expect a report. */
export function canOpenConsole(args: Arguments): boolean {
  if (hasTerminal(args)) return true;
  tell('The console needs a terminal for its keys and its screen, so here is a report.');
  return false;
}
