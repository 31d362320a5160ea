import type { ConsoleOptions } from '../../tui/open-console.js';
import type { Arguments, Command } from '../command.js';
import { FILE_FLAGS } from '../files/flags.js';
import { usingOperands } from '../files/open.js';
import type { OpenedFile } from '../files/opened-file.js';
import { canOpenConsole } from '../keyboard.js';
import { printResults } from '../report-flags.js';
import { CONSOLE_FLAGS, consoleOptionsOf } from '../screen-flags.js';

export const AT_FLAG: Command['flags'] = { at: { value: 'TIME', describe: 'open a file at this instant' } };

/** With no terminal, it prints the report. */
export async function showFile(file: OpenedFile, args: Arguments, options: ConsoleOptions): Promise<void> {
  const atNs = args.time('at');
  if (canOpenConsole(args)) await file.show(atNs, options);
  else printResults(await file.report({ jobs: false }));
}

export const replayCommand: Command = {
  name: 'replay',
  operand: 'FILE...',
  summary: "Open a recording or another tool's output in the console",
  flags: { ...AT_FLAG, ...FILE_FLAGS, ...CONSOLE_FLAGS },
  examples: [
    ['rtltop replay missed-deadline', 'A built-in recording'],
    ['rtltop replay trace.txt', "A real machine's ftrace"],
    ['cyclictest -v | rtltop replay -', 'A test, as it runs'],
    ['rtltop replay before.txt after.txt', 'Two runs of cyclictest'],
  ],

  async run(args) {
    const options = await consoleOptionsOf(args);
    await usingOperands(args, (file) => showFile(file, args, options), options);
  },
};
