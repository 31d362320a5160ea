import { describe, expect, test } from 'vitest';
import { EventKind, Field } from '../../../src/core/events.js';
import { TraceInterpreter } from '../../../src/formats/ftrace/interpreter.js';
import { NO_CPU } from '../../../src/formats/ftrace/kernel-events.js';
import {
  event,
  failuresOf,
  FORMS,
  IDLE,
  LOOP,
  reportOf,
  STORY,
  switched,
  taskIn,
  textOf,
  waitOf,
  warningsOf,
  WEB,
  woken,
  WORKER,
} from './samples.js';

const partsOf = (report, task) => taskIn(report, task).worstWait.parts.map(({ name, us }) => [name, us]);

test('a wait is shared out among those who had the CPU, and is placed on the clock of the file', () => {
  const report = reportOf(STORY);
  expect(report).toMatchObject({
    start: '100.000000',
    durationUs: 400,
    counts: { switches: 5, wakeups: 2, irqs: 1 },
    warnings: [],
  });
  expect(taskIn(report, LOOP)).toMatchObject({
    priority: 19,
    switchIns: 1,
    cpuShare: 0.35,
    maxWakeupLatencyUs: 50,
    worstWait: { wokenAt: '100.000110', ranAt: '100.000160', cpu: 0 },
  });
  expect(partsOf(report, LOOP)).toEqual([
    ['Web Content:900', 30],
    ['ecat0 rx', 20],
  ]);
  expect(taskIn(report, WORKER).worstWait).toMatchObject({ cpu: 2, parts: [{ kind: 'idle', us: 7 }] });
  expect(taskIn(report, WEB)).toMatchObject({ switchIns: 2, preemptions: 1, maxWakeupLatencyUs: null });
  expect(report.latency.map(({ name, maxUs }) => [name, maxUs])).toEqual([
    ['rt-wakeups', 50],
    ['other-wakeups', 7],
  ]);
  expect(report.interrupts).toEqual([{ irq: 132, name: 'ecat0 rx', count: 1, avgUs: 40, maxUs: 40 }]);
});

test("a CPU's shares are of the time that it was traced", () => {
  expect(reportOf(STORY).cpus).toMatchObject([
    { traced: 1, realTime: 0.35, other: 0.55, interrupts: 0.1, idle: 0 },
    { traced: 0, idle: null },
    { traced: 0.5, other: 0.965, idle: 0.035 },
    { traced: 0, idle: null },
  ]);
});

test.each(Object.keys(FORMS))('the form makes no difference: %s', (form) => {
  const clockless = (report) => JSON.stringify(report).replaceAll('"100.', '"0.');
  expect(clockless(reportOf(textOf(STORY, FORMS[form])))).toBe(clockless(reportOf(STORY)));
});

test.each(['irq/132-ecat0-t', 'IntentService[E', 'a-1 [002] b', 'x:7 [3]y', 'x pid=7', 'task 1', 'größe', ''])(
  'a name may be "%s"',
  (name) => {
    const odd = { ...LOOP, name };
    const lines = [woken(0, 0, WEB, odd), switched(9, 0, WEB, 'R', odd), switched(20, 0, odd, 'S', WEB)];
    for (const form of [FORMS.tracefs, FORMS.plugin]) {
      expect(taskIn(reportOf(textOf(lines, form)), odd)).toMatchObject({ name, maxWakeupLatencyUs: 9, cpuShare: 0.55 });
    }
  },
);

test('a task has the name of its last switch-in', () => {
  const [forked, renamed] = ['bash', 'later'].map((name) => ({ ...LOOP, name }));
  const lines = [
    switched(0, 0, IDLE, 'R', forked),
    switched(1, 0, forked, 'S', IDLE),
    switched(2, 0, IDLE, 'R', LOOP),
    switched(3, 0, renamed, 'X', IDLE),
  ];
  expect(reportOf(lines).tasks).toMatchObject([{ name: LOOP.name, switchIns: 2 }]);
});

describe('a wait', () => {
  const runs = switched(50, 0, WEB, 'R', LOOP);

  test('starts at the first wakeup', () =>
    expect(waitOf([woken(10, 0, WEB, LOOP), woken(20, 0, WEB, LOOP), runs])).toBe(40));

  test('does not start for a task that is running, even since before the trace', () => {
    expect(waitOf([woken(10, 0, LOOP, LOOP), switched(20, 0, LOOP, 'S', WEB), runs])).toBeNull();
    expect(waitOf([woken(10, 1, IDLE, LOOP, 0), switched(20, 0, LOOP, 'S', WEB), runs])).toBeNull();
  });

  test('starts for a task that is only preempted', () => {
    expect(waitOf([switched(10, 0, LOOP, 'R+', WEB), woken(30, 0, WEB, LOOP), runs])).toBe(20);
  });

  test('starts at sched_waking on request, or where there is nothing else', () => {
    expect(waitOf(STORY, LOOP, { fromWaking: true })).toBe(60);
    const wakingOnly = [woken(10, 0, WEB, LOOP, 0, 'sched_waking'), runs];
    expect(waitOf(wakingOnly)).toBe(40);
    expect(reportOf(wakingOnly).caveats).toMatchObject([{ id: 'waking-only', blocksYes: false }]);
  });

  test("is not vouched for by new tasks' wakeups alone", () => {
    const report = reportOf([woken(10, 0, WEB, LOOP, 0, 'sched_wakeup_new'), runs]);
    expect(taskIn(report, LOOP).maxWakeupLatencyUs).toBe(40);
    expect(failuresOf(report, { maxLatencyNs: 1e9 })).toHaveLength(1);
  });
});

describe('lost events', () => {
  test.each([
    ['CPU:0 [LOST 12 EVENTS]', 12],
    ['CPU:0 [LOST EVENTS]', null],
    ['CPU:1 [340 EVENTS DROPPED]', 340],
    ['CPU:1 [EVENTS DROPPED]', null],
    ['##### CPU 1 buffer started ####', null],
  ])('nothing is measured across %s', (mark, events) => {
    const before = [woken(10, 0, WEB, LOOP), mark];
    const report = reportOf([...before, switched(900, 0, WEB, 'R', LOOP)]);
    expect(report).toMatchObject({ lost: { gaps: 1, events }, warnings: [{ id: 'lost-events' }] });
    expect(taskIn(report, LOOP).maxWakeupLatencyUs).toBeNull();
    expect(waitOf([...before, woken(895, 0, WEB, LOOP), switched(900, 0, WEB, 'R', LOOP)])).toBe(5);
  });

  test('the header tells of an overwritten start', () => {
    expect(reportOf(textOf(STORY).replace('10/10', '10/510')).lost).toEqual({ gaps: 1, events: 500 });
  });

  test("the gap is nobody's CPU time", () => {
    const report = reportOf([
      switched(0, 0, IDLE, 'R', WEB),
      woken(100, 0, WEB, LOOP),
      woken(800, 1, IDLE, WORKER),
      'CPU:0 [LOST 5 EVENTS]',
      switched(1000, 0, WEB, 'S', IDLE),
    ]);
    expect(report.cpus[0].traced).toBe(0.1);
    expect(taskIn(report, WEB).cpuShare).toBe(0.1);
  });

  test('a task that was sent to a silent CPU, and is woken again, has run there', () => {
    const lines = [woken(0, 0, WEB, LOOP, 1), woken(700, 0, WEB, LOOP), switched(705, 0, WEB, 'R', LOOP)];
    expect([waitOf(lines), warningsOf(lines)]).toEqual([null, ['switches-missing']]);
  });

  test('a task that leaves a silent CPU is measured, unless that CPU may be losing events', () => {
    const overwritten = '# entries-in-buffer/entries-written: 4/9   #P:2';
    const heard = switched(0, 1, IDLE, 'R', WORKER);
    const migrates = [woken(10, 0, WEB, LOOP, 1), switched(90, 0, WEB, 'R', LOOP)];
    expect(waitOf([overwritten, heard, ...migrates])).toBe(80);
    expect(waitOf([overwritten, ...migrates])).toBeNull();
    expect(waitOf([heard, 'CPU:1 [LOST 9 EVENTS]', woken(5, 1, WORKER, WEB, 0), ...migrates])).toBeNull();
  });

  test('a switch that is cut short, or does not follow, is told of', () => {
    const cut = FORMS.tracefs(switched(20, 0, WEB, 'R', LOOP)).slice(0, -20);
    const lines = [woken(10, 0, WEB, LOOP), cut, switched(900, 0, IDLE, 'R', LOOP)];
    expect([waitOf(lines), warningsOf(lines)]).toEqual([null, ['unreadable-lines']]);
    expect(warningsOf([woken(10, 0, WEB, LOOP), switched(20, 0, WORKER, 'S', LOOP)])).toEqual(['switches-missing']);
  });
});

describe('clocks', () => {
  test.each([9_500_000, 1_760_000_000])('one that reads %d s stays exact', (seconds) => {
    const lines = [woken(110, 0, WEB, LOOP), switched(160, 0, WEB, 'R', LOOP)];
    const text = textOf(lines, FORMS['plugin -l -t']).replaceAll(' 100.', ` ${seconds}.`).replace('160000', '160007');
    expect(taskIn(reportOf(text), LOOP)).toMatchObject({
      maxWakeupLatencyUs: 50.007,
      worstWait: { wokenAt: `${seconds}.000110` },
    });
  });

  test('one that counts gives counts, and no time', () => {
    const report = reportOf(textOf(STORY).replaceAll(' 100.', ' 91844674407370'));
    expect(report).toMatchObject({
      start: null,
      durationUs: null,
      counts: { switches: 5 },
      warnings: [{ id: 'counting-clock' }],
    });
    expect(taskIn(report, LOOP)).toMatchObject({ switchIns: 1, cpuShare: null, maxWakeupLatencyUs: null });
    expect(report.interrupts[0].maxUs).toBeNull();
  });

  test('CPUs that disagree never give a negative wait, and each wait is by its own two lines', () => {
    const lines = [
      woken(100, 0, WEB, LOOP, 1),
      woken(101, 0, WEB, WORKER, 2),
      switched(95, 1, IDLE, 'R', LOOP),
      woken(130, 0, WEB, WEB),
      switched(110, 2, IDLE, 'R', WORKER),
    ];
    expect([waitOf(lines), waitOf(lines, WORKER), warningsOf(lines)]).toEqual([null, 9, ['clocks-disagree']]);
  });

  test('joined traces are measured apart', () => {
    const lines = [...STORY, woken(2e6, 0, WEB, LOOP), ...STORY];
    expect(reportOf(lines)).toMatchObject({ durationUs: 2_000_400, warnings: [{ id: 'clock-restarts' }] });
    expect(taskIn(reportOf(lines), LOOP)).toMatchObject({ samples: 2, maxWakeupLatencyUs: 50 });
  });

  test("Android's made-up clock marks set no time, and a program's own markers are kept", () => {
    const mark = (us, text) => event(us, 0, WEB, 'tracing_mark_write', text);
    const report = reportOf([
      'dummy-0000 [000] 0.0: 0: trace_event_clock_sync: parent_ts=0.0',
      ...STORY,
      mark(401, 'B|900|draw'),
      mark(402, 'E'),
      mark(403, 'hit latency threshold'),
    ]);
    expect(report).toMatchObject({
      start: '100.000000',
      markers: [{ at: '100.000403', text: 'hit latency threshold' }],
    });
  });
});

test('an idle task that sleeps gives wrong state letters away', () => {
  const lines = [
    woken(0, 0, IDLE, WEB),
    switched(1, 0, IDLE, 'S', WEB),
    switched(5, 0, WEB, 'S', LOOP),
    switched(9, 0, LOOP, 'D', WEB),
  ];
  expect(warningsOf(lines)).toEqual(['wrong-states']);
  expect(reportOf(lines).tasks.map(({ preemptions }) => preemptions)).toEqual([1, 0]);
});

test('handlers nest, and one with no exit takes no time', () => {
  const at = (us, name, text) => event(us, 0, WEB, name, text);
  const report = reportOf([
    woken(0, 0, WEB, LOOP),
    at(10, 'softirq_entry', 'vec=3 [action=NET_RX]'),
    at(20, 'local_timer_entry', 'vector=236'),
    at(25, 'local_timer_exit', 'vector=236'),
    at(40, 'softirq_exit', 'vec=3 [action=NET_RX]'),
    at(50, 'ipi_entry', '(Rescheduling interrupts)'),
    at(52, 'ipi_exit', '(Rescheduling interrupts)'),
    at(60, 'irq_handler_entry', 'irq=9 name=acpi'),
    switched(100, 0, WEB, 'R', LOOP),
  ]);
  expect(partsOf(report, LOOP)).toEqual([
    ['Web Content:900', 68],
    ['softirq NET_RX', 25],
    ['local_timer', 5],
    ['IPI Rescheduling', 2],
  ]);
  expect(report.counts.irqs).toBe(1);
  expect(report.interrupts.at(-1)).toMatchObject({ count: 1, maxUs: null });
});

test.each(['CONTROL', '41', 'control-loop:41', 'nobody, loop'])(
  'the filter "%s" measures one task, and still names the others',
  (tasks) => {
    const report = reportOf(STORY, { tasks });
    expect(report.tasks).toEqual([taskIn(reportOf(STORY), LOOP)]);
    expect(report.counts).toEqual(reportOf(STORY).counts);
    expect(report.latency.map(({ samples }) => samples)).toEqual([1, 0]);
  },
);

test('a trace with no switches has no shares', () => {
  const report = reportOf([woken(0, 0, WEB, LOOP), woken(9, 0, WEB, WORKER)]);
  expect(report).toMatchObject({ cpus: [{ other: null }], warnings: [{ id: 'no-switches' }] });
});

test('a worst wait keeps its account to the end of a long trace', () => {
  const rounds = Array.from({ length: 12_000 }, (_, round) => {
    const us = 1000 + 10 * round;
    return [woken(us, 0, WEB, LOOP), switched(us + 2, 0, WEB, 'R', LOOP), switched(us + 5, 0, LOOP, 'S', WEB)];
  });
  const report = reportOf([...STORY, ...rounds.flat()]);
  expect(taskIn(report, LOOP).samples).toBe(12_001);
  expect(partsOf(report, LOOP)).toEqual(partsOf(reportOf(STORY), LOOP));
});

test('a migration to a CPU that does not exist, as in a damaged trace.dat, moves no thread', () => {
  const cpus = [];
  const interpreter = new TraceInterpreter(
    { name: 'trace.dat', filter: () => true, fromWaking: false },
    ({ fields }) => {
      for (let at = 0; at < fields.length; at += Field.Count) {
        if (fields[at + Field.Kind] === EventKind.Queue) cpus.push(fields[at + Field.Value]);
      }
    },
  );
  interpreter.wakeup('sched_wakeup', 'loop', 41, 19, 0);
  interpreter.migrate('loop', 41, 19, NO_CPU);
  interpreter.finish();
  expect(cpus).toEqual([0]);
});
