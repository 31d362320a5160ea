import { formatTime } from '../../text/units.js';
import { approximate, parseQuantity, type Quantity } from './decimal.js';
import { quote, refuse } from './error.js';

const SPELLINGS: readonly (readonly [spelling: RegExp, ns: bigint])[] = [
  [/^(ns|nsecs?|nanoseconds?)$/, 1n],
  [/^(us|usecs?|microseconds?)$/, 1_000n],
  [/^(ms|msecs?|milliseconds?)$/, 1_000_000n],
  [/^(s|secs?|seconds?)$/, 1_000_000_000n],
  [/^(mins?|minutes?)$/, 60_000_000_000n],
  [/^(h|hrs?|hours?)$/, 3_600_000_000_000n],
  [/^(d|days?)$/, 86_400_000_000_000n],
];
const HERTZ = new Map(Object.entries({ hz: 1, khz: 1e3 }));
const UNITS = 'ns, us, ms, s, min, h or d';

/** 0 for a quantity that is no frequency. */
export const hertzOf = (quantity: Quantity): number => approximate(quantity) * (HERTZ.get(quantity.unit) ?? 0);

function unitNs(quantity: Quantity, text: string): bigint {
  const known = SPELLINGS.find(([spelling]) => spelling.test(quantity.unit));
  if (known) return known[1];
  if (quantity.unit === '') {
    if (quantity.numerator === 0n) return 1n;
    refuse(`${quote(text)} has no unit`, `Add one, as in ${text.trim()}ms. The units are ${UNITS}.`);
  }
  const hertz = hertzOf(quantity);
  if (hertz > 0) refuse(`${quote(text)} is a frequency`, `Give its period: ${formatTime(1e9 / hertz)}.`);
  return refuse(`${quote(text)} has an unknown unit`, `Use ${UNITS}.`);
}

/** Whole nanoseconds, from 0 to `mostNs`. No floating point is involved, so "0.1s" is exactly 100,000,000. */
export function parseTime(text: string, mostNs: number): number {
  const quantity = parseQuantity(text);
  if (!quantity) refuse(`${quote(text)} is not a time`, 'Write one number and its unit, such as 500us or 2.5ms.');
  const { numerator, denominator } = quantity;
  if (numerator < 0n) refuse(`${quote(text)} is negative`, 'Leave out the minus sign.');
  const scaled = numerator * unitNs(quantity, text);
  const ns = Number((2n * scaled + denominator) / (2n * denominator));
  // 16.6666667ms loses nothing that matters by rounding, but 1.5ns does.
  if (ns < 1000 && scaled % denominator !== 0n) {
    refuse(`${quote(text)} is not a whole number of nanoseconds`, `Round it, to ${Math.max(ns, 1)}ns for example.`);
  }
  if (ns > mostNs) refuse(`${quote(text)} is too long`, `The most is ${formatTime(mostNs)}.`);
  return ns;
}

export function parsePositiveTime(text: string, mostNs: number): number {
  return parseTime(text, mostNs) || refuse(`${quote(text)} is no time at all`, 'Give a time above 0.');
}
