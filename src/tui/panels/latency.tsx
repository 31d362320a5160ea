/** How long interrupts wait for their handlers, or a trace's tasks for a CPU, on one logarithmic scale. */
import type { ReactElement } from 'react';
import { LINUX_HANDLERS, OTHER_WAKEUPS, PROBE, RT_HANDLERS, RT_WAKEUPS } from '../../core/meter-names.js';
import type { Distribution, MeterSnapshot, Snapshot, TaskSnapshot } from '../../monitor/snapshot.js';
import { formatTime } from '../../text/units.js';
import { Label, Meter, ScaleAxis } from '../components/canvas.js';
import { Histogram } from '../components/histogram.js';
import { Box, type BoxProps } from '../components/ink.js';
import { Panel, useRoom, type PanelProps } from '../components/panel.js';
import {
  faint,
  firstFitting,
  join,
  legendOf,
  widest,
  type Span,
  spread,
  toned,
  type Line,
  type Tone,
  type Wording,
} from '../draw/line.js';
import { logScale, type TimeScale } from '../draw/scales.js';
import { plural, THESIS_MARK, time, timeAtLeast, WORST_MARK } from '../draw/words.js';
import { isRtLinux, useSnapshot } from '../state/session.js';

const NAMES: Record<string, { short: string; long: string }> = {
  [RT_HANDLERS]: { short: 'RT', long: 'Real-time handlers' },
  [LINUX_HANDLERS]: { short: 'Linux', long: 'Linux handlers' },
  [PROBE]: { short: 'Probe', long: 'Probe (Figure 5.1)' },
  [RT_WAKEUPS]: { short: 'RT', long: 'Real-time tasks' },
  [OTHER_WAKEUPS]: { short: 'Other', long: 'Other tasks' },
};

export const meterNames = ({ name }: { readonly name: string }): { short: string; long: string } =>
  Object.hasOwn(NAMES, name) ? NAMES[name] : { short: name, long: name };

export const meterTone = (meter: MeterSnapshot, snapshot: Snapshot): Tone =>
  meter.name === RT_WAKEUPS ||
  meter.name.startsWith('timerlat') ||
  (meter.name !== LINUX_HANDLERS && isRtLinux(snapshot))
    ? 'rt'
    : 'linux';

/** A wait that is still under way counts: a starved Linux finishes none at all. */
export const worstNsOf = ({ maxNs, waitingNs }: MeterSnapshot): number | null =>
  (waitingNs ?? 0) > (maxNs ?? 0) ? waitingNs : maxNs;

/** In a trace, the threads whose worst wait is as long as the meter's. Whole microseconds often tie. */
export const worstWaiters = ({ maxNs }: MeterSnapshot, { tasks }: Snapshot): TaskSnapshot[] =>
  tasks.filter(({ thread, jitter }) => thread && maxNs !== null && jitter.maxNs === maxNs);

/** With a sign, if the worst is a wait that has not ended. */
export function worstFigure(meter: MeterSnapshot, snapshot: Snapshot): Span {
  const worstNs = worstNsOf(meter);
  const isUnderWay =
    worstNs !== meter.maxNs || worstWaiters(meter, snapshot).some(({ thread }) => thread?.isWaitLowerBound);
  return timeAtLeast(worstNs, isUnderWay);
}

export const metersInUse = ({ meters }: Snapshot): MeterSnapshot[] =>
  meters.filter((meter) => worstNsOf(meter) !== null);

export function meterScale(...snapshots: Snapshot[]): TimeScale {
  const meters = snapshots.flatMap((snapshot) => snapshot.meters);
  return logScale(Math.max(0, ...meters.flatMap((meter) => [worstNsOf(meter) ?? 0, meter.publishedNs ?? 0])));
}

interface MeterProps {
  readonly meter: MeterSnapshot;
  readonly scale: TimeScale;
  readonly tone: Tone;
}

/** The recent peak as a level, with the thesis's figure and the all-time peak as marks. */
function LatencyMeter({ meter, scale, tone, ...box }: MeterProps & BoxProps): ReactElement {
  const marks = [
    { ns: meter.publishedNs, span: THESIS_MARK },
    { ns: worstNsOf(meter), span: WORST_MARK },
  ].flatMap(({ ns, span }) => (ns === null ? [] : { share: scale.share(ns), span }));
  const level = scale.share(Math.max(meter.recentPeakNs ?? 0, meter.waitingNs ?? 0));
  return <Meter level={level} tone={tone} marks={marks} {...box} />;
}

export function meterLegend({ meters }: Snapshot): Wording {
  const isPublished = meters.some((meter) => meter.publishedNs !== null);
  const legend = (level: string, peak: string, thesis: string): Line =>
    legendOf([['■', level], [WORST_MARK, peak], ...(isPublished ? [[THESIS_MARK, thesis] as const] : [])])(Infinity);
  return firstFitting(
    legend('worst of the last second', 'worst ever', 'worst in the thesis'),
    legend('recent worst', 'worst ever', 'thesis'),
    legend('recent', 'max', 'thesis'),
    legend('now', 'max', 'thesis'),
  );
}

const FIGURES = { min: 'minNs', p50: 'p50Ns', p90: 'p90Ns', p99: 'p99Ns', 'p99.9': 'p999Ns', max: 'maxNs' } as const;
const FIGURE_SETS: readonly (keyof typeof FIGURES)[][] = [
  ['min', 'p50', 'p90', 'p99', 'p99.9', 'max'],
  ['p50', 'p99', 'p99.9', 'max'],
  ['p50', 'p99', 'max'],
  ['p99', 'max'],
  ['max'],
];

/** As many percentiles as fit. The choice allows for wide figures, so that it does not change as they do. */
export const percentiles =
  (distribution: Distribution, max = time(distribution.maxNs)) =>
  (width: number): Line => {
    const names = FIGURE_SETS.find((set) => set.join('').length + set.length * 10 - 2 <= width) ?? [];
    return join(
      names.map((name) => [faint(`${name} `), name === 'max' ? max : time(distribution[FIGURES[name]])]),
      '  ',
    );
  };

function Meters(): ReactElement {
  const snapshot = useSnapshot();
  const { width, height } = useRoom();
  const scale = meterScale(snapshot);
  // The two kinds of handler come last, and are the ones to keep.
  const meters = metersInUse(snapshot).slice(-Math.max(2, Math.floor((height - 1) / 2)));
  const names = meters.map((meter) => meterNames(meter)[width >= 44 && height > 2 * meters.length ? 'long' : 'short']);
  const nameWidth = widest(names) + 1;
  return (
    <Box flexDirection="column" rowGap={Number(height >= 3 * meters.length)}>
      {meters.map((meter, index) => {
        const tone = meterTone(meter, snapshot);
        const name = [toned(tone, names[index])];
        const figures = percentiles(meter, worstFigure(meter, snapshot));
        return height > 2 * meters.length ? (
          <Box key={meter.name} flexDirection="column">
            <Label line={spread(name, figures(width - nameWidth), width)} />
            <LatencyMeter meter={meter} scale={scale} tone={tone} />
            {meter === meters.at(-1) && <ScaleAxis scale={scale} />}
          </Box>
        ) : (
          <Box key={meter.name}>
            <Label width={nameWidth} line={name} />
            <LatencyMeter flexGrow={1} meter={meter} scale={scale} tone={tone} />
            <Label width={9} align="right" line={[worstFigure(meter, snapshot)]} />
          </Box>
        );
      })}
    </Box>
  );
}

/** Every meter, briefly. */
export function LatencyPanel(props: PanelProps): ReactElement {
  return (
    <Panel status={[faint('log scale')]} legend={meterLegend(useSnapshot())} {...props}>
      <Meters />
    </Panel>
  );
}

interface MeterPanelProps extends MeterProps, BoxProps {
  readonly title: string;
  readonly legend?: Wording;
}

/** One meter in full. Meters that are to be compared share a scale. */
export function MeterPanel({ meter, scale, tone, ...panel }: MeterPanelProps): ReactElement {
  const thesis = meter.publishedNs === null ? [] : [THESIS_MARK, ` ${formatTime(meter.publishedNs)}  `];
  return (
    <Panel
      status={percentiles(meter, worstFigure(meter, useSnapshot()))}
      place={[...thesis, faint(plural(meter.samples, 'sample'))]}
      {...panel}
    >
      <Histogram buckets={meter.buckets} scale={scale} tone={tone}>
        <LatencyMeter meter={meter} scale={scale} tone={tone} />
      </Histogram>
    </Panel>
  );
}
