import { expect, test } from 'vitest';
import { folderWith, inProcess } from '../helpers/cli.js';

const FILES = {
  'fifo.ts': 'export const init_module = (rt: any): number => rt.rtf_create(0, 100);',
  'policy.js': `export const init_module = (rt) => rt.rt_install_scheduler('nobody', { add() {}, remove() {}, pick: () => null });`,
  'speaker.js': 'export function init_module() {}',
  'rude.js': `export function init_module() { throw new Error('\\x1b[2Jboom'); }`,
  'names-code.yaml': 'modules: [rude.js]',
};
const run = (line) => inProcess([...line.split(' '), '--duration', '100ms'], { cwd: folderWith(FILES) });

test('with no scenario, modules get a quiet machine', async () => {
  expect((await run('--module fifo.ts --module policy.js')).stdout).toMatch(/idle: .*nobody.*rtf0/s);
});

test.each([
  ['', 'nobody'],
  [' --scheduler Nobody', 'nobody'],
  [' --scheduler fixed-priority', 'fixed-priority'],
])("beside a module's policy, %j puts %s in force", async (flag, scheduler) => {
  for (const command of ['run', 'analyze']) {
    const { stdout } = await run(`${command} edf --json --module policy.js${flag}`);
    expect(JSON.parse(stdout).scheduler).toBe(scheduler);
  }
});

test.each([
  ['run edf --module policy.js --scheduler lottery', /--scheduler: .*fine-grain or nobody/s],
  ['run edf --scheduler nobody', /not one of the choices/],
  ['run idle --module absent.ts', /absent.ts: cannot read/],
  ['run speaker --module speaker.js', /Rename the module/],
  ['run idle --module fifo.ts --wav fifo.ts --force', /input of the same command/],
  ['run names-code.yaml', /modules: unknown key/],
])('%j is refused', async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test.each(['run', 'run --scheduler nobody', 'analyze', 'frame'])('%s tells of a panic, safely', async (command) => {
  const { status, stdout, stderr } = await run(`${command} idle --module rude.js`);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/module rude.*boom/) });
  expect(stdout + stderr).not.toContain('\x1b');
});
