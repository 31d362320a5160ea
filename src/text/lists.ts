/** Words in a row, as a sentence has them. */

function joined(words: readonly string[], conjunction: string): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** "a, b or c". */
export const alternatives = (words: readonly string[]): string => joined(words, 'or');

/** "a, b and c", or "a, b, c and 7 more", where `shown` is 3. It never ends in "1 more". */
export function listed(items: readonly string[], shown = 5): string {
  const isLong = items.length > shown + 1;
  return joined(isLong ? [...items.slice(0, shown), `${items.length - shown} more`] : items, 'and');
}

export const listedNames = (entries: readonly { readonly name: string }[]): string =>
  listed(entries.map(({ name }) => name));
