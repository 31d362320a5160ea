// The console's loop, on a stand-in for the terminal.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { userModules } from '../../src/cli/insmod/user-modules.js';
import { loadScenario } from '../../src/formats/scenario/load.js';
import { LiveSession } from '../../src/session/live-session.js';
import { openConsole } from '../../src/tui/open-console.js';
import { folderWith } from '../helpers/cli.js';
import { commentary, header, replayOf, sessionAt, TEXTBOOK } from './console.js';
import { pump } from './modules.js';

const PATIENCE = { timeout: 30_000, interval: 10 };
const screen = { frame: '', press: null };

class StandInTerminal {
  size = { width: 100, height: 24 };
  constructor({ onInput, onRepaint }) {
    screen.press = (key) => onInput({ type: 'key', key });
    this.repaint = onRepaint;
  }
  show(rows) {
    screen.frame = stripVTControlCharacters(rows.join('\n'));
  }
  close() {}
}

function start(session, options) {
  screen.frame = '';
  const closed = openConsole(session, { fps: 10, speed: 1, ascii: false, color: false, ...options }, StandInTerminal);
  onTestFinished(() => (screen.press('q'), closed));
}

const shows = (part, text) => expect.poll(() => part(screen.frame), PATIENCE).toContain(text);

test('a recording is flushed as it goes and at a pause, always up to the present', async () => {
  const session = await sessionAt(0.1e9);
  const flush = vi.fn();
  start(session, { recording: { flush, failure: null } });
  await shows(header, '● REC');
  await expect.poll(() => flush.mock.calls.length, PATIENCE).toBeGreaterThan(1);
  screen.press('<');
  await shows(header, 'ago');
  expect(flush).toHaveBeenLastCalledWith(session.travel.endNs);
});

test("a recording's failure is told, and the machine runs on", async () => {
  const session = await sessionAt(0);
  const recording = { flush: () => (recording.failure = 'The disk is full.'), failure: null };
  start(session, { recording });
  await shows(commentary, '✗ Recording has stopped. The disk is full.');
  expect(header(screen.frame)).toMatch(/✗ REC failed +▶/);
});

test('a saved scenario or module is reloaded, and a broken one leaves the machine running', async () => {
  const folder = folderWith({ 'set.yaml': TEXTBOOK, 'mine.js': pump(20_000) });
  const [set, module, draft] = ['set.yaml', 'mine.js', 'draft'].map((name) => join(folder, name));
  const load = async () => ({ ...(await loadScenario(set)), ...userModules([module]) });
  const session = new LiveSession(await load());
  const save = (path, text) => (writeFileSync(draft, text), renameSync(draft, path));
  const whole = (frame) => frame;
  start(session, { reload: { paths: [set, module], load } });
  await shows(whole, 'pump takes 20000 ns');
  await expect.poll(() => session.nowNs, PATIENCE).toBeGreaterThan(0.1e9);

  save(module, 'export function init_module( {');
  await shows(commentary, '✗ mine.js:1');
  expect(session.snapshot().modules).toEqual([{ name: 'mine', on: true }]);
  save(module, pump(30_000));
  await shows(whole, 'pump takes 30000 ns');
  save(set, TEXTBOOK.replace('period', 'perod'));
  await shows(whole, 'perod');
  expect(session.scenario.tasks[0].name).toBe('a');
  save(set, TEXTBOOK.replace('name: a', 'name: alpha'));
  await shows(whole, 'alpha');
});

test('what is wrong with a file is told once', async () => {
  start(replayOf(await sessionAt(1e9)), { fileWarnings: () => ['run.rtl: the recording is cut short'] });
  await shows(commentary, 'cut short');
  screen.press('2');
  await shows(commentary, 'A simulated PC');
});
