/** Quantities as people read them: three significant figures, without trailing zeros. */

type Scale = readonly (readonly [unit: string, size: number])[];

const TIME: Scale = [
  [' ns', 1],
  [' µs', 1e3],
  [' ms', 1e6],
  [' s', 1e9],
];
const LONG_TIME: Scale = [
  [' min', 60e9],
  [' h', 3_600e9],
  [' d', 86_400e9],
];
const BYTES: Scale = [
  [' B', 1],
  [' kB', 1e3],
  [' MB', 1e6],
  [' GB', 1e9],
  [' TB', 1e12],
];
const COUNT: Scale = [
  ['', 1],
  ['k', 1e3],
  ['M', 1e6],
  ['G', 1e9],
  ['T', 1e12],
];

const threeFigures = (value: number): number => Number(value.toPrecision(3));

/** Rounds before it chooses the unit, so that 999.7 µs is "1 ms" and not "1000 µs". */
function scaled(value: number, scale: Scale): string {
  const [unit, size] = scale.findLast(([, size]) => threeFigures(Math.abs(value) / size) >= 1) ?? scale[0];
  return `${threeFigures(value / size)}${unit}`;
}

const timeScaleOf = (ns: number): Scale => (Math.abs(ns) < 999.5e9 ? TIME : LONG_TIME);

/** "850 ns", "33 µs", "2.49 ms", "600 s", "2.78 h": at most 8 cells. */
export function formatTime(ns: number): string {
  return scaled(Math.round(ns), timeScaleOf(ns));
}

/** For a margin, which must not look larger than it is. */
export function formatTimeAtMost(ns: number): string {
  const unitNs = timeScaleOf(ns).findLast(([, size]) => ns >= size)?.[1] ?? 1;
  const stepNs = Math.max(1, Math.round(unitNs * 10 ** (String(Math.floor(ns / unitNs)).length - 3)));
  return formatTime(ns - (ns % stepNs));
}

/** Exact up to "9999 B", then "16.4 kB", "2.5 MB": at most 7 cells. */
export function formatBytes(bytes: number): string {
  const whole = Math.round(bytes);
  return whole < 10_000 ? `${whole} B` : scaled(whole, BYTES);
}

/** Exact up to "99999", then "123k", "4.56M": at most 5 cells. */
export function formatCount(count: number): string {
  const whole = Math.round(count);
  return whole < 100_000 ? String(whole) : scaled(whole, COUNT);
}

/** A share of 1 as "57%" or "4.2%". Only nothing is "0%", and only everything is "100%". At most 5 cells. */
export function formatPercent(share: number): string {
  const percent = share * 100;
  if (percent > 0 && percent < 0.05) return '<0.1%';
  if (percent >= 99.5 && percent < 100) return `${Math.min(99.9, Number(percent.toFixed(1)))}%`;
  return `${Number(percent.toFixed(percent < 10 ? 1 : 0))}%`;
}

/** An exact count, as "12,000". `toLocaleString` would load ICU, which delays a short run. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
