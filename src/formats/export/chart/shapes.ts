/** The chart's bars and marks as SVG. Each differs from the others in shape, so that none depends on colour. */
import { printable } from '../../../text/printable.js';
import { cellWidth } from '../../../text/width.js';
import type { BarKind, MarkKind } from './lanes.js';

export const INK = '#1a1a1a';
export const GREY = '#8c8c8c';
export const RED = '#c81e1e';
/** Okabe and Ito's colours, which the colour-blind can tell apart. Neighbours also differ in lightness. */
export const TASK_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442'];

const BAR_HEIGHT = 18;
export const ARROW_HEIGHT = 29;
export const FONT_SIZE = 13;
/** A job that takes almost no time must still show. */
const LEAST_WIDTH = 0.6;

export const PATTERNS = `<defs><pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M2.5 0V5" stroke="#fff" stroke-width="2"/></pattern><pattern id="dots" width="4" height="4" patternUnits="userSpaceOnUse"><circle cx="2" cy="2" r="0.9" fill="${INK}"/></pattern></defs>`;

export const px = (value: number): number => Math.round(value * 100) / 100;

/** A generous guess, since the viewer chooses the font. */
export const textWidth = (text: string, size = FONT_SIZE): number => cellWidth(printable(text)) * size * 0.58;

export function escaped(text: string): string {
  const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
  // XML allows neither of the last two, even as a reference.
  return printable(text).replace(/[&<>"\ufffe\uffff]/g, (character) => entities[character] ?? '\ufffd');
}

export function text(x: number, y: number, words: string, attributes = ''): string {
  return `<text x="${px(x)}" y="${px(y)}"${attributes && ` ${attributes}`}>${escaped(words)}</text>`;
}

export function line(x1: number, y1: number, x2: number, y2: number, attributes: string): string {
  return `<path d="M${px(x1)} ${px(y1)}L${px(x2)} ${px(y2)}" fill="none" ${attributes}/>`;
}

function box(x: number, width: number, baseY: number, height: number, attributes: string): string {
  return `<rect x="${px(x)}" y="${px(baseY - height)}" width="${px(Math.max(width, LEAST_WIDTH))}" height="${height}" ${attributes}/>`;
}

/** An outline would swallow a narrow bar's colour. */
const outline = (width: number): string => (width > 3 ? ` stroke="${INK}" stroke-width="0.7"` : '');

interface Shape<Draw> {
  /** In the legend. */
  readonly words: string;
  readonly draw: Draw;
}

/** In the order of the legend. They are drawn in the opposite order, so that running is never hidden. */
export const BARS: Readonly<
  Record<BarKind, Shape<(x: number, width: number, baseY: number, colour: string) => string>>
> = {
  running: {
    words: 'running',
    draw: (x, width, y, colour) => box(x, width, y, BAR_HEIGHT, `fill="${colour}"${outline(width)}`),
  },
  locked: {
    words: 'running, holding a lock',
    draw: (x, width, y, colour) =>
      box(x, width, y, BAR_HEIGHT, `fill="${colour}"`) +
      box(x, width, y, BAR_HEIGHT, `fill="url(#hatch)"${outline(width)}`),
  },
  ready: {
    words: 'ready',
    draw: (x, width, y, colour) => box(x, width, y, 6, `fill="${colour}" fill-opacity="0.4"`),
  },
  blocked: {
    words: 'blocked',
    draw: (x, width, y) => line(x, y - 4, x + width, y - 4, `stroke="${INK}" stroke-width="3" stroke-dasharray="7 3"`),
  },
  throttled: {
    words: 'throttled',
    draw: (x, width, y) => box(x, width, y, 10, `fill="url(#dots)"${outline(width)}`),
  },
  asleep: {
    words: 'due, but asleep',
    draw: (x, width, y) =>
      line(x, y - 4, x + width, y - 4, `stroke="${INK}" stroke-width="1.5" stroke-dasharray="1.5 2.5"`),
  },
  suspended: {
    words: 'suspended',
    draw: (x, width, y) => box(x, width, y, 6, `fill="#fff" stroke="${GREY}"`),
  },
};

const arrow = (x: number, baseY: number, tipY: number, tailY: number): string =>
  `<path d="M${px(x)} ${px(baseY)}v-${ARROW_HEIGHT}" stroke="${INK}"/><path d="M${px(x)} ${px(tipY)}L${px(x - 3.2)} ${px(tailY)}h6.4z" fill="${INK}"/>`;

export const MARKS: Readonly<Record<MarkKind, Shape<(x: number, baseY: number) => string>>> = {
  release: { words: 'release', draw: (x, y) => arrow(x, y, y - ARROW_HEIGHT - 1, y - ARROW_HEIGHT + 6) },
  deadline: { words: 'deadline', draw: (x, y) => arrow(x, y, y, y - 7) },
  miss: {
    words: 'deadline missed',
    draw: (x, y) =>
      `<path d="M${px(x - 4.5)} ${px(y - ARROW_HEIGHT - 12)}l9 9m0-9l-9 9" stroke="${RED}" stroke-width="2.6" stroke-linecap="round"/>`,
  },
};

/** A bracket under the lane, for as long as a lock is held. */
export function hold(x: number, width: number, y: number): string {
  return `<path d="M${px(x)} ${px(y - 3)}v3h${px(width)}v-3" fill="none" stroke="${INK}" stroke-width="1.3"/>`;
}
