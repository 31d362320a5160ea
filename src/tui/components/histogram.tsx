/** The one histogram. Heights are the logarithms of the counts, because the one sample in a million is what matters. */
import type { PropsWithChildren, ReactElement } from 'react';
import type { Bucket } from '../../monitor/snapshot.js';
import { formatCount } from '../../text/units.js';
import { cellAt, cells, graph } from '../draw/bars.js';
import { faint, toned, type Line, type Size, type Span, type Tone } from '../draw/line.js';
import type { TimeScale } from '../draw/scales.js';
import { Canvas, ScaleAxis } from './canvas.js';
import { Box } from './ink.js';

export const COUNT_AXIS_WIDTH = 6;
export const OVERFLOW_MARK = toned('waiting', '▚');

interface HistogramProps {
  readonly buckets: readonly Bucket[];
  readonly scale: TimeScale;
  readonly tone: Tone;
  /** Samples that are only known to lie in this range. They are a strip, since their heights are not known. */
  readonly overflows?: { readonly lowNs: number; readonly highNs: number } | null;
  /** An upright line, such as a deadline. */
  readonly ruleNs?: number | null;
  readonly onPick?: (share: number) => void;
}

/** A bucket that is wider than a cell makes one wide bar, as high as its whole count. */
function countsByCell(buckets: readonly Bucket[], scale: TimeScale, width: number): number[] {
  const counts = new Array<number>(width).fill(0);
  for (const { fromNs, toNs, count } of buckets) {
    const first = cellAt(scale.share(fromNs), width);
    const end = Math.max(first + 1, Math.min(width, Math.floor(scale.share(toNs) * width)));
    for (let cell = first; cell < end; cell++) counts[cell] += count;
  }
  return counts;
}

/** It starts a little below 1, so that a lone sample can be seen. */
const heightOf = (count: number, tallest: number): number =>
  count > 0 ? Math.log10(2 * count) / Math.log10(2 * tallest) : 0;

/** A power of ten beside each row that holds one, top row first. */
function countAxis(tallest: number, height: number): Span[] {
  const labels = new Array<string>(height).fill('');
  for (let count = 1; count <= tallest; count *= 10) {
    const label = count >= 1e3 && count < 1e5 ? `${count / 1e3}k` : formatCount(count);
    labels[height - 1 - cellAt(heightOf(count, tallest), height)] = label;
  }
  return labels.map((label) => faint(`${label.padStart(COUNT_AXIS_WIDTH - 2)}${label === '' ? ' │' : ' ┤'}`));
}

function plot({ buckets, scale, tone, overflows, ruleNs }: HistogramProps, size: Size): Line[] {
  const { height } = size;
  const width = Math.max(1, size.width - COUNT_AXIS_WIDTH);
  const counts = countsByCell(buckets, scale, width);
  const tallest = Math.max(1, ...counts);
  const [from, to, rule] = [overflows?.lowNs, overflows?.highNs, ruleNs].map((ns) =>
    typeof ns === 'number' ? cellAt(scale.share(ns), width) : -1,
  );
  const labels = countAxis(tallest, height);
  const heights = counts.map((count) => heightOf(count, tallest));
  return graph(heights, height).map((bars, row) => {
    const cell = (column: number): Span => {
      if (column === rule) return toned('strong', bars[column] === ' ' ? '│' : bars[column]);
      const isOverflow = row === height - 1 && bars[column] === ' ' && column >= from && column <= to;
      return isOverflow ? OVERFLOW_MARK : toned(tone, bars[column]);
    };
    return [labels[row], ...(rule < 0 && to < 0 ? [toned(tone, bars)] : cells(width, cell))];
  });
}

/** Counts up the side, and times along the foot. Children, such as a meter, go above the times and on their scale. */
export function Histogram({ children, ...props }: PropsWithChildren<HistogramProps>): ReactElement {
  return (
    <>
      <Canvas
        draw={(size) => plot(props, size)}
        onClick={({ x }, { width }) => props.onPick?.((x - COUNT_AXIS_WIDTH) / (width - COUNT_AXIS_WIDTH))}
      />
      <Box flexDirection="column" marginLeft={COUNT_AXIS_WIDTH} flexShrink={0}>
        {children}
        <ScaleAxis scale={props.scale} />
      </Box>
    </>
  );
}
