import { describe, expect, test } from 'vitest';
import { LatencyReader } from '../../../src/formats/latency/read.js';
import {
  doubts,
  figures,
  LIVE,
  read,
  recorded,
  SPARSE,
  SUMMARY,
  summaryLine,
  VERBOSE,
  verboseLine,
  warnings,
} from './samples.js';

describe('summary lines', () => {
  test('give each thread, though numbers touch their labels', () => {
    const run = read(SUMMARY);
    expect(figures(run)).toEqual([
      [12345678, 3, 7, 412, null],
      [12345600, 4, 9, 1288, null],
    ]);
    expect(run.threads[1]).toMatchObject({
      name: 'thread 1',
      priority: 90,
      intervalNs: 250_000,
      cpu: null,
      percentiles: null,
    });
    expect(warnings(run)).toBe('');
  });

  test('of live output come from the last screen, and are one run', () => {
    expect(figures(read(LIVE))).toEqual([
      [80, 4, 8, 123, null],
      [80, 4, 8, 123, null],
    ]);
    expect(warnings(read(LIVE))).toBe('');
  });

  test('of a screen that is cut are filled in from the one before', () => {
    const run = read(LIVE.slice(0, -2));
    expect(figures(run).map((row) => row[3])).toEqual([123, 19]);
    expect(warnings(run)).toMatch(/last screen is incomplete/);
  });

  test('before the first sample have no times', () => {
    expect(figures(read(summaryLine(0, 0, 0, 1000000, 0, 0)))).toEqual([[0, null, null, null, null]]);
  });

  test('pass no gate if they are fewer than the command asked for, or a maximum has lost digits', () => {
    const under = (options) => doubts(read(`$ cyclictest ${options}\n${SUMMARY}`));
    expect(['-t4', '-t 4', '--threads=4'].flatMap(under)).toEqual(Array(3).fill('missing-threads!'));
    expect(['-t2', '-t -p 4', '-S -t4'].flatMap(under)).toEqual([]);
    expect(doubts(read(SUMMARY.replace('1288', '5\n288')))).toEqual(['max-too-low!']);
  });

  test('with new thread ids are another run', () => {
    const run = read(SUMMARY + summaryLine(0, 900, 99999999, 2, 7, 500));
    expect(figures(run)).toEqual([[99999999, 2, 7, 500, null]]);
    expect(warnings(run)).toMatch(/2 runs.*line 3/);
  });

  test('are put together again after a mail program has wrapped them', () => {
    const run = read(SUMMARY.replaceAll(/Max: +/g, 'Max:\n'));
    expect(figures(run)).toEqual(figures(read(SUMMARY)));
    expect(warnings(run)).toBe('');
  });

  test('of the oldest releases have no mean', () => {
    expect(figures(read('T: 0 ( 55) P:70 I:    1000 C:    900 Min:       6 Act:      11 Max:      52\n'))).toEqual([
      [900, 6, null, 52, null],
    ]);
  });

  test('tell of no priority, and of a stop', () => {
    const run = read(`${summaryLine(0, 7, 50, 3, 9, 300, 0)}# Break thread: 7\n# Break value: 300\n`);
    expect(warnings(run)).toMatch(/stopped early.*\n.*no real-time priority/);
  });
});

describe('a histogram', () => {
  test('counts its overflows as samples, and gives a range for a percentile among them', () => {
    const run = read(recorded('hist-overflow.txt'));
    expect(figures(run)).toEqual([
      [2000, 11, 27, 135, 228],
      [2000, 18, 27, 88, 183],
    ]);
    expect(run.limitNs).toBe(30_000);
    expect(run.threads[0].percentiles).toMatchObject({
      p50: { lowNs: 27_000, highNs: 27_000 },
      p90: { lowNs: 30_000, highNs: 135_000 },
    });
  });

  test('without its empty rows has a limit only if the command gives it', () => {
    expect(read(SPARSE).limitNs).toBeNull();
    expect(read(SPARSE).threads[0].percentiles.p99).toEqual({ lowNs: 10_000, highNs: 123_456_000 });
    const run = read(`$ sudo cyclictest -mSp95 \\\n  -i200 -h 50\n${SPARSE}`);
    expect(run.threads[0]).toMatchObject({
      samples: 100,
      priority: 95,
      intervalNs: 200_000,
      percentiles: { p99: { lowNs: 50_000 } },
    });
  });

  test('has as many threads as minima, whatever -H adds', () => {
    const text =
      '000003 000009\t000009\n# Min Latencies: 00003\n# Avg Latencies: 00003\n# Max Latencies: 00003\n# Histogram Overflows: 00000\n';
    expect(figures(read(text))).toEqual([[9, 3, 3, 3, 0]]);
  });

  test.each([',', ';'])('may have %s in place of its tabs', (mark) => {
    expect(read(SPARSE.replaceAll('\t', mark)).threads).toEqual(read(SPARSE).threads);
  });

  test('as a footer alone may open with a total that fills its padding', () => {
    const footer = '# Total: 312028761\n# Min Latencies: 00010\n# Max Latencies: 00062\n# Histogram Overflows: 00000\n';
    expect(figures(read(footer))).toEqual([[312028761, 10, null, 62, 0]]);
    expect(read(`${SUMMARY}Total: 312028761\n`).threads).toEqual(read(SUMMARY).threads);
  });

  test('with rows taken out gives no count and no percentiles', () => {
    for (const text of [SPARSE.replace(/^0.*\n/gm, ''), SPARSE.replace(/000005.*/, '...')]) {
      expect(read(text).threads[0]).toMatchObject({ samples: null, maxNs: 123_456_000, percentiles: null });
      expect(warnings(read(text))).toMatch(/rows are missing/);
    }
  });

  test('with no footer never takes its last row for the worst case', () => {
    const run = read(SPARSE.replace(/^#.*\n/gm, ''));
    expect(run.threads.map(({ maxNs }) => maxNs)).toEqual([null, null]);
    expect(doubts(run)).toEqual(['no-footer!']);
    expect(run.threads[1].atLeast).toMatchObject({ samples: 100, maxNs: 9000, avgNs: null, percentiles: null });
  });

  test('with no footer gives lower bounds of every figure if no early row is missing', () => {
    const { atLeast } = read(SPARSE.split('# Min')[0]).threads[1];
    expect(atLeast).toMatchObject({ minNs: 5000, avgNs: 5000, maxNs: 9000, percentiles: { p99: { lowNs: 9000 } } });
  });

  test('joins the screens before it', () => {
    const run = read(summaryLine(0, 5, 98, 4, 31, 123456) + summaryLine(1, 6, 98, 5, 5, 9) + SPARSE);
    expect(run.threads[0]).toMatchObject({ samples: 100, priority: 90, overflows: 20 });
    expect(warnings(run)).toBe('');
  });

  test('after another is a second run', () => expect(warnings(read(SPARSE + SPARSE))).toMatch(/2 runs/));
});

describe('verbose output', () => {
  test('is counted by thread, with the intervals that its headers hide', () => {
    const run = read(VERBOSE);
    expect(figures(run)).toEqual([
      [3, 10, 20, 30, null],
      [2, 7, 1176, 2345, null],
    ]);
    expect(run.threads.map(({ intervalNs }) => intervalNs)).toEqual([1e6, 1.5e6]);
    expect(run.threads[1].percentiles.p99).toEqual({ lowNs: 2_340_000, highNs: 2_345_000 });
  });

  test('may have a column of SMIs', () => {
    expect(figures(read('       0:       0:      12       3\n'))).toEqual([[1, 12, 12, 12, null]]);
  });

  test('count the zero that old releases begin with, tell of it, and take it for no sign of the unit', () => {
    const run = read(verboseLine(0, 0, 0) + verboseLine(0, 1, 12));
    expect(figures(run)).toEqual([[2, 0, 6, 12, null]]);
    expect(warnings(run)).toMatch(/minimum may be too low/);
    expect(() => read(verboseLine(0, 0, 0) + verboseLine(0, 1, 12000))).toThrow(/--unit ns/);
  });

  test('tells an excerpt, which may lack the worst sample, from the lines of -o', () => {
    const excerpt = verboseLine(0, 3, 9) + verboseLine(0, 17, 12);
    expect(doubts(read(excerpt))).toEqual(['missing-samples!']);
    expect(doubts(read(`$ cyclictest -p90 -v -o 10\n${excerpt}`))).toEqual(['reduced-samples']);
    const reduced = Array.from({ length: 30 }, (_, line) => verboseLine(0, line * 10 + ((line * 7) % 10), 9));
    expect(doubts(read(reduced.join('')))).toEqual(['reduced-samples']);
    expect(doubts(read(reduced.toSpliced(12, 5).join('')))).toEqual(['missing-samples!']);
    expect(doubts(read(VERBOSE.replace(/^ +1:.*\n/gm, '')))).toEqual(['missing-threads!']);
  });

  test('goes on past samples of 0, which repeat the number before them', () => {
    const samples = [
      [0, 3],
      [1, 21504],
      [1, 0],
      [1, 0],
      [4, 2],
    ];
    const text = samples.map(([number, value]) => verboseLine(0, number, value)).join('');
    for (const run of [read(text), read(text.replaceAll(' ', ''))]) {
      expect(run.threads).toMatchObject([{ samples: 5, minNs: 0, maxNs: 21_504_000 }]);
      expect(doubts(run)).toEqual([]);
    }
    expect(doubts(read(text + text))).toEqual(['several-runs']);
  });

  test('keeps few buckets, however many different values pass', () => {
    const reader = new LatencyReader({ file: 'v', unit: 'ns' });
    for (let sample = 0; sample < 50_000; sample++) reader.take(verboseLine(0, sample, 1000 + sample));
    const [thread] = reader.finish().threads;
    expect(thread).toMatchObject({ samples: 50_000, maxNs: 50_999 });
    expect(thread.buckets.length).toBeLessThan(1400);
  });
});

describe('JSON', () => {
  const json = recorded('json-hist.json');

  test('gives overflows by subtraction, and the CPU of each thread', () => {
    const run = read(json);
    expect(figures(run)).toEqual([
      [1997, 19, 29.18, 2606, 5],
      [1998, 10, 26.71, 218, 4],
    ]);
    expect(run).toMatchObject({ limitNs: 100_000, threads: [{ cpu: 0, priority: 80 }, { cpu: 1 }] });
    expect(read(JSON.stringify(JSON.parse(json)))).toEqual(run);
  });

  test('is read though its command is not escaped and a mean is not a number', () => {
    const text = json.replace('--json=', '--json="a\\q{').replace('29.18', '-nan');
    expect(figures(read(text))[0]).toEqual([1997, 19, null, 2606, 5]);
  });

  test('with an empty histogram has overflowed only if the command asked for one', () => {
    const emptied = json.replace(/^ +"\d+": \d+,?\n/gm, '');
    expect(read(emptied).threads[0].overflows).toBe(1997);
    expect(read(emptied.replace(/"cyclictest .*"/, '"cyclictest -p80"')).threads[0].overflows).toBeNull();
  });
});

describe('the unit', () => {
  const squeezed = recorded('quiet-ns.txt').replace(/ +/g, ' ');

  test('comes from the width of the columns, or from the command', () => {
    expect(read(recorded('quiet.txt')).unit).toBe('us');
    expect(read(recorded('quiet-ns.txt')).threads[0].maxNs).toBe(89_913);
    expect(read(`# cyclictest -qNp80\n${squeezed}`).unit).toBe('ns');
    expect(read(`# cyclictest --nsecs -p80\n${squeezed}`).unit).toBe('ns');
  });

  test('is that of a stated -N, and passes no gate where that is hard to believe', () => {
    const withFooter = (min, avg, max) =>
      read(`$ cyclictest -N -p90 -h 10\n# Min Latencies: ${min}\n# Avg Latencies: ${avg}\n# Max Latencies: ${max}\n`);
    expect(withFooter(80, 1904, 9000)).toMatchObject({ unit: 'ns', unitNote: expect.stringContaining('-N') });
    expect(withFooter(3, 7, 41).unit).toBe('ns');
    expect(doubts(withFooter(3, 7, 41))).toContain('doubtful-unit!');
    expect(read(`$ cyclictest -N\n${SUMMARY}`).unit).toBe('us');
  });

  test('is asked for when large figures have no sign', () => {
    expect(() => read(squeezed)).toThrow(/run.txt:1: .*\n.*--unit ns/);
    expect(() => read(`$ cyclictest -q $OPTIONS\n${squeezed}`)).toThrow(/--unit ns/);
    expect(read(squeezed, 'ns').threads[0].minNs).toBe(16_734);
  });

  test('that is asked for overrules a sign with a warning, and never a statement', () => {
    expect(warnings(read(recorded('quiet-ns.txt'), 'us'))).toMatch(/although the columns/);
    expect(() => read(recorded('json-hist.json'), 'ns')).toThrow(/states .* microseconds/);
  });
});

describe('the priority of a pasted command', () => {
  // Each is what cyclictest 2.4 does with two threads.
  test.each([
    ['-p80', [80, 80]],
    ['-m', [0, 0]],
    ['-p0', [3, 3]],
    ['-smp -p 80', [3, 3]],
    ['--smp -p 80', [80, 80]],
    ['-m –p 80', [80, 80]],
    ['-p0 --policy=other', [0, 0]],
    ['--policy=other -p 50', [50, 50]],
    ['--policy=rr', [3, 3]],
    ['--priospread -p 80', [80, 79]],
    ['-p $PRIORITY', [null, null]],
  ])('%s', (options, priorities) => {
    expect(read(`$ cyclictest ${options}\n${SPARSE}`).threads.map(({ priority }) => priority)).toEqual(priorities);
  });
});

describe('a run that went wrong', () => {
  const jsonWith = (options) => recorded('json-hist.json').replace(/"cyclictest .*"/, `"cyclictest -p80 ${options}"`);

  test.each([
    ['-D 10m -b 1000', ['stopped-early!']],
    ['-D 2 -b 5000', []],
    ['-D 10m', ['short-run']],
    ['-l 1997 -D 1h', []],
  ])('is told from the JSON of %s', (options, ids) => expect(doubts(read(jsonWith(options)))).toEqual(ids));

  test.each([
    ['a summary', 'T: 0 (  700) P:99 I:500 C:   9000 Min:      0 Act:    7 Avg:2147483647 Max:      -1\n'],
    [
      'a footer',
      '# Min Latencies: 00002\n# Avg Latencies: 9223372036854775807\n# Max Latencies: 18446744073709551613\n',
    ],
    ["a 32-bit board's footer", '# Min Latencies: 00002\n# Max Latencies: 4294967295\n'],
  ])('has no maximum after a negative latency, in %s', (_, text) => {
    expect(read(text).threads[0]).toMatchObject({ avgNs: null, maxNs: null });
    expect(doubts(read(text))).toContain('negative-latency!');
  });

  test('for want of high-resolution timers is the run after the warning', () => {
    const text = `${SUMMARY}WARN: High resolution timers not available\n${summaryLine(0, 9, 50, 30, 3000, 4020)}`;
    expect(doubts(read(text, undefined, 1))).toEqual(['chosen-run']);
    expect(doubts(read(text, undefined, 2))).toEqual(['chosen-run', 'no-high-resolution-timers']);
  });
});

describe('of several runs', () => {
  const [good, bad] = [summaryLine(0, 7, 900, 2, 4, 20), summaryLine(0, 8, 900, 2, 4, 500)];

  test.each([
    ['a better one leaves no doubt', good + bad, ['several-runs']],
    ['a worse one blocks a yes', bad + good, ['several-runs!']],
    ['one that was stopped blocks a yes', `${good}# Break value: 20\n${bad}`, ['several-runs!']],
    ['a damaged one blocks a yes', `${bad.slice(0, 50)}\n$ cyclictest -p90\n${good}`, ['left-out!']],
    ["another tool's leaves no doubt", `oslat V 2.40\n${good}`, ['left-out']],
  ])('%s', (_, text, ids) => expect(doubts(read(text))).toEqual(ids));
});

test('a summary that ends in an ellipsis may have had more threads, unless the command counts them', () => {
  expect(doubts(read(`${SUMMARY}...\n`))).toEqual(['missing-threads!']);
  expect(doubts(read(`$ cyclictest -t 2 -p 90\n${SUMMARY}...\n`))).toEqual([]);
  expect(doubts(read(SUMMARY.replace('\n', '\n...\n')))).toEqual([]);
  expect(doubts(read(`${SUMMARY}Thanks\n...\n`))).toEqual([]);
  expect(doubts(read(LIVE.replace('\x1b[4A', '...\n')))).toEqual(doubts(read(LIVE)));
});
