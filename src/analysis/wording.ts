/** Names, figures and caveats, as the analysis writes them. */
import type { Caveat } from '../core/caveat.js';
import { printable } from '../text/printable.js';
import { truncate } from '../text/width.js';

/** A doubt blocks a yes, and a remark does not. */
export const doubt = (id: string, text: string): Caveat => ({ id, text, blocksYes: true });
export const remark = (id: string, text: string): Caveat => ({ id, text, blocksYes: false });

const NAME_CELLS = 20;

export const shortName = (name: string): string => truncate(printable(name), NAME_CELLS);

/** "a", "a and b", "a, b and c", or "a, b and 7 others". */
export function nameList(names: readonly string[]): string {
  const shown =
    names.length > 3 ? [...names.slice(0, 2).map(shortName), `${names.length - 2} others`] : names.map(shortName);
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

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
