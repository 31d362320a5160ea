import { expect, inject, test } from 'vitest';
import * as library from '../../src/index.js';
import { rtltop } from '../helpers/cli.js';

const { analyze, simulate, InputError } = library;

test('it exports only what is promised', () => {
  expect(Object.keys(library).sort()).toEqual(['InputError', 'analyze', 'simulate']);
});

test('one call gives what the command gives in slices', () => {
  const { stdout } = rtltop('run demo --seed 7 --duration 3s --load disk,cli --json'.split(' '));
  expect(simulate('demo', { seed: 7, duration: '3s', loads: ['disk', 'cli'] })).toEqual(JSON.parse(stdout));
});

test('it takes an object in the format of a file', () => {
  const scenario = { machine: 'ideal', tasks: [{ name: 'pump', period: '2ms', wcet: '500us', priority: 1 }] };
  expect(simulate(scenario, { duration: '4ms', jobs: true }).tasks[0].finishUs).toEqual([500, 2500]);
});

test('analyze gives what the command gives', () => {
  const { stdout } = rtltop('analyze demo --machine a --steps --json'.split(' '));
  expect(analyze('demo', { machine: 'a', steps: true })).toEqual(JSON.parse(stdout));
});

test('a module is an object, and may supply the scheduler', () => {
  const nobody = { add: () => undefined, remove: () => undefined, pick: () => null };
  const modules = [{ init_module: (rt) => rt.rt_install_scheduler('nobody', nobody) }];
  const completed = (scheduler) => simulate('edf', { modules, scheduler, duration: '9ms' }).tasks[0].completed;
  expect([undefined, 'nobody', 'edf'].map(completed)).toEqual([0, 0, 2]);
  expect(analyze('edf', { modules }).schedulable).toBeNull();
});

test.each([
  [['idle', { modules: ['driver.ts'] }], /^options.modules\[0\]: this is not a module/],
  [['idle', { scheduler: 'lottery' }], /^options.scheduler: /],
  [['dmeo'], /Did you mean "demo"/],
  [[undefined], /does not belong here/],
  [[{ tasks: [{ name: 'a', period: 2, wcet: '1ms' }] }], /^tasks\[0\].period: "2" has no unit/],
  [[{ seed: NaN }], /^seed: /],
  [['demo', { sede: 1 }], /^options.sede: unknown key/],
])('simulate(...%j) throws an InputError', (args, message) => {
  expect(() => simulate(...args)).toThrow(InputError);
  expect(() => simulate(...args)).toThrow(message);
});

/** The packages in a file of the bundle, and in the chunks that it loads at once. */
function packagesLoadedBy(outputs, path) {
  const { inputs, imports } = outputs[path];
  const own = Object.keys(inputs).flatMap((input) => /.*node_modules\/([^/]+)/.exec(input)?.[1] ?? []);
  const chunks = imports.filter(({ kind, external }) => kind === 'import-statement' && !external);
  return [...new Set([...own, ...chunks.flatMap((chunk) => packagesLoadedBy(outputs, chunk.path))])];
}

test.each([
  ['src/cli/main.ts', 'yargs', ['ink', 'react', 'yaml', 'zod', 'jiti']],
  ['src/cli/batch.ts', 'yargs', ['ink', 'react', 'yaml', 'zod', 'jiti']],
  ['src/index.ts', 'zod', ['ink', 'react', 'yargs', 'jiti']],
])('%s starts with %s, and without %j', (source, needed, unwanted) => {
  const { outputs } = inject('build');
  const entry = Object.keys(outputs).find((path) => outputs[path].entryPoint?.endsWith(source));
  const loaded = packagesLoadedBy(outputs, entry);
  expect(loaded).toContain(needed);
  expect(loaded.filter((name) => unwanted.includes(name))).toEqual([]);
});
