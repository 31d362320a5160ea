/** The thesis in one picture: a request travels from its device to a real-time handler, or waits its turn for Linux. */
import type { ReactElement } from 'react';
import type { LineSnapshot, Snapshot } from '../../monitor/snapshot.js';
import { formatTime } from '../../text/units.js';
import { Canvas } from '../components/canvas.js';
import { Box, Text } from '../components/ink.js';
import { Panel, useRoom } from '../components/panel.js';
import { EmptyView } from '../components/prose.js';
import {
  faint,
  firstFitting,
  hanging,
  inverse,
  join,
  lineWidth,
  prose,
  toned,
  type Line,
  type Span,
  type Tone,
} from '../draw/line.js';
import { press } from '../draw/words.js';
import {
  flagStatus,
  InterruptsPanel,
  lineName,
  lineTone,
  PENDING_MARK,
  registersOf,
  useIrqLines,
  waitFigure,
} from '../panels/interrupts.js';
import { TimelinePanel } from '../panels/timeline.js';
import { FOLLOWED, holdOf, type Followed } from '../state/follow.js';
import { useAtom, useEmptyText } from '../state/hooks.js';
import { isRtLinux, useSnapshot } from '../state/session.js';
import type { View } from './view.js';

interface Stage {
  /** The thesis's name for it, and what it does in plain words. */
  readonly name: string;
  readonly does: string;
  readonly width: number;
  /** It is left out of a narrow screen. */
  readonly isMinor?: boolean;
  /** What stands on a line's wire here. Null where the wire has ended. */
  readonly part: (line: LineSnapshot, width: number) => Line | null;
  /** Whether the wire ends at that part. */
  readonly isLast?: (line: LineSnapshot) => boolean;
}

const OPEN = toned('good', ' 1 ');
const SHUT = toned('waiting', ' 0┃');
const NAME_WIDTH = 11;
const LEAST_TIMELINE_HEIGHT = 10;

const isRt = (line: LineSnapshot): boolean => line.side === 'rt';
const forLinux =
  (part: (line: LineSnapshot) => Span): Stage['part'] =>
  (line) =>
    isRt(line) ? null : [part(line)];

function stagesOf(snapshot: Snapshot, followed: Followed | null): Stage[] {
  const { flag, pending, mask } = registersOf(snapshot);
  const isAt = (line: LineSnapshot, ...stages: Followed['stage'][]): boolean =>
    followed !== null && followed.irq === line.irq && stages.includes(followed.stage);
  const token = inverse(' ● ', 'waiting');
  const bit = (line: LineSnapshot): Span =>
    isAt(line, 'pending', 'overtaken') ? token : line.pending ? PENDING_MARK : faint('○');
  const handler = (line: LineSnapshot, width: number, isHere: boolean): Line => {
    const arrow = isHere ? token : toned(lineTone(line), '▶');
    // The line's worst wait would be taken for that of the request that is followed.
    if (followed) return firstFitting([arrow, ' handler'], [arrow])(width - 1);
    const wait = waitFigure(line.recentWaitNs, line);
    return firstFitting(
      [arrow, ' handler, after ', wait],
      [arrow, ' after ', wait],
      [arrow, ' ', wait],
      [arrow],
    )(width - 1);
  };
  const device: Stage = {
    name: 'device',
    does: 'asks',
    width: 7,
    part: (line) => [isAt(line, 'raised') ? token : faint('○')],
  };
  const gates: Stage[] = [
    { name: mask, does: 'allowed', width: 8, part: forLinux((line) => (line.enabled ? OPEN : SHUT)) },
    {
      name: flag,
      does: 'on/off',
      width: 7,
      part: forLinux((line) => (isAt(line, 'enabled') ? token : snapshot.interrupts.enabled ? OPEN : SHUT)),
    },
    {
      name: 'Linux',
      does: 'handles it',
      width: 11,
      isLast: () => true,
      part: (line, width) => (isRt(line) ? null : handler(line, width, isAt(line, 'handled'))),
    },
  ];
  if (!isRtLinux(snapshot))
    return [device, { name: '8259', does: 'waiting', width: 8, part: (line) => [bit(line)] }, ...gates];
  return [
    { ...device, isMinor: true },
    { name: '8259', does: 'relays', width: 7, isMinor: true, part: () => [faint('○')] },
    {
      name: 'real-time kernel',
      does: 'sees it first',
      width: 17,
      isLast: isRt,
      part(line, width) {
        const isOvertaking = followed?.stage === 'overtaken' && followed.byIrq === line.irq;
        if (isRt(line)) return handler(line, width, isOvertaking);
        // The timer's line serves the real-time kernel as well as Linux's tick.
        return isOvertaking ? [token, ' RT handler '] : [faint(' sets the bit ')];
      },
    },
    { name: pending, does: 'waiting', width: 8, part: forLinux(bit) },
    ...gates,
  ];
}

function wire(part: Line | null, width: number, tone: Tone, isLast: boolean): Line {
  if (part === null) return [];
  const run = (cells: number): Span => toned(tone, '─'.repeat(Math.max(0, cells)));
  const lead = lineWidth(part) === 1 ? 2 : 1;
  return isLast ? [run(1), ...part] : [run(lead), ...part, run(width - lead - lineWidth(part))];
}

function Diagram(): ReactElement {
  const snapshot = useSnapshot();
  const lines = useIrqLines();
  const [followed] = useAtom(FOLLOWED);
  const { width, height } = useRoom();
  const all = stagesOf(snapshot, followed);
  const isNarrow = all.reduce((sum, stage) => sum + stage.width, NAME_WIDTH) > width;
  const gap = height >= 2 * lines.length + 2 ? [[]] : [];
  const spaced = (cell: (line: LineSnapshot) => Line): Line[] => lines.flatMap((line) => [...gap, cell(line)]);
  // While a request is followed, the other wires step back.
  const toneOf = (line: LineSnapshot): Tone =>
    followed && followed.irq !== line.irq && followed.byIrq !== line.irq ? 'faint' : lineTone(line);
  const stages = all.filter(({ isMinor }) => !(isMinor && isNarrow));
  const scale = (width - NAME_WIDTH) / stages.reduce((sum, stage) => sum + stage.width, 0);
  return (
    <Box flexGrow={1}>
      <Canvas
        width={NAME_WIDTH}
        flexGrow={0}
        flexShrink={0}
        marginTop={2}
        draw={() => spaced((line) => [faint(String(line.irq).padStart(2)), ' ', lineName(line)])}
      />
      {stages.map(({ name, does, part, isLast, ...stage }) => (
        <Box key={name} flexDirection="column" width={Math.floor(stage.width * scale)}>
          <Text tone="strong">{name}</Text>
          <Text tone="faint">{does}</Text>
          <Canvas
            draw={({ width }) =>
              spaced((line) => wire(part(line, width), width, toneOf(line), isLast?.(line) ?? false))
            }
          />
        </Box>
      ))}
    </Box>
  );
}

/** A whole register, with IRQ 0 on the right. */
function word(name: string, lines: readonly LineSnapshot[], isSet: (line: LineSnapshot) => boolean, tone: Tone): Line {
  const bits = lines
    .toReversed()
    .flatMap((line) => [line.irq % 4 === 3 ? ' ' : '', isSet(line) ? toned(tone, '1') : faint('0')]);
  return [name, ...bits];
}

function presentState(snapshot: Snapshot): string {
  const hold = holdOf(snapshot);
  const { flag } = registersOf(snapshot);
  const waiting = snapshot.interrupts.lines.filter((line) => line.pending).map(({ name, irq }) => name ?? `IRQ ${irq}`);
  const queue = waiting.length > 0 ? ` Waiting: ${waiting.join(', ')}.` : '';
  if (hold === null) return `${flag} is 1, so Linux takes its interrupts as they come.${queue}`;
  const cause = hold.holder ? `${hold.holder} has held cli` : 'real-time tasks have had the CPU';
  return `${flag} is 0: ${cause} for ${formatTime(hold.forNs)}.${queue}`;
}

const PRINCIPLE = {
  rtlinux:
    "Linux's cli only clears SFIF, a flag in memory. The CPU's own interrupts stay on, so a real-time handler never waits for Linux.",
  linux: "Linux's cli clears the CPU's own flag, so every interrupt waits for it, however urgent.",
};

function InterruptsView(): ReactElement {
  const snapshot = useSnapshot();
  const lines = useIrqLines();
  const [followed] = useAtom(FOLLOWED);
  const { width, height } = useRoom();
  const emptyText = useEmptyText('No interrupt has been raised.');
  if (lines.length === 0) return <EmptyView title="Interrupts">{emptyText}</EmptyView>;

  const { pending, mask } = registersOf(snapshot);
  const every = snapshot.interrupts.lines;
  const words = [
    word(pending, every, (line) => line.pending, 'waiting'),
    word(mask, every, (line) => line.enabled, 'good'),
  ];
  const story = (room: number): Line[] =>
    followed
      ? followed.story.flatMap((text, index, { length }) =>
          hanging([faint(`${index + 1}. `)], text, room, index === length - 1 ? 'strong' : 'faint'),
        )
      : [...prose(PRINCIPLE[snapshot.boot.kernel], room), ...prose(presentState(snapshot), room, 'strong')];
  const storyHeight = height >= 30 ? 9 : height >= 20 ? 6 : 5;
  const diagramHeight = 2 * lines.length + 5;
  const waitsHeight = lines.length + 3;
  const spareRows = height - diagramHeight - storyHeight - waitsHeight;
  const hasTimeline = spareRows >= LEAST_TIMELINE_HEIGHT;
  const advice = press(
    't',
    followed && followed.stage !== 'handled' ? 'for its next stage' : 'to follow the next request that has to wait',
  );
  return (
    <>
      <Panel
        title="A request's way to its handler"
        status={flagStatus(snapshot)}
        legend={firstFitting(join(words, '   '), words[0])}
        place={followed ? [] : [faint(width >= 100 ? 'times are the worst of the last second' : 'recent worst waits')]}
        height={diagramHeight}
        flexGrow={Number(!hasTimeline)}
      >
        <Diagram />
      </Panel>
      <Panel title={followed ? 'One request' : 'Now'} legend={advice} height={storyHeight} flexShrink={0}>
        <Canvas draw={(size) => story(size.width).slice(-size.height)} />
      </Panel>
      {spareRows >= 0 && <InterruptsPanel title="Waits" height={waitsHeight} flexShrink={0} />}
      {hasTimeline && <TimelinePanel height={spareRows} />}
    </>
  );
}

export const INTERRUPTS: View = {
  name: 'interrupts',
  key: '0',
  titles: ['Interrupts', 'IRQs', 'IRQ'],
  about: "each line's way from its device to its handler. A 0 shuts it, and ● is a request that waits.",
  Component: InterruptsView,
};
