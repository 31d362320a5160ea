import { expect, test, vi } from 'vitest';
import { keyOf, onStockLinux, open, replayOf, sessionAt, sessionOfYaml, TEXTBOOK } from './console.js';

const ANALYSIS = keyOf('analysis');

test('it follows the scheduler in force', async () => {
  const session = await sessionAt(1e9, 'edf');
  const ui = open(session);
  expect(await ui.press(ANALYSIS)).toContain('│ Schedulable');
  await ui.press('s', 's', 's');
  session.advanceTo(2e9);
  expect(await ui.press()).toMatch(/rate-monotonic[^]*Not schedulable: slow/);
  expect(await ui.press()).toMatchSnapshot();
});

test('it is worked out again when a load changes, and not as time passes', async () => {
  // Each analysis loads the modules afresh.
  const init_module = vi.fn();
  const session = await sessionAt(1e9, 'demo', () => ({ modules: [{ name: 'spy', link: () => ({ init_module }) }] }));
  const ui = open(session);
  await ui.press(ANALYSIS);
  const loadsPerAnalysis = init_module.mock.calls.length - 1;
  init_module.mockClear();
  session.advanceTo(2e9);
  await ui.press();
  expect(init_module).not.toHaveBeenCalled();
  await ui.press('L', 'enter', 'escape');
  expect(loadsPerAnalysis).toBeGreaterThan(0);
  expect(init_module).toHaveBeenCalledTimes(loadsPerAnalysis);
});

test('the working opens, and scrolls to its end', async () => {
  const ui = open(await sessionAt(1e9));
  expect(await ui.press(ANALYSIS, 'v')).toMatchSnapshot();
  expect(await ui.press('end')).toMatch(/–(\d+) of \1 /);
  expect(await ui.press('v')).toContain('Response times');
});

test('stock Linux is promised nothing', async () => {
  expect(await open(await sessionAt(1e9, 'demo', onStockLinux)).press(ANALYSIS)).toMatchSnapshot();
});

test("a recording says when it would need its modules' code", async () => {
  expect(await open(replayOf(await sessionAt(0.1e9, 'serial'))).press(ANALYSIS)).toContain('holds no code');
});

test('the verdict follows nudges, which leave the machine alone until R', async () => {
  const session = await sessionOfYaml(0.1e9, TEXTBOOK);
  const ui = open(session);
  const before = await ui.press(ANALYSIS, 'end');
  expect(await ui.press(...'CCcc')).toBe(before);
  expect(await ui.press(...'C'.repeat(20))).toMatch(/What if c took 5 ms, not 3 ms\?[^]*Schedulable/);
  expect(await ui.press('C')).toMatch(/5\.5 ms[^]*Not schedulable/);
  expect(await ui.press('escape')).toBe(before);
  expect(await ui.press(...'iii')).toMatch(/c came every 9\.5 ms, not 12 ms[^]*Not schedulable/);
  expect(session.scenario.tasks[2].periodNs).toBe(12e6);
  expect(await ui.press('R')).not.toContain('What if');
  expect(session.scenario.tasks[2]).toMatchObject({ periodNs: 9.5e6, deadlineNs: 9.5e6 });
});
