/** Describes the commands to yargs, which parses the line, checks it, gives help and completions, and dispatches. */
import yargs, { type Argv, type CommandModule } from 'yargs';
import manifest from '../../package.json' with { type: 'json' };
import { Arguments, type Command, invocation, operandCount } from './command.js';
import { completions } from './complete.js';
import { print } from './output.js';
import { checkForMistypedCommand, checkSwitches, explainRefusal } from './usage.js';

// @types/yargs lacks this documented method.
declare module 'yargs' {
  interface Argv<T> {
    usageConfiguration(configuration: { 'hide-types': boolean }): Argv<T>;
  }
}

const MAX_HELP_COLUMNS = 100;
const EPILOGUE = `SCENARIO is a name from "rtltop list", or a YAML, JSON, SimSo or CSV file.
FILE is a recording, a kernel's trace, or the output of a latency test.
Either may be gzipped, or - for standard input.`;

/** yargs lays out a command's help even when it is not asked for. Hidden flags spare a run that work. */
function declareFlags(parser: Argv, { flags }: Command, hidden: boolean): void {
  for (const [flag, { describe, value, short }] of Object.entries(flags)) {
    if (value === undefined) parser.option(flag, { type: 'boolean', describe, hidden });
    else parser.option(flag, { type: 'string', nargs: 1, alias: short, describe: `${value}: ${describe}`, hidden });
  }
}

function declareHelp(parser: Argv, command: Command): void {
  parser
    .usage(`${[invocation(command), command.operand ?? [], '[flags]'].flat().join(' ')}\n\n${command.summary}`)
    .example(command.examples)
    .epilogue(EPILOGUE)
    .wrap(Math.min(process.stdout.columns || 80, MAX_HELP_COLUMNS));
}

/** Operands come from `_`, since yargs loses a declared one that is "-" or that follows "--". */
function operandsIn(argv: { _: unknown[]; '--'?: unknown }, { name }: Command): string[] {
  return [...argv._.slice(name === '' ? 0 : 1), argv['--'] ?? []].flat().map(String);
}

function moduleOf(command: Command, words: readonly string[], all: readonly Command[]): CommandModule {
  const isConsole = command.name === '';
  return {
    command: isConsole ? '$0' : command.name,
    describe: isConsole ? false : command.summary,
    builder(parser, wantsHelp = true) {
      let operands: string[] = [];
      if (wantsHelp) declareHelp(parser, command);
      else parser.hide('help').hide('version');
      declareFlags(parser, command, !wantsHelp);
      return parser
        .demandCommand(...operandCount(command))
        .middleware((argv) => void (operands = operandsIn(argv, command)), true)
        .fail((message, error) => {
          if (!message) throw error;
          explainRefusal({ words, operands, command, all }, message);
        });
    },
    handler(argv) {
      const operands = operandsIn(argv, command);
      if (isConsole) checkForMistypedCommand(operands, all);
      checkSwitches(words, command);
      return command.run(new Arguments(operands, argv));
    },
  };
}

/** Runs the command that the words ask for. The one with no name is the default. */
export async function dispatch(typed: readonly string[], commands: readonly Command[]): Promise<void> {
  const words = typed[0] === 'help' ? [...typed.slice(1), '--help'] : typed;
  // Declaring the other commands would only cost time.
  const named = commands.filter(({ name }) => name !== '' && name === words[0]);
  await yargs()
    .scriptName('rtltop')
    .locale('en')
    .usage('rtltop COMMAND [flags]')
    .parserConfiguration({
      // Values stay text, to be read by the same rules as a file's.
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'nargs-eats-options': true,
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'short-option-groups': false,
    })
    .command((named.length > 0 ? named : commands).map((command) => moduleOf(command, words, commands)))
    .strictOptions()
    // yargs's own command for the script cannot be told the shell, so it is hidden and "completion" is ours.
    .completion('completion-script', false, () => completions(words.slice(2), commands))
    .version(manifest.version)
    .alias({ help: 'h', version: 'V' })
    .usageConfiguration({ 'hide-types': true })
    .wrap(null)
    .parseAsync(words, {}, (error: unknown, _argv: unknown, output: string) => {
      if (!error && output !== '') print(output);
    });
}
