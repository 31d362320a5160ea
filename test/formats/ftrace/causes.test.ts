// Small traces, each with one cause or one doubt.
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { TraceInterpreter } from '../../../src/formats/ftrace/interpreter.js';
import { FtraceParser } from '../../../src/formats/ftrace/parser.js';
import { Monitor } from '../../../src/monitor/monitor.js';
import {
  event,
  failuresOf,
  FORMS,
  IDLE,
  LOOP,
  reportOf,
  switched,
  taskIn,
  textOf,
  waitOf,
  WEB,
  woken,
} from './samples.js';

const VIDEO = { name: 'video', pid: 400, prio: 49 };
const inIrq = (line) => ({ ...line, flags: 'dNh3.' });
const boosted = (us, by, task, from, to) =>
  event(us, 0, by, 'sched_pi_setprio', `comm=${task.name} pid=${task.pid} oldprio=${from} newprio=${to}`);
const partsOf = (report, task = LOOP) => taskIn(report, task).worstWait.parts.map(({ name, us }) => [name, us]);
const idsOf = (report) => report.caveats.map(({ id }) => id);
const cannotTell = [expect.stringMatching(/^Cannot tell/)];

/** The loop's job of `lengthUs`, on an idle CPU. */
const job = (us, lengthUs = 100, task = LOOP) => [
  inIrq(woken(us, 0, IDLE, task)),
  switched(us + 5, 0, IDLE, 'R', task),
  switched(us + lengthUs, 0, task, 'S', IDLE),
];
const jobs = (count, periodUs = 1000) => Array.from({ length: count }, (_, n) => job(n * periodUs)).flat();

describe('no false pass', () => {
  test('a task that still waits at the end has waited at least that long', () => {
    const report = reportOf([
      ...job(0),
      switched(200, 0, IDLE, 'R', WEB),
      woken(1000, 0, WEB, LOOP),
      event(51_000, 0, WEB, 'x', ''),
    ]);
    expect(taskIn(report, LOOP)).toMatchObject({ maxWakeupLatencyUs: 50_000, worstWait: { isLowerBound: true } });
    expect(failuresOf(report, { maxLatencyNs: 1e5 })).toEqual([expect.stringContaining('at least 50 ms')]);
    expect(failuresOf(report, { maxResponseNs: 1e6 })).toEqual([expect.stringContaining('at least 50 ms')]);
  });

  test('a short wait that the end cuts off is no sample', () => {
    const report = reportOf([...job(0), woken(1000, 0, IDLE, LOOP), event(1002, 0, IDLE, 'x', '')]);
    expect(taskIn(report, LOOP)).toMatchObject({ samples: 1, worstWait: { isLowerBound: false } });
  });

  test('sched_waking just before the switch-out starts a wait', () => {
    const lines = [
      switched(0, 0, IDLE, 'R', LOOP),
      woken(100, 1, WEB, LOOP, 0, 'sched_waking'),
      switched(101, 0, LOOP, 'S', VIDEO),
      woken(104, 0, VIDEO, LOOP),
      switched(900, 0, VIDEO, 'R', LOOP),
    ];
    expect([waitOf(lines, LOOP, { fromWaking: true }), waitOf(lines)]).toEqual([800, 796]);
    expect(waitOf(lines.toSpliced(3, 1))).toBe(800);
  });

  test('sched_waking that finds its task awake starts none', () => {
    const lines = [
      switched(0, 0, IDLE, 'R', LOOP),
      woken(9, 1, WEB, LOOP, 0, 'sched_waking'),
      switched(50, 0, LOOP, 'S', IDLE),
    ];
    const later = [woken(900, 1, WEB, LOOP, 0, 'sched_waking'), switched(907, 0, IDLE, 'R', LOOP)];
    expect([waitOf([...lines, ...later]), waitOf([...lines, event(900, 0, IDLE, 'x', '')])]).toEqual([7, null]);
  });

  test.each([0, 1])('a trace with no switch-outs keeps its waits, and passes no gate (waker on CPU %d)', (cpu) => {
    const lines = [4, 480, 6].flatMap((us, n) => [
      woken(n * 1000, cpu, IDLE, LOOP, 0),
      switched(n * 1000 + us, 0, IDLE, 'R', LOOP),
    ]);
    expect(waitOf(lines)).toBe(480);
    expect(reportOf(lines).headlines[0].text).toContain('480 µs');
    expect(failuresOf(reportOf(lines), { maxLatencyNs: 1e9 })).toEqual(cannotTell);
  });

  test.each([
    ['lost-events', jobs(3).toSpliced(3, 0, 'CPU:0 [LOST 7 EVENTS]')],
    ['lost-events', jobs(3).toSpliced(3, 0, '  perf 7 [000] 100.000500: PERF_RECORD_LOST lost 7')],
    ['wakeups-missing', jobs(3).toSpliced(3, 1)],
    ['switches-missing', jobs(3).toSpliced(4, 1)],
    ['silent-cpu', [woken(0, 0, IDLE, VIDEO, 3), ...jobs(3)]],
  ])('%s passes no gate', (id, lines) => {
    const report = reportOf(lines);
    expect(idsOf(report)).toEqual([id]);
    expect(failuresOf(report, { maxLatencyNs: 1e9, maxResponseNs: 1e9 })).toEqual(cannotTell);
  });

  const behind = Array.from({ length: 12 }, (_, n) => job(6000 + n * 1505, 1500)).flat();
  test.each([
    ['never-woken', [...jobs(6), event(90_000, 0, IDLE, 'x', '')]],
    ['falls-behind', [...jobs(6), ...behind]],
    ['falls-behind', [...jobs(20), ...job(22_500), ...job(22_610), ...job(22_720), ...jobs(40).slice(69)]],
    ['job-cut', [switched(0, 0, IDLE, 'R', LOOP), switched(5000, 0, LOOP, 'S', IDLE), ...job(6000)]],
  ])('%s puts only the responses in doubt', (id, lines) => {
    const report = reportOf(lines);
    expect(idsOf(report)).toEqual([id]);
    expect(failuresOf(report, { maxResponseNs: 1e9 })).toEqual(cannotTell);
    expect(failuresOf(report, { maxLatencyNs: 1e9 })).toEqual([]);
  });

  test('a job that is cut off counts, though it is only a little longer than the others', () =>
    expect(idsOf(reportOf([switched(0, 0, IDLE, 'R', LOOP), switched(110, 0, LOOP, 'S', IDLE), ...job(600)]))).toEqual([
      'job-cut',
    ]));

  test('a live view is told of a loss while the trace goes on, and only once', () => {
    const monitor = new Monitor();
    const interpreter = new TraceInterpreter({ name: 'live', filter: () => true, fromWaking: false }, (batch) =>
      monitor.fold(batch),
    );
    const parser = new FtraceParser(interpreter);
    for (const line of jobs(4).toSpliced(3, 0, 'CPU:0 [LOST 7 EVENTS]')) {
      parser.read(textOf([line]));
      interpreter.flush(50e3);
    }
    expect(idsOf(monitor.state)).toEqual(['lost-events']);
    parser.read('CPU:0 [LOST 7 EVENTS]\n');
    interpreter.finish();
    expect(idsOf(monitor.state)).toEqual(['lost-events']);
  });

  test('a whole trace passes both', () =>
    expect(failuresOf(reportOf(jobs(6)), { maxLatencyNs: 5e3, maxResponseNs: 100e3 })).toEqual([]));
});

describe('a lock with inheritance', () => {
  const story = (state, hasEvents, endingPriority = 120) => [
    switched(0, 0, IDLE, 'R', WEB),
    inIrq(woken(100, 0, WEB, LOOP)),
    switched(105, 0, WEB, 'R+', LOOP),
    ...(hasEvents ? [boosted(110, LOOP, WEB, 120, 19)] : []),
    switched(112, 0, LOOP, state, { ...WEB, prio: 19 }),
    inIrq(woken(200, 0, WEB, VIDEO)),
    woken(5112, 0, WEB, LOOP),
    ...(hasEvents ? [boosted(5113, WEB, WEB, 19, endingPriority)] : []),
    switched(5114, 0, WEB, 'R+', LOOP),
    switched(5200, 0, LOOP, 'S', VIDEO),
  ];

  test.each([
    ['with sched_pi_setprio', story('S', true)],
    ['without it', story('D', false)],
    ['that leaves as ready', story('R+', true)],
    ['whose boost ends with the wrong priority', story('S', true, 19)],
  ])('%s', (_, lines) => {
    const report = reportOf(lines);
    expect(taskIn(report, LOOP)).toMatchObject({ maxBlockedUs: 5000, maxResponseUs: 5100, throttles: 0 });
    expect(taskIn(report, LOOP).worstResponse.parts[0]).toMatchObject({ kind: 'blocked', holder: 'Web Content:900' });
    expect(taskIn(report, VIDEO).worstWait.summary).toContain('RT 80, inherited');
    expect(taskIn(report, WEB).priority).toBe(120);
  });
});

describe('a late timer', () => {
  const TIMER = 'hrtimer=00000000aa00aa00 function=hrtimer_wakeup';
  const story = (
    clockNs,
    expiry = [inIrq(event(1700, 0, WEB, 'hrtimer_expire_entry', `${TIMER} now=${clockNs + 1.7e6}`))],
  ) => [
    event(0, 0, LOOP, 'hrtimer_start', `${TIMER} expires=${clockNs + 1e6} softexpires=${clockNs + 1e6} mode=ABS`),
    switched(0, 0, LOOP, 'S', WEB),
    ...expiry,
    inIrq(woken(1702, 0, WEB, LOOP)),
    switched(1706, 0, WEB, 'R+', LOOP),
  ];

  test.each([100e9, 7e9])('is measured on its own clock, which reads %d', (clockNs) => {
    const report = reportOf(story(clockNs));
    expect(taskIn(report, LOOP)).toMatchObject({ maxTimerLatencyUs: 706, maxWakeupLatencyUs: 4 });
    expect(report.headlines[0].text).toContain('came 700 µs late, while the CPU ran Web Content:900');
    expect(failuresOf(report, { maxLatencyNs: 100e3 })).toEqual([expect.stringContaining('706 µs')]);
  });

  test('counts towards --max-response, for its own job alone', () => {
    const longerJob = [
      inIrq(woken(5000, 0, WEB, LOOP)),
      switched(5000, 0, WEB, 'R+', LOOP),
      switched(5300, 0, LOOP, 'S', WEB),
    ];
    const report = reportOf([...story(100e9), switched(1802, 0, LOOP, 'S', WEB), ...longerJob]);
    expect(taskIn(report, LOOP)).toMatchObject({ maxResponseUs: 300, maxResponseFromTimerUs: 802 });
    const failuresAt = (maxResponseNs) => failuresOf({ ...report, tasks: [taskIn(report, LOOP)] }, { maxResponseNs });
    expect(failuresAt(801e3)).toEqual([expect.stringMatching(/from a timer's expiry.* was 802 µs/)]);
    expect(failuresAt(802e3)).toEqual([]);
  });

  test('counts for a job that the end of the trace cuts', () => {
    expect(taskIn(reportOf(story(100e9)), LOOP).maxResponseFromTimerUs).toBe(706);
  });

  test("with no expiry in the trace, needs the trace's clock to fit", () => {
    expect(reportOf(story(100e9, []))).toMatchObject({
      tasks: [{ maxTimerLatencyUs: 706 }, {}],
      caveats: [{ id: 'clock-assumed' }],
    });
    expect(taskIn(reportOf(story(7e9, [])), LOOP).maxTimerLatencyUs).toBeNull();
  });

  test.each(['#1 context thread timer_latency 93000 ns', 'timerlat: seq:1\tcontext:1\ttimer_latency:93000'])(
    'is judged from "%s"',
    (words) => {
      const report = reportOf(
        `logger-300 [000] d.h1. 100.002: #1 context irq timer_latency 900 ns\ntimerlat/0-90 [000] ..... 100.002093: ${words}\n`,
      );
      expect(failuresOf(report, { maxLatencyNs: 92e3 })).toEqual([expect.stringContaining('93 µs')]);
      expect(failuresOf(report, { maxLatencyNs: 93e3 })).toEqual([]);
    },
  );
});

describe("a wait's time goes to", () => {
  const around = (...lines) =>
    reportOf([
      switched(0, 0, IDLE, 'R', WEB),
      inIrq(woken(100, 0, WEB, LOOP)),
      ...lines,
      switched(400, 0, WEB, 'R+', LOOP),
    ]);
  const flagged = (us) => inIrq(event(us, 0, WEB, 'softirq_raise', 'vec=3'));

  test('an interrupt that only the flags show', () =>
    expect(partsOf(around(...[180, 260, 340].map(flagged)))[0]).toEqual([expect.stringContaining('flags'), 240]));

  test('the thread, between interrupts that lie far apart', () =>
    expect(partsOf(around(flagged(390)))).toEqual([['Web Content:900', 300]]));

  test('an NMI', () => {
    const nmi = event(395, 0, WEB, 'nmi_handler', 'perf_event_nmi_handler() delta_ns: 290000 handled: 1');
    expect(partsOf(around(nmi))).toEqual([
      ['NMI', 290],
      ['Web Content:900', 10],
    ]);
  });

  test('any x86 vector', () => {
    const lines = [110, 390].map((us, n) =>
      event(us, 0, WEB, `deferred_error_apic_${n ? 'exit' : 'entry'}`, 'vector=244'),
    );
    expect(partsOf(around(...lines))[0]).toEqual(['deferred_error_apic', 280]);
  });

  test('the CPU that it queued on, and then the one that it was moved to', () => {
    const hog = { name: 'hog', pid: 500, prio: 9 };
    const report = reportOf([
      switched(0, 0, IDLE, 'R', hog),
      switched(1, 1, IDLE, 'R', WEB),
      woken(100, 0, hog, LOOP),
      event(2000, 0, hog, 'sched_migrate_task', 'comm=control-loop pid=41 prio=19 orig_cpu=0 dest_cpu=1'),
      switched(2010, 1, WEB, 'R+', LOOP),
    ]);
    expect(partsOf(report)).toEqual([
      ['hog:500', 1900],
      ['Web Content:900', 10],
    ]);
  });
});

test('a preempted softirq keeps its length', () => {
  const softirq = (us, end) => event(us, 0, WEB, `softirq_${end}`, 'vec=3 [action=NET_RX]');
  const lines = [
    softirq(0, 'entry'),
    switched(30, 0, WEB, 'R+', LOOP),
    switched(100, 0, LOOP, 'S', WEB),
    softirq(150, 'exit'),
  ];
  expect(reportOf(lines).interrupts).toMatchObject([{ count: 1, maxUs: 80 }]);
});

test('a ready real-time task that is passed over is throttled, unless only for an instant', () => {
  const throttlesOf = (us) =>
    taskIn(reportOf([switched(0, 0, LOOP, 'R', IDLE), switched(us, 0, IDLE, 'R', LOOP)]), LOOP).throttles;
  expect([50_000, 56].map(throttlesOf)).toEqual([1, 0]);
});

test('one that may have been pushed to another CPU and pulled back is not throttled', () => {
  const report = reportOf([
    switched(0, 1, IDLE, 'R', WEB),
    switched(1, 0, IDLE, 'R', VIDEO),
    switched(100, 0, VIDEO, 'R+', LOOP),
    switched(500, 0, LOOP, 'S', IDLE),
    switched(6000, 0, IDLE, 'R', VIDEO),
  ]);
  expect(taskIn(report, VIDEO).throttles).toBe(0);
  expect(idsOf(report)).toContain('migration-guessed');
});

test('a live view sees the throttling of a woken task that waits for longer than the lag', () => {
  const hog = { name: 'hog', pid: 500, prio: 9 };
  const lines = [
    switched(0, 0, IDLE, 'R', hog),
    inIrq(woken(100, 0, hog, LOOP)),
    switched(1000, 0, hog, 'R', IDLE),
    switched(51_000, 0, IDLE, 'R', hog),
    event(400_000, 0, hog, 'x', ''),
    switched(500_000, 0, hog, 'S', LOOP),
  ];
  expect(partsOf(reportOf(lines, { lagNs: 250e6 }))).toEqual(partsOf(reportOf(lines)));
  expect(taskIn(reportOf(lines, { lagNs: 250e6 }), LOOP).throttles).toBe(1);
});

test("a new thread's set-up, and its clean-up after a signal, are no jobs", () => {
  const report = reportOf([
    woken(0, 0, IDLE, LOOP, 0, 'sched_wakeup_new'),
    switched(5, 0, IDLE, 'R', LOOP),
    switched(7000, 0, LOOP, 'S', IDLE),
    ...[10, 11, 12, 13, 14].flatMap((ms) => job(ms * 1000)),
    switched(14_200, 0, IDLE, 'R', WEB),
    woken(14_800, 0, WEB, LOOP),
    switched(14_805, 0, WEB, 'R+', LOOP),
    switched(19_000, 0, LOOP, 'X', WEB),
  ]);
  expect(taskIn(report, LOOP)).toMatchObject({ jobs: 5, periodUs: 1000, maxResponseUs: 100, maxBlockedUs: 0 });
});

describe('a periodic thread that waits for one on another CPU', () => {
  const hog = { name: 'hog', pid: 500, prio: 100 };
  /** The sixth job is blocked for 600 µs. For 400 of them its holder is behind `rival`. */
  const story = (rival) => [
    switched(0, 1, IDLE, 'R', WEB),
    ...jobs(6),
    switched(5200, 1, WEB, 'R+', rival),
    switched(5600, 1, rival, 'S', WEB),
    woken(5700, 1, WEB, LOOP, 0),
    switched(5705, 0, IDLE, 'R', LOOP),
    switched(5750, 0, LOOP, 'S', IDLE),
    ...job(6000),
  ];

  test('suffers an inversion if a less urgent thread has that CPU', () => {
    const report = reportOf(story(hog));
    expect(report.inversions).toMatchObject([
      { holder: 'Web Content:900', preempter: 'hog:500', us: 400, blockedUs: 600 },
    ]);
    expect(taskIn(report, LOOP).worstResponse.parts[0]).toMatchObject({ kind: 'blocked', name: 'hog:500', us: 400 });
  });

  test("is blocked all the same if an interrupt's exit is missing before the wakeup", () => {
    const lines = story(hog).toSpliced(-6, 0, inIrq(event(5650, 1, WEB, 'local_timer_entry', 'vector=236')));
    expect(taskIn(reportOf(lines), LOOP).maxBlockedUs).toBe(600);
  });

  test('suffers none if a more urgent one has', () =>
    expect(reportOf(story({ ...hog, prio: 9 })).inversions).toEqual([]));

  test('passes no gate on responses if the wait outlasts the hindsight', () => {
    const report = reportOf(story(hog), { lagNs: 50e3 });
    expect(idsOf(report)).toEqual(['blocking-too-long']);
    expect(failuresOf(report, { maxResponseNs: 500e3 })).toEqual(cannotTell);
  });

  test('and neither does an ordinary thread', () => {
    const text = textOf(story(hog)).replaceAll('prio=19', 'prio=120');
    expect(idsOf(reportOf(text, { lagNs: 50e3 }))).toEqual(['blocking-too-long']);
  });
});

test('a pid that is used again starts up again', () => {
  const born = [woken(200_000, 0, IDLE, VIDEO, 0, 'sched_wakeup_new'), switched(200_005, 0, IDLE, 'R', VIDEO)];
  const first = Array.from({ length: 120 }, (_, n) => job(n * 1000 + ((n * n * 37) % 800), 100, VIDEO)).flat();
  const report = reportOf([...first, ...born, switched(209_000, 0, VIDEO, 'S', IDLE)]);
  expect(taskIn(report, VIDEO)).toMatchObject({ jobs: 120, maxResponseUs: 100 });
});

test('a change of period merges no jobs', () => {
  const slower = Array.from({ length: 100 }, (_, n) => job(40_000 + 2000 * n)).flat();
  expect(taskIn(reportOf([...jobs(40), ...slower]), LOOP)).toMatchObject({
    jobs: 140,
    periodUs: 2000,
    maxResponseUs: 100,
  });
});

test.each([
  [1000, 3000, 101],
  [3000, 1000, 87],
  [4000, 1000, 94],
])('nor does one from %d to %d µs, with a late wakeup beside it', (beforeUs, afterUs, count) => {
  const dueUs = (n) => Math.min(n, count) * beforeUs + Math.max(0, n - count) * afterUs;
  const lines = Array.from({ length: count + 100 }, (_, n) => job(dueUs(n) + (n % 97 ? 0 : 300))).flat();
  expect(taskIn(reportOf(lines), LOOP).maxResponseUs).toBe(100);
});

test('a sleep within a job counts, though it is as long as the one after the job', () => {
  const lines = Array.from({ length: 40 }, (_, n) => [
    ...job(n * 20_000),
    ...job(n * 20_000 + (n === 20 ? 9500 : 2000)),
  ]);
  expect(taskIn(reportOf(lines.flat()), LOOP)).toMatchObject({ periodUs: 20_000, maxResponseUs: 9600 });
});

test('gaps that vary by a fifth, and drift, are no period', () => {
  const random = new Random(1, 'gaps');
  let us = 0;
  const lines = Array.from({ length: 60 }, () => job((us += random.between(10_000, 15_000)))).flat();
  expect(taskIn(reportOf(lines.filter(({ name }) => name === 'sched_switch')), LOOP).periodUs).toBeNull();
});

describe('a sleep that another thread ends, and that counts as the end of a job', () => {
  const jobFrom = (us, waker) => [
    switched(us - 10, 0, IDLE, 'R', waker),
    woken(us, 0, waker, LOOP),
    switched(us + 5, 0, waker, 'S', LOOP),
    switched(us + 100, 0, LOOP, 'S', IDLE),
  ];
  const doubtsOf = (lines) => reportOf(lines).caveats.filter(({ id }) => id !== 'wakeups-missing');
  const sporadic = [0, 1700, 2600, 5900, 7000, 9900, 12_000].flatMap((us) => job(us));
  const fed = (fromMs, toMs) =>
    Array.from({ length: toMs - fromMs }, (_, n) => jobFrom((fromMs + n) * 1000, VIDEO)).flat();

  test.each([
    ['that interrupts release', [...sporadic, ...jobFrom(40_000, WEB)]],
    [
      'that exits some jobs later',
      [
        ...sporadic,
        ...jobFrom(40_000, WEB),
        ...[43, 44, 49, 57].flatMap((ms) => job(ms * 1000)),
        ...job(70_000).with(2, switched(70_100, 0, LOOP, 'X', IDLE)),
      ],
    ],
    ['that one other thread releases each period', [...fed(1, 20), ...jobFrom(19_600, WEB), ...fed(20, 30)]],
  ])('may be blocking in a thread %s', (_, lines) =>
    expect(doubtsOf(lines)).toMatchObject([{ id: 'maybe-blocked', blocksYes: true }]),
  );

  test('is blocking in a periodic thread that then catches up, and exits', () => {
    const catchingUp = Array.from({ length: 90 }, (_, n) => job(130_110 + n * 110 + (n % 3))).flat();
    const exit = job(141_000).with(2, switched(141_100, 0, LOOP, 'X', IDLE));
    const report = reportOf([...jobs(40), ...jobFrom(130_000, WEB), ...catchingUp, ...exit]);
    expect(failuresOf(report, { maxResponseNs: 5e6 })).not.toEqual([]);
  });

  test('is in no doubt in a thread that any other may wake at any time', () =>
    expect(doubtsOf([1000, 2700, 3600, 6900, 8000].flatMap((us, n) => jobFrom(us, n % 2 ? WEB : VIDEO)))).toEqual([]));
});

test("the wakeup tracers' own lines are a wakeup and a switch", () => {
  const text =
    ' logger-300 1dNh4. 0us+: 300:120:R + [001] 41: 19:R servo\n logger-300 1d..3. 73us : 300:120:R ==> [001] 41: 19:R servo\n';
  expect(taskIn(reportOf(text), LOOP)).toMatchObject({ name: 'servo', priority: 19, maxWakeupLatencyUs: 73 });
});

describe('in a trace of perf, on a busy CPU', () => {
  const reportWith = (lateUs) => {
    const lines = Array.from({ length: 60 }, (_, n) => n * 1000 + (n === 30 ? lateUs : 0)).flatMap((us) => [
      woken(us, 0, WEB, LOOP),
      switched(us + 5, 0, WEB, 'R+', LOOP),
      switched(us + 50, 0, LOOP, 'S', WEB),
    ]);
    return reportOf(textOf(lines, FORMS['perf script']));
  };

  test.each([
    [8, []],
    [300, ['maybe-blocked']],
  ])('a timer that is %d µs late is called no blocking and no overrun', (lateUs, ids) => {
    const report = reportWith(lateUs);
    expect(taskIn(report, LOOP)).toMatchObject({ maxResponseUs: 50, maxBlockedUs: 0, overruns: 0 });
    expect(idsOf(report)).toEqual(ids);
  });

  test("perf's own missing wakeups leave no doubt", () =>
    expect(idsOf(reportOf(textOf(jobs(3).toSpliced(3, 1)).replaceAll(LOOP.name, 'perf')))).toEqual([]));
});

test("perf's head may name no task", () => {
  const text = textOf([woken(0, 0, WEB, LOOP), switched(9, 0, WEB, 'X', LOOP)], FORMS['perf script']);
  expect(reportOf(text.replaceAll(/^ *Web Content +900/gm, ':-1 -1'))).toMatchObject({
    caveats: [],
    latency: [{ maxUs: 9 }, {}],
  });
});
