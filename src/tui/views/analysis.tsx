/** What analysis promises, beside what the run has seen. */
import type { ReactElement } from 'react';
import type { Analysis } from '../../analysis/types.js';
import type { Scenario, TaskSpec } from '../../core/scenario.js';
import { analysisNotes, analysisVerdict } from '../../report/analysis/verdict.js';
import { spellOutMaths } from '../../text/ascii.js';
import { formatPercent, formatTime } from '../../text/units.js';
import { Box, rows, share } from '../components/ink.js';
import { innerWidth, Panel, useRoom } from '../components/panel.js';
import { EmptyView, ScrollingText } from '../components/prose.js';
import { clamp } from '../draw/bars.js';
import { faint, hanging, joinFitting, prose, toned, type Line, type Tone, type Wording } from '../draw/line.js';
import { WARNING_MARK } from '../draw/words.js';
import { FifoBoundsPanel, LinuxBoundsPanel, OverheadsPanel, TaskBoundsPanel } from '../panels/bounds.js';
import { useTaskKeys } from '../panels/tasks.js';
import { NUDGED, useAnalysis, useNudgedTasks, withNudgedPeriod, withNudgedWcet } from '../state/analysis.js';
import { useAtom, useKey, useStore, useTheme } from '../state/hooks.js';
import { useSession, useSnapshot, useTasks } from '../state/session.js';
import { atom } from '../state/store.js';
import type { View } from './view.js';

const SHOWS_WORKING = atom(false);
const LINUX_WIDTH = 34;
const LEAST_TABLE_HEIGHT = 5;

/** The tests that need no iteration, in the order in which they give way. */
function quickTests({ schedulable, utilisation, bounds, demandTest }: Analysis): Wording {
  if (utilisation === null) return [];
  const outcome = (passes: boolean): string => (passes ? ' passes' : ' undecided');
  const parts: Line[] = [[faint('utilisation '), formatPercent(utilisation)]];
  // A test leaves out whatever else turned the verdict, so its pass would read as a yes.
  if (demandTest?.passes === false || (demandTest?.passes && schedulable))
    parts.push([faint('demand test'), demandTest.passes ? ' passes' : ' fails']);
  if (bounds?.apply && (schedulable || !bounds.hyperbolic.passes)) {
    const { liuLayland, hyperbolic } = bounds;
    parts.push([faint(`Liu-Layland (${formatPercent(liuLayland.limit)})`), outcome(liuLayland.passes)]);
    parts.push([faint('hyperbolic'), outcome(hyperbolic.passes)]);
  }
  return (width) => joinFitting(parts, '  ', width);
}

function whatIf(tasks: readonly TaskSpec[], scenario: Scenario): string {
  const changes = tasks.flatMap((task, index) => {
    const { wcetNs, periodNs } = scenario.tasks[index];
    return [
      ...(task.wcetNs === wcetNs ? [] : [`${task.name} took ${formatTime(task.wcetNs)}, not ${formatTime(wcetNs)}`]),
      ...(task.periodNs === periodNs
        ? []
        : [`${task.name} came every ${formatTime(task.periodNs)}, not ${formatTime(periodNs)}`]),
    ];
  });
  return `What if ${changes.join(', and ')}? The machine runs the old set: R runs this one, and Esc drops it.`;
}

function useVerdict(analysis: Analysis, width: number): Line[] {
  const { scenario } = useSession().session;
  const nudged = useNudgedTasks();
  const { schedulable, underRtLinux } = analysis;
  const tone: Tone = schedulable === null ? 'waiting' : schedulable ? 'good' : 'alarm';
  return [
    ...(nudged && scenario ? prose(whatIf(nudged, scenario), width, 'data') : []),
    ...prose(analysisVerdict(analysis), width, tone),
    ...(underRtLinux ? prose(`Under RT-Linux: ${analysisVerdict(underRtLinux)}`, width) : []),
    ...analysisNotes(analysis).flatMap((text) => hanging([WARNING_MARK], text, width)),
  ];
}

/** The working comes wrapped for 80 columns. Its unindented sentences are joined again, to be wrapped for the panel. */
function paragraphsOf(steps: readonly string[]): string[] {
  const paragraphs: string[] = [];
  for (const [index, step] of steps.entries()) {
    const before = steps[index - 1] ?? '';
    const wasWrapped = /^\S/.test(before) && /^\S/.test(step) && `${before} ${step.split(' ')[0]}`.length > 80;
    paragraphs.push(wasWrapped ? `${paragraphs.pop()} ${step}` : step);
  }
  return paragraphs;
}

function WorkingPanel({ analysis, isWhole }: { readonly analysis: Analysis; readonly isWhole: boolean }): ReactElement {
  const { ascii } = useTheme();
  const { steps = [] } = analysis.underRtLinux ?? analysis;
  const lines = (width: number): Line[] =>
    paragraphsOf(steps).flatMap((step) => {
      const indent = /^ */.exec(step)?.[0] ?? '';
      return hanging(
        [indent],
        ascii ? spellOutMaths(step.trim()) : step.trim(),
        width,
        indent === '' ? 'strong' : 'plain',
      );
    });
  return (
    <Panel
      title={analysis.underRtLinux ? 'The working, under RT-Linux' : 'The working'}
      legend={[toned('key', 'v'), faint(isWhole ? ' goes back to the results' : ' shows all of it')]}
      {...share()}
    >
      <ScrollingText
        hasKeys={isWhole}
        lines={steps.length > 0 ? lines : () => [[faint('There is nothing to iterate.')]]}
      />
    </Panel>
  );
}

/** Binds the keys that ask "what if" of the chosen task. */
function useNudgeKeys(): void {
  const { scenario } = useSession().session;
  const store = useStore();
  const nudged = useNudgedTasks();
  const list = useTasks();
  const nudge = (change: (task: TaskSpec) => TaskSpec): void => {
    const name = list.chosenRow?.name;
    if (!scenario?.tasks.some((task) => task.name === name))
      return store.notify(`${name} is a module's task. Edit its file.`);
    list.choose(list.chosen);
    const tasks = (nudged ?? scenario.tasks).map((task) => (task.name === name ? change(task) : task));
    const isSame = tasks.every(
      ({ wcetNs, periodNs }, at) => wcetNs === scenario.tasks[at].wcetNs && periodNs === scenario.tasks[at].periodNs,
    );
    store.set(NUDGED, isSame ? null : { of: scenario, tasks });
  };
  const enabled = list.chosenRow !== undefined;
  useKey('wcet', (direction) => nudge((task) => withNudgedWcet(task, direction)), { enabled, hint: ['WCET', 3] });
  useKey('period', (direction) => nudge((task) => withNudgedPeriod(task, direction)), { enabled, hint: ['period', 3] });
  useKey('back', () => store.set(NUDGED, null), { enabled: nudged !== null, help: 'drop the nudges' });
}

/** The tasks take the rows that they need. What is over goes to the overheads, and then to the start of the working. */
function Results({ analysis, height }: { readonly analysis: Analysis; readonly height: number }): ReactElement {
  const taskCount = useTasks().rows.length;
  const tasksHeight = useSnapshot().tasks.length > 0 ? Math.max(1, taskCount) + 3 : 0;
  const wanted = analysis.linux ? clamp(analysis.fifos.length + 3, LEAST_TABLE_HEIGHT, height >> 2) : 0;
  const supplyHeight = height - wanted >= LEAST_TABLE_HEIGHT ? wanted : 0;
  const spare = height - supplyHeight - tasksHeight;
  const overheadsHeight =
    analysis.overheads.length > 0 && spare >= LEAST_TABLE_HEIGHT ? analysis.overheads.length + 3 : 0;
  const hasWorking = tasksHeight > 0 && spare - overheadsHeight >= LEAST_TABLE_HEIGHT;
  return (
    <>
      {tasksHeight > 0 && (
        <TaskBoundsPanel analysis={analysis} {...(hasWorking || overheadsHeight > 0 ? rows(tasksHeight) : share())} />
      )}
      {supplyHeight > 0 && (
        <Box {...rows(supplyHeight)}>
          <LinuxBoundsPanel analysis={analysis} width={LINUX_WIDTH} flexGrow={Number(analysis.fifos.length === 0)} />
          {analysis.fifos.length > 0 && <FifoBoundsPanel analysis={analysis} {...share()} />}
        </Box>
      )}
      {overheadsHeight > 0 && (
        <OverheadsPanel analysis={analysis} {...(hasWorking ? rows(overheadsHeight) : share())} />
      )}
      {hasWorking && <WorkingPanel analysis={analysis} isWhole={false} />}
    </>
  );
}

function Analysed({ analysis }: { readonly analysis: Analysis }): ReactElement {
  const { width, height } = useRoom();
  const [showsWorking, setShowsWorking] = useAtom(SHOWS_WORKING);
  const verdict = useVerdict(analysis, innerWidth(width));
  const verdictHeight = Math.min(verdict.length + 2, height - LEAST_TABLE_HEIGHT);
  useTaskKeys(!showsWorking);
  useNudgeKeys();
  useKey('working', () => setShowsWorking(!showsWorking), { hint: ['working', 4] });
  return (
    <>
      <Panel
        title="Analysis"
        status={[faint('with the scheduler and loads now in force')]}
        legend={quickTests(analysis)}
        {...rows(verdictHeight)}
      >
        <ScrollingText hasKeys={false} lines={() => verdict} />
      </Panel>
      {showsWorking ? (
        <WorkingPanel analysis={analysis} isWhole />
      ) : (
        <Results analysis={analysis} height={height - verdictHeight} />
      )}
    </>
  );
}

function AnalysisView(): ReactElement {
  const analysis = useAnalysis();
  const hasTasks = useSnapshot().tasks.length > 0;
  if (typeof analysis === 'string') return <EmptyView title="Analysis">{analysis}</EmptyView>;
  if (!hasTasks && !analysis.linux) return <EmptyView title="Analysis">{analysisVerdict(analysis)}</EmptyView>;
  return <Analysed analysis={analysis} />;
}

export const ANALYSIS: View = {
  name: 'analysis',
  key: '7',
  titles: ['Analysis', 'Analysis', 'Test'],
  about: 'whether the tasks are schedulable, with each bound beside the worst value seen.',
  Component: AnalysisView,
};
