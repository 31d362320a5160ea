/** The pieces that schemas are built from. They take values as people type them, and say how to mend the rest. */
import * as z from 'zod/mini';
import { InputError, quote } from '../formats/input/error.js';
import { findWord, fold, nearestWord } from '../formats/input/words.js';
import { alternatives } from '../text/lists.js';
import { grouped } from '../text/units.js';
import { headingOf } from '../formats/input/headings.js';
import { type Flaw, flawError, type Locate } from './flaw.js';

type Schema<Output = unknown> = z.ZodMiniType<Output>;

/** Each takes a search for what was meant, and nobody reads this many. */
const MAX_UNKNOWN_KEYS = 1000;

const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function report(payload: z.core.ParsePayload, { path, cause, remedy }: Flaw): void {
  payload.issues.push({ code: 'custom', input: payload.value, path: [...path], message: cause, params: { remedy } });
}

/** One value, read from its text by `parse`, which may refuse it. */
export function scalar<Output>(example: string, parse: (text: string) => Output): Schema<Output> {
  const read = z.transform((value: string | number | boolean, payload) => {
    try {
      return parse(String(value));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) report(payload, { ...problem, path: [] });
      return z.NEVER;
    }
  });
  return z.pipe(z.union([z.string(), z.number(), z.boolean()], `one value, such as ${example}`), read);
}

/** What an editor is told, through the JSON Schema. `shortForm` is the type of what `expanded` takes besides. */
type Hints = z.core.JSONSchema.BaseSchema & { readonly shortForm?: z.core.JSONSchema.BaseSchema };

export function hinted<Field extends Schema>(hints: Hints, schema: Field): Field {
  z.globalRegistry.add(schema, hints);
  return schema;
}

/** A key that may be left out, with the words that an editor shows for it. */
export function optional<Output>(description: string, schema: Schema<Output>): z.ZodMiniOptional<Schema<Output>> {
  return hinted({ description }, z.optional(schema));
}

/** Rewrites a short form, such as a load's bare name, before `schema` sees it. */
export function expanded<Output>(expand: (value: unknown) => unknown, schema: Schema<Output>): Schema<Output> {
  return z.pipe(z.transform(expand), schema);
}

export function list<Output>(entry: Schema<Output>, most: number): Schema<Output[]> {
  const entries = z.array(entry, 'a list, in [ ] or with "- " before each entry');
  const counted = z.transform((value: unknown, payload) => {
    if (Array.isArray(value) && value.length > most) {
      report(payload, { path: [], cause: `more than the limit of ${grouped(most)} entries`, remedy: 'List fewer.' });
    }
    return value;
  });
  return z.pipe(counted, entries as Schema<Output[]>);
}

/** A map with these keys alone, however they are capitalised. A key with no value counts as left out. */
export function record<Shape extends Record<string, Schema>>(
  shape: Shape,
  flawsOf?: (value: z.output<z.ZodMiniObject<Shape, z.core.$strict>>) => Iterable<Flaw>,
): Schema<z.output<z.ZodMiniObject<Shape, z.core.$strict>>> {
  const keys = new Map(Object.keys(shape).map((key) => [fold(key), key]));
  const respell = (value: unknown): unknown => {
    if (!isRecord(value)) return value;
    const entries = Object.entries(value).map(([typed, entry]) => [keys.get(fold(typed)) ?? typed, entry] as const);
    return Object.fromEntries(entries.filter(([key, entry]) => entry != null || !Object.hasOwn(shape, key)));
  };
  const known = Object.keys(shape).join(', ');
  const error = ({ code }: { code?: string }): string =>
    code === 'unrecognized_keys' ? known : `"key: value" pairs. The keys are ${known}`;
  const consistent = z.check<z.output<z.ZodMiniObject<Shape, z.core.$strict>>>((payload) => {
    if (payload.issues.length === 0) for (const flaw of flawsOf?.(payload.value) ?? []) report(payload, flaw);
  });
  return expanded(respell, z.strictObject(shape, { error }).check(consistent));
}

function describeValue(value: unknown): string {
  if (value === null || value === undefined) return 'an empty entry';
  if (Array.isArray(value)) return 'a list';
  return isRecord(value) ? 'a map' : quote(String(value));
}

/** A slip of the fingers, or a textbook's name for the same thing, such as C or phase. */
function keyMeantBy(key: string, known: readonly string[]): string | undefined {
  return nearestWord(key, known) ?? findWord(headingOf(key).field ?? '', known);
}

function unknownKeyRemedy(key: string, meant: string | undefined, known: readonly string[]): string {
  if (key.includes(':') && findWord(key.split(':')[0], known)) return 'Put a space after the colon.';
  if (meant !== undefined) return `Did you mean ${quote(meant)}?`;
  if (findWord(key, ['module', 'modules'])) return 'A file never runs code. Load a module with --module.';
  return `The keys here are ${alternatives(known)}.`;
}

function flawsOf(issues: readonly z.core.$ZodIssue[]): Flaw[] {
  const flaws: Flaw[] = [];
  // A misspelt key is one mistake, though it also leaves the right key missing.
  const misspelt = new Set<string>();
  for (const issue of issues) {
    if (issue.code !== 'unrecognized_keys') continue;
    const known = issue.message.split(', ');
    for (const key of issue.keys.slice(0, MAX_UNKNOWN_KEYS - flaws.length)) {
      const meant = keyMeantBy(key, known);
      misspelt.add([...issue.path, meant].join('.'));
      flaws.push({ path: [...issue.path, key], cause: 'unknown key', remedy: unknownKeyRemedy(key, meant, known) });
    }
  }
  for (const issue of issues) {
    const { path, message, input } = issue;
    if (issue.code === 'unrecognized_keys') continue;
    if (issue.code === 'custom') flaws.push({ path, cause: message, remedy: issue.params?.remedy });
    else if (input !== undefined || typeof path.at(-1) !== 'string') {
      flaws.push({ path, cause: `${describeValue(input)} does not belong here`, remedy: `Write ${message}.` });
    } else if (!misspelt.has(path.join('.'))) {
      flaws.push({ path, cause: 'this key is missing', remedy: `Add it, with ${message}.` });
    }
  }
  return flaws;
}

/** Throws one error with every problem in the data, in the order of their lines. */
export function validate<Output>(schema: Schema<Output>, data: unknown, locate: Locate): Output {
  const result = schema.safeParse(data, { reportInput: true });
  if (result.success) return result.data;
  throw flawError(flawsOf(result.error.issues), locate);
}
