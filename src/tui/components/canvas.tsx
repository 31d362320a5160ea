/** The leaves that change at every frame. Ink lays them out, and the compositor fills them in. */
import type { ReactElement } from 'react';
import type { Alignment } from '../../text/width.js';
import { bar, graph, trendColumns, type Mark } from '../draw/bars.js';
import { fitLine, lineWidth, toned, worded, type Line, type Size, type Tone, type Wording } from '../draw/line.js';
import { scaleAxis, type TimeScale } from '../draw/scales.js';
import { paint } from '../draw/theme.js';
import { useRegion, useTheme } from '../state/hooks.js';
import type { RegionHandlers } from '../terminal/compositor.js';
import { Box, type BoxProps } from './ink.js';

type LeafProps = BoxProps & Pick<RegionHandlers, 'onClick' | 'onWheel'>;

interface CanvasProps extends LeafProps {
  /** Lines that are too long or too many are cut. */
  readonly draw: (size: Size) => readonly Line[];
}

/** By default it takes the room that its neighbours leave. */
export function Canvas({ draw, onClick, onWheel, ...box }: CanvasProps): ReactElement {
  const theme = useTheme();
  const paintRows = (size: Size): string[] => {
    const lines = draw(size);
    return Array.from({ length: size.height }, (_, row) => paint(fitLine(lines[row] ?? [], size.width), theme));
  };
  const { ref } = useRegion({ paint: paintRows, onClick, onWheel });
  return <Box ref={ref} flexGrow={1} {...box} />;
}

interface LabelProps extends LeafProps {
  readonly line: Wording;
  readonly align?: Alignment;
}

/** One row. Among others in a row, give it a `width` or a `flexGrow`. */
export function Label({ line, align, ...box }: LabelProps): ReactElement {
  const draw = ({ width }: Size): Line[] => [fitLine(worded(line, width), width, align)];
  return <Canvas height={1} flexGrow={0} flexShrink={0} draw={draw} {...box} />;
}

/** A label as wide as its text. Ink lays the screen out again whenever that width changes. */
export function Tag({ line, ...box }: LeafProps & { readonly line: Line }): ReactElement {
  return <Label line={line} width={lineWidth(line)} {...box} />;
}

interface MeterProps extends BoxProps {
  readonly level: number;
  readonly tone: Tone;
  readonly marks?: readonly Mark[];
}

/** A level from 0 to 1, on a dotted track. */
export function Meter({ level, tone, marks, ...box }: MeterProps): ReactElement {
  return <Label line={(width) => bar(level, width, tone, marks)} {...box} />;
}

/** Recent levels from 0 to 1, with the newest on the right. */
export function Trend({ levels, tone, ...box }: BoxProps & { levels: readonly number[]; tone: Tone }): ReactElement {
  const draw = ({ width, height }: Size): Line[] =>
    graph(trendColumns(levels, width), height).map((row) => [toned(tone, row)]);
  return <Canvas draw={draw} {...box} />;
}

export function ScaleAxis({ scale, ...box }: BoxProps & { readonly scale: TimeScale }): ReactElement {
  return <Label line={(width) => scaleAxis(scale, width)} {...box} />;
}
