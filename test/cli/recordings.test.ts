import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { folderWith, inProcess, rtltop } from '../helpers/cli.js';

const SETUP = 'demo --kernel linux --duration 1s';
let cwd;
let live;
const run = (line, options = {}) => rtltop(line.split(' '), { cwd, ...options });
const runHere = (line) => inProcess(line.split(' '), { cwd });
const read = (name) => readFileSync(join(cwd, name));

beforeAll(() => {
  cwd = folderWith({ 'precious.rtl': 'keep me', 'tasks.yaml': 'tasks: [{ name: pump, period: 2ms, wcet: 1ms }]' });
  live = run(`run ${SETUP} --json --jobs --record run.rtl`).stdout;
});

test('a recording reports what its run did: from a path, from gzip and from a pipe', () => {
  const input = gzipSync(read('run.rtl'));
  expect(JSON.parse(live).tasks[0].misses).toBeGreaterThan(0);
  expect(run('report run.rtl --json --jobs')).toMatchObject({ stdout: live, stderr: '', status: 0 });
  expect(run('report - --json --jobs', { input }).stdout).toBe(live);
});

test('its frame is the live one, between the header and the hints', async () => {
  const body = async (source) => (await runHere(`frame ${source} --at 730ms`)).stdout.split('\n').slice(1, 39);
  const replayed = await body('run.rtl');
  expect(replayed).toHaveLength(38);
  expect(replayed).toEqual(await body(SETUP));
});

test('frame tells a scenario from a recording on standard input', () => {
  expect(run('frame - --at 1s', { input: read('tasks.yaml') }).stdout).toContain('pump');
  expect(run('frame -', { input: read('run.rtl') }).stdout).toContain('sampler');
});

test('the gates work on a recording', async () => {
  expect(await runHere('report run.rtl --check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('sampler missed'),
  });
  expect((await runHere('report run.rtl --max-latency 1s')).status).toBe(0);
  expect((await runHere('report run.rtl --max-latency 1us')).status).toBe(1);
});

test('a cut file opens with a warning, and replay with no terminal prints the report', async () => {
  writeFileSync(join(cwd, 'cut.rtl'), read('run.rtl').subarray(0, read('run.rtl').length * 0.8));
  const { status, stdout, stderr } = await runHere('replay cut.rtl');
  expect(status).toBe(0);
  expect(stdout).toMatch(/sampler[^]*The recording is cut short/);
  expect(stderr).toContain('needs a terminal');
  expect((await runHere('frame cut.rtl')).stderr).toContain('Warning: cut.rtl: the recording is cut short');
});

test.skipIf(!existsSync('/dev/full'))('a full disk stops the recording, and not the run', () => {
  const { status, stdout, stderr } = run(`run ${SETUP} --json --jobs --record /dev/full`);
  expect(stdout).toBe(live);
  expect(stderr).toContain('/dev/full: cannot write: no space left');
  expect(status).toBe(2);
});

describe('export', () => {
  test('takes the format from the name, and gives standard output the same', () => {
    expect(run('export run.rtl -o part.vcd --from 10ms --to 20ms').status).toBe(0);
    expect(String(read('part.vcd'))).toContain('$enddefinitions');
    expect(run('export run.rtl --format vcd --from 10ms --to 20ms').stdout).toBe(String(read('part.vcd')));
  });

  test('the histogram ends at the limit', () => {
    expect(run('export run.rtl --format histogram --limit 50us').stdout.match(/^\d{6} /gm)).toHaveLength(50);
  });
});

test.each([
  ['run demo --record precious.rtl --wav new.wav', /exists/],
  ['run demo --record new.wav --wav ./new.wav', /the same file/],
  ['run tasks.yaml --record tasks.yaml --force', /an input of the same command/],
  ['export run.rtl --format vcd -o precious.rtl', /exists/],
  ['export run.rtl --format vcd -o run.rtl --force', /an input of the same command/],
  ['export run.rtl --format vcd -o new.wav --from 5s', /5 s/],
  ['export run.rtl --format vcd --limit 5us', /--limit does not apply/],
  ['report run.rtl --run 2', /no run 2/],
  ['report run.rtl run.rtl', /by itself/],
  ['report tasks.yaml', /tasks.yaml: this is not a recording[^]*rtltop run/],
  ['report demo', /is a scenario/],
  ['report mised-deadline', /Did you mean "missed-deadline"/],
  ['run run.rtl', /this is a recording[^]*rtltop replay/],
  ['frame run.rtl --at 2s', /from 0 \S+ to 1 s/],
  ['frame run.rtl --seed 2', /--seed does not apply to a recording/],
  ['frame demo --run 1', /--run chooses among the runs/],
])('"%s" is refused, and touches no file', async (line, message) => {
  const before = read('run.rtl');
  // Only the built command finds the built-in recordings.
  expect(await (line.includes('mised') ? run : runHere)(line)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(String(read('precious.rtl'))).toBe('keep me');
  expect(read('run.rtl').equals(before)).toBe(true);
  expect(existsSync(join(cwd, 'new.wav'))).toBe(false);
});

test.each([
  ['missed-deadline', /pump missed[^]*slow driver holding interrupts off/],
  ['kept-deadline', /No deadline was missed[^]*slow driver keeps interrupts/],
  ['preempted', /slow missed[^]*task fast/],
  ['inversion', /bus finished 9.3 ms late[^]*preempted by comms/],
  ['fifo-overflow', /rtf0 lost[^]*Linux is starved/],
])('%s opens by name, and shows what it promises', (name, story) => {
  expect(run(`report ${name}`)).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(story) });
});
