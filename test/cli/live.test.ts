// The console on what is still being written, in a real terminal.
import { execFileSync } from 'node:child_process';
import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inTerminal } from '../../scripts/in-terminal.js';
import { InputStream } from '../../src/formats/input/stream.js';
import { cliPath, folderWith, inProcess } from '../helpers/cli.js';
import { mockBoard, periodicTrace } from '../helpers/mock-board.js';

function fifo() {
  const path = join(folderWith(), 'pipe');
  execFileSync('mkfifo', [path]);
  return path;
}

/** A shell tells the exit status, and then keeps the terminal open. */
function opened(onTestFinished, words, env = {}) {
  const script = '"$@"; echo "status $?"; read -r _';
  const terminal = inTerminal(['sh', '-c', script, 'sh', process.execPath, cliPath(), ...words], undefined, env);
  onTestFinished(terminal.close);
  return terminal;
}

const screen = (count, max) =>
  `\x1b[3Apolicy: fifo: loadavg: 0.1 0.1 0.1 1/90 812\n\nT: 0 (  812) P:80 I:1000 C: ${count} Min:      2 Act:    4 Avg:    4 Max: ${max}\n`;

// These spend most of their time waiting for the input to fall quiet.
test.concurrent.for([
  ['cyclictest -v', 'Thread 0 Interval: 1000\n0:  0:  7\n0:  1:  431\n', /431/, '0:  2:  877\n', /877/],
  ["cyclictest's screen", screen(1000, 431), /431/, screen(2000, 877), /877/],
  [
    'trace_pipe',
    periodicTrace(50),
    /motor/,
    periodicTrace(50, 101)
      .replace(/motor/g, 'pump')
      .replace(/\b42\b/g, '43'),
    /pump/,
  ],
])(
  '%s shows as it arrives, and q leaves while its pipe is open',
  async ([, first, shownFirst, second, shownSecond], { onTestFinished }) => {
    const path = fifo();
    const pipe = openSync(path, 'r+');
    onTestFinished(() => closeSync(pipe));
    const terminal = opened(onTestFinished, [path]);
    writeSync(pipe, first);
    await terminal.shows(shownFirst);
    writeSync(pipe, second);
    await terminal.shows(shownSecond);
    terminal.type('q');
    await terminal.shows(/status 0/);
  },
);

test('a pipe that ends at once is a file', async () => {
  const path = fifo();
  const writer = openSync(path, 'r+');
  writeSync(writer, periodicTrace(5));
  const opening = InputStream.open(path, { mayBeLive: true });
  closeSync(writer);
  const stream = await opening;
  stream.close();
  expect([stream.isLive, stream.head.toString()]).toEqual([false, periodicTrace(5)]);
});

test('attach shows the threads, records them, and cleans up at q', async ({ onTestFinished }) => {
  const board = mockBoard();
  const recording = join(board.folder, 'live.rtl');
  const terminal = opened(
    onTestFinished,
    ['attach', 'board.invalid', '--tracefs', board.tracefs, '--record', recording],
    board.env,
  );
  await terminal.shows(/motor/);
  expect(board.instances()).toHaveLength(1);
  terminal.type('q');
  await terminal.shows(/status 0/);
  expect([board.instances(), board.isReading()]).toEqual([[], false]);
  expect((await inProcess(['report', recording])).stdout).toContain('motor');
});

test('after a lost connection the console stays, says so, and then exits with 2', async ({ onTestFinished }) => {
  const board = mockBoard(undefined, { ssh: 'head -n 200 "$BOARD/trace"; exit 255' });
  const terminal = opened(onTestFinished, ['attach', 'board.invalid'], board.env);
  await terminal.shows(/connection was lost/);
  terminal.type('q');
  await terminal.shows(/status 2/);
});
