import fc from 'fast-check';
import stringWidth from 'string-width';
import { describe, expect, test } from 'vitest';
import { listed } from '../../src/text/lists.js';
import { printable, printableJson } from '../../src/text/printable.js';
import { formatBytes, formatCount, formatPercent, formatTime, formatTimeAtMost } from '../../src/text/units.js';
import { cellWidth, fit, truncate } from '../../src/text/width.js';
import { fillLines, wrapWords } from '../../src/text/wrap.js';

describe('units', () => {
  test.each([
    [formatTime, 0, '0 ns'],
    [formatTime, 33_000, '33 µs'],
    [formatTime, 2_494_000, '2.49 ms'],
    [formatTime, 999_700, '1 ms'],
    [formatTime, -1500, '-1.5 µs'],
    [formatTime, 600e9, '600 s'],
    [formatTime, 100 * 86_400e9, '100 d'],
    [formatBytes, 4000, '4000 B'],
    [formatBytes, 16_384, '16.4 kB'],
    [formatCount, 99_999, '99999'],
    [formatCount, 999_999, '1M'],
    [formatPercent, 0, '0%'],
    [formatPercent, 1e-6, '<0.1%'],
    [formatPercent, 0.042, '4.2%'],
    [formatPercent, 0.99999, '99.9%'],
    [formatPercent, 1, '100%'],
  ])('case %#', (format, value, text) => expect(format(value)).toBe(text));
});

describe('width', () => {
  const pieces = [
    'a',
    ' ',
    'µ',
    'é',
    'e\u0301',
    'я',
    '泵',
    'ポ',
    'ｱ',
    '한',
    '🚀',
    '👩‍🔬',
    '👍🏽',
    '🇩🇪',
    '❤️',
    '█',
    '▶',
    '…',
  ];
  const text = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(''));

  test('agrees with the measure that Ink uses', () => {
    fc.assert(
      fc.property(text, (value) => cellWidth(value) === stringWidth(value)),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('fit gives exactly the cells asked for', () => {
    fc.assert(
      fc.property(text, fc.nat(20), (value, cells) => stringWidth(fit(value, cells)) === cells),
      { seed: 2, numRuns: 1000 },
    );
  });

  test('a wide character is dropped whole', () => expect(truncate('泵泵泵', 4)).toBe('泵…'));
});

describe('wrapping', () => {
  test('keeps a number with its unit', () => expect(wrapWords('late by 33 µs', 11)).toEqual(['late by', '33 µs']));

  test('keeps the words of a list whole, and hangs', () => {
    expect(fillLines(['R = 1', '+ 20', '+ 30'], 11, { indent: ' ', hang: '   ' })).toEqual([' R = 1 + 20', '   + 30']);
  });

  test('loses nothing, and stays within the width', () => {
    const text = fc.array(fc.constantFrom('a', ' ', '泵', '5 ms', 'w'.repeat(30))).map((parts) => parts.join(''));
    const holds = (value, width) => {
      const lines = wrapWords(value, width);
      const isWhole = lines.join('').replaceAll(' ', '') === value.replaceAll(' ', '');
      return isWhole && lines.every((line) => cellWidth(line) <= width);
    };
    fc.assert(fc.property(text, fc.integer({ min: 2, max: 40 }), holds), { seed: 3, numRuns: 300 });
  });
});

test('JSON keeps its value, and holds nothing that a terminal would obey', () => {
  const value = ['\u2028\u2029\x85\x9b\u202e\u200f\n'];
  expect(JSON.parse(printableJson(value))).toEqual(value);
  expect(printableJson(value)).toMatch(/^\[\n[ -~]+\n]$/);
});

test('printable spells out what a terminal would obey, and keeps the rest', () => {
  expect(printable('a\x1b[2J\x9b\n\u202e\ud800 泵🚀')).toBe('a\\x1b[2J\\x9b\\x0a\\u202e\\ud800 泵🚀');
});

test.each([
  [0, '0 ns'],
  [999, '999 ns'],
  [1999, '1.99 µs'],
  [999_700, '999 µs'],
  [2_000_000, '2 ms'],
  [12_399_999, '12.3 ms'],
  [3_599e9, '59.9 min'],
])('a margin of %d ns is at most %s', (ns, text) => expect(formatTimeAtMost(ns)).toBe(text));

test.each([
  ['a', 'a'],
  ['abc', 'a, b and c'],
  ['abcd', 'a, b and 2 more'],
])('the letters of %s are listed as "%s"', (letters, text) => expect(listed([...letters], 2)).toBe(text));
