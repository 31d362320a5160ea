import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { userModules } from '../../../src/cli/insmod/user-modules.js';
import { machineB } from '../../../src/profiles/machine-b.js';
import { runScenario } from '../../../src/session/run-scenario.js';
import { boot, scenarioWith } from '../../helpers/machine.js';
import { MS, taskSpec } from '../../helpers/scenario.js';

const example = (name) => userModules([`examples/modules/${name}.ts`]);
const report = (name, changes) => runScenario(scenarioWith({ profile: machineB, ...example(name), ...changes }));

test('sampler: every sample reaches Linux, and the reader notices when some do not', () => {
  const { tasks, counters, fifos, messages } = report('sampler', { durationNs: 3e9 });
  expect(counters[0].count + fifos[0].fillBytes / 4).toBe(tasks[0].completed);
  expect(messages).toEqual([]);
  const starved = report('sampler', { durationNs: 3e9, tasks: [taskSpec('hog', 10e9, 1e9, 2)] });
  expect(starved.messages.map(({ text }) => text)).toEqual([expect.stringMatching(/^samples 500 to \d+ were lost/)]);
});

test('commanded: the task follows each command', () => {
  const releases = boot(example('commanded')).until(3e9).times('Release');
  const countIn = (fromMs, toMs) => releases.filter((ns) => ns >= fromMs * MS && ns < toMs * MS).length;
  expect([countIn(0, 1000), countIn(1001, 2001), countIn(2020, 3000)]).toEqual([125, 500, 0]);
});

test('producer-consumer: no sample is lost while the filter waits for the mutex', () => {
  expect(report('producer-consumer', { durationNs: 299 * MS }).counters[0].count).toBe(100);
});

test("producer-consumer: the filter's one endless job is not put down to a short run alone", () => {
  const { caveats } = report('producer-consumer', { durationNs: 50 * MS });
  expect(caveats.find(({ id }) => id === 'no-job-judged').text).toMatch(/judge filter.*all one job/);
});

test('least-laxity: it holds a set that fixed priorities cannot', () => {
  const tasks = [taskSpec('a', 5 * MS, 2 * MS, 1), taskSpec('b', 7 * MS, 4 * MS, 2)];
  expect(
    boot({ tasks })
      .until(350 * MS)
      .all('Miss').length,
  ).toBeGreaterThan(0);
  expect(
    boot({ tasks, ...example('least-laxity') })
      .until(350 * MS)
      .all('Miss'),
  ).toEqual([]);
});

test('least-laxity: its timer preempts when laxities cross, with no release to prompt it', () => {
  const tasks = [taskSpec('long', 12 * MS, 8 * MS, 1), taskSpec('short', 100 * MS, 1 * MS, 2, { deadlineNs: 7 * MS })];
  const run = boot({ tasks, ...example('least-laxity') }).until(10 * MS);
  expect(run.times('Start', 'short')).toEqual([2.25 * MS]);
});

test.each(['sampler', 'commanded', 'least-laxity', 'producer-consumer'])(
  '%s unloads without a leak, and loads again',
  (module) => {
    const run = boot(example(module)).until(5 * MS);
    for (const on of [false, true]) run.apply({ type: 'module', module, on }).until(run.machine.nowNs + 5 * MS);
    expect(run.notes('module').map(({ on }) => on)).toEqual([true, false, true]);
    expect(run.notes('message').filter(({ text }) => text.includes('behind'))).toEqual([]);
  },
);

test("the examples type-check against the library's entry", () => {
  // Imported, its nine megabytes would be searched for named exports.
  const ts = createRequire(import.meta.url)('typescript');
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: expect.fail };
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile('examples/modules/tsconfig.json', {}, host);
  const program = ts.createProgram(fileNames, options);
  // Only the examples: "npm run typecheck" has checked the source behind the entry.
  const problems = fileNames.flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)));
  expect(fileNames).toHaveLength(4);
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([]);
});
