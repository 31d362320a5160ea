import { MAX_TIME_NS } from '../core/scenario.js';
import { InputError, refuse } from '../formats/input/error.js';
import { STANDARD_INPUT } from '../formats/input/inputs.js';
import { parseTime } from '../formats/input/time.js';

export interface Flag {
  readonly describe: string;
  /** The word that stands for the flag's value in help, such as TIME. A flag without one is a switch. */
  readonly value?: string;
  /** A single letter that stands for it. */
  readonly short?: string;
}

export interface Command {
  readonly name: string;
  /** As help shows it: `SCENARIO`, `[FILE]` when it may be left out, or `FILE...` for several. */
  readonly operand?: string;
  readonly summary: string;
  readonly flags: Readonly<Record<string, Flag>>;
  readonly examples: readonly [line: string, purpose: string][];
  run(args: Arguments): Promise<void>;
}

/** The console has no name of its own. */
export const invocation = ({ name }: Command): string => `rtltop ${name}`.trim();

export function operandCount({ operand }: Command): [least: number, most: number] {
  if (operand === undefined) return [0, 0];
  return [operand.startsWith('[') ? 0 : 1, operand.includes('...') ? Infinity : 1];
}

export enum ExitStatus {
  /** A gate failed, or the machine panicked. */
  Failed = 1,
  BadInput = 2,
  /** A fault in rtltop itself, kept apart from a failed gate. */
  Bug = 70,
  Interrupted = 130,
}

/** What was typed after a command. A flag that is given twice keeps its last value. */
export class Arguments {
  constructor(
    readonly operands: readonly string[],
    private readonly flags: Readonly<Record<string, unknown>>,
  ) {}

  get operand(): string | undefined {
    return this.operands[0];
  }

  isGiven(flag: string): boolean {
    return this.flags[flag] !== undefined;
  }

  /** The flags that name standard input as their file. */
  get pipedFlags(): string[] {
    return ['audio', 'measured'].filter((flag) => this.value(flag, String) === STANDARD_INPUT);
  }

  /** Refuses any of `flags` that is given, unless it is among those that apply to `what`. */
  refuseStray(flags: Command['flags'], applying: readonly string[], what: string): void {
    const stray = Object.keys(flags).find((flag) => this.isGiven(flag) && !applying.includes(flag));
    if (stray) refuse(`--${stray} does not apply to ${what}`, 'Leave it out.');
  }

  isOn(flag: string): boolean {
    return [this.flags[flag]].flat().at(-1) === true;
  }

  time(flag: string): number | undefined {
    return this.value(flag, (text) => parseTime(text, MAX_TIME_NS));
  }

  value<Value>(flag: string, parse: (text: string) => Value): Value | undefined {
    return this.values(flag, parse).at(-1);
  }

  values<Value>(flag: string, parse: (text: string) => Value): Value[] {
    try {
      return [this.flags[flag] ?? []].flat().map((text) => {
        if (typeof text !== 'string' || text.trim() === '') refuse('the value is missing', 'Put one after the flag.');
        return parse(text);
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.problems.map(({ cause, remedy }) => ({ cause: `--${flag}: ${cause}`, remedy })));
    }
  }
}
