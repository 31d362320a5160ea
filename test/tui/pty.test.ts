// The built command under a real shell, in a real pseudo-terminal, read by a terminal emulator.
import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CLI_ENV, cliPath, folderWith } from '../helpers/cli.js';
import { SUMMARY } from '../formats/latency/samples.js';
import { FRAGILE } from './modules.js';

const PATIENCE = { timeout: 30_000, interval: 25 };
const SHOW_CURSOR = '\x1b[?25h';
const HIDE_CURSOR = '\x1b[?25l';

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function start({ env = {}, nodeFlags = '', args = '', until = /SFREQ/ } = {}) {
  const size = { cols: 100, rows: 30 };
  const emulator = new xterm.Terminal({ ...size, allowProposedApi: true });
  const shell = spawn('bash', ['--norc', '--noprofile'], {
    ...size,
    env: { ...CLI_ENV, HISTFILE: '', XDG_CONFIG_HOME: folderWith({}), ...env },
  });
  let output = '';
  const pid = () => Number(/pid=(\d+)/.exec(output)?.[1]);
  onTestFinished(() => {
    // A shell that is hung up on takes the terminal back, and the kernel may then stop the console for good.
    if (isAlive(pid())) process.kill(pid(), 'SIGKILL');
    shell.kill();
  });
  shell.onData((data) => {
    output += data;
    emulator.write(data);
  });
  const text = () => {
    const { active } = emulator.buffer;
    return Array.from({ length: active.length }, (_, row) => active.getLine(row).translateToString(true)).join('\n');
  };
  const shows = (pattern) => expect.poll(text, PATIENCE).toMatch(pattern);
  const command = `'${process.execPath}' ${nodeFlags} '${cliPath()}' ${args}`;
  shell.write(`echo earlier-$((6*7)); seq 50; sh -c "echo pid=\\$\\$; exec ${command}"; echo exit=$?\r`);
  await shows(until);
  return {
    text,
    shows,
    emulator,
    output: () => output,
    pid: pid(),
    type: (keys) => shell.write(keys),
    resize(cols, rows) {
      emulator.resize(cols, rows);
      shell.resize(cols, rows);
    },
    async isRestored(pattern) {
      await shows(pattern);
      expect(emulator.buffer.active.type).toBe('normal');
      expect(emulator.modes).toMatchObject({ wraparoundMode: true, mouseTrackingMode: 'none' });
      expect(output.lastIndexOf(SHOW_CURSOR)).toBeGreaterThan(output.lastIndexOf(HIDE_CURSOR));
      expect(text()).toContain('earlier-42');
      shell.write('stty -a\r');
      await shows(/\sicanon[^]*\secho\s/);
    },
  };
}

describe.skipIf(process.platform === 'win32')('in a real terminal', () => {
  test('it runs even under CI=true, never clears the screen, and q restores all', async () => {
    const term = await start({ env: { CI: 'true' } });
    const first = term.text();
    await expect.poll(term.text, PATIENCE).not.toBe(first);
    term.type('q');
    await term.isRestored(/exit=0/);
    expect(term.output()).not.toMatch(/\[[23]J/);
  });

  test('it takes keys when the file came on standard input, and q gives the shell back at once', async () => {
    const file = join(folderWith({ 'run.txt': SUMMARY }), 'run.txt');
    const term = await start({ args: `replay - < '${file}'`, until: /q quit/ });
    term.type('q');
    await term.isRestored(/exit=0/);
  });

  test('a cyclictest file opens in it, follows a resize, and q restores all', async () => {
    const file = join(folderWith({ 'run.txt': SUMMARY }), 'run.txt');
    const term = await start({ args: `replay '${file}'`, until: /thread 1 .* 1288/ });
    term.resize(40, 10);
    await term.shows(/too small/);
    term.resize(100, 30);
    await term.shows(/thread 1 .* 1288/);
    term.type('q');
    await term.isRestored(/exit=0/);
  });

  test('paused, it writes nothing', async () => {
    const term = await start();
    term.type(' ');
    await term.shows(/paused[^]*▸ /);
    await new Promise((resolve) => setTimeout(resolve, 300));
    const written = term.output().length;
    await new Promise((resolve) => setTimeout(resolve, 500));
    expect(term.output()).toHaveLength(written);
  });

  test('keys answer while it runs flat out, and Ctrl-C restores all', async () => {
    const term = await start();
    term.type('f');
    await term.shows(/\d× flat out/);
    term.type('?');
    await term.shows(/╭ Help/);
    term.type('\x03');
    await term.isRestored(/exit=0/);
  });

  test.each([
    ['SIGTERM', 143],
    ['SIGHUP', 129],
  ])('%s restores all', async (signal, status) => {
    const term = await start();
    process.kill(term.pid, signal);
    await term.isRestored(new RegExp(`exit=${status}`));
  });

  test('a crash restores all, and leaves its error to be read', async () => {
    const folder = folderWith({ 'crash.cjs': "process.on('SIGUSR2', () => { throw new Error('on purpose'); });" });
    const term = await start({ nodeFlags: `--require '${join(folder, 'crash.cjs')}'` });
    process.kill(term.pid, 'SIGUSR2');
    await term.isRestored(/Error: on purpose[^]*exit=[1-9]/);
  });

  test('Ctrl-Z gives the shell back, and fg the console at its new size', async () => {
    const term = await start();
    term.type('\x1a');
    await term.isRestored(/Stopped/);
    term.resize(90, 28);
    term.type('fg\r');
    await term.shows(/^╭ Tasks .{81}╮$/m);
    term.type('?');
    await term.shows(/╭ Help/);
  });

  test('a stopped console can be killed', async () => {
    const term = await start();
    term.type('\x1a');
    await term.shows(/Stopped/);
    term.type('kill %1\r');
    await expect.poll(() => isAlive(term.pid), PATIENCE).toBe(false);
  });

  test('it follows a resize, and says when the terminal is too small', async () => {
    const term = await start();
    term.resize(40, 10);
    await term.shows(/too small/);
    term.resize(80, 24);
    await term.shows(/^╭ Tasks .{71}╮$[^]*Soft interrupts.*FIFOs/m);
  });

  test("a module's panic is read in full, and the console and the terminal outlive it", async () => {
    const module = join(folderWith({ 'fragile.js': FRAGILE }), 'fragile.js');
    const term = await start({ args: `--module '${module}'`, until: /Kernel panic in task valve at t = 0\.\d+ s/ });
    await term.shows(/no entry for[^]*homing run/);
    term.type('r');
    await term.shows(/The machine has stopped\. Press R/);
    term.type('q');
    await term.isRestored(/exit=0/);
  });

  test('it travels back, says so, and returns to the present', async () => {
    const term = await start();
    await term.shows(/ [1-9]\d*\.\d{3} s/);
    term.type('g0.5s\r');
    await term.shows(/paused.* 0\.500 000 s .* ago/);
    term.type(',,');
    await term.shows(/ 0\.499 \d{3} s .* ago/);
    term.type('> ');
    await term.shows(/▶ 1× +\d+\.\d{3} s *\n/);
    term.type('q');
    await term.isRestored(/exit=0/);
  });

  test('the mouse opens a tab and zooms, a paste is typed only at a prompt, and m gives the mouse back', async () => {
    const term = await start();
    const report = (button, x, y) => term.type(`\x1b[<${button};${x};${y}M\x1b[<${button};${x};${y}m`);
    expect(term.emulator.modes.mouseTrackingMode).toBe('vt200');
    report(0, term.text().split('\n')[1].indexOf('Timeline') + 2, 2);
    await term.shows(/^╭ Timeline .* 21\.3 ms from[^]*hyperperiod/m);
    report(64, 50, 6);
    await term.shows(/ 1[01](\.\d)? ms from|9\.\d+ ms from/);
    term.type('\x1b[200~qK\x1b[201~/\x1b[200~motor\x1b[201~\r');
    await term.shows(/RT-Linux[^]*filter: motor/);
    term.type('m');
    await term.shows(/The mouse is off/);
    expect(term.emulator.modes.mouseTrackingMode).toBe('none');
  });

  test('the settings file turns the mouse off, and chooses the theme', async () => {
    const folder = folderWith({});
    mkdirSync(join(folder, 'rtltop'));
    writeFileSync(join(folder, 'rtltop', 'settings.yaml'), 'mouse: off\ntheme: light\n');
    const term = await start({ env: { XDG_CONFIG_HOME: folder } });
    expect(term.emulator.modes.mouseTrackingMode).toBe('none');
    term.type('T');
    await term.shows(/The theme is now colour-blind/);
  });

  test('NO_COLOR leaves out colour', async () => {
    const colour = /38;5;\d+m/;
    expect((await start()).output()).toMatch(colour);
    expect((await start({ env: { NO_COLOR: '1' } })).output()).not.toMatch(colour);
  });
});
