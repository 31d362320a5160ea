import { describe, expect, test } from 'vitest';
import { analysisSentence } from '../../../src/formats/latency/wording.js';
import { ANALYSIS, doubts, figures, read, TIMERLAT_HIST, TIMERLAT_TOP, topScreen, warnings } from './samples.js';

const HIST_FIGURES = [
  [100, 1, 2, 8, 0],
  [100, 6, 13, 140, 5],
];

test('hist has a series for each column, and none for ALL', () => {
  const run = read(TIMERLAT_HIST);
  expect(figures(run)).toEqual(HIST_FIGURES);
  expect(run.threads).toMatchObject([
    { name: 'CPU 2 IRQ', cpu: 2, context: 'irq' },
    { name: 'CPU 2 thread', context: 'thread' },
  ]);
  expect(run.caveats).toEqual([]);
});

test('a percentile in a wide bucket is that bucket, within the extremes', () => {
  expect(read(TIMERLAT_HIST).threads[1].percentiles).toMatchObject({
    p50: { lowNs: 6000, highNs: 10_000 },
    p90: { lowNs: 15_000, highNs: 20_000 },
    p99: { lowNs: 20_000, highNs: 140_000 },
  });
});

test('the command gives the limit, the period and the priority', () => {
  const run = read(`# rtla timerlat hist -b 5 -E 8 -p 500 -P o:0\n${TIMERLAT_HIST}`);
  expect(run).toMatchObject({ limitNs: 40_000, threads: [{ intervalNs: 500_000 }, {}] });
  expect(warnings(run)).toMatch(/no real-time priority/);
});

test('hist is read without its header, its labels or its summary', () => {
  const headless = read(TIMERLAT_HIST.split('\n').slice(4).join('\n'));
  expect(figures(headless)).toEqual(HIST_FIGURES);
  expect(headless.threads[0].name).toBe('column 1');
  const unlabelled = read(TIMERLAT_HIST.replace(/^(Index|\d+|\w+:)/gm, ''));
  expect(figures(unlabelled)).toEqual(HIST_FIGURES);
  expect(unlabelled.threads[0].percentiles).toBeNull();
  const unsummed = read(TIMERLAT_HIST.slice(0, TIMERLAT_HIST.indexOf('count:')));
  expect(figures(unsummed)).toEqual([
    [100, null, null, null, 0],
    [100, null, null, null, 5],
  ]);
});

test('top gives its last screen, in the unit of its header', () => {
  const run = read(TIMERLAT_TOP);
  expect(run.threads.map(({ name, samples, maxNs }) => [name, samples, maxNs])).toEqual([
    ['CPU 1 IRQ', 2000, 4000],
    ['CPU 1 thread', 2000, 9000],
    ['CPU 1 user', 0, null],
    ['CPU 3 IRQ', 2000, 5000],
    ['CPU 3 thread', 2000, 8000],
    ['CPU 3 user', 2000, 25_000],
  ]);
  expect(run.caveats).toEqual([]);
  expect(() => read(TIMERLAT_TOP, 'us')).toThrow(/states .* nanoseconds/);
});

test('top tells of another run, a stop and missed events', () => {
  const run = read(
    `${TIMERLAT_TOP}${topScreen(10, 6000)}rtla timerlat hit stop tracing\n3 (0.10%) events missed, results might not be accurate\n`,
  );
  expect(warnings(run)).toMatch(/2 runs.*\n.*stopped early.*\n.*missed/);
});

test('top may have lost its number signs, and tells of rows that were left out', () => {
  const screen = topScreen(1000, 11000);
  expect(read(screen.replaceAll('#', '')).threads).toEqual(read(screen).threads);
  expect(read(screen).lacksThreads).toBe(false);
  expect(read(screen.replace('\n  3 #', '\n...\n  3 #')).lacksThreads).toBe(true);
});

describe('top that has lost a whole row passes no gate', () => {
  const screen = topScreen(1000, 11000);
  const cut = screen.slice(0, screen.indexOf('  3 #'));
  const rowless = screen.replace(/^ {2}1 #.*\n/m, '');

  test('if its totals have more samples than its rows, or a worse latency', () => {
    expect(doubts(read(rowless))).toEqual(['missing-threads!']);
    expect(doubts(read(screen.replace(/11000\n$/, '12000\n')))).toEqual(['missing-threads!']);
    expect(doubts(read(topScreen(1234567, 11000).replace('#2469134 e0', '#246913 e1')))).toEqual([]);
    expect(doubts(read(topScreen(1234567, 11000).replace('#2469134 e0', '#370370 e1')))).toEqual(['missing-threads!']);
  });

  test('if the command lists its CPU', () => {
    expect(doubts(read(`# rtla timerlat top -n -u -c 1,3\n${cut}`))).toEqual(['missing-threads!']);
    expect(doubts(read(`# rtla timerlat top -n --cpus=1-3\n${screen}`))).toEqual(['missing-threads!']);
    expect(doubts(read(`# rtla timerlat top -n -c 1,3\n${screen}`))).toEqual([]);
  });

  test('if its release prints totals, and they are missing', () => {
    expect(doubts(read(`# rtla timerlat top -n\n${cut}`))).toEqual(['missing-threads!']);
    expect(doubts(read(`You can run rtla timerlat top to see it:\n${cut}`))).toEqual([]);
    for (const options of ['-u', '-U', '--user-threads', '$OPTIONS']) {
      expect(doubts(read(`# rtla timerlat top -n ${options}\n${cut}`))).toEqual([]);
    }
  });

  test('if an ellipsis stands where a row could', () => {
    expect(read(`${cut}\n...\n`).lacksThreads).toBe(true);
    expect(read(cut.replace('  1 #', '...\n  1 #')).lacksThreads).toBe(true);
    expect(doubts(read(`${screen}...\n`))).toEqual([]);
  });
});

test('wide buckets are not taken for narrow ones, though the extremes sit on their labels', () => {
  const text = TIMERLAT_HIST.replace(/^min:.*/m, 'min: 0 5').replace(/^max:.*/m, 'max: 5 140');
  expect(read(text).threads[1].percentiles.p50).toEqual({ lowNs: 5000, highNs: 10_000 });
  expect(read(`$ rtla timerlat hist\n${text}`).threads[1].percentiles.p50.highNs).toBe(5000);
  expect(read(`$ rtla timerlat hist\n${TIMERLAT_HIST}`).threads[1].percentiles.p50.highNs).toBe(10_000);
});

test('a histogram with no header passes no gate if it may be that of osnoise', () => {
  const rows = '1 40 30\n2 10 5\nover: 0 0\ncount: 50 35\nmin: 1 1\navg: 1 1\nmax: 2 2\n';
  expect(doubts(read(rows))).toEqual(['no-header', 'may-be-osnoise!']);
  expect(doubts(read(`$ rtla timerlat hist --no-header\n${rows}`))).toEqual(['no-header']);
  expect(() => read(rows.replace('avg: 1 1', 'avg: 1.20 1.14'))).toThrow(/output of rtla osnoise/);
});

test("Linaro's JSON gives each context", () => {
  const column = (max) => ({ 0: { histogram: { 1: 9, [max]: 1 }, over: 0, count: 10, min: 1, avg: 1, max } });
  const run = read(JSON.stringify({ resolution_in_ns: 0, thread: column(9), irq: column(4) }));
  expect(run.threads.map(({ name, maxNs }) => [name, maxNs])).toEqual([
    ['CPU 0 IRQ', 4000],
    ['CPU 0 thread', 9000],
  ]);
});

describe('the auto-analysis', () => {
  test('has only the lines with a percentage as parts', () => {
    const run = read(ANALYSIS);
    expect(run.threads).toMatchObject([{ name: 'CPU 3 thread', maxNs: 120_000 }]);
    expect(run.analyses[0].parts).toEqual([
      { label: 'IRQ handler delay (exit from idle)', ns: 12_000, sources: [] },
      { label: 'Timerlat IRQ duration', ns: 6000, sources: [] },
      { label: 'Blocking thread', ns: 84_000, sources: [{ name: 'kworker/3:1', id: 412, ns: 84_000 }] },
      { label: 'IRQ interference', ns: 12_000, sources: [{ name: 'eth0', id: 31, ns: 12_000 }] },
    ]);
    expect(run.analyses[0].stack).toEqual(['timerlat_irq', 'flush_logs']);
    expect(doubts(run)).toEqual(['stopped-early!']);
    expect(read(ANALYSIS.replaceAll(' us (', ' us\n(')).analyses).toEqual(run.analyses);
  });

  test("joins the table before it, and raises a maximum that lacks its sample, whatever the table's unit", () => {
    const run = read(TIMERLAT_TOP + ANALYSIS + ANALYSIS.replace('CPU 3', 'CPU 1').replace('120.00', '300.00'));
    expect(run.threads.map(({ maxNs }) => maxNs)).toEqual([4000, 300_000, null, 5000, 120_000, 25_000]);
    expect(run.analyses.map(({ cpu }) => cpu)).toEqual([1, 3]);
    expect(doubts(run)).toEqual(['stopped-early!']);
  });

  test('names a cause only where rtla timed most of the delay', () => {
    const sentence = (text) => analysisSentence(read(text).analyses[0]);
    expect(sentence(ANALYSIS)).toMatch(/120 µs late. rtla puts 84 µs .*kworker\/3:1 \(412\)/);
    const inInterrupt = `## CPU 0 hit stop tracing, analyzing it ##
  IRQ handler delay:     1.00 us (0.25 %)\n  IRQ latency:   400.00 us\n  Blocking thread:\n     stress:17
${'-'.repeat(72)}\n  IRQ latency:   400.00 us (100%)\n`;
    expect(sentence(inInterrupt)).toBe("On CPU 0, the timer's interrupt was 400 µs late. stress (17) had the CPU.");
  });

  test('with no total is damage', () => expect(() => read(ANALYSIS.split('-----')[0])).toThrow(/cut short/));
});
