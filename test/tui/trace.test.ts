import fc from 'fast-check';
import { openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { ReplaySession } from '../../src/session/replay-session.js';
import { StreamSession } from '../../src/session/stream-session.js';
import { cellWidth } from '../../src/text/width.js';
import { TraceInterpreter } from '../../src/formats/ftrace/interpreter.js';
import { FtraceParser } from '../../src/formats/ftrace/parser.js';
import { Recorder } from '../../src/formats/rtl/recorder.js';
import { folderWith } from '../helpers/cli.js';
import { IDLE, LOOP, STORY, switched, textOf, WEB, woken } from '../formats/ftrace/samples.js';
import { body, commentary, EVERY_KEY, header, keyOf, LARGE, open, SMALL } from './console.js';

const sessionOf = (lines) => sessionOfText(textOf(lines));

function sessionOfText(text) {
  const descriptor = openSync(join(folderWith(), 'trace.rtl'), 'w+');
  const recorder = new Recorder(descriptor, null, expect.unreachable);
  const interpreter = new TraceInterpreter({ name: 'trace.txt', filter: () => true, fromWaking: false }, recorder.sink);
  new FtraceParser(interpreter).read(text);
  recorder.close(interpreter.finish().endNs);
  const session = ReplaySession.open({ file: 'trace.txt', descriptor });
  onTestFinished(() => session.close());
  session.travel.seek(Infinity);
  return session;
}

const LOSSY = [...STORY, woken(500, 0, WEB, LOOP), 'CPU:0 [LOST 12 EVENTS]', switched(900, 0, LOOP, 'S', IDLE)];

test.each(['overview', 'timeline', 'latency', 'task', 'log', 'why'])(
  'the %s view says nothing of a simulated machine',
  async (view) => {
    const frame = await open(sessionOf(STORY)).press(keyOf(view));
    expect(frame).not.toMatch(/deadline|SFIF|FIFO|thesis|Machine|miss|stock/i);
    expect(frame).toMatchSnapshot();
  },
);

test('a large overview adds the interrupts, and tells of a gap', async () => {
  expect(await open(sessionOf(LOSSY), LARGE).press()).toMatchSnapshot();
});

test('the filter works as it is typed, reaches "why", and Esc clears it', async () => {
  const ui = open(sessionOf(STORY));
  expect(await ui.press('/', 'k', 'w')).toMatch(/▸kworker(?![^]*Web Content +\d)/);
  expect(await ui.press('enter', 'w')).toContain('Why: the worst wait of kworker/2:1:2923');
  expect(await ui.press('1', 'f4', 'escape')).toContain('Web Content');
});

test('jumps and a timestamp from the file land on their events', async () => {
  const ui = open(sessionOf(LOSSY));
  expect(commentary(await ui.press('{'))).toContain('12 events were lost before this, on CPU 0');
  expect(commentary(await ui.press('W'))).toContain('control-loop:41 waited 50 µs');
  expect(await ui.press('w')).toContain('Why: the worst wait of control-loop:41');
  const frame = await ui.press('g', ...'100.000200', 'enter');
  expect(header(frame)).toContain('100.000200');
  expect(commentary(frame)).toMatch(/kworker\/2:1:2923 is .* CPU 2/);
});

test('an inversion leads, the timeline opens on it, and w explains it', async () => {
  const recorded = new URL('../formats/ftrace/recorded/nested-locks.txt.gz', import.meta.url);
  const ui = open(sessionOfText(gunzipSync(readFileSync(recorded)).toString()), LARGE);
  expect(await ui.press()).toMatch(/Findings[^]*✗ Priority inversion: high:121[^]*▸high [^]*CPU 0 .*▊█mid█/);
  expect(await ui.press('2')).toMatch(/high:121 .*╌{20}/);
  expect(await ui.press('w')).toMatch(/Why: the worst response of high:121[^]*mid:122/);
});

test('a trace that is still arriving is followed, and stands still while paused', async () => {
  const session = new StreamSession();
  const interpreter = new TraceInterpreter({ name: 'board', filter: () => true, fromWaking: false }, session.sink);
  const parser = new FtraceParser(interpreter);
  const job = (atUs) => [
    woken(atUs, 0, IDLE, LOOP),
    switched(atUs + 9, 0, IDLE, 'R', LOOP),
    switched(atUs + 90, 0, LOOP, 'S', IDLE),
  ];
  let atUs = 0;
  const arrive = () => {
    parser.read(textOf(Array.from({ length: 50 }, () => job((atUs += 1000))).flat()));
    interpreter.flush(0);
  };
  arrive();
  const ui = open(session, SMALL, { feed: { isOpen: true } });
  const clockOf = (frame) => Number(/ (\d+\.\d{6})/.exec(header(frame))[1]);
  const first = await ui.press();
  expect(first).toMatch(/▶ live[^]*control-loop/);
  arrive();
  const paused = clockOf(await ui.press('space'));
  expect(paused).toBeGreaterThan(clockOf(first));
  arrive();
  expect(clockOf(await ui.press())).toBe(paused);
  expect(clockOf(await ui.press('space'))).toBeGreaterThan(paused);
});

test("nothing in a thread's name can command the terminal or break a row", async () => {
  const odd = { name: 'a\u2028b\x1b[2J\u202e', pid: 7, prio: 9 };
  const ui = open(
    sessionOf([...STORY, woken(500, 0, IDLE, odd), switched(900, 0, IDLE, 'R', odd), switched(990, 0, odd, 'S', IDLE)]),
  );
  for (const key of '12345w') {
    const frame = await ui.press(key);
    expect(['\x1b', '\u2028', '\u202e'].filter((sign) => frame.includes(sign))).toEqual([]);
    expect(new Set(body(frame).map(cellWidth))).toEqual(new Set([SMALL.width]));
  }
});

test('no run of keys breaks the screen, with few CPUs or very many', async () => {
  const crowded = Array.from({ length: 200 }, (_, cpu) =>
    switched(1000 + cpu, cpu, IDLE, 'R', { name: `日本語${cpu}`, pid: 5000 + cpu, prio: 120 }),
  );
  for (const [lines, size] of [
    [LOSSY, SMALL],
    [[...LOSSY, ...crowded], { width: 60, height: 18 }],
  ]) {
    const ui = open(sessionOf(lines), size);
    const keys = fc.array(fc.constantFrom(...EVERY_KEY), { maxLength: 5 });
    const property = fc.asyncProperty(keys, async (pressed) => {
      const rows = body(await ui.press('escape', ...pressed));
      expect(rows.map(cellWidth)).toEqual(new Array(size.height - 4).fill(size.width));
    });
    await fc.assert(property, { seed: 1997, numRuns: 30, endOnFailure: true });
  }
});

test('a thread that still waits at the end is ready, and the meter names it and gives a lower bound', async () => {
  const lines = [switched(0, 0, IDLE, 'R', WEB), woken(100, 0, WEB, LOOP), woken(5100, 0, WEB, { ...WEB, pid: 7 })];
  const frame = await open(sessionOf(lines), LARGE).press();
  expect(frame).toMatch(/worst RT wait: control-loop .*\n.*max ≥5 ms/);
  expect(frame).toMatch(/control-loop +41 +ready/);
});

test('an ordinary thread that waited just as long is not named for the worst real-time wait', async () => {
  const waits = (us, task) => [
    woken(us, 0, IDLE, task),
    switched(us + 20, 0, IDLE, 'R', task),
    switched(us + 50, 0, task, 'S', IDLE),
  ];
  expect(await open(sessionOf([...waits(0, WEB), ...waits(100, LOOP)])).press()).toContain('RT: control-loop');
});
