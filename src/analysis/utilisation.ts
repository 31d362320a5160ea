/** Tests on utilisation. Floating point decides the clear cases, and fractions the close ones. */
import { shareOf, type Stream, sumOf } from './streams.js';
import type { UtilisationBounds } from './types.js';

type Fraction = readonly [over: bigint, under: bigint];

const CLOSE = 1e-9;
const PRECISION_BITS = 256;

const add = ([a, b]: Fraction, [c, d]: Fraction): Fraction => [a * d + c * b, b * d];
const multiply = ([a, b]: Fraction, [c, d]: Fraction): Fraction => [a * c, b * d];
const exactShareOf = ({ costNs, periodNs }: Stream): Fraction =>
  periodNs === Infinity ? [0n, 1n] : [BigInt(costNs), BigInt(periodNs)];

/** By halves, so that only the last few steps have huge numbers to work on. */
function combineAll(fractions: readonly Fraction[], combine: typeof add): Fraction {
  if (fractions.length === 1) return fractions[0];
  const half = fractions.length >> 1;
  return combine(combineAll(fractions.slice(0, half), combine), combineAll(fractions.slice(half), combine));
}

/** The share of the CPU that the streams leave. Its sign is exact, and if it is positive it errs low. */
export function spareShare(streams: readonly Stream[]): number {
  const spare = 1 - sumOf(streams, shareOf);
  if (Math.abs(spare) > CLOSE) return spare - streams.length * Number.EPSILON;
  const [used, whole] = combineAll(streams.map(exactShareOf), add);
  if (used === whole) return 0;
  if (used > whole) return Math.min(spare, -Number.MIN_VALUE);
  return Math.max(Number.MIN_VALUE, Number(((whole - used) << BigInt(PRECISION_BITS)) / whole) / 2 ** PRECISION_BITS);
}

/** How many of the streams, from the first on, fit on the CPU together. */
export function countThatFit(streams: readonly Stream[]): number {
  if (spareShare(streams) >= 0) return streams.length;
  let fit = 0;
  for (let tooMany = streams.length; tooMany - fit > 1;) {
    const count = (fit + tooMany) >> 1;
    if (spareShare(streams.slice(0, count)) >= 0) fit = count;
    else tooMany = count;
  }
  return fit;
}

function productIsAtMostTwo(tasks: readonly Stream[], product: number): boolean {
  if (Math.abs(product - 2) > CLOSE) return product < 2;
  const factors = tasks.map((task) => add(exactShareOf(task), [1n, 1n]));
  const [over, under] = combineAll(factors, multiply);
  return over <= 2n * under;
}

/** Liu and Layland's bound, and Bini, Buttazzo and Buttazzo's hyperbolic one. */
export function utilisationBounds(tasks: readonly Stream[], apply: boolean): UtilisationBounds {
  const limit = tasks.length * (2 ** (1 / tasks.length) - 1);
  const product = tasks.reduce((soFar, task) => Math.min(Number.MAX_VALUE, soFar * (1 + shareOf(task))), 1);
  return {
    apply,
    liuLayland: { limit, passes: sumOf(tasks, shareOf) <= limit },
    hyperbolic: { product, passes: productIsAtMostTwo(tasks, product) },
  };
}
