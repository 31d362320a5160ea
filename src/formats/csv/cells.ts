/** Splits text into rows of cells, at a separator or at the spaces that align its columns. */
import { CsvError, type Options, parse } from 'csv-parse/sync';
import { InputError } from '../input/error.js';
import { unitOf } from '../input/headings.js';
import { MAX_ENTRIES } from '../input/limits.js';
import { lineAt, type TextFile } from '../input/read.js';
import { TOO_MANY_TASKS } from '../scenario/task-set.js';
import { grouped } from '../../text/units.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** Where spaces part the cells: the character at which each one starts. */
  readonly starts?: readonly number[];
  /** In a transposed table: the line of each cell. */
  readonly lines?: readonly number[];
}

/** Cells that are two or more spaces apart may hold a space themselves. */
const [WIDE_GAP, ANY_GAP] = ['  ', ' '];
export const SEPARATORS = [',', ';', '\t', '|', '│', WIDE_GAP, ANY_GAP];

/** Leaves room for totals and remarks. */
const MAX_ROWS = 2 * MAX_ENTRIES;
/** As many as Excel has. */
const MAX_COLUMNS = 16_384;
/** Rules, and empty rows. A spreadsheet may save a million of those, and the parser is slow to skip each. */
const EMPTY_ROW = /^[-=+:,;\t| \u2500-\u257f]+$/gm;

export const isFigure = (cell: string): boolean => /^[-+'"]?[.,]?\d/.test(cell);
export const figureCount = ({ cells }: Row): number => cells.filter(isFigure).length;

export const isSpaced = (separator: string): boolean => separator.startsWith(' ');

/** A spreadsheet keeps a cell as text by writing ="..." or an apostrophe, and Markdown stresses it with stars. */
const plain = (cell: string): string =>
  cell
    .trim()
    .replace(/^="(.*)"$|^'(?=[\d=+@-])/s, '$1')
    .replace(/^\*\*(.+)\*\*$/, '$1');

function checkSize(file: string, rows: readonly Row[]): void {
  const { line, cells } = rows[rows.length - 1];
  if (cells.length > MAX_COLUMNS) {
    const cause = `more than the limit of ${grouped(MAX_COLUMNS)} columns`;
    throw new InputError({ file, line, cause, remedy: 'Put each task in a row of its own.' });
  }
  if (rows.length > MAX_ROWS) throw new InputError({ file, line: rows[MAX_ENTRIES].line, ...TOO_MANY_TASKS });
}

function splitDelimited(text: string, separator: string, options: Options, onRow: (row: Row) => void): void {
  parse(text, {
    delimiter: separator,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    skip_empty_lines: true,
    ...options,
    on_record(cells: string[], { lines }) {
      const breaks = cells.join('').split('\n').length - 1;
      if (cells.some((cell) => /[^\s:-]/.test(cell))) onRow({ line: lines - breaks, cells: cells.map(plain) });
      return null;
    },
  });
}

/** A unit stays with its number, and a bracket with its heading, even where one space parts the cells. */
function splitSpaced(text: string, gap: string, line: number): Row {
  const [cells, starts]: [string[], number[]] = [[], []];
  let end = 0;
  for (const { 0: word, index } of text.matchAll(/\S+/g)) {
    const last = cells.length - 1;
    const belongsToLast = /^[[(]/.test(word) || (unitOf(word) !== undefined && /\d/.test(text[end - 1] ?? ''));
    if (last >= 0 && text[end] === ' ' && index === end + 1 && (gap === WIDE_GAP || belongsToLast)) {
      cells[last] += ` ${word}`;
    } else {
      cells.push(word);
      starts.push(index);
    }
    end = index + word.length;
    if (cells.length > MAX_COLUMNS) break;
  }
  return { line, cells, starts };
}

function split(
  text: string,
  separator: string,
  options: Options & { to_line?: number },
  onRow: (row: Row) => void,
): void {
  const content = text.replace(EMPTY_ROW, '');
  if (!isSpaced(separator)) return splitDelimited(content, separator, options, onRow);
  for (const [index, line] of content.split('\n', options.to_line).entries()) {
    if (/\S/.test(line)) onRow(splitSpaced(line, separator, index + 1));
  }
}

/** The rows of the first lines, as far as they can be split. */
export function firstRows(text: string, separator: string, lineCount: number): Row[] {
  const rows: Row[] = [];
  split(text, separator, { skip_records_with_error: true, to_line: lineCount }, (row) => rows.push(row));
  return rows;
}

/** Every row that is not empty. */
export function allRows({ file, text }: TextFile, separator: string): Row[] {
  const rows: Row[] = [];
  try {
    split(text, separator, {}, (row) => {
      rows.push(row);
      checkSize(file, rows);
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const opened = lineAt(text, text.lastIndexOf('"'));
    const remedy = 'Close the quotes, and double any quote within a cell.';
    throw new InputError({ file, line: opened, cause: 'a quoted cell does not end as it should', remedy });
  }
  return rows;
}

/** For each cell of `row`, the one cell of `full` that stands above or below it. Undefined where that is in doubt. */
function columnsByPosition(row: Row, full: Row): number[] | undefined {
  const span = ({ cells, starts = [] }: Row, at: number): number[] => [starts[at], starts[at] + cells[at].length];
  const columns: number[] = [];
  for (const at of row.cells.keys()) {
    const [start, end] = span(row, at);
    const overlaps = (column: number): boolean => span(full, column)[0] < end && start < span(full, column)[1];
    let column = (columns.at(-1) ?? -1) + 1;
    while (column < full.cells.length && !overlaps(column)) column++;
    if (column === full.cells.length || (column + 1 < full.cells.length && overlaps(column + 1))) return undefined;
    columns.push(column);
  }
  return columns;
}

/** Spaces cannot mark an empty cell, so a row with too few cells is placed under `full` by their positions. */
export function alignedTo(full: Row, row: Row): Row | undefined {
  const width = full.cells.length;
  if (row.cells.length === width) return row;
  if (!row.starts) return undefined;
  const words = splitSpaced(row.cells.join(' '), ANY_GAP, row.line);
  // A wide number may have closed a gap up to one space.
  if (words.cells.length === width && row.cells.some((cell) => /^[\d.,]+ [\d.]|\d [\d.]/.test(cell))) {
    if (figureCount(words) >= width - 1) return words;
  }
  const columns = columnsByPosition(row, full);
  if (!columns) return undefined;
  const cells = full.cells.map(() => '');
  columns.forEach((column, at) => (cells[column] = row.cells[at]));
  return { line: row.line, cells };
}
