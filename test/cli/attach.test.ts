// Every case names a mock tracefs, or has an ssh that runs nothing: none may trace the machine that it runs on.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { CAUGHT_UP, ScriptStatus, tracingScript } from '../../src/cli/live/tracing-script.js';
import { cliPath, inProcess } from '../helpers/cli.js';
import { mockBoard, periodicTrace } from '../helpers/mock-board.js';

const wordsFor = (board, line) => ['attach', '--tracefs', board.tracefs, ...line.split(' ').filter(Boolean)];
const attach = (board, line) => inProcess(wordsFor(board, line), { cwd: board.folder, env: board.env });
const soon = (check) => vi.waitFor(check, { timeout: 60_000 });
const expectClean = (board) => expect([board.instances(), board.isReading()]).toEqual([[], false]);

async function started(board, line) {
  const child = spawn(process.execPath, [cliPath(), ...wordsFor(board, line)], { env: board.env, detached: true });
  // Further marks show that rtltop has taken in events, and has begun to give orders.
  await soon(() => expect(board.has('reader')).toBe(true));
  const marker = join(board.tracefs, 'instances', board.instances()[0], 'trace_marker');
  for (let mark = 0; mark < 3; mark++) {
    writeFileSync(marker, '');
    await soon(() => expect(board.read(marker.slice(board.folder.length))).toContain(CAUGHT_UP));
  }
  return child;
}

test.each([
  ['board.invalid', null],
  ['', null],
  ['me@board.invalid --sudo', '-n sh -s\n'],
  ['--sudo', 'sh -s\n'],
])('attach %s reports on the duration, and leaves nothing', async (line, sudoWords) => {
  const board = mockBoard();
  const { status, stdout } = await attach(board, `${line} --duration 495ms --json`);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).tasks).toMatchObject([{ name: 'motor', wakeups: 50, maxWakeupLatencyUs: 20 }]);
  expect(board.has('sudo-words') ? board.read('sudo-words') : null).toBe(sudoWords);
  expect(board.read('removed/set_event')).toContain('sched:sched_switch\n');
  expect(board.read('removed/trace_clock')).toBe('mono\n');
  expectClean(board);
});

test('the gates judge it, and its recording holds the same threads', async () => {
  const board = mockBoard();
  expect(
    (await attach(board, 'board.invalid --duration 0.5s --task motor --max-latency 20us --record live.rtl')).status,
  ).toBe(0);
  expect((await attach(board, 'board.invalid --duration 0.5s --max-latency 19us')).status).toBe(1);
  expect((await attach(board, 'board.invalid --duration 0.5s --task pump')).stderr).toMatch(/no task matches/);
  const { stdout } = await inProcess(['report', join(board.folder, 'live.rtl'), '--json']);
  expect(JSON.parse(stdout).tasks).toMatchObject([{ name: 'motor', maxWakeupLatencyUs: 20 }]);
  const gated = (task) =>
    inProcess(['report', join(board.folder, 'live.rtl'), '--task', task, '--max-latency', '20us']);
  expect((await gated('motor')).status).toBe(0);
  expect((await gated('pump')).stderr).toMatch(/no task matches/);
});

test("lost events are counted and pass no gate, and the script's own marks are no markers", async () => {
  const mark = `sh-7 [000] ..... 100.095000: tracing_mark_write: ${CAUGHT_UP}\n`;
  const board = mockBoard(`${periodicTrace(10)}${mark}CPU:0 [LOST 77 EVENTS]\n${periodicTrace(50, 100.2)}`);
  const { status, stdout } = await attach(board, 'board.invalid --duration 0.5s --max-latency 1ms --json');
  expect(JSON.parse(stdout)).toMatchObject({ lost: { events: 77 }, markers: [] });
  expect(status).toBe(1);
});

test('a lost connection gives the report so far, which cannot pass', async () => {
  const board = mockBoard(undefined, { ssh: 'head -n 90 "$BOARD/trace"; echo "Broken pipe" >&2; exit 255' });
  const { status, stdout, stderr } = await attach(board, 'board.invalid --duration 1h --max-latency 1ms --json');
  expect(JSON.parse(stdout).caveats[0]).toMatchObject({ id: 'ended-early', blocksYes: true });
  expect(stderr).toMatch(/Failed: Cannot tell[^]*board.invalid: the connection was lost: Broken pipe/);
  expect(status).toBe(2);
});

// These spend their time waiting.
describe.concurrent('nothing is left behind', () => {
  test.each([
    ['board.invalid', (pid) => pid],
    ['', (pid) => -pid],
  ])('after kill -9 of attach %s', async (host, target) => {
    const board = mockBoard();
    const child = await started(board, `${host} --duration 1h`);
    process.kill(target(child.pid), 'SIGKILL');
    await soon(() => expectClean(board));
  });

  test('after Ctrl-C, which gives the report so far', async () => {
    const board = mockBoard();
    const child = await started(board, 'board.invalid --duration 1h --json');
    process.kill(-child.pid, 'SIGINT');
    const [stdout, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'exit')]);
    expect([status, JSON.parse(stdout.join('')).tasks[0].name]).toEqual([130, 'motor']);
    await soon(() => expectClean(board));
  });

  test('when a connection falls silent, nor of a script that was killed before', async () => {
    const board = mockBoard();
    mkdirSync(join(board.tracefs, 'instances/rtltop-99999999'));
    const shell = spawn('sh', ['-s'], { env: board.env, stdio: ['pipe', 'ignore', 'ignore'] });
    shell.stdin.write(tracingScript([board.tracefs], 1));
    expect((await once(shell, 'exit'))[0]).toBe(ScriptStatus.NoOrders);
    expectClean(board);
  });
});

describe('a refusal gives its remedy, and keeps an old recording', () => {
  test.each([
    [
      'board.invalid',
      { ssh: 'echo "ssh: No route to host" >&2; exit 255' },
      /No route to host\n.*"ssh board.invalid true"/,
    ],
    ['board.invalid', { ssh: `exit ${ScriptStatus.NotAllowed}` }, /needs root\n.*--sudo/],
    [
      'board.invalid --sudo',
      { sudo: 'echo "sudo: a password is required" >&2; exit 1' },
      /password is required\n.*NOPASSWD/,
    ],
    ['board.invalid', { mkdir: 'echo "Cannot allocate memory" >&2; exit 1' }, /instance: Cannot allocate memory/],
    [
      'board.invalid',
      { mkdir: 'PATH=$REAL_PATH; mkdir -p "$1/set_event"' },
      /scheduler's events[^]*CONFIG_EVENT_TRACING/,
    ],
    ['board.invalid', { dd: 'exit 1' }, /before its first event/],
  ])('%s with %j', async (line, programs, message) => {
    const board = mockBoard(undefined, programs);
    writeFileSync(join(board.folder, 'old.rtl'), 'old');
    const result = await attach(board, `${line} --json --record old.rtl --force`);
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect([board.instances(), board.read('old.rtl')]).toEqual([[], 'old']);
  });

  test('with no tracefs', async () => {
    const board = mockBoard();
    const { stderr } = await attach({ ...board, tracefs: join(board.folder, 'bin') }, 'board.invalid --json');
    expect(stderr).toMatch(/no tracefs at .*\n.*mount -t tracefs/);
  });

  test('with no ssh', async () => {
    const board = mockBoard();
    const { stderr } = await attach({ ...board, env: { PATH: board.folder } }, 'board.invalid --json');
    expect(stderr).toMatch(/ssh cannot be started.*\n.*PATH/);
  });
});

describe("a host's name", () => {
  const refusing = () => mockBoard(undefined, { ssh: 'printf "%s\\n" "$@" > "$BOARD/ssh-words"; exit 255' });

  test.each(['pi@board.invalid', '::1%lo', 'ssh://root@board.invalid:2222'])(
    '%s is one word after the options',
    async (host) => {
      const board = refusing();
      await attach(board, `${host} --json`);
      expect(board.read('ssh-words')).toContain(`\n--\n${host}\nsh -s\n`);
    },
  );

  test.each(['-oProxyCommand=x', '-v', 'me@-v', 'a;b', '$(a)', '`a`', 'a b', 'a\nb', ''])(
    '%j starts nothing',
    async (host) => {
      const board = refusing();
      const { status } = await inProcess([...wordsFor(board, '--json'), '--', host], { env: board.env });
      expect([status, board.has('ssh-words')]).toEqual([2, false]);
    },
  );
});
