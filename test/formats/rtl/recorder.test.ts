import fs, { fstatSync, readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EventKind } from '../../../src/core/events.js';
import { machineA } from '../../../src/profiles/machine-a.js';
import { BUILT_IN_NAMES } from '../../../src/scenario/built-in.js';
import { builtInScenario } from '../../../src/scenario/built-in-scenario.js';
import { LiveSession } from '../../../src/session/live-session.js';
import { runScenario } from '../../../src/session/run-scenario.js';
import { Recorder } from '../../../src/formats/rtl/recorder.js';
import { anyScenario } from '../../helpers/arbitrary-scenario.js';
import { busyScenario, MS } from '../../helpers/scenario.js';
import { eventsOf, fail, fileWith, into, recorded, reportOfRun, using, written } from './helpers.js';

/** Puts another `writeSync` in place, until the test ends or the result is called. It is given the real one first. */
function replaceWriteSync(write) {
  const real = fs.writeSync;
  const use = (writeSync) => {
    fs.writeSync = writeSync;
    syncBuiltinESMExports();
  };
  use((...args) => write(real, ...args));
  onTestFinished(() => use(real));
  return () => use(real);
}

function expectSameReport(scenario) {
  let live;
  const file = written((fd) => {
    const recorder = new Recorder(fd, scenario, fail);
    live = runScenario(scenario, { jobs: true, sinks: [recorder.sink] });
    recorder.close(scenario.durationNs);
  });
  using(file, (replay) => {
    expect(JSON.stringify(replay.report({ jobs: true }))).toBe(JSON.stringify(live));
    expect(replay.recording.warnings).toEqual([]);
    expect(replay.scenario.tasks).toEqual(scenario.tasks);
    expect(replay.scenario.profile).toEqual(scenario.profile);
  });
}

test('any scenario reports from its recording what it reported live', () => {
  fc.assert(fc.property(anyScenario(), expectSameReport), { seed: 4, numRuns: 40 });
});

test.each(BUILT_IN_NAMES)('and so does %s', (name) => {
  expectSameReport({ ...builtInScenario(name), durationNs: 1000 * MS });
});

test('every value and every character comes back as it went in', () => {
  const events = [];
  const boot = {
    type: 'boot',
    scenario: 'x',
    machine: { id: 'x', name: 'x', published: null },
    kernel: 'linux',
    seed: 2 ** 53 - 1,
  };
  const notes = [boot, { type: 'meter', meter: 7, name: '__proto__' }, { type: 'message', text: '\x1b[2J\ud800"\n😀' }];
  const values = [0, 1, 127, 128, 2 ** 31, 2 ** 32 + 5, 2 ** 53 - 1, -1, 0.25];
  const rows = [
    ...notes.map((_, note) => [5, EventKind.Note, note, 0]),
    ...values.map((value) => [8e15, EventKind.Sample, 7, value]),
  ];
  const file = written((fd) => {
    const recorder = new Recorder(fd, null, fail);
    for (const sink of [recorder.sink, into(events)]) sink({ fields: Float64Array.from(rows.flat()), notes });
    recorder.close(0);
  });
  expect(using(file, eventsOf)).toEqual(events);
});

test('a file cut short is exactly a shorter run', () => {
  const scenario = builtInScenario('demo');
  const bytes = readFileSync(recorded(scenario, (live) => live.advanceTo(3e9)).file);
  using(fileWith(bytes.subarray(0, Math.floor(bytes.length * 0.7))), (replay) => {
    expect(replay.travel.endNs).toBeGreaterThan(1e9);
    expect(replay.recording.warnings).toEqual([expect.stringContaining('cut short')]);
    expect(reportOfRun(replay)).toEqual(runScenario({ ...scenario, durationNs: replay.travel.endNs }));
  });
});

test('what is flushed survives with no close, and an idle flush writes nothing', () => {
  const file = written((fd) => {
    const recorder = new Recorder(fd, busyScenario(), fail);
    new LiveSession(busyScenario(), [recorder]).advanceTo(30 * MS);
    recorder.flush(30 * MS);
    const { size } = fstatSync(fd);
    recorder.flush(30 * MS);
    recorder.flush(10 * MS);
    expect(fstatSync(fd).size).toBe(size);
  });
  expect(using(file, reportOfRun)).toEqual(runScenario(busyScenario({ durationNs: 30 * MS })));
});

test('a full disk stops the recording, is told once, and leaves the run alone', () => {
  let freeBytes = 70_000;
  const restore = replaceWriteSync((writeSync, fd, bytes, at) => {
    if (freeBytes === 0) throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
    const count = writeSync(fd, bytes, at, Math.min(bytes.length - at, freeBytes, 999));
    freeBytes -= count;
    return count;
  });
  const scenario = busyScenario({ durationNs: 3000 * MS });
  const onFailure = vi.fn();
  const file = written((fd) => {
    const recorder = new Recorder(fd, scenario, onFailure);
    expect(runScenario(scenario, { sinks: [recorder.sink] })).toEqual(runScenario(scenario));
    freeBytes = Infinity;
    recorder.close(scenario.durationNs);
  });
  restore();
  expect(onFailure.mock.calls).toEqual([[expect.objectContaining({ code: 'ENOSPC' })]]);
  using(file, (replay) => {
    expect(replay.recording.warnings).toEqual([expect.stringContaining('cut short')]);
    expect(reportOfRun(replay)).toEqual(runScenario({ ...scenario, durationNs: replay.travel.endNs }));
  });
});

test('each restart is a run of its own, and the last opens by default', () => {
  const reports = [];
  const { file } = recorded(busyScenario(), (live) => {
    for (const changes of [{ kernel: 'linux' }, { profile: machineA }, null]) {
      live.advanceTo((40 + reports.length) * MS);
      reports.push(live.report());
      live.travel.seek(5 * MS);
      if (changes) live.restart(changes);
    }
  });
  expect([1, 2, 3].map((run) => using(file, reportOfRun, run))).toEqual(reports);
  using(file, ({ recording, scenario }) => {
    expect(scenario).toMatchObject({ kernel: 'linux', profile: machineA });
    expect(recording.warnings).toEqual([expect.stringContaining('run 3 of 3')]);
  });
  expect(() => using(file, () => {}, 4)).toThrow(/no run 4\n.*1 to 3/);
});

test('a plain sink keeps both sides of a restart too', () => {
  const file = written((fd) => {
    const recorder = new Recorder(fd, busyScenario(), fail);
    const live = new LiveSession(busyScenario(), [{ sink: recorder.sink }]);
    live.advanceTo(20 * MS);
    live.restart({});
    recorder.close(0);
  });
  expect(using(file, (replay) => replay.travel.endNs, 1)).toBeGreaterThan(19 * MS);
  expect(using(file, (replay) => [replay.travel.endNs, replay.scenario])).toEqual([0, null]);
});
