import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { InputError } from '../../../src/formats/input/error.js';
import { userModules } from '../../../src/cli/insmod/user-modules.js';
import { folderWith } from '../../helpers/cli.js';
import { boot } from '../../helpers/machine.js';
import { MS, taskSpec } from '../../helpers/scenario.js';

const fileWith = (name, content, others = {}) => join(folderWith({ [name]: content, ...others }), name);
const messages = (run) => run.notes('message').map(({ text }) => text);
const inTask = (body) => `export function init_module(rt) {
  const task = { name: 'mine' };
  rt.rt_task_init(task, function* () {
    yield rt.spend(1000);
    ${body}
  }, 0, 3000, 1);
  rt.rt_task_wakeup(task);
}`;

describe('a module may be written as', () => {
  test.each([
    ['a.ts', "import type { RtLinux } from 'rtltop'; export const init_module = (rt: RtLinux) => rt.printk('hi');"],
    ['a.ts', "import { RtLinux } from 'rtltop'; export const init_module = (rt: RtLinux) => rt.printk('hi');"],
    ['a.js', "export default { init_module(rt) { rt.printk('hi') } };"],
    ['a.mjs', "export function init_module() { console.log('%s', 'hi') }"],
    ['a.cjs', "exports.init_module = (rt) => rt.printk('hi');"],
    ['a.ts', "import { word } from './b.js'; export const init_module = (rt) => rt.printk(word);"],
    ['a.ts', Buffer.from("\ufeffexport const init_module = (rt) => rt.printk('hi');\r\n", 'utf16le')],
  ])('%s (%#)', (name, source) => {
    const path = fileWith(name, source, { 'b.ts': "export const word: string = 'hi';" });
    expect(messages(boot(userModules([path])))).toEqual(['hi']);
  });
});

test('each load runs the file afresh, and a broken edit leaves the machine running', () => {
  const path = fileWith('a.js', 'let loads = 0; export const init_module = (rt) => rt.printk(`old ${++loads}`);');
  const run = boot(userModules([path]));
  const reload = () => [false, true].forEach((on) => run.apply({ type: 'module', module: 'a', on }));
  reload();
  writeFileSync(path, 'export const = ;');
  reload();
  writeFileSync(path, "export const init_module = (rt) => rt.printk('new');");
  reload();
  expect(messages(run.until(1 * MS))).toEqual([
    'old 1',
    'old 1',
    expect.stringMatching(/^a is not loaded: a.js:1: /),
    'new',
  ]);
});

describe('a mistake is refused with its place', () => {
  test.each([
    ['a.ts', '\n\nexport function init_module( {', /a\.ts:3: .*Unexpected token/],
    ['a.js', '\nnull.x;', /a\.js:2: Cannot read/],
    ['a.js', 'export const other = 1;', /a\.js: it exports no init_module/],
    ['a.js', "import { spend } from 'rtltop-absent'; spend();", /a\.js.*Cannot find module/],
    ['a.yaml', 'tasks: []', /a\.yaml: this is not a module/],
  ])('%s (%#)', (name, source, message) => {
    const load = () => userModules([fileWith(name, source)]);
    expect(load).toThrow(InputError);
    expect(load).toThrow(message);
  });

  test('a missing file, and two of one name', () => {
    expect(() => userModules(['absent.ts'])).toThrow('absent.ts: cannot read');
    const path = fileWith('a.js', 'export function init_module() {}');
    expect(() => userModules([path, path])).toThrow('two modules are called "a"');
  });
});

describe('a panic', () => {
  test("names the module's line", () => {
    const run = boot(userModules([fileWith('a.ts', inTask("throw new Error('oops');"))]));
    expect(() => run.until(1 * MS)).toThrow('Kernel panic in task mine at t = 0.000001 s: oops (a.ts:5)');
  });

  test('times about a hundred jobs in one go, so that slow code which does yield is no hang', () => {
    const watchdog = vi.fn((work) => work());
    const run = boot({ watchdog, tasks: [taskSpec('pump', MS, MS / 10, 1)] }).until(2000 * MS);
    expect(run.all('Complete').length / watchdog.mock.calls.length).toBeLessThan(150);
  });

  test('ends a loop that never yields', () => {
    const run = boot(userModules([fileWith('a.js', inTask('for (;;);'))]));
    // The limit is cut to a twentieth, to spare the wait.
    const { runInContext } = Script.prototype;
    const spy = vi.spyOn(Script.prototype, 'runInContext').mockImplementation(function (context, options) {
      return runInContext.call(this, context, { ...options, timeout: options.timeout / 20 });
    });
    onTestFinished(() => spy.mockRestore());
    expect(() => run.until(1 * MS)).toThrow(
      /task mine at t = 0.000001 s: it ran for \d s of real time without yielding/,
    );
  });
});

describe('a slip that the kernel would let pass', () => {
  const booted = (body) => boot(userModules([fileWith('a.js', `export function init_module(rt) { ${body} }`)]));

  test.each([
    ['rt.rt_task_init({}, async () => { await rt.spend(1) }, 0, 3000, 1)', /cannot be async.*a\.js:1/],
    ["rt.linux_spawn('p', async function* () {})", /cannot be async/],
    ['rt.request_RTirq(8, function* () {})', /must be a plain function/],
    ['rt.rt_timer_create(async () => {})', /must be a plain function/],
  ])('%s is a panic', (body, reason) => expect(JSON.stringify(booted(body).notes('panic'))).toMatch(reason));

  test('is explained in the log, and the call still returns its errno', () => {
    expect(messages(booted('rt.printk(rt.rt_task_init({}, function* () {}, 0, 3000, 0))'))).toEqual([
      expect.stringMatching(/^rt_task_init returned -EINVAL: .* a priority from 1/),
      '-22',
    ]);
  });
});

test('the misuse of a lock is explained in the log, once', () => {
  const body =
    'const m = {}; yield rt.rt_mutex_lock(m); rt.rt_mutex_init(m); rt.rt_mutex_unlock(m); rt.rt_mutex_unlock(m);';
  expect(messages(boot(userModules([fileWith('a.js', inTask(body))])).until(1 * MS))).toEqual([
    expect.stringContaining('rt_mutex_lock returned -EINVAL: it needs a mutex from rt_mutex_init'),
    'rt_mutex_unlock returned -EPERM: the caller does not hold it',
  ]);
});
