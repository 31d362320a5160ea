/** Names and figures, as the analysis writes them. */
import { listed } from '../text/lists.js';
import { printable } from '../text/printable.js';
import { truncate } from '../text/width.js';

const NAME_CELLS = 20;

export const shortName = (name: string): string => truncate(printable(name), NAME_CELLS);

export const nameList = (names: readonly string[]): string => listed(names.map(shortName), 2);

const FIGURES = 6;
const UNITS = [
  ['s', 1e9],
  ['ms', 1e6],
  ['µs', 1e3],
  ['ns', 1],
] as const;

/** Six figures, where the console shows three: a student checks these by hand. `round` can keep a bound safe. */
export function time(us: number, round = Math.round): string {
  const exactNs = Math.round(us * 1e3);
  const stepNs = 10 ** Math.max(0, exactNs.toFixed(0).length - FIGURES);
  const ns = round(exactNs / stepNs) * stepNs;
  const [unit, sizeNs] = UNITS.find(([, size]) => ns >= size) ?? ['µs', 1e3];
  return `${Number((ns / sizeNs).toPrecision(FIGURES))} ${unit}`;
}

/** One decimal, or as many as it takes not to pass for 100%. */
export function percent(share: number): string {
  for (let decimals = 1; decimals <= 8; decimals++) {
    const rounded = Number((share * 100).toFixed(decimals));
    if (rounded === 0 && share > 1e-12) return '<0.1%';
    if (rounded !== 100) return `${rounded}%`;
  }
  return '100%';
}
