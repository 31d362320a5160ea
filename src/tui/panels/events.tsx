/** Events in plain words, and warnings. */
import type { ReactElement } from 'react';
import type { LogEntry } from '../../monitor/queries.js';
import type { Snapshot, Warning } from '../../monitor/snapshot.js';
import { printable } from '../../text/printable.js';
import { Canvas } from '../components/canvas.js';
import type { BoxProps } from '../components/ink.js';
import { innerWidth, Panel, useRoom } from '../components/panel.js';
import { ScrollingText } from '../components/prose.js';
import { faint, hanging, paragraphsFitting, toned, type Line, type Size, type Tone } from '../draw/line.js';
import { WARNING_MARK } from '../draw/words.js';
import { isTextbook, useSession, useSnapshot } from '../state/session.js';

const TONES: Record<LogEntry['level'], Tone> = { plain: 'plain', notice: 'strong', alarm: 'alarm' };

type Told = Pick<LogEntry, 'level' | 'text' | 'timeNs'>;

const wording = ({ level, text }: Told): string => (level === 'alarm' ? `✗ ${text}` : text);

export const eventLine = (entry: Told): Line => [toned(TONES[entry.level], printable(wording(entry)))];

/** The rows of each of the leading entries that fit whole, after their times. Of a first that does not, there is the start. */
export function fittingEvents(
  entries: readonly Told[],
  when: (ns: number) => string,
  { width, height }: Size,
): Line[][] {
  const timeWidth = when(Math.max(0, ...entries.map(({ timeNs }) => timeNs))).length;
  const paragraphs = entries.map((entry) =>
    hanging([faint(when(entry.timeNs).padStart(timeWidth)), '  '], wording(entry), width, TONES[entry.level]),
  );
  return paragraphsFitting(paragraphs, height);
}

/** Among notable events alone, none needs to stand out but the alarms. */
const calmed = (entry: LogEntry): LogEntry => (entry.level === 'notice' ? { ...entry, level: 'plain' } : entry);

/** Every event while they can be followed, and otherwise the notable ones. */
export function EventsPanel(box: BoxProps): ReactElement {
  const { session, snapshot, playback, kind } = useSession();
  const showsAll = playback.isFollowable;
  const draw = (size: Size): Line[] => {
    const notable = (): LogEntry[] =>
      // In a textbook's task set, what is notable about Linux and its tick is beside the point.
      session.highlights(size.height).filter(({ level }) => level === 'alarm' || !isTextbook(snapshot));
    const entries = showsAll
      ? session.log({ filter: 'all', skip: 0, count: size.height }).entries
      : notable().map(calmed);
    const rows = fittingEvents(entries, (ns) => kind.instant(ns, showsAll), size).flat();
    return rows.length > 0 ? rows : [[faint('Nothing yet.')]];
  };
  return (
    <Panel
      title={showsAll ? 'Events' : 'Notable events'}
      status={[faint(showsAll ? 'newest first' : 'the latest of each')]}
      {...box}
    >
      <Canvas draw={draw} />
    </Panel>
  );
}

/** The caveats are among them. Only one that could turn a yes into a no keeps the user's attention. */
export function warningsOf({ warnings, caveats }: Snapshot): Warning[] {
  const untold = caveats.filter(
    ({ id, text }) => !warnings.some((warning) => warning.id === id || warning.text === text),
  );
  return [...warnings, ...untold.map(({ id, text, blocksYes }) => ({ id, text, isCurrent: blocksYes }))];
}

export const currentWarnings = (snapshot: Snapshot): Warning[] =>
  warningsOf(snapshot).filter(({ isCurrent }) => isCurrent);

/** Those that still hold come first, and the rest are faint. */
const warningRows = (snapshot: Snapshot, width: number): Line[] =>
  warningsOf(snapshot)
    .toSorted((a, b) => Number(b.isCurrent) - Number(a.isCurrent))
    .flatMap(({ text, isCurrent }) => hanging([WARNING_MARK], text, width, isCurrent ? 'plain' : 'faint'));

/** As wide as the view, and as tall as the warnings need, up to `mostRows`. Nothing if there are none. */
export function WarningsPanel({ mostRows }: { readonly mostRows: number }): ReactElement | null {
  const snapshot = useSnapshot();
  const needed = warningRows(snapshot, innerWidth(useRoom().width)).length;
  if (needed === 0) return null;
  return (
    <Panel title="Warnings" height={Math.min(needed, mostRows) + 2} flexShrink={0}>
      <ScrollingText hasKeys={false} lines={(width) => warningRows(snapshot, width)} />
    </Panel>
  );
}
