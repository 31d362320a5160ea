/** One task in detail. A trace gives it other facts and other words. */
import type { ReactElement } from 'react';
import type { Distribution, TaskSnapshot } from '../../monitor/snapshot.js';
import { fullName } from '../../monitor/trace/threads.js';
import { printable } from '../../text/printable.js';
import { formatCount, formatPercent, formatTime } from '../../text/units.js';
import { Label } from '../components/canvas.js';
import { Histogram } from '../components/histogram.js';
import { Box, rows, share, Text } from '../components/ink.js';
import { Panel, useRoom } from '../components/panel.js';
import { EmptyView } from '../components/prose.js';
import { stackedBar } from '../draw/bars.js';
import { faint, firstFitting, legendOf, strong, toned, type Span, type Tone } from '../draw/line.js';
import { linearScale } from '../draw/scales.js';
import { clock, faults, time, UNKNOWN } from '../draw/words.js';
import { PAINTED_STATES, STATE_MARKS } from '../panels/lanes.js';
import { percentiles } from '../panels/latency.js';
import { useTaskKeys, worstResponseNs } from '../panels/tasks.js';
import { TimelinePanel } from '../panels/timeline.js';
import { useEmptyText } from '../state/hooks.js';
import { taskTone, useSession } from '../state/session.js';
import type { View } from './view.js';

type Fact = readonly [label: string, value: Span];

export interface TaskDetails {
  /** In columns of four, the most telling first. */
  readonly facts: (task: TaskSnapshot) => Fact[][];
  readonly response: readonly [title: string, meaning: string];
  readonly jitter: readonly [title: string, meaning: string];
}

const LABEL_WIDTH = 10;
const LEAST_FACT_WIDTH = 18;

function Facts({ columns }: { readonly columns: readonly Fact[][] }): ReactElement {
  const { width } = useRoom();
  const shown = columns.slice(0, Math.floor(width / LEAST_FACT_WIDTH));
  return (
    <Box flexGrow={1}>
      {shown.map((facts, index) => (
        <Box key={index} flexDirection="column" width={Math.min(30, Math.floor(width / shown.length))}>
          {facts.map(([label, value]) => (
            <Box key={label} columnGap={1}>
              <Box width={LABEL_WIDTH} flexShrink={0}>
                <Text tone="faint">{label}</Text>
              </Box>
              <Label flexGrow={1} line={[value]} />
            </Box>
          ))}
        </Box>
      ))}
    </Box>
  );
}

interface DistributionProps {
  readonly words: TaskDetails['response'];
  readonly distribution: Distribution;
  readonly tone: Tone;
  readonly deadlineNs?: number | null;
}

function DistributionPanel({
  words: [title, meaning],
  distribution,
  tone,
  deadlineNs = null,
}: DistributionProps): ReactElement {
  const worstNs = distribution.maxNs ?? 0;
  // A deadline far beyond the worst job would squeeze the histogram into a corner.
  const ruleNs = deadlineNs !== null && deadlineNs <= 5 * worstNs ? deadlineNs : null;
  return (
    <Panel
      title={title}
      status={ruleNs === null ? [faint(meaning)] : [strong('│'), faint(' deadline')]}
      legend={percentiles(distribution)}
      {...share()}
    >
      <Histogram
        buckets={distribution.buckets}
        scale={linearScale(Math.max(worstNs, ruleNs ?? 0))}
        tone={tone}
        ruleNs={ruleNs}
      />
    </Panel>
  );
}

/** What it waits for, holds and inherits. */
function circumstances({ waitsFor, holds, inheritsFrom }: TaskSnapshot): string {
  const parts = [
    waitsFor?.lock && !waitsFor.isHeldOff && ` on ${waitsFor.lock}`,
    waitsFor?.holder && ` behind ${waitsFor.holder}`,
    holds.length > 0 && `, holds ${holds.join(' and ')}`,
    inheritsFrom && `, as urgent as ${inheritsFrom}`,
  ];
  return printable(parts.filter(Boolean).join(''));
}

export function TaskView({ details }: { readonly details: TaskDetails }): ReactElement {
  const { session, snapshot, kind } = useSession();
  const { height } = useRoom();
  const list = useTaskKeys();
  const emptyText = useEmptyText(kind.noTasks);
  const task = list.chosenRow;
  if (!task) return <EmptyView title="Task">{emptyText}</EmptyView>;

  const tone = taskTone(snapshot, task.id);
  const { response, jitter } = session.taskHistograms(task.id);
  const busy = PAINTED_STATES.map((state) => ({
    share: task.recentStateShares[state],
    mark: STATE_MARKS[state],
    tone,
    meaning: state,
  }));
  const restShare = Math.max(
    0,
    busy.reduce((rest, part) => rest - part.share, 1),
  );
  const parts = [
    ...busy.filter((part) => part.share > 0 || part.meaning === 'running'),
    { share: restShare, mark: '·', tone: 'faint', meaning: 'between jobs' } as const,
  ];
  const shares = legendOf(
    parts.map((part) => [toned(part.tone, part.mark), `${part.meaning} ${formatPercent(part.share)}`]),
  );
  return (
    <>
      <Panel
        title={`Task ${fullName(task)}`}
        status={firstFitting([kind.stateOf(task), faint(circumstances(task))], [kind.stateOf(task)])}
        legend={(width) => firstFitting([faint('recently: '), ...shares(Infinity)], shares(width))(width)}
        place={[faint(`${list.chosen + 1} of ${list.rows.length}`)]}
        {...rows(7)}
      >
        <Facts columns={details.facts(task)} />
        <Label line={(width) => stackedBar(parts, width)} />
      </Panel>
      <Box {...share()}>
        <DistributionPanel
          words={details.response}
          distribution={response}
          tone={tone}
          deadlineNs={task.traits.deadlineNs}
        />
        <DistributionPanel words={details.jitter} distribution={jitter} tone={tone} />
      </Box>
      {height >= 19 && <TimelinePanel tasks={[task]} {...rows(height >= 30 ? 10 : 6)} />}
    </>
  );
}

/** How near the slowest finished job came to its deadline. */
function margin(task: TaskSnapshot): Span {
  const deadlineNs = task.traits.deadlineNs;
  const maxNs = worstResponseNs(task);
  if (deadlineNs === null || maxNs === null) return UNKNOWN;
  return maxNs > deadlineNs ? toned('alarm', `-${formatTime(maxNs - deadlineNs)}`) : formatTime(deadlineNs - maxNs);
}

const SIMULATED: TaskDetails = {
  facts: ({ traits, ...task }) => [
    [
      ['priority', `${traits.priority}${traits.usesFp ? ', FP' : ''}`],
      ['period', traits.periodNs === null ? 'on IRQ' : time(traits.periodNs)],
      ['deadline', time(traits.deadlineNs)],
      ['margin', margin({ traits, ...task })],
    ],
    [
      ['released', formatCount(task.released)],
      ['finished', formatCount(task.completed)],
      ['missed', faults(task.misses)],
      ['last miss', task.lastMissNs === null ? UNKNOWN : clock(task.lastMissNs, false)],
    ],
    [
      ['preempted', formatCount(task.preemptions)],
      ['unfinished', formatCount(task.backlog)],
      ['blocked', time(task.maxBlockedNs)],
      task.aborted > 0 ? ['aborted', formatCount(task.aborted)] : ['skipped', formatCount(task.skipped)],
    ],
  ],
  response: ['Response', 'release to finish'],
  jitter: ['Jitter', 'release to start'],
};

export const TASK: View = {
  name: 'task',
  key: '4',
  titles: ['Task', 'Task', 'Task'],
  about: "the chosen task's counts, and histograms of how long its jobs took to finish and to start.",
  Component: () => <TaskView details={SIMULATED} />,
};
