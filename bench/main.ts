/** Prints each figure beside its target, and exits with 1 if one is missed. docs/performance.md has the methods. */
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchAttach } from './attach.js';
import { benchStartUp } from './command.js';
import { benchConsole, benchFirstFrame, benchSoak } from './console.js';
import { benchMemory, benchSpeed } from './engine.js';
import type { Benchmark, Figure } from './figure.js';
import { benchFtrace } from './ftrace.js';
import { benchReplay } from './replay.js';
import { benchTraceDat } from './trace-dat.js';

const BENCHMARKS: Record<string, Benchmark> = {
  speed: benchSpeed,
  memory: benchMemory,
  start: benchStartUp,
  'first-frame': benchFirstFrame,
  console: benchConsole,
  replay: benchReplay,
  ftrace: benchFtrace,
  'trace-dat': benchTraceDat,
  attach: benchAttach,
  soak: benchSoak,
};

const rounded = (value: number): string => String(Number(value.toPrecision(3)));

function show({ what, value, unit, atLeast, atMost }: Figure): void {
  const holds = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const target = atLeast ? `at least ${rounded(atLeast)}` : atMost ? `at most ${rounded(atMost)}` : '';
  const line = `  ${what.padEnd(44)}${rounded(value).padStart(6)} ${unit.padEnd(18)}${target}`;
  console.log(holds ? line.trimEnd() : `${line}  MISSED`);
  if (!holds) process.exitCode = 1;
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are ${Object.keys(BENCHMARKS).join(', ')}.`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
const folder = mkdtempSync(join(tmpdir(), 'rtltop-bench-'));
try {
  for (const name of names) {
    console.log(name);
    for await (const figure of BENCHMARKS[name](folder)) show(figure);
  }
} finally {
  rmSync(folder, { recursive: true });
}
