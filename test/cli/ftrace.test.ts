import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith, inProcess, rtltop } from '../helpers/cli.js';
import { LOOP, STORY, switched, textOf, WEB, woken } from '../formats/ftrace/samples.js';

const TEXT = textOf(STORY);
const run = (content, command, ...flags) =>
  (command === 'export' ? rtltop : inProcess)([command, 'trace.txt', ...flags], {
    cwd: folderWith({ 'trace.txt': content }),
  });

/** The viewer's code quotes trace lines, and has one line that is past the limit for any other file. */
const page = (data) =>
  `<!DOCTYPE html>\n<title>Android System Trace</title>\n<script>\nif (/^# tracer:/.test(s)) {}\n${textOf([switched(5, 7, WEB, 'S', LOOP)])}${'x'.repeat(2.3e6)}\n</script>\n${data}\n</html>\n`;

test('the report answers in words first', async () => {
  expect((await run(TEXT, 'report')).stdout).toMatchSnapshot();
});

test('the same trace gives the same JSON however it comes', async () => {
  const { stdout } = rtltop(['report', '-', '--json'], { input: TEXT });
  expect(JSON.parse(stdout).counts.switches).toBe(5);
  for (const content of [
    gzipSync(TEXT),
    Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le'),
    page(`<script class="trace-data" type="application/text">\n${TEXT}  </script>`),
    page(`<script>\n  var linuxPerfData = "\\\n${TEXT.replaceAll('\n', '\\n\\\n')}\\n";\n</script>`),
  ]) {
    expect((await run(content, 'report', '--json')).stdout).toBe(stdout);
  }
});

test('--max-latency judges the chosen tasks', async () => {
  expect(await run(TEXT, 'report', '--max-latency', '49us')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('control-loop:41'),
  });
  expect((await run(TEXT, 'report', '--max-latency', '7us', '--task', 'kworker')).status).toBe(0);
  expect((await run(TEXT, 'report', '--max-latency', '1s', '--task', 'web')).status).toBe(1);
});

test('an inversion leads the report, and --max-response judges it', async () => {
  const trace = readFileSync('test/formats/ftrace/recorded/nested-locks.txt.gz');
  expect((await run(trace, 'report', '--task', 'high')).stdout).toMatchSnapshot();
  expect(await run(trace, 'report', '--task', 'high', '--max-response', '13ms')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("response from a timer's expiry (high:121) was 13.6 ms"),
  });
  expect((await run(trace, 'report', '--task', 'high', '--max-response', '14ms')).status).toBe(0);
});

test("--at takes the file's clock, or a time from its start", async () => {
  const [own, offset] = await Promise.all(
    ['100.0002s', '200us'].map(async (at) => (await run(TEXT, 'frame', '--at', at)).stdout),
  );
  expect(own).toContain('100.000200');
  expect(offset).toBe(own);
});

test('exports name tasks with their pids, and mark what is not known', () => {
  const exported = (format) => run(TEXT, 'export', '--format', format).stdout;
  expect(exported('latencies')).toContain('rt-wakeups,,100000160000,50000');
  expect(exported('jobs')).toMatch(
    /^control-loop:41,\d+,1,100000110000,100000160000,100000300000,,190000,50000,0,0,completed/m,
  );
  expect(JSON.parse(exported('perfetto')).traceEvents).toContainEqual(
    expect.objectContaining({ name: 'control-loop:41', dur: 140 }),
  );
  expect(exported('vcd')).toMatch(/^x\S+$/m);
});

test('a name stays text', async () => {
  const evil = { ...LOOP, name: '\x1b[2J\x9b日本\u202e' };
  const text = textOf([woken(0, 0, WEB, evil), switched(90, 0, WEB, 'R', evil), switched(900, 0, evil, 'S', WEB)]);
  const { stdout: json } = await run(text, 'report', '--json');
  expect(json).not.toMatch(/[\x9b\u202e]/);
  expect(JSON.parse(json).tasks.map(({ name }) => name)).toContain(evil.name);
  for (const words of [['report', '--max-latency', '1us'], ['frame'], ['frame', '--view', 'why']]) {
    const { stdout, stderr } = await run(text, ...words);
    expect(stdout).toContain('日本');
    expect(stdout + stderr).not.toMatch(/[^\n\P{Cc}]|\u202e/u);
  }
});

test.each([
  ['perf script', 'PERFILE2h\0\0\0', ['report']],
  ['perf script', '  time    cpu  task name      wait time  sch delay   run time\n', ['report']],
  ['echo nop', '# tracer: function_graph\n 1)   0.5 us |  schedule();\n', ['report']],
  ['options/fields', 'a-1 [000] d..2. 1.000000: sched_switch: next_prio=0x78 (120) next_pid=0x1 (1)\n', ['report']],
  ['no line is an event', '# tracer: nop\n12 0 1234 # 1 2\n', ['report']],
  ['no ftrace text', page(''), ['report']],
  ['trace.txt:3: .*4,096 CPUs', TEXT.replace('[000]', '[99999]'), ['report']],
  ['no task matches', TEXT, ['report', '--task', 'nobody']],
  ['--max-latency', TEXT, ['report', '--check']],
  ['trace_clock', TEXT.replaceAll(' 100.', ' 100'), ['frame']],
  ['100.000000s to 100.000400s', TEXT, ['frame', '--at', '5s']],
  ['overview, timeline', TEXT, ['frame', '--view', 'fifos']],
])('a refusal says what to do: %s', async (words, content, command) => {
  expect(await run(content, ...command)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(words) });
});
