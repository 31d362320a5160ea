/** How each tone looks. `Text` and `Canvas` both take their colours from here. */
import chalk from 'chalk';
import type { TextProps } from 'ink';
import { toAscii } from '../../text/ascii.js';
import { printable, withoutUnsafe } from '../../text/printable.js';
import type { ThemeName } from '../view-names.js';
import { SERIES, textOf, type Line, type Tone } from './line.js';

export interface Theme {
  readonly ascii: boolean;
  /** `mono` keeps bold, faint and inverse. `none` has no escape codes at all. */
  readonly palette: ThemeName | 'mono' | 'none';
}

type Hue = Exclude<Tone, 'plain' | 'strong' | (typeof SERIES)[number]>;
type Palette = Readonly<Record<Hue, number>> & { readonly series: readonly number[] };

/** By their numbers among a terminal's 256 colours. The background stays the terminal's own. */
const PALETTES: Record<ThemeName, Palette> = {
  dark: {
    faint: 244,
    key: 179,
    rt: 44,
    linux: 176,
    waiting: 214,
    data: 75,
    good: 77,
    alarm: 203,
    series: [39, 215, 78, 186, 105, 211, 80, 137],
  },
  light: {
    faint: 242,
    key: 130,
    rt: 30,
    linux: 127,
    waiting: 166,
    data: 26,
    good: 28,
    alarm: 160,
    series: [25, 166, 29, 100, 55, 162, 31, 94],
  },
  // After Okabe and Ito's set, in which no two differ by red against green alone.
  'colour-blind': {
    faint: 244,
    key: 178,
    rt: 74,
    linux: 175,
    waiting: 178,
    data: 32,
    good: 33,
    alarm: 202,
    series: [74, 214, 36, 185, 26, 175, 166, 247],
  },
};

function colorOf(tone: Tone, { palette }: Theme): number | undefined {
  if (palette === 'none' || palette === 'mono' || tone === 'plain' || tone === 'strong') return undefined;
  const series = (SERIES as readonly Tone[]).indexOf(tone);
  return series < 0 ? PALETTES[palette][tone as Hue] : PALETTES[palette].series[series];
}

export function textStyle(tone: Tone, theme: Theme): Pick<TextProps, 'color' | 'bold' | 'dimColor'> {
  const color = colorOf(tone, theme);
  return {
    color: color === undefined ? undefined : `ansi256(${color})`,
    bold: tone === 'strong' || tone === 'alarm' || tone === 'key',
    dimColor: tone === 'faint' && color === undefined,
  };
}

/** Ink colours through chalk, which would guess from the environment, and see no colour under CI=true. */
export function applyColorLevel({ palette }: Theme): void {
  chalk.level = palette === 'none' ? 0 : 2;
}

export const RESET = '\x1b[0m';
const INVERSE = '\x1b[7m';
const openingCodes = new Map<Theme['palette'], Partial<Record<Tone, string>>>();

function openingCode(tone: Tone, theme: Theme): string {
  const { bold, dimColor } = textStyle(tone, theme);
  const color = colorOf(tone, theme);
  const parameters = [bold && '1', dimColor && '2', color !== undefined && `38;5;${color}`].filter(Boolean);
  return parameters.length > 0 ? `\x1b[${parameters.join(';')}m` : '';
}

/** Modules and files name things as they please, so whatever a terminal would obey is spelled out. */
export const displayable = (text: string, { ascii }: Theme): string =>
  ascii ? toAscii(printable(text)) : printable(text);

export function paint(line: Line, theme: Theme): string {
  const codes = openingCodes.get(theme.palette) ?? {};
  openingCodes.set(theme.palette, codes);
  let painted = '';
  let current = '';
  for (const span of line) {
    const text = withoutUnsafe(textOf(span));
    let code = '';
    if (typeof span !== 'string' && theme.palette !== 'none')
      code = (span.inverse ? INVERSE : '') + (codes[span.tone] ??= openingCode(span.tone, theme));
    if (code !== current && text !== '') {
      painted += (current === '' ? '' : RESET) + code;
      current = code;
    }
    painted += theme.ascii ? toAscii(text) : text;
  }
  return current === '' ? painted : painted + RESET;
}
