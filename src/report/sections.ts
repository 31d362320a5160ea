/** What every text report is made of, and its one renderer. All text is made safe to print here. */
import type { Caveat } from '../core/caveat.js';
import { printable } from '../text/printable.js';
import { fitColumns } from '../text/table.js';
import { type Alignment, cellWidth, fit, truncate } from '../text/width.js';
import { fillLines, type Indents, wrapWords } from '../text/wrap.js';

export const REPORT_COLUMNS = 80;

export interface Paragraph extends Indents {
  /** A list is broken only between its items, as a sum is between its terms. */
  readonly text: string | readonly string[];
}

export interface Column {
  readonly title?: string;
  /** By default the first column is on the left, and the others on the right. */
  readonly align?: Alignment;
  /** Its cells are cut when the table is too wide. By default that is the first column's lot. */
  readonly shrinks?: boolean;
  /** It shrinks, and its cells go on in further lines where they would be cut. */
  readonly wraps?: boolean;
  /** If the table is still too wide, the columns with the highest number go first. Those without one stay. */
  readonly dropOrder?: number;
}

export interface Bars {
  readonly title?: string;
  /** From 0 to 1, for each row. */
  readonly shares: readonly number[];
  /** Fills the rest of each bar's length. */
  readonly track?: string;
}

/** A table with no rows prints nothing, and one with no titles has no heading. */
export interface Table {
  /** A string is a title. */
  readonly columns: readonly (string | Column)[];
  /** A string is a paragraph across all the columns. */
  readonly rows: readonly (readonly string[] | string)[];
  readonly indent?: string;
  readonly bars?: Bars;
}

/** A string is a paragraph, and an empty one prints nothing. */
export type Block = string | Paragraph | Table;

/** Blocks that follow each other with no blank line. An empty section prints nothing. */
export type Section = readonly Block[];

const GAP = '  ';
const MAX_BAR_CELLS = 40;
const MIN_SHRUNK_CELLS = 12;

/** Nothing, if there are no items. */
export function bulletList(heading: string, items: readonly string[]): Section {
  return items.length === 0 ? [] : [heading, ...items.map((text) => ({ text, indent: '- ', hang: '  ' }))];
}

/** How every report opens: the answer, and then what it rests on. */
export function verdictSections(verdict: Section, caveats: readonly Caveat[]): Section[] {
  const listed = (heading: string, blocking: boolean): Section => {
    const texts = new Set(caveats.filter(({ blocksYes }) => blocksYes === blocking).map(({ text }) => text));
    return bulletList(heading, [...texts]);
  };
  return [verdict, listed('Cannot tell for certain, because:', true), listed('Bear in mind:', false)];
}

function barOf(share: number, cells: number, track = ''): string {
  // With no track behind it, a bar of no length would pass for a row of nothing.
  const length = Math.max(track === '' && share > 0 ? 1 : 0, Math.round(share * cells));
  return '█'.repeat(length) + track.repeat(cells - length);
}

function tableLines({ columns, rows, indent = '', bars }: Table): string[] {
  if (rows.length === 0) return [];
  const body = rows.map((row) => (typeof row === 'string' ? row : row.map(printable)));
  const specs = columns.map((column): Column => (typeof column === 'string' ? { title: column } : column));
  const titles = specs.map(({ title = '' }) => printable(title));
  const shrinking = specs.some(({ shrinks, wraps }) => shrinks !== undefined || wraps) ? -1 : 0;
  const sized = specs.map(({ align, shrinks, wraps, dropOrder }, index) => {
    const cells = [titles, ...body].map((row) => (typeof row === 'string' ? '' : (row[index] ?? '')));
    const maxWidth = cells.reduce((most, cell) => Math.max(most, cellWidth(cell)), 0);
    const width = shrinks || wraps || index === shrinking ? Math.min(maxWidth, MIN_SHRUNK_CELLS) : maxWidth;
    return { index, width, maxWidth, dropOrder, wraps, align: align ?? (index === 0 ? 'left' : 'right') };
  });
  const fitted = fitColumns(sized, REPORT_COLUMNS - indent.length, GAP.length);
  const across = (row: readonly string[]): string =>
    fitted.map(({ index, width, align }) => fit(row[index] ?? '', width, align)).join(GAP);
  const width = cellWidth(across([]));
  const barCells = bars ? Math.max(0, Math.min(MAX_BAR_CELLS, REPORT_COLUMNS - indent.length - width - GAP.length)) : 0;
  const line = (row: readonly string[], bar = ''): string =>
    (indent + across(row) + GAP + (barCells > 0 ? bar : '')).trimEnd();
  const lines = (row: readonly string[], bar: string): string[] => {
    const cells: string[][] = [];
    for (const { index, width, wraps } of fitted)
      cells[index] = wraps ? wrapWords(row[index] ?? '', width) : [row[index]];
    const height = Math.max(...Object.values(cells).map(({ length }) => length));
    return Array.from({ length: height }, (_, at) =>
      line(
        cells.map((cell) => cell[at]),
        at === 0 ? bar : '',
      ),
    );
  };
  const rule = indent + '─'.repeat(barCells > 0 ? width + GAP.length + barCells : width);
  return [
    ...(titles.some((title) => title !== '') ? [line(titles, truncate(bars?.title ?? '', barCells)), rule] : []),
    ...body.flatMap((row, at) =>
      typeof row === 'string'
        ? wrapWords(row, REPORT_COLUMNS, { indent })
        : lines(row, bars && barCells > 0 ? barOf(bars.shares[at], barCells, bars.track) : ''),
    ),
  ];
}

export function blockLines(block: Block): string[] {
  if (typeof block === 'string') return blockLines({ text: block });
  if ('rows' in block) return tableLines(block);
  const { text } = block;
  if (text.length === 0) return [];
  return typeof text === 'string' ? wrapWords(text, REPORT_COLUMNS, block) : fillLines(text, REPORT_COLUMNS, block);
}

/** Within 80 columns, with a blank line between sections. It ends with a newline. */
export function renderReport(sections: readonly Section[]): string {
  const texts = sections.map((section) => section.flatMap(blockLines).join('\n'));
  return `${texts.filter((text) => text !== '').join('\n\n')}\n`;
}
