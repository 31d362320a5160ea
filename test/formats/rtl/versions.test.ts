/** The fixtures stand for the files that users keep. Never make them again: mend the reader instead. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { EventKind } from '../../../src/core/events.js';
import { Monitor } from '../../../src/monitor/monitor.js';
import { encodeState, STATE_VERSION } from '../../../src/formats/rtl/state-codec.js';
import { eventsOf, using } from './helpers.js';

const file = fileURLToPath(new URL('fixtures/version-1.rtl', import.meta.url));
/** Two runs: a task that skips on a measured board, and a trace with a gap. */
const measured = fileURLToPath(new URL('fixtures/version-1-measured.rtl', import.meta.url));
/** Three runs: locks, a server and a module; the same under stock Linux; and a trace with an inversion. */
const second = fileURLToPath(new URL('fixtures/version-2.rtl', import.meta.url));
const digest = (data) => createHash('sha256').update(data).digest('hex').slice(0, 16);

test('the files are as they were made', () => {
  expect(digest(readFileSync(measured))).toBe('5fac6611ac8601f5');
  expect(digest(readFileSync(file))).toBe('01e860f80d7b16f3');
  expect(digest(readFileSync(second))).toBe('14a72eac0afbeeb7');
});

test('the events of version 1, of every kind, read as they were written', () => {
  const events = [using(file, eventsOf), using(measured, eventsOf, 1), using(measured, eventsOf, 2)].flat();
  const notes = events.filter(([, kind]) => kind === EventKind.Note).map(([, , note]) => note);
  expect(new Set(events.map(([, kind]) => kind)).size).toBe(30);
  expect(new Set(notes.map(({ type }) => type)).size).toBe(16);
  expect(new Set(notes.flatMap(({ command }) => command?.type ?? [])).size).toBe(6);
  expect(digest(JSON.stringify(events.filter(([, kind]) => kind !== EventKind.Note)))).toBe('99848410616f1a46');
});

test('its report keeps its figures', () => {
  using(file, (replay) => {
    expect(replay.report()).toMatchObject({
      scenario: 'version-1',
      machine: 'b',
      kernel: 'rtlinux',
      scheduler: 'edf',
      seed: 3,
      durationUs: 4006846.23,
      panic: 'Kernel panic in task chime at t = 4.006846 s: the bell has cracked',
      cpu: { realTime: 0.665865043, linux: 0.258211702, overhead: 0.052161245, idle: 0.02376201 },
      counters: [{ name: 'chimes', countsLosses: false, count: 389 }],
      tasks: [
        { name: 'sampler', released: 4008, completed: 4008, misses: 6, maxResponseUs: 1067.883 },
        { name: 'alarm', released: 206, completed: 206, misses: 0, maxResponseUs: 5096.739 },
        { name: 'control', released: 401, completed: 401, misses: 71, maxResponseUs: 5177.057 },
        { name: 'skipper', released: 334, completed: 334, misses: 0, maxResponseUs: 9842.171 },
        { name: 'quitter', released: 161, completed: 120, misses: 41, maxResponseUs: 5965.181 },
        { name: 'queuer', released: 380, completed: 379, misses: 6, maxResponseUs: 986755.167 },
        { name: 'chime', released: 110, completed: 110, misses: 0, maxResponseUs: 190.7 },
        { name: 'chime', released: 280, completed: 279, misses: 0, maxResponseUs: 6259.697 },
      ],
      latency: [
        { name: 'probe', samples: 3928, minUs: 2.5, maxUs: 30.8 },
        { name: 'phase', samples: 379, minUs: 0, maxUs: 6 },
        { name: 'rt-handlers', samples: 9600, minUs: 1.5, maxUs: 29.8 },
        { name: 'linux-handlers', samples: 409, minUs: 1.8, maxUs: 191145.582 },
      ],
      fifos: [
        { id: 0, bytesIn: 16064, bytesOut: 15472, bytesLost: 48064, emptyGets: 0 },
        { id: 2, bytesIn: 1556, bytesOut: 0, bytesLost: 0, emptyGets: 0 },
        { id: 3, bytesIn: 0, bytesOut: 0, bytesLost: 0, emptyGets: 389 },
      ],
    });
    expect(replay.recording).toMatchObject({ runCount: 2, scenario: { modules: ['sundries'] } });
    replay.travel.seek(Infinity);
    // The report also has the task of a module's earlier load.
    expect(replay.snapshot().tasks.map(({ misses }) => misses)).toEqual(
      replay
        .report()
        .tasks.map(({ misses }) => misses)
        .toSpliced(-2, 1),
    );
  });
  expect(using(file, (replay) => replay.report(), 1)).toMatchObject({ kernel: 'linux', durationUs: 5000 });
});

test('a measured board and a trace keep theirs', () => {
  using(
    measured,
    (replay) => {
      expect(replay.scenario.releaseDelays).toEqual([{ minNs: 5000, maxNs: 9000, count: 3 }]);
      expect(replay.report().tasks).toMatchObject([{ name: 'skipper', released: 11, misses: 10 }]);
    },
    1,
  );
  expect(using(measured, (replay) => replay.report()).tasks[0]).toMatchObject({ name: 'pump', maxJitterUs: 42 });
});

test('version 1 names no cause where it does not know when a task slept', () => {
  const onBoard = using(measured, (replay) => replay.report(), 1);
  const ofTasks = ({ accounts }) => accounts.filter(({ kind }) => kind !== 'latency');
  expect(onBoard.tasks[0].missCauses).toEqual([{ cause: 'unknown', misses: 10 }]);
  expect(onBoard.caveats).toContainEqual(expect.objectContaining({ id: 'unknown-sleeps', blocksYes: false }));
  expect(ofTasks(onBoard).length).toBeGreaterThan(0);
  for (const account of ofTasks(onBoard))
    expect(account).toMatchObject({ isCauseKnown: false, summary: expect.stringContaining('The cause is not known') });
});

test('version 2 has every later kind of event and note, and they read as they were written', () => {
  const events = [1, 2, 3].flatMap((run) => using(second, eventsOf, run));
  const kinds = new Set(events.map(([, kind]) => kind));
  const types = new Set(events.flatMap(([, kind, note]) => (kind === EventKind.Note ? note.type : [])));
  const added = Array.from({ length: 20 }, (_, at) => EventKind.Queue + at);
  expect(added.filter((kind) => !kinds.has(kind))).toEqual([]);
  expect([...types]).toEqual(
    expect.arrayContaining(['lock', 'server', 'deadlock', 'protocol', 'caveat', 'overrun', 'finding']),
  );
  expect(digest(JSON.stringify(events.filter(([, kind]) => kind !== EventKind.Note)))).toBe('d461c142489bcf0e');
});

test('and its report keeps its figures', () => {
  const { report, scenario } = using(second, (replay) => ({ report: replay.report(), scenario: replay.scenario }), 1);
  expect(scenario).toMatchObject({ protocol: 'ceiling', servers: [{ name: 'media', hard: true }] });
  expect(scenario.tasks).toMatchObject([
    { body: expect.arrayContaining([{ lock: 'map' }]) },
    {},
    { jitterNs: 2e6 },
    { server: 'media' },
  ]);
  expect(report).toMatchObject({
    protocol: 'inheritance',
    deadlock: { atUs: 305533, tasks: ['survey', 'steer'], locks: ['map', 'bus'] },
    caveats: [{ id: 'other-runs' }, { id: 'dropped-column' }, { id: 'wcet-overrun' }],
    tasks: [
      { name: 'steer', released: 24, misses: 3, maxResponseUs: 5537.625, maxBlockedUs: 23992.257 },
      { name: 'survey', released: 6, misses: 0, maxResponseUs: 28020.337, maxBlockedUs: 21477.837 },
      { name: 'radio', released: 20, misses: 0, maxResponseUs: 7546.488, maxBlockedUs: 3180.491 },
      { name: 'video', released: 12, misses: 0, maxResponseUs: 21865.244, maxBlockedUs: 851.395 },
      { name: 'poster', released: 15, misses: 0, maxResponseUs: 92.5, maxBlockedUs: 0 },
      { name: 'taker', released: 15, misses: 0, maxResponseUs: 16807.121, maxBlockedUs: 16758.121 },
    ],
  });
});

// If this fails, the state's shape or meaning has changed: raise STATE_VERSION and add a line. Never edit a line.
const STATE_DIGESTS = {
  1: '6a979d7d15c6b399',
  2: 'f7d1aadd7c70849a',
  3: '1bc7bc587d735140',
  4: '93288ffffe6604ab',
};

test('a change to the state comes with a new version of it', () => {
  const stateOf = (replay) => {
    const monitor = new Monitor();
    replay.forEachBatch((batch) => monitor.fold(batch));
    return encodeState(monitor.state);
  };
  const states = [using(file, stateOf), ...[1, 2, 3].map((run) => using(second, stateOf, run))];
  expect(digest(Buffer.concat(states))).toBe(STATE_DIGESTS[STATE_VERSION]);
});
