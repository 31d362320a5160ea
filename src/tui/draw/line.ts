/** Styled text, measured in cells: what a `Canvas` draws. Only the theme turns it into escape codes. */
import { cellWidth, truncate, type Alignment } from '../../text/width.js';
import { wrapWords } from '../../text/wrap.js';

/** Colours that only tell one task, or one file, from the next. */
export const SERIES = ['series0', 'series1', 'series2', 'series3', 'series4', 'series5', 'series6', 'series7'] as const;

/** What a mark means, rather than how it looks. */
export type Tone =
  | 'plain'
  | 'faint'
  | 'strong'
  | 'key'
  | 'rt'
  | 'linux'
  | 'waiting'
  | 'data'
  | 'good'
  | 'alarm'
  | (typeof SERIES)[number];

export type Span = string | { readonly text: string; readonly tone: Tone; readonly inverse?: boolean };
export type Line = readonly Span[];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const toned = (tone: Tone, text: string): Span => ({ text, tone });
export const faint = (text: string): Span => toned('faint', text);
export const strong = (text: string): Span => toned('strong', text);
export const inverse = (text: string, tone: Tone = 'plain'): Span => ({ text, tone, inverse: true });
export const seriesTone = (index: number): Tone => SERIES[index % SERIES.length];
export const textOf = (span: Span): string => (typeof span === 'string' ? span : span.text);
export const spaces = (cells: number): string => ' '.repeat(Math.max(0, cells));

const withText = (span: Span, text: string): Span => (typeof span === 'string' ? text : { ...span, text });

export function lineWidth(line: Line): number {
  let cells = 0;
  for (const span of line) cells += cellWidth(textOf(span));
  return cells;
}

/** The cells that the widest of these takes. */
export const widest = (spans: readonly Span[]): number =>
  spans.reduce((most, span) => Math.max(most, cellWidth(textOf(span))), 0);

/** At most `width` cells, with an ellipsis where something was cut. */
export function clip(line: Line, width: number): Line {
  if (lineWidth(line) <= width) return line;
  const kept: Span[] = [];
  for (const span of line) {
    const text = textOf(span);
    if (cellWidth(text) >= width) return [...kept, withText(span, truncate(`${text}…`, width))];
    kept.push(span);
    width -= cellWidth(text);
  }
  return kept;
}

/** Exactly `width` cells. */
export function fitLine(line: Line, width: number, alignment: Alignment = 'left'): Line {
  const spare = width - lineWidth(line);
  if (spare < 0) return width > 0 ? fitLine(clip(line, width), width, alignment) : [];
  return alignment === 'left' ? [...line, spaces(spare)] : [spaces(spare), ...line];
}

/** `left` and `right` at the two ends of `width` cells. `left` gives way. */
export function spread(left: Line, right: Line, width: number): Line {
  return [...fitLine(left, width - lineWidth(right) - 1), ' ', ...right];
}

export function join(parts: readonly Line[], separator: Span): Line {
  // Every row of every table comes through here, and flatMap is several times slower.
  const joined = [...(parts[0] ?? [])];
  for (const part of parts.slice(1)) joined.push(separator, ...part);
  return joined;
}

/** Joins as many of the leading parts as fit whole. */
export function joinFitting(parts: readonly Line[], separator: Span, width: number): Line {
  let room = width + lineWidth([separator]);
  const fitting = parts.filter((part) => (room -= lineWidth([...part, separator])) >= 0);
  return join(fitting, separator);
}

/** The leading paragraphs that fit whole in so many rows, and the first in any case. */
export function paragraphsFitting(paragraphs: readonly Line[][], height: number): Line[][] {
  return paragraphs.filter((rows, index) => (height -= rows.length) >= 0 || index === 0);
}

/** A line, or a way to word one for the cells that there are. */
export type Wording = Line | ((width: number) => Line);

export const worded = (wording: Wording, width: number): Line =>
  typeof wording === 'function' ? wording(width) : wording;

/** The first of these that fits, or nothing. */
export const firstFitting =
  (...lines: readonly Line[]) =>
  (width: number): Line =>
    lines.find((line) => lineWidth(line) <= width) ?? [];

/** A mark, and what it means. */
export type LegendEntry = readonly [mark: Span, meaning: string];

/** As many of the leading entries as fit. */
export const legendOf =
  (entries: readonly LegendEntry[]) =>
  (width: number): Line =>
    joinFitting(
      entries.map(([mark, meaning]) => [mark, faint(` ${meaning}`)]),
      '  ',
      width,
    );

export const prose = (text: string, width: number, tone: Tone = 'plain'): Line[] =>
  text.split(/\r?\n/).flatMap((paragraph) => wrapWords(paragraph, width).map((row) => [toned(tone, row)]));

/** Prose whose first row starts with `lead`, and whose other rows are indented to match. */
export function hanging(lead: Line, text: string, width: number, tone: Tone = 'plain'): Line[] {
  const indent = lineWidth(lead);
  return prose(text, width - indent, tone).map((row, index) => [...(index === 0 ? lead : [spaces(indent)]), ...row]);
}
