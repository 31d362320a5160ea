/** Keys, names and choices, as people type them. */
import { distance } from 'fastest-levenshtein';
import { alternatives } from '../../text/lists.js';
import { printable } from '../../text/printable.js';
import { LEGACY_ENCODING, UNREADABLE } from './decode.js';
import { quote, refuse } from './error.js';
import { MAX_NAME_LENGTH } from './limits.js';

/** What is left of a word when letter case, spaces, hyphens and underscores do not count. */
export function fold(word: string): string {
  return word
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-\u2010-\u2015]/g, '');
}

export function findWord<Word extends string>(typed: string, words: readonly Word[]): Word | undefined {
  const folded = fold(typed);
  return words.find((word) => fold(word) === folded);
}

/** The number of typing mistakes that turn one word into the other. Swapped letters, or a lost ending, count as one. */
function mistakes(typed: string, word: string): number {
  const sorted = (text: string): string => [...text].sort().join('');
  const sharesStart = Math.min(typed.length, word.length) >= 3 && (word.startsWith(typed) || typed.startsWith(word));
  const edits = distance(typed, word);
  return sharesStart || (edits === 2 && sorted(typed) === sorted(word)) ? Math.min(edits, 1.5) : edits;
}

/** The word that was probably meant, if any is close enough. */
export function nearestWord(typed: string, words: readonly string[]): string | undefined {
  const folded = fold(typed.slice(0, 256));
  let nearest: string | undefined;
  let fewest = folded.length < 2 ? 1 : folded.length < 6 ? 2 : 3;
  for (const word of words) {
    const count = mistakes(folded, fold(word));
    if (count < fewest) [nearest, fewest] = [word, count];
  }
  return nearest;
}

/** The name, or "name (2)" and so on if it is taken. It is then taken too. */
export function claimName(name: string, taken: Set<string>): string {
  let unique = name;
  for (let copy = 2; taken.has(unique); copy++) unique = `${name} (${copy})`;
  taken.add(unique);
  return unique;
}

/** A remedy for an unknown word: the likely one, or else all of them. */
export function suggest(typed: string, words: readonly string[], otherwise = `Use ${alternatives(words)}.`): string {
  const nearest = nearestWord(typed, words);
  return nearest === undefined ? otherwise : `Did you mean ${quote(nearest)}?`;
}

export function parseChoice<Word extends string>(text: string, words: readonly Word[]): Word {
  return findWord(text, words) ?? refuse(`${quote(text)} is not one of the choices`, suggest(text, words));
}

export function booleanOf(text: string): boolean | undefined {
  if (findWord(text, ['true', 'yes', 'on'])) return true;
  return findWord(text, ['false', 'no', 'off']) ? false : undefined;
}

export function parseBoolean(text: string): boolean {
  return booleanOf(text) ?? refuse(`${quote(text)} is neither true nor false`, 'Write true or false.');
}

/** A name that will be shown: of a task, a process or a machine. */
export function parseName(text: string): string {
  const name = text.trim().normalize();
  if (name === '') refuse('the name is empty', 'Give a short name, such as pump.');
  if (name.length > MAX_NAME_LENGTH) {
    refuse(`${quote(name)} is too long`, `Keep a name within ${MAX_NAME_LENGTH} characters.`);
  }
  if (name.includes(UNREADABLE)) refuse(`the name is ${LEGACY_ENCODING.cause}`, LEGACY_ENCODING.remedy);
  if (printable(name) !== name) {
    refuse(`${quote(name)} holds a control character`, 'Keep a name to one line of ordinary text.');
  }
  return name;
}
