/** One delay, as an account whose parts add up, over the timeline around it. */
import { useLayoutEffect, type ReactElement } from 'react';
import { MISS_CAUSE_WORDS, type Case, type Explanation, type Part, type PartKind } from '../../monitor/explanation.js';
import type { Snapshot, TaskSnapshot } from '../../monitor/snapshot.js';

import { printable } from '../../text/printable.js';
import { formatPercent, formatTime, grouped } from '../../text/units.js';
import { cellWidth } from '../../text/width.js';
import { wrapWords } from '../../text/wrap.js';
import { Canvas, Label } from '../components/canvas.js';
import { Box, rows, share } from '../components/ink.js';
import { innerWidth, Panel, useRoom } from '../components/panel.js';
import { EmptyView, Prose, ScrollingText } from '../components/prose.js';
import { figure, Table, type Column } from '../components/table.js';
import { cellAt, cells, clamp } from '../draw/bars.js';
import { faint, hanging, prose, strong, toned, widest, type Line, type Tone } from '../draw/line.js';
import { STATE_MARKS } from '../panels/lanes.js';
import { meterNames } from '../panels/latency.js';
import { timelineHeight, TimelinePanel } from '../panels/timeline.js';
import { useAnalysis, useNudgedTasks } from '../state/analysis.js';
import { isMiss, ONLY_ITS_ACCOUNT, useCases } from '../state/cases.js';
import { useEmptyText, useKey, useStore } from '../state/hooks.js';
import { useMoveKeys } from '../state/list.js';
import { JUMPED_TO } from '../state/playback.js';
import { taskTone, useSession, useSnapshot, useTasks, type SessionKind } from '../state/session.js';
import { VIEW } from '../state/store.js';
import { lengthNs, PINNED_WINDOW, stretchAround } from '../state/time-window.js';
import type { View } from './view.js';

const MOST_ACCOUNT_SHARE = 0.6;
/** From this many rows, the spare ones go under the timeline, which keeps it next to the account. */
const TALL_FROM_ROWS = 34;
const MOST_SUMMARY_ROWS = 4;
const BAR_AND_SHARE_WIDTH = 16;
const LIST_WIDTH = 40;
const LIST_FROM_WIDTH = 116;

/** As the timeline's lanes have them. Null is the colour of the task that the part names, or else of the delayed one. */
const TONES: Record<PartKind, Tone | null> = {
  'own-work': null,
  'earlier-jobs': null,
  task: null,
  'rt-handler': 'rt',
  cli: 'linux',
  'linux-handler': 'linux',
  process: 'linux',
  asleep: null,
  blocked: null,
  throttled: null,
  overhead: 'faint',
  dma: 'faint',
  idle: 'faint',
  unknown: 'faint',
  unitemised: 'faint',
};

const isSubject = ({ query }: Case, task: TaskSnapshot): boolean => query.kind !== 'latency' && query.task === task.id;

const MARKS: Partial<Record<PartKind, string>> = { ...STATE_MARKS, cli: '▒' };

/** A part looks as its cause does in the timeline below. */
function markOf({ kind, actor }: Part, found: Case, snapshot: Snapshot): { text: string; tone: Tone } {
  const isOthers = kind === 'task' || (snapshot.trace !== null && kind === 'process');
  const id = isOthers ? actor : snapshot.tasks.find((task) => isSubject(found, task))?.id;
  return {
    text: MARKS[kind] ?? '■',
    tone: (isOthers ? null : TONES[kind]) ?? (id === undefined ? 'faint' : taskTone(snapshot, id)),
  };
}

/** In one unit, and to the nanosecond if any part needs it, so that the column adds up as it is written. */
function exactly(ns: number, { parts }: Explanation): string {
  const fraction = parts.some((part) => part.ns % 1e3 !== 0) ? `.${String(ns % 1e3).padStart(3, '0')}` : '';
  return `${grouped(Math.floor(ns / 1e3))}${fraction} µs`;
}

function atMost(count: number, parts: readonly Part[]): readonly Part[] {
  if (parts.length <= count) return parts;
  const rest = parts.slice(count - 1);
  const ns = rest.reduce((sum, part) => sum + part.ns, 0);
  return [...parts.slice(0, count - 1), { kind: 'unitemised', name: null, text: `${rest.length} other parts`, ns }];
}

/** A part too thin for a cell of its own still leaves a small mark. */
function segment(from: number, to: number, width: number, mark: { text: string; tone: Tone }): Line {
  const first = Math.round(from * width);
  const end = Math.round(to * width);
  return cells(width, (cell) => {
    if (cell >= first && cell < end) return mark;
    return first === end && cell === cellAt(from, width) ? toned(mark.tone, '▪') : faint('·');
  });
}

/** The widths of the account's columns, and the rows that it needs to say everything. */
function accountLayout(found: Explanation, width: number): { figureWidth: number; textWidth: number; rows: number } {
  const figureWidth = exactly(lengthNs(found), found).length + 2;
  const longest = widest(found.parts.map(({ text }) => printable(text)));
  const textWidth = clamp(longest, 8, width - figureWidth - BAR_AND_SHARE_WIDTH);
  const rows = found.parts.reduce((sum, { text }) => sum + wrapWords(text, textWidth).length, 1);
  return { figureWidth, textWidth, rows: rows + wrapWords(found.summary, width).length };
}

/** Each bar starts where the last one ended, so that together they span the whole. */
function Account({ found }: { readonly found: Explanation }): ReactElement {
  const snapshot = useSnapshot();
  const { width, height } = useRoom();
  const totalNs = lengthNs(found);
  const { figureWidth, textWidth, rows: wanted } = accountLayout(found, width);
  const summary = wrapWords(found.summary, width).slice(0, Math.min(MOST_SUMMARY_ROWS, height - 2));
  const partRows = Math.max(1, height - summary.length - 1);
  // The largest part comes first, and its words matter more than the smallest parts do.
  const extraRows = wanted <= height ? 0 : clamp(prose(found.parts[0].text, textWidth).length - 1, 0, partRows - 2);
  const parts = atMost(partRows - extraRows, found.parts);
  const textRows = (text: string, index: number): Line[] =>
    wanted <= height || (index === 0 && extraRows > 0) ? prose(text, textWidth) : [[printable(text)]];
  const row = (sign: string, ns: number, text: Line[], bar: (width: number) => Line): ReactElement => (
    <>
      <Label width={figureWidth} line={[`${sign} ${exactly(ns, found).padStart(figureWidth - 2)}`]} />
      <Canvas width={textWidth} height={text.length} flexGrow={0} draw={() => text} />
      <Label flexGrow={1} line={bar} />
      <Label width={5} align="right" line={[faint(sign === '=' ? '' : formatPercent(ns / (totalNs || 1)))]} />
    </>
  );
  let reachedNs = 0;
  return (
    <>
      <Prose tone="strong">{summary.join(' ')}</Prose>
      <Box flexDirection="column" marginTop={Number(height > wanted)}>
        {parts.map((part, index) => {
          const from = reachedNs / (totalNs || 1);
          reachedNs += part.ns;
          const to = reachedNs / (totalNs || 1);
          const mark = markOf(part, found, snapshot);
          return (
            <Box key={index} columnGap={1}>
              {row(index === 0 ? ' ' : '+', part.ns, textRows(part.text, index), (cells) =>
                segment(from, to, cells, mark),
              )}
            </Box>
          );
        })}
        <Box columnGap={1}>{row('=', totalNs, [[strong('in all')]], (cells) => ['■'.repeat(cells)])}</Box>
      </Box>
    </>
  );
}

const nameOf = (found: Case, length: 'short' | 'long'): string =>
  printable(found.kind === 'latency' ? meterNames(found)[length] : found.name);

const caseColumns = ({ caseWord }: SessionKind, nameWidth: number): Column<Case>[] => [
  { title: 'OF', width: nameWidth, maxWidth: 30, cell: (found) => [nameOf(found, 'short')] },
  {
    title: 'CASE',
    width: 8,
    cell: (found) => [
      isMiss(found) ? toned('alarm', found.kind === 'miss' ? '✗ miss' : '✗ worst') : caseWord(found.kind),
    ],
  },
  figure(
    'TOOK',
    8,
    (found) =>
      (found.isLowerBound ? '≥' : '') + formatTime(lengthNs(found) + (found.kind === 'miss' ? (found.lateNs ?? 0) : 0)),
  ),
  figure('AT', 7, ({ toNs }) => faint(formatTime(toNs)), 0),
];

/** A task's misses by their main causes, and what the analysis would change. */
function MissesPanel({ task, mostRows }: { readonly task: TaskSnapshot; readonly mostRows: number }): ReactElement {
  const analysis = useAnalysis();
  const isNudged = useNudgedTasks() !== null;
  const width = innerWidth(useRoom().width);
  const remedies = typeof analysis === 'string' || isNudged ? [] : analysis.remedies;
  const advice = remedies.map(({ text }) => text);
  const causes = task.missCauses.map(({ cause, misses }) => `${grouped(misses)} missed: ${MISS_CAUSE_WORDS[cause]}`);
  const causeRows = (some: string[]): Line[] =>
    some.length > 0 ? hanging([toned('alarm', '✗ ')], `${some.join('. ')}.`, width) : [];
  const adviceLead = toned('good', advice.length > 1 ? 'Any one mends it: ' : 'Remedy: ');
  const adviceRows = advice.length > 0 ? hanging([adviceLead], advice.join(' '), width) : [];
  // Where not all fits, the remedy comes before the lesser causes.
  const leading = causeRows(causes).length + adviceRows.length <= mostRows ? causes.length : 1;
  const lines = [...causeRows(causes.slice(0, leading)), ...adviceRows, ...causeRows(causes.slice(leading))];
  return (
    <Panel title={`All misses of ${task.name}, by cause`} {...rows(Math.min(lines.length, mostRows) + 2)}>
      <ScrollingText hasKeys={false} lines={() => lines} />
    </Panel>
  );
}

function WhyView(): ReactElement {
  const { playback, session, snapshot, kind } = useSession();
  const store = useStore();
  const { width, height } = useRoom();
  const tasks = useTasks();
  const cases = useCases()();
  const emptyText = useEmptyText(kind.noCases);
  const found = cases.rows.length > 0 ? session.explain(cases.rows[cases.chosen].query) : null;
  const hasCase = found !== null;
  // A worse case would take this one's place while it is being read.
  useLayoutEffect(() => (hasCase ? playback.hold() : undefined), [playback, hasCase]);

  const visit = (): void => {
    if (!found) return;
    if (found.toNs < session.travel.startNs) return store.notify(ONLY_ITS_ACCOUNT);
    playback.seek(Math.min(found.toNs + 1, session.travel.endNs));
    playback.pause();
    const subject = tasks.rows.findIndex((task) => isSubject(found, task));
    if (subject >= 0) tasks.choose(subject);
    store.set(JUMPED_TO, found.kind);
    store.set(PINNED_WINDOW, stretchAround(found, snapshot.startNs));
    store.set(VIEW, 'timeline');
  };
  useMoveKeys((by) => cases.choose(cases.chosen + by), { help: 'choose a case' });
  useKey('open', visit, { enabled: hasCase, help: 'travel to the case', hint: ['go there', 4] });
  if (!found) return <EmptyView title="Why">{emptyText}</EmptyView>;

  const involved = snapshot.tasks.filter(
    (task) =>
      isSubject(found, task) ||
      found.parts.some(({ actor, holderActor }) => actor === task.id || holderActor === task.id),
  );
  const missing = isMiss(found) ? involved.find((task) => isSubject(found, task)) : undefined;
  const hasList = width >= LIST_FROM_WIDTH;
  const { rows: accountRows } = accountLayout(found, innerWidth(width) - (hasList ? LIST_WIDTH : 0));
  const accountHeight = Math.min(accountRows + 2, Math.floor((height - (missing ? 3 : 0)) * MOST_ACCOUNT_SHARE));
  const lanesHeight = 1 + timelineHeight(involved.length, Math.min(6, kind.otherLanes(snapshot, Infinity).length), 2);
  const title = isMiss(found)
    ? `Why ${found.name} missed its deadline`
    : `Why: the worst ${kind.caseWord(found.kind)} of ${nameOf(found, 'long')}`;
  return (
    <>
      <Box
        height={hasList ? Math.max(accountHeight, Math.min(cases.rows.length + 3, height >> 2)) + 1 : accountHeight}
        flexGrow={Number(height < TALL_FROM_ROWS)}
        flexShrink={0}
      >
        <Panel
          title={title}
          status={[faint(`at ${kind.instant(found.toNs, true)}`)]}
          place={[faint(`case ${cases.chosen + 1} of ${cases.rows.length}`)]}
          {...share()}
        >
          <Account found={found} />
        </Panel>
        {hasList && (
          <Panel title="Kept cases" width={LIST_WIDTH}>
            <Table
              columns={caseColumns(kind, cases.rows.some((row) => cellWidth(nameOf(row, 'short')) > 9) ? 15 : 7)}
              rows={cases.rows}
              list={cases}
              onOpen={visit}
            />
          </Panel>
        )}
      </Box>
      {missing && height >= 18 && <MissesPanel task={missing} mostRows={height >= 28 ? 5 : 2} />}
      <TimelinePanel
        minHeight={4}
        tasks={involved}
        delay={found}
        height={lanesHeight}
        flexGrow={Number(height >= TALL_FROM_ROWS)}
      />
    </>
  );
}

export const WHY: View = {
  name: 'why',
  key: 'w',
  titles: ['Why', 'why', 'why'],
  about: 'what a miss or a worst case was made of. Time stands still while you read it.',
  Component: WhyView,
};
