/** Says what is wrong with a command line that yargs has refused, and what was likely meant. */
import { LOAD_TYPES } from '../core/scenario.js';
import { quote, refuse } from '../formats/input/error.js';
import { findWord, nearestWord } from '../formats/input/words.js';
import { findBuiltIn } from '../scenario/built-in.js';
import { isMissing } from '../formats/input/missing.js';
import { alternatives } from '../text/lists.js';
import { type Command, invocation, operandCount } from './command.js';

interface CommandLine {
  readonly words: readonly string[];
  readonly operands: readonly string[];
  readonly command: Command;
  readonly all: readonly Command[];
}

interface TypedFlag {
  /** With its hyphens. */
  readonly typed: string;
  readonly flag: string;
  /** After "=", or else the next word if the flag takes a value. */
  readonly value?: string;
}

function* flagsIn(words: readonly string[], { flags }: Command): Generator<TypedFlag> {
  for (let index = 0; index < words.length && words[index] !== '--'; index++) {
    const [, typed, word, joined] = /^(--?([^=]+))(?:=(.*))?$/s.exec(words[index]) ?? [];
    if (typed === undefined) continue;
    const flag = Object.keys(flags).find((name) => flags[name].short === word) ?? word;
    yield { typed, flag, value: joined ?? (flags[flag]?.value === undefined ? undefined : words[++index]) };
  }
}

function unknownFlagRemedy(flag: string, command: Command, all: readonly Command[]): string {
  const owner = all.find(({ flags }) => Object.hasOwn(flags, flag));
  if (owner) return `It is a flag of "${invocation(owner)}".`;
  const nearest = nearestWord(flag, [...Object.keys(command.flags), 'help', 'version']);
  return nearest ? `Did you mean --${nearest}?` : `"${invocation(command)} --help" lists the flags.`;
}

/** yargs would take `--check=1` for "do not check". */
export function checkSwitches(words: readonly string[], command: Command): void {
  for (const { flag, value } of flagsIn(words, command)) {
    if (value !== undefined && command.flags[flag]?.value === undefined) {
      refuse(`--${flag} takes no value`, `Write --${flag} alone, or leave it out.`);
    }
  }
}

/** A first word that is no command goes to the console as its scenario, unless it is plainly a mistyped one. */
export function checkForMistypedCommand([word, ...rest]: readonly string[], all: readonly Command[]): void {
  if (word === undefined || /[./\\]/.test(word) || findBuiltIn(word) || !isMissing(word)) return;
  const names = all.map(({ name }) => name).filter((name) => name !== '');
  if (word === 'version') refuse('there is no command called "version"', 'Did you mean "rtltop --version"?');
  const nearest = nearestWord(word, names);
  if (nearest === word) refuse(`the command ${quote(word)} must come first`, `Start with "rtltop ${word}".`);
  if (nearest) refuse(`there is no command or scenario called ${quote(word)}`, `Did you mean "rtltop ${nearest}"?`);
  if (rest.length > 0) refuse(`there is no command called ${quote(word)}`, `Use ${alternatives(names)}.`);
}

export function adviceOnExtra(word: string, flags: Command['flags']): string {
  // Word processors turn two hyphens into a dash.
  if (/^[\u2013\u2014]/.test(word)) return ' Start a flag with two hyphens.';
  if (flags.load && findWord(word, LOAD_TYPES)) return ' Join loads with commas, as in --load disk,network.';
  return Object.values(flags).some(({ value }) => value) ? ' Quote a value that has a space.' : '';
}

/** `message` is that of yargs, for a mistake that has no better one. */
export function explainRefusal({ words, operands, command, all }: CommandLine, message: string): never {
  // The console takes another command's switch for a flag with a value, and so misses a command behind it.
  const misplaced = words.find((word) => all.some(({ name }) => name !== '' && name === word));
  if (command.name === '') checkForMistypedCommand(misplaced ? [misplaced] : operands, all);
  for (const { typed, flag, value } of flagsIn(words, command)) {
    if (!Object.hasOwn(command.flags, flag)) {
      refuse(`${quote(typed)} is not a flag of "${invocation(command)}"`, unknownFlagRemedy(flag, command, all));
    }
    if (value === undefined && command.flags[flag].value !== undefined) {
      refuse(`--${flag}: the value is missing`, 'Put one after the flag.');
    }
  }
  const [least, most] = operandCount(command);
  const form = `The form is "${[invocation(command), command.operand ?? []].flat().join(' ')}"`;
  const extra = operands[most];
  if (extra !== undefined) refuse(`${quote(extra)} was not expected`, `${form}.${adviceOnExtra(extra, command.flags)}`);
  if (operands.length < least) {
    refuse(`${command.operand?.replace('...', '')} is missing`, `${form}, as in "${command.examples[0][0]}".`);
  }
  return refuse(message, `"${invocation(command)} --help" shows the usage.`);
}
