/**
 * The output of cyclictest --json, which is not always JSON: the command line is not escaped, and a mean may be "-nan".
 * Linaro's test suite writes rtla's histograms in a document of the same shape.
 */
import { gcd } from '../../../core/hyperperiod.js';
import { failedRun, MISSING_THREADS } from '../caveats.js';
import { type Command, cyclictestLimit, parseArguments } from '../command.js';
import { type Bin, type Block, type Fault, type Form, MAX_THREADS, type RawRun, type RawThread } from '../form.js';
import { samplesIn, threadName, timerlatThread, TOO_LARGE } from '../form.js';
import type { Line } from '../lines.js';
import { CONTEXTS, type LatencyUnit } from '../run.js';
import { CYCLICDEADLINE, OSLAT, otherToolOf, refusalOf, RT_TESTS_KEY } from '../other-tools.js';

type Fields = Readonly<Record<string, unknown>>;

const JSON_LINE = /^["{}[\]]/;
const COMMAND_LINE = /^("cmdline:?" *: *)"(.*)"(,?)$/;
const NOT_A_NUMBER = /("avg" *: *)-?(?:nan|inf)/gi;
const MAX_LENGTH = 32 * 1024 * 1024;
const TIMERLAT_KEYS = { irq: 'irq', thread: 'thread', user: 'usr' };

const DAMAGED: Fault = {
  cause: "cyclictest's JSON is cut short or damaged",
  remedy: 'Copy the whole file again. cyclictest writes it only when the run ends.',
};

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value !== null ? (value as Fields) : {});
const numberOf = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);

function binsOf(histogram: unknown, width = 1): Bin[] {
  return Object.entries(fieldsOf(histogram))
    .map(([label, count]) => ({ from: Number(label), to: Number(label) + width, count: numberOf(count) ?? NaN }))
    .filter(({ count }) => count !== 0)
    .sort((a, b) => a.from - b.from);
}

function cyclictestThreads(threads: Fields, command: Command | undefined): RawThread[] {
  const entries = Object.values(threads).map(fieldsOf);
  const allBins = entries.map(({ histogram }) => binsOf(histogram));
  // An empty histogram means either that none was asked for, or that everything overflowed.
  const wasAskedFor = cyclictestLimit(command) !== undefined || allBins.some((bins) => bins.length > 0);
  return Object.keys(threads).map((key, index) => {
    const { cycles, min, avg, max, cpu, histogram } = entries[index];
    const [samples, bins] = [numberOf(cycles), allBins[index]];
    const hasHistogram = wasAskedFor && histogram !== undefined && samples !== undefined;
    return {
      name: threadName(/^\d{1,5}$/.test(key) ? Number(key) : index),
      context: 'thread',
      cpu: typeof cpu === 'number' && cpu >= 0 ? cpu : undefined,
      ...{ samples, min: numberOf(min), avg: numberOf(avg), max: numberOf(max), bins },
      overflows: hasHistogram ? Math.max(0, samples - samplesIn(bins)) : undefined,
    };
  });
}

function unitOf({ resolution_in_ns: flag }: Fields): LatencyUnit | undefined {
  return flag === undefined ? undefined : Number(flag) ? 'ns' : 'us';
}

function timerlatRun(data: Fields): RawRun {
  const columns = CONTEXTS.flatMap((context) =>
    Object.entries(fieldsOf(data[TIMERLAT_KEYS[context]])).map(([key, fields], index) => ({
      thread: timerlatThread(/^\d{1,5}$/.test(key) ? Number(key) : index, context),
      fields: fieldsOf(fields),
    })),
  );
  const labels = columns.flatMap(({ fields }) => Object.keys(fieldsOf(fields.histogram)).map(Number));
  const width = labels.filter(Number.isSafeInteger).reduce(gcd, 0) || 1;
  const threads = columns.map(({ thread, fields }) => {
    const [samples, overflows, min, avg, max] = ['count', 'over', 'min', 'avg', 'max'].map((key) =>
      numberOf(fields[key]),
    );
    return { ...thread, samples, overflows, min, avg, max, bins: binsOf(fields.histogram, width) };
  });
  threads.sort((a, b) => (a.cpu ?? 0) - (b.cpu ?? 0));
  return { tool: 'rtla timerlat', threads, statedUnit: unitOf(data), caveats: [] };
}

function cyclictestRun(data: Fields): RawRun | Fault {
  const commandLine = data['cmdline:'] ?? data.cmdline;
  const [path, ...words] = typeof commandLine === 'string' ? commandLine.trim().split(' ') : [''];
  const other = otherToolOf(`"cmdline": "${path}`);
  if (other) return refusalOf(other);
  if (!path.includes('cyclictest')) {
    // The program may have been renamed, or the command left out.
    const [first] = Object.values(fieldsOf(data.thread)).map(fieldsOf);
    if (first?.freq !== undefined) return refusalOf(OSLAT);
    if (data.resolution_in_ns === undefined || first?.cycles === undefined) {
      return refusalOf({ name: 'another program than cyclictest', measures: 'writes JSON as rt-tests does' });
    }
    if (path !== '' && first.cpu === undefined) return refusalOf(CYCLICDEADLINE);
  }
  const command = path === '' ? undefined : parseArguments('cyclictest', words.join(' '));
  const threads = cyclictestThreads(fieldsOf(data.thread), command);
  if (threads.some(({ samples }) => samples === undefined)) return DAMAGED;
  const status = numberOf(data.return_code);
  const lacksThreads = threads.length < (numberOf(data.num_threads) ?? 0);
  const caveats = [...(status ? [failedRun(status)] : []), ...(lacksThreads ? [MISSING_THREADS] : [])];
  const limit = cyclictestLimit(command);
  return { tool: 'cyclictest', threads, lacksThreads, command, limit, statedUnit: unitOf(data), caveats };
}

function runOf(data: Fields): RawRun | Fault {
  const run = data.irq === undefined ? cyclictestRun(data) : timerlatRun(data);
  if ('cause' in run) return run;
  return run.threads.length === 0 ? DAMAGED : run.threads.length > MAX_THREADS ? TOO_LARGE : run;
}

class Document implements Block {
  private text = '';
  private depth = 0;
  private isInString = false;
  private isClosed = false;

  take({ text }: Line): boolean {
    this.isClosed ||= !JSON_LINE.test(text);
    if (this.isClosed) return false;
    if (this.text.length > MAX_LENGTH) return true;
    const [, key, command, comma] = COMMAND_LINE.exec(text) ?? [];
    const mended = key === undefined ? text.replace(NOT_A_NUMBER, '$1null') : key + JSON.stringify(command) + comma;
    this.text += mended.slice(0, this.lengthWithin(mended));
    return true;
  }

  result(): RawRun | Fault | null {
    if (!RT_TESTS_KEY.test(this.text)) return null;
    if (this.text.length > MAX_LENGTH) return TOO_LARGE;
    let data: unknown;
    try {
      data = JSON.parse(this.text);
    } catch {
      return DAMAGED;
    }
    return runOf(fieldsOf(data));
  }

  /** How much of the line comes before the document's end. A prompt may follow the last brace. */
  private lengthWithin(text: string): number {
    for (let at = 0; at < text.length; at++) {
      if (text[at] === '"') this.isInString = !this.isInString;
      else if (this.isInString) at += text[at] === '\\' ? 1 : 0;
      else if (text[at] === '{') this.depth++;
      else if (text[at] === '}' && --this.depth === 0) {
        this.isClosed = true;
        return at + 1;
      }
    }
    return text.length;
  }
}

export const json: Form = {
  opens: (text) => /^\{ *(?:"|$)/.test(text),
  create: () => new Document(),
};
