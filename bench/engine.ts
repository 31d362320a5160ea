/** How fast `run` simulates, and in how much memory. Every target is a ratio of two times taken together. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rtltop, rtltopWatched } from './command.js';
import { elapsedMs, type Figure, medianOf } from './figure.js';

const PERIODS_US = [1000, 2000, 5000, 10_000, 20_000, 25_000, 40_000, 50_000, 100_000, 200_000];
const UTILISATION = 0.7;
const JOBS_PER_SECOND = PERIODS_US.reduce((sum, us) => sum + 1e6 / us, 0);
const LONG_S = 5000;
/** About two seconds of RTSIM's time. */
const SHORT_S = 1800;

/**
 * RTSIM is a C++ simulator, which this benchmark does not run. Its time for a job of these ten tasks is estimated as so
 * many times that of `bareSchedule`. The factor is fitted to an earlier measurement of RTSIM, on the same kind of machine.
 */
const RTSIM_PER_BARE = 17.4;
/** Other work on the host only ever slows a run, so each side of a ratio counts at its best of so many turns. */
const TURNS = 5;

/** The least that a simulator can do: the ten tasks by priority, with no kernel and no statistics. Returns the jobs done. */
function bareSchedule(durationUs: number): number {
  const periodsUs = new Float64Array(PERIODS_US);
  const workUs = periodsUs.map((periodUs) => wcetUs(periodUs, periodsUs.length));
  const [dueUs, leftUs] = [periodsUs.map(() => 0), periodsUs.map(() => 0)];
  let jobs = 0;
  for (let nowUs = 0; nowUs < durationUs;) {
    let untilUs = Infinity;
    let chosen = -1;
    // From the least urgent up, so that the last one with work to do is the one to run.
    for (let task = periodsUs.length - 1; task >= 0; task--) {
      if (dueUs[task] === nowUs) {
        leftUs[task] += workUs[task];
        dueUs[task] += periodsUs[task];
      }
      if (dueUs[task] < untilUs) untilUs = dueUs[task];
      if (leftUs[task] > 0) chosen = task;
    }
    if (chosen >= 0) {
      untilUs = Math.min(untilUs, nowUs + leftUs[chosen]);
      if ((leftUs[chosen] -= untilUs - nowUs) === 0) jobs++;
    }
    nowUs = untilUs;
  }
  return jobs;
}

/** The best of several calls, since V8 has not finished compiling it during the first few. */
function rtsimJobsPerSecond(): number {
  const [bare] = bestSpeeds(() => {
    let jobs = 0;
    const ms = elapsedMs(() => (jobs = bareSchedule(LONG_S * 1e6)));
    return jobs / (ms / 1000);
  });
  return bare / RTSIM_PER_BARE;
}

function wcetUs(periodUs: number, tasks: number): number {
  return Math.round((periodUs * UTILISATION) / tasks);
}

/** More copies of the ten tasks have longer periods, so that the jobs in a second stay the same. */
function writeTasks(folder: string, copies: number, withLocks = false): string {
  const periodsUs = Array.from({ length: copies }, () => PERIODS_US.map((us) => us * copies)).flat();
  const tasks = periodsUs.map((periodUs, index) => {
    const us = wcetUs(periodUs, periodsUs.length);
    // Every job takes one of two locks for 35 µs, or half of the shortest job, so that no deadline is missed.
    const [lock, rest] = [`m${index % 2}`, `${(us - 35) / 2}us`];
    const body = [{ run: rest }, { lock }, { run: '35us' }, { unlock: lock }, { run: rest }];
    return { name: `t${index}`, period: `${periodUs}us`, ...(withLocks ? { body } : { wcet: `${us}us` }) };
  });
  const file = join(folder, `${tasks.length}-tasks${withLocks ? '-with-locks' : ''}.json`);
  writeFileSync(file, JSON.stringify({ machine: 'ideal', tasks }));
  return file;
}

function jobsPerSecond(file: string, simulatedS: number, ...flags: string[]): number {
  const { seconds } = rtltop('run', file, ...flags, '--duration', `${simulatedS}s`, '--json');
  return (JOBS_PER_SECOND * simulatedS) / seconds;
}

/** Takes the speeds in turn, so that they meet the same load on the host. */
function bestSpeeds(...measures: (() => number)[]): number[] {
  const turns = Array.from({ length: TURNS }, () => measures.map((measure) => measure()));
  return measures.map((_, which) => Math.max(...turns.map((speeds) => speeds[which])));
}

export function* benchSpeed(folder: string): Generator<Figure> {
  const [ten, thousand, locking] = [writeTasks(folder, 1), writeTasks(folder, 100), writeTasks(folder, 1, true)];
  const unit = '× RTSIM (est.)';
  for (const scheduler of ['rate-monotonic', 'edf']) {
    const flags = ['--scheduler', scheduler];
    const [rtsim, long, short, inheriting, underCeilings, crowded] = bestSpeeds(
      rtsimJobsPerSecond,
      () => jobsPerSecond(ten, LONG_S, ...flags),
      () => jobsPerSecond(ten, SHORT_S, ...flags),
      () => jobsPerSecond(locking, LONG_S, ...flags, '--protocol', 'inheritance'),
      () => jobsPerSecond(locking, LONG_S, ...flags, '--protocol', 'ceiling'),
      () => jobsPerSecond(thousand, LONG_S, ...flags),
    );
    yield { what: `Ten tasks, ${scheduler}`, value: long / 1e6, unit: 'million jobs/s' };
    yield { what: '  in a long run', value: long / rtsim, unit, atLeast: 1.5 };
    yield { what: '  in a short one', value: short / rtsim, unit, atLeast: 1 };
    yield { what: '  with locks, inheritance', value: inheriting / long, unit: '× without', atLeast: 0.5 };
    yield { what: '  with locks, ceiling', value: underCeilings / long, unit: '× without', atLeast: 0.5 };
    yield { what: '  a job among 1,000 tasks', value: long / crowded, unit: '× among ten', atMost: 3 };
  }
  const value = 2000 / medianOf(3, () => rtltop('run', 'latency', '--machine', 'b', '--duration', '2000s').seconds);
  yield { what: '"latency" on Machine B', value, unit: '× real time' };
}

export function* benchMemory(folder: string): Generator<Figure> {
  const [short, long] = ['100s', '10000s'].map((time) => rtltopWatched('run', 'demo', '--duration', time).peakMiB);
  yield { what: '"run demo" for 100 s', value: short, unit: 'MiB' };
  yield { what: '"run demo" for 10,000 s', value: long, unit: 'MiB', atMost: 1.2 * short };
  const { peakMiB } = rtltopWatched('frame', writeTasks(folder, 1000));
  yield { what: '"frame" of 10,000 tasks', value: peakMiB, unit: 'MiB', atMost: 250 };
}
