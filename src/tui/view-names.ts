/** The console's views, themes and least size. Free of Ink, so that the command line can check flags without it. */
export const VIEW_NAMES = [
  'overview',
  'timeline',
  'latency',
  'task',
  'log',
  'fifos',
  'analysis',
  'compare',
  'modules',
  'interrupts',
  'why',
] as const;
export type ViewName = (typeof VIEW_NAMES)[number];

export const THEME_NAMES = ['dark', 'light', 'colour-blind'] as const;
export type ThemeName = (typeof THEME_NAMES)[number];

export const MIN_SIZE = { columns: 60, rows: 18 } as const;
