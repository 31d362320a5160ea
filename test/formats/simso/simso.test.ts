import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gzipSync } from 'node:zlib';
import { analyze } from '../../../src/analysis/analyze.js';
import { runScenario } from '../../../src/session/run-scenario.js';
import { rtltop } from '../../helpers/cli.js';
import { mangled } from '../../helpers/mangle.js';
import { finishesMs, open, survives } from '../../scenario/task-sets.js';

const attributes = (values) =>
  Object.entries(values)
    .map(([key, value]) => `${key}="${value}"`)
    .join(' ');

function simso(
  tasks,
  { sched = 'class="simso.schedulers.RM"', simulation = 'duration="20000000"', processors = ['speed="1.0"'] } = {},
) {
  return `<?xml version="1.0" ?>
<simulation ${simulation}>
<sched ${sched}/>
<processors>${processors.map((processor) => `<processor ${processor}/>`).join('')}</processors>
<tasks>
${tasks.map((task, index) => `<task ${attributes({ id: index + 1, name: 'abcd'[index], period: 20, deadline: 20, WCET: 1, ...task })}/>`).join('\n')}
</tasks>
</simulation>
`;
}
const under = (policy) => ({ sched: `class="simso.schedulers.${policy}"` });

test('times are rounded, the machine is ideal, and a late job is aborted unless the file says no', async () => {
  const tasks = [
    { period: 4.1, WCET: '1e-02', activationDate: 0.5 },
    { abort_on_miss: 'no', name: 'R&amp;D &#233;' },
  ];
  const { scenario, doubts, notes } = await open(simso(tasks, { simulation: 'duration="30000" cycles_per_ms="1000"' }));
  expect(scenario).toMatchObject({
    profile: { id: 'ideal' },
    scheduler: 'rate-monotonic',
    durationNs: 30e6,
    modules: undefined,
  });
  expect(scenario.tasks).toMatchObject([
    { periodNs: 4_100_000, wcetNs: 10_000, offsetNs: 500_000, late: 'abort' },
    { name: 'R&D é', late: 'queue' },
  ]);
  expect(doubts + notes).toBe('');
});

test('under FP the larger priority runs first', async () => {
  expect(await finishesMs(simso([{ priority: -1 }, { priority: 7 }, { priority: 0 }], under('FP')))).toEqual([
    [3],
    [1],
    [2],
  ]);
});

describe('among equals', () => {
  const overtaking = [
    { activationDate: 1, deadline: 19, priority: 1 },
    { WCET: 3, priority: 1 },
  ];
  test.each(['RM', 'RM_mono', 'FP', 'EDF', 'EDF_mono'])('%s does not preempt', async (policy) => {
    expect(await finishesMs(simso(overtaking, under(policy)))).toEqual([[4], [3]]);
  });

  const interrupted = [{ WCET: 3 }, { WCET: 3 }, { period: 19, deadline: 2, activationDate: 1 }];
  test.each([
    ['RM', [[7], [5], [2]]],
    ['RM_mono', [[4], [7], [2]]],
  ])('%s has its own place for a preempted job', async (policy, finishes) => {
    expect(await finishesMs(simso(interrupted, under(policy)))).toEqual(finishes);
  });

  const waiting = [
    { activationDate: 2, deadline: 18 },
    { activationDate: 1, deadline: 19 },
    { WCET: 3, deadline: 4 },
  ];
  test.each([
    ['EDF', [[4], [5], [3]]],
    ['EDF_mono', [[5], [4], [3]]],
  ])('%s has its own order for waiting jobs', async (policy, finishes) => {
    expect(await finishesMs(simso(waiting, under(policy)))).toEqual(finishes);
  });
});

test("a field of the user's blocks a yes, however many empty ones come before it", async () => {
  const empty = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`f${index}`, 0]));
  const { scenario } = await open(simso([{ ...empty, jitter: 5 }]));
  expect(scenario.caveats).toMatchObject([{ id: 'field-left-out', blocksYes: true }]);
});

test('sporadic dates may be unsorted, equal or closer than the period, which still gives the rank', async () => {
  const burst = { task_type: 'Sporadic', period: 30, list_activation_dates: '5.0, 1, 1' };
  expect(await finishesMs(simso([burst, { WCET: 2 }, { task_type: 'APeriodic' }]))).toEqual([[3, 4, 6], [2], []]);
});

test('namesakes are told apart by id', async () => {
  expect((await open(simso([{}, { name: 'a' }]))).scenario.tasks.map(({ name }) => name)).toEqual(['a', 'a (2)']);
});

test.each([
  [{}, { processors: ['speed="0.5"'] }, 2e6, 'notes', /divided by the speed/],
  [{ WCET: 1.5 }, { simulation: 'cycles_per_ms="1" duration="9"' }, 1.5e6, 'notes', /whole cycles/],
  [{ task_type: 'APeriodic' }, {}, 1e6, 'notes', /Never released.*"a"/],
  [{ ACET: 0.4 }, { simulation: 'etm="acet"' }, 0.4e6, 'doubts', /etm "acet"/],
  [{}, { simulation: 'etm="cache"' }, 1e6, 'doubts', /etm "cache"/],
  [{}, { sched: 'class="simso.schedulers.RM" overhead_activate="9"' }, 1e6, 'doubts', /overhead_activate/],
  [{}, { processors: ['cs_overhead="9"'] }, 1e6, 'doubts', /cs_overhead/],
  [{ Release_Jitter: 2, unused: 0 }, {}, 1e6, 'doubts', /left out: "Release_Jitter"\. That speaks of jitter/],
])('%j %j is run with a caveat', async (task, settings, wcetNs, kind, caveat) => {
  const read = await open(simso([task], settings));
  expect(read.scenario.tasks[0].wcetNs).toBe(wcetNs);
  expect(read[kind]).toMatch(caveat);
});

test.each([
  [simso([{}], { processors: ['', ''] }), /:4: there are 2 processors/],
  [simso([{}], { sched: 'className="mine/RM.py"' }), /:3: .*custom scheduler/],
  [simso([{}], under('LLF')), /scheduler "LLF"/],
  [simso([{}], under('FP')), /:6: .*no priority/],
  [simso([{}, { followed_by: 1 }]), /:7: followed_by/],
  [simso([{}, { WCET: 'soon' }]), /:7: WCET: "soon"/],
  [simso([{}, { activationDate: -1 }]), /:7: activationDate: .*negative/],
  [simso([{}]).slice(0, -30), /not well formed/],
  ['<!DOCTYPE a [<!ENTITY x "xx">]><simulation>&x;</simulation>', /entities/],
  [`${'<a>'.repeat(99)}${'</a>'.repeat(99)}`, /nested/],
  ['<html></html>', /not from SimSo/],
])('refusal %#', (text, message) => expect(open(text)).rejects.toThrow(message));

test('the declared encoding is honoured', async () => {
  const text = simso([{ name: '\xe7\xe0\xe4' }]).replace('?>', 'encoding="windows-1251"?>');
  expect((await open(Buffer.from(text, 'latin1'))).scenario.tasks[0].name).toBe('зад');
});

test('it comes through gzip and standard input, and its caveats reach the report', () => {
  const { stdout } = rtltop(['run', '-', '--json'], {
    input: gzipSync(simso([{}], { processors: ['speed="0.5"'] })),
  });
  expect(JSON.parse(stdout).tasks[0].maxResponseUs).toBe(2000);
  expect(JSON.parse(stdout).caveats).toMatchObject([{ id: 'simso-speed', blocksYes: false }]);
});

test('mangled, it gives a scenario or a clear error', () => {
  const text = simso(
    [
      { ACET: 0.5, et_stddev: 0.1 },
      { task_type: 'Sporadic', list_activation_dates: '1, 9' },
    ],
    { simulation: 'etm="acet"' },
  );
  return fc.assert(fc.asyncProperty(mangled(text), survives), { seed: 1, numRuns: 300 });
});

test.each([
  ['<a/>'.repeat(30_001), /limit of 30,000 tags/],
  ['<a b="" c="" d="" e="" f="" g="" h="" i=""/>'.repeat(25_001), /limit of 200,000 attributes/],
])('a flood of markup is refused before it is parsed (%#)', (body, message) =>
  expect(open(`<simulation>${body}</simulation>`)).rejects.toThrow(message),
);

describe('with equally urgent jobs, the analysis', () => {
  test('has each equal wait for the others', async () => {
    const { scenario } = await open(simso([{ WCET: 2 }, { WCET: 3 }, { period: 10, deadline: 10 }]));
    const { scheduler, schedulable, tasks, steps } = analyze(scenario, { steps: true });
    expect([scheduler, schedulable]).toEqual(['simso-priority', true]);
    expect(tasks.map(({ responseUs }) => responseUs)).toEqual([6000, 6000, 1000]);
    expect(steps.join('\n')).toContain('w1 = 2 + ⌈2/10⌉·1 + ⌈2/20⌉·3 = 6');
  });

  test('bounds every run, with each WCET grown by its margin too', () => {
    const task = fc.record({
      period: fc.constantFrom(6, 8, 12, 20),
      deadline: fc.integer({ min: 4, max: 30 }),
      WCET: fc.integer({ min: 1, max: 3 }),
      activationDate: fc.nat(5),
      priority: fc.nat(1),
      abort_on_miss: fc.constant('no'),
    });
    const policies = fc.constantFrom('RM', 'RM_mono', 'FP', 'EDF', 'EDF_mono');
    const holds = async (tasks, policy) => {
      const { scenario } = await open(simso(tasks, { ...under(policy), simulation: 'duration="300000000"' }));
      const analysis = analyze(scenario);
      expect(analysis.schedulable).not.toBeNull();
      for (const [index, { maxResponseUs }] of runScenario(scenario).tasks.entries()) {
        const { responseUs, wcetMarginUs } = analysis.tasks[index];
        expect(maxResponseUs ?? 0).toBeLessThanOrEqual(responseUs ?? Infinity);
        if (wcetMarginUs === null) continue;
        const spec = scenario.tasks[index];
        const grown = { ...spec, wcetNs: spec.wcetNs + Math.round(wcetMarginUs * 1000) };
        expect(analyze({ ...scenario, tasks: scenario.tasks.with(index, grown) }).schedulable).not.toBe(false);
      }
    };
    const sets = fc.array(task, { minLength: 2, maxLength: 4 });
    return fc.assert(fc.asyncProperty(sets, policies, holds), { seed: 1, numRuns: 60 });
  });
});
