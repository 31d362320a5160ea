/** What the command line of a run tells, where it was pasted with the output or kept in the JSON. */
import type { Tool } from './run.js';

export interface Command {
  readonly tool: Extract<Tool, 'cyclictest' | 'rtla timerlat' | 'Xenomai latency'>;
  /** By long name, in the order in which each was last given. One that takes no value has ''. */
  readonly options: ReadonlyMap<string, string>;
  /** False if a shell variable or an ellipsis may hide further options. */
  readonly isWhole: boolean;
}

interface Syntax {
  /** The long names of the options that matter, by their letters. */
  readonly names: Readonly<Record<string, string>>;
  readonly lettersWithValue: string;
  /** These take a value if one follows, and end a cluster such as -mt4. */
  readonly lettersWithOptionalValue: string;
}

const SYNTAX: Record<Command['tool'], Syntax> = {
  cyclictest: {
    names: {
      t: 'threads',
      S: 'smp',
      b: 'breaktrace',
      D: 'duration',
      l: 'loops',
      o: 'oscope',
      N: 'nsecs',
      p: 'priority',
      y: 'policy',
      i: 'interval',
      d: 'distance',
      h: 'histogram',
      H: 'histofall',
    },
    lettersWithValue: 'bcdDeFhHiloOpTy',
    lettersWithOptionalValue: 'aAt',
  },
  'rtla timerlat': {
    names: {
      n: 'nano',
      P: 'priority',
      p: 'period',
      b: 'bucket-size',
      E: 'entries',
      c: 'cpus',
      u: 'user-threads',
      U: 'user-load',
    },
    lettersWithValue: 'abcdeEHipPsT',
    lettersWithOptionalValue: 'Ct',
  },
  'Xenomai latency': { names: { B: 'bucket-size' }, lettersWithValue: 'BcgHlpPtT', lettersWithOptionalValue: '' },
};

const INVOCATION = /(?:^|[ /`'"$#>])(?:(cyclictest)(?= +[-–—])|(timerlat) +(?:hist|top)\b|latency(?= +-[a-zA-Z]))/;
const DURATION_UNITS_S: Readonly<Record<string, number>> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400 };
export const MAX_COMMAND_LENGTH = 4096;
const SHORTEST_ABBREVIATION = 3;

export function parseArguments(tool: Command['tool'], text: string): Command {
  const { names, lettersWithValue, lettersWithOptionalValue } = SYNTAX[tool];
  const [own] = text.slice(0, MAX_COMMAND_LENGTH).split(/[|;&<>`#]/);
  const words = own
    .replace(/["'\\]/g, '')
    // A word processor makes dashes of hyphens.
    .replace(/[–—](?=[a-z]{5})/g, '--')
    .replace(/[–—]/g, '-')
    .split(' ')
    .filter(Boolean);
  const options = new Map<string, string>();
  const set = (name: string, value: string): void => {
    options.delete(name);
    options.set(name, value);
  };
  const nextValue = (): string => (words[0]?.startsWith('-') ? '' : (words[0] ?? ''));
  for (let word; (word = words.shift()) !== undefined;) {
    if (word.startsWith('--')) {
      const [typed, value = nextValue()] = word.slice(2).split('=');
      const meant = Object.values(names).find(
        (name) => typed.length >= SHORTEST_ABBREVIATION && name.startsWith(typed),
      );
      set(meant ?? typed, value);
    } else if (word.startsWith('-')) {
      for (let at = 1; at < word.length; at++) {
        const [name, rest] = [names[word[at]] ?? word[at], word.slice(at + 1)];
        const [needsValue, mayHaveValue] = [lettersWithValue, lettersWithOptionalValue].map((all) =>
          all.includes(word[at]),
        );
        // As in getopt, a value that is needed is the next word even if that looks like an option.
        if (needsValue) set(name, rest || (words.shift() ?? ''));
        else set(name, mayHaveValue ? rest || nextValue() : '');
        if (needsValue || mayHaveValue) break;
      }
    }
  }
  return { tool, options, isWhole: !/\$|\.\.\./.test(own) };
}

export function findCommand(text: string): Command | undefined {
  const match = INVOCATION.exec(text);
  if (!match) return undefined;
  const tool = match[1] ? 'cyclictest' : match[2] ? 'rtla timerlat' : 'Xenomai latency';
  return parseArguments(tool, text.slice(match.index + match[0].length));
}

/** `otherwise` is the tool's default, which holds only if the whole command is known to leave the option out. */
export function numberOption(command: Command | undefined, name: string, otherwise?: number): number | undefined {
  const value = command?.options.get(name);
  if (value === undefined) return command?.isWhole ? otherwise : undefined;
  return /^\d{1,9}$/.test(value) ? Number(value) : undefined;
}

export function cyclictestLimit(command: Command | undefined): number | undefined {
  return numberOption(command, 'histogram') ?? numberOption(command, 'histofall');
}

function cyclictestPriority({ options, isWhole }: Command, thread: number, threads: number): number | undefined {
  const text = options.get('priority');
  if (text === undefined ? !isWhole : !/^(?:\d{1,2}$|-[a-zA-Z-]|[a-z])/.test(text)) return undefined;
  // cyclictest reads the value with atoi, so the "-p" that "-smp -p 80" gives it is 0.
  const asked = Number(text) || 0;
  // -p sets the policy to FIFO, unless a --policy comes after it.
  const last = [...options.keys()].findLast((name) => name === 'priority' || name === 'policy');
  const isRealTime = last === 'priority' || /^(fifo|rr)/i.test(options.get('policy') ?? '');
  const isSpread = options.has('priospread');
  const first = asked || (isRealTime || isSpread ? threads + 1 : 0);
  return isSpread ? Math.max(0, first - thread) : first;
}

/** `thread` counts from 0, and `threads` is how many the run has. */
export function priorityOf(command: Command, thread: number, threads: number): number | undefined {
  if (command.tool === 'cyclictest') return cyclictestPriority(command, thread, threads);
  const [, policy, level] = /^([ofr]):(-?\d{1,2})$/i.exec(command.options.get('priority') ?? '') ?? [];
  return policy === undefined ? undefined : policy.toLowerCase() === 'o' ? 0 : Number(level);
}

export function intervalUsOf(command: Command, thread: number): number | undefined {
  if (command.tool !== 'cyclictest') return numberOption(command, 'period');
  const first = numberOption(command, 'interval', 1000);
  const hasHistogram = cyclictestLimit(command) !== undefined;
  const step = numberOption(command, 'distance', hasHistogram ? 0 : 500);
  if (thread === 0 || first === undefined) return first;
  // A histogram may override the distance that was asked for.
  return step === undefined || (hasHistogram && step > 0) ? undefined : first + thread * step;
}

/** How many samples cyclictest's first thread takes if it runs to the end of -l or -D. */
export function plannedSamples(command: Command): number | undefined {
  const [, length, unit = ''] = /^(\d{1,9})([smhd]?)$/i.exec(command.options.get('duration') ?? '') ?? [];
  const inDuration = (Number(length) * DURATION_UNITS_S[unit.toLowerCase()] * 1e6) / (intervalUsOf(command, 0) ?? NaN);
  const planned = Math.min(numberOption(command, 'loops') || Infinity, inDuration || Infinity);
  return planned < Infinity ? planned : undefined;
}

/** -S overrules -t, and gives each CPU a thread. */
export function plannedThreads(command: Command | undefined): number | undefined {
  return command?.tool === 'cyclictest' && !command.options.has('smp') ? numberOption(command, 'threads') : undefined;
}

/** The ranges of CPUs that rtla's -c lists, as in "0-3,8", each with both its ends. */
export function plannedCpus(command: Command | undefined): [first: number, last: number][] {
  const list = command?.tool === 'rtla timerlat' ? (command.options.get('cpus') ?? '') : '';
  return list.split(',').flatMap((range) => {
    const [, first, last = first] = /^(\d{1,5})(?:-(\d{1,5}))?$/.exec(range) ?? [];
    return first === undefined ? [] : [[Number(first), Number(last)]];
  });
}
