import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EventKind } from '../../src/core/events.js';
import { EventRing } from '../../src/monitor/history/event-ring.js';

const CAPACITY = 16_384;

test('it holds the latest events as it grows and wraps round, from whatever sequence number it starts', () => {
  const batchSizes = fc.array(fc.integer({ min: 1, max: CAPACITY + 2000 }), { minLength: 1, maxLength: 4 });
  const holdsLatest = (start, sizes) => {
    const ring = new EventRing(CAPACITY, start);
    for (const size of sizes) {
      const fields = new Float64Array(4 * size);
      for (let at = 0; at < size; at++) fields.set([ring.end + at, EventKind.Run], 4 * at);
      ring.append({ fields, notes: [] });
    }
    const end = sizes.reduce((sum, size) => sum + size, start);
    expect([ring.first, ring.end]).toEqual([Math.max(start, end - CAPACITY), end]);
    const held = Array.from({ length: end - ring.first }, (_, at) => ring.first + at);
    expect(held.filter((sequence) => ring.timeNs(sequence) !== sequence)).toEqual([]);
  };
  fc.assert(fc.property(fc.nat(1e6), batchSizes, holdsLatest), { seed: 1, numRuns: 40 });
});
