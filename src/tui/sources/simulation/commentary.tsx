/** The row that says in words what the panels show. In a run's first minute it teaches the thesis, with this run's figures. */
import type { ReactElement } from 'react';
import { LINUX_HANDLERS, PROBE, RT_HANDLERS } from '../../../core/meter-names.js';
import { missesOf, type Snapshot } from '../../../monitor/snapshot.js';
import { deadlockSentence } from '../../../monitor/wait-words.js';
import { KERNEL_NAMES } from '../../../text/names.js';
import { printable } from '../../../text/printable.js';
import { formatPercent, formatTime } from '../../../text/units.js';
import { Label } from '../../components/canvas.js';
import { faint, firstFitting, spread, strong, toned, type Line } from '../../draw/line.js';
import { press, WARNING_MARK } from '../../draw/words.js';
import { currentWarnings } from '../../panels/events.js';
import { worstNsOf } from '../../panels/latency.js';
import { hasJudgedEveryTask, losses } from '../../panels/outcome.js';
import { useStore } from '../../state/hooks.js';
import { hasLoad, isRtLinux, isTextbook, otherKernelOf, useSession, type SessionScope } from '../../state/session.js';
import { VIEW } from '../../state/store.js';
import { latestEventLine } from '../session.js';

const LESSON_NS = 6.5e9;
const WARNING_NS = 4e9;

/** Its wordings, the longest first. None where the run has nothing to say. */
type Lesson = (scope: SessionScope) => Line[];

function outcome(snapshot: Snapshot): Line {
  const lost = losses(snapshot);
  if (lost.length > 0) return [toned('alarm', `✗ ${lost.join(', ')}. `)];
  return hasJudgedEveryTask(snapshot) ? [toned('good', 'No deadline missed. ')] : [];
}

function waits(snapshot: Snapshot): Line[] {
  const { meters } = snapshot;
  const [rtNs, linuxNs] = [RT_HANDLERS, LINUX_HANDLERS].map(
    (name) => meters.filter((meter) => meter.name === name).map(worstNsOf)[0],
  );
  if (!linuxNs || isTextbook(snapshot)) return [];
  const linux = toned('linux', formatTime(linuxNs));
  if (rtNs === null || rtNs === undefined) return [['Interrupts have waited up to ', linux, '.']];
  const rt = toned('rt', formatTime(rtNs));
  return [
    ["Linux's interrupts have waited up to ", linux, ', and real-time ones up to ', rt, '.'],
    ["Linux's interrupts waited ", linux, ', real-time ones ', rt, '.'],
    ['Worst wait: Linux ', linux, ', RT ', rt, '.'],
  ];
}

/** What a module measures for itself is what its user came to see. */
function ownMeter({ meters }: Snapshot): Line[] {
  const meter = meters.find(
    ({ name, maxNs }) => maxNs !== null && ![PROBE, RT_HANDLERS, LINUX_HANDLERS].includes(name),
  );
  return meter ? [[`The worst ${printable(meter.name)} was `, strong(formatTime(meter.maxNs ?? 0)), '. ']] : [];
}

/** For a task set that has missed, what to do next matters more than its interrupts. */
function advice({ session, snapshot }: SessionScope): Line[] {
  if (missesOf(snapshot) === 0) return [];
  const isBlocked = snapshot.tasks.some(({ missCauses }) => missCauses[0]?.cause === 'blocked');
  const why = press('w', 'to see why');
  return [
    ...(isBlocked && session.controls ? [[...why, ', or ', toned('key', 'P'), ' for another protocol.']] : []),
    [...why, '.'],
  ];
}

const summary: Lesson = (scope) => {
  const { snapshot } = scope;
  const more =
    snapshot.locks.length > 0 ? [...advice(scope), ...waits(snapshot)] : [...waits(snapshot), ...advice(scope)];
  return [...ownMeter(snapshot), []].flatMap((own) =>
    [...more, []].map((words) => [...outcome(snapshot), ...own, ...words]),
  );
};

/** A built-in scenario's own, which need not hold under another kernel, scheduler or protocol. */
const ownLesson: Lesson = ({ playback, session, snapshot }) => {
  const lesson = session.scenario?.lesson;
  if (!lesson || !isRtLinux(snapshot) || playback.hasOtherPolicy) return [];
  const hasLocks = snapshot.locks.length > 0 && session.controls;
  const keys = hasLocks ? [press('P', 'for the next protocol.'), press('P', 'to change it.')] : [];
  return [...keys.map((words) => [`${lesson}. `, ...words]), [`${lesson}.`]];
};

const opening: Lesson = ({ snapshot }) => {
  if (!isRtLinux(snapshot) || snapshot.tasks.length === 0) return [];
  const tasks = toned('rt', 'real-time tasks');
  const linux = toned('linux', 'Linux');
  return [
    [
      'A simulated PC with two kernels. A small one runs the ',
      tasks,
      ' first; ',
      linux,
      ', under load, gets the rest.',
    ],
    ['A simulated PC: ', tasks, ' go first; ', linux, ', under load, gets the rest.'],
    ['Two kernels: ', tasks, ' go first, then ', linux, '.'],
  ];
};

const interruptFlag: Lesson = (scope) => {
  const { snapshot } = scope;
  const { longestHold } = snapshot.interrupts;
  if (longestHold === null) return [];
  // Under RT-Linux this includes the time in which tasks preempt the holder, so stock Linux's own would be shorter.
  const held = ['Linux has had interrupts off for up to ', toned('linux', formatTime(longestHold.forNs))];
  if (!isRtLinux(snapshot))
    return [
      [...outcome(snapshot), ...held, ', and everything must wait.'],
      [...outcome(snapshot), ...held, '.'],
      ...summary(scope),
    ];
  return [
    [...held, '. On stock Linux, every task waits while they are off.'],
    [...held, ' at a time.'],
    [...held, '.'],
  ];
};

const emulation: Lesson = ({ snapshot }) =>
  isRtLinux(snapshot)
    ? [
        ['RT-Linux only lets Linux think that interrupts are off: its own wait in SFREQ, and real-time ones pass.'],
        ["Here that only holds back Linux's own (in SFREQ). Real-time ones pass."],
      ]
    : [
        ['Here the tasks are ordinary processes, woken by a timer that ticks every 10 ms.'],
        ['Here tasks are processes, woken by a 10 ms tick.'],
      ];

const linuxComesLast: Lesson = ({ snapshot }) =>
  snapshot.tasks.length > 0 && isRtLinux(snapshot)
    ? [
        [
          'Linux is the least urgent task: it gets what real-time work (',
          toned('rt', formatPercent(snapshot.cpu.total.realTime)),
          ') leaves.',
        ],
      ]
    : [];

const fifos: Lesson = ({ snapshot }) =>
  snapshot.fifos.length > 0 && isRtLinux(snapshot)
    ? [['Tasks never wait for Linux: FIFOs hold their data until it gets round to it.']]
    : [];

const otherKernel: Lesson = ({ session, snapshot }) => {
  const other = KERNEL_NAMES[otherKernelOf(snapshot)];
  return session.controls ? [press('8', `to see the same work on ${other}, side by side.`)] : [];
};

/** The thesis's argument, in its order. It is told only of a machine that has a load on Linux. */
const THESIS_LESSONS: readonly Lesson[] = [
  // A miss or a loss is told before any lesson.
  (scope) => (losses(scope.snapshot).length > 0 ? summary(scope) : []),
  opening,
  interruptFlag,
  emulation,
  summary,
  otherKernel,
  () => [press('t', 'to follow an interrupt that has to wait.')],
  linuxComesLast,
  fifos,
  () => [press('w', 'to see what the worst case was made of.')],
];

const TEXTBOOK_LESSONS: readonly Lesson[] = [
  ownLesson,
  summary,
  ({ snapshot }) => (snapshot.tasks.length > 0 ? [press('2', 'for a Gantt chart, and 7 for the analysis.')] : []),
];

/** At real time the lessons go by once. Otherwise, and from then on, the summary stays. */
function lesson(scope: SessionScope, width: number): Line {
  const { playback, snapshot } = scope;
  const lessons =
    hasLoad(snapshot) && snapshot.locks.length + snapshot.servers.length === 0 ? THESIS_LESSONS : TEXTBOOK_LESSONS;
  let toPass = Math.floor(snapshot.nowNs / LESSON_NS);
  for (const tell of playback.pace !== null && playback.speed === 1 && toPass < lessons.length ? lessons : []) {
    const line = firstFitting(...tell(scope))(width);
    if (line.length > 0 && toPass-- === 0) return line;
  }
  return firstFitting(...summary(scope))(width);
}

/** Warnings take turns, each in as many of its words as fit. The log has them whole. */
function warning({ snapshot, playback }: SessionScope, width: number): Line | null {
  const current = currentWarnings(snapshot);
  if (current.length === 0) return null;
  const text = printable(current[playback.pace ? Math.floor(snapshot.nowNs / WARNING_NS) % current.length : 0].text);
  const [fact] = text.split(/(?<=\.) /);
  const gist = `${fact.split(': ')[0].replace(/\.$/, '')}.`;
  const lead = [...outcome(snapshot), WARNING_MARK];
  const more = faint(' More in the log.');
  const line = firstFitting(...[[text], [fact, more], [fact], [gist, more]].map((words) => [...lead, ...words]))(width);
  return line.length > 0 ? line : [...lead, gist];
}

function commentary(scope: SessionScope, view: string, width: number): Line {
  const { snapshot, session, playback } = scope;
  if (snapshot.panic !== null) {
    if (view === 'overview')
      return [toned('alarm', '✗ Panic. '), ...press(',', 'to step back through what led to it.')];
    return spread([toned('alarm', `✗ ${printable(snapshot.panic)}`)], [faint('1 shows it in full')], width);
  }
  const latest = view !== 'why' && latestEventLine(scope);
  if (latest) return latest;
  if (snapshot.deadlock) {
    const remedy = session.controls ? [' ', ...press('P', 'for another protocol.')] : [];
    const [full, short] = [
      printable(deadlockSentence(snapshot.deadlock)),
      `Deadlock of ${snapshot.deadlock.tasks.join(' and ')}.`,
    ].map((text) => toned('alarm', `✗ ${text}`));
    return firstFitting([full, ...remedy], [short, ...remedy], [toned('alarm', '✗ Deadlock.'), ...remedy])(width);
  }
  if (view === 'compare' && playback.twin) return [faint('Both kernels meet the same arrivals and the same commands.')];
  if (view === 'why') {
    const hasLocks = session.controls !== null && snapshot.locks.length > 0;
    return warning(scope, width) ?? [...outcome(snapshot), ...(hasLocks ? press('P', 'for another protocol.') : [])];
  }
  return warning(scope, width) ?? lesson(scope, width);
}

export function Commentary(): ReactElement {
  const scope = useSession();
  const view = useStore().get(VIEW) ?? 'overview';
  return <Label line={(width) => commentary(scope, view, width)} />;
}
