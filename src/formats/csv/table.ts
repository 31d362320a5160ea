/** Finds the separator and the headings, which may run along the top or down the side, or be given by --columns. */
import { InputError } from '../input/error.js';
import { headingOf } from '../input/headings.js';
import type { TextFile } from '../input/read.js';
import { alignedTo, allRows, figureCount, firstRows, isFigure, isSpaced, type Row, SEPARATORS } from './cells.js';
import { transposed } from './transposed.js';

export interface Table {
  readonly separator: string;
  /** What stands above the table, and a transposed one's columns of remarks. */
  readonly titles: readonly Row[];
  readonly header: Row;
  /** Without the empty ones. In a transposed table these are the file's columns. */
  readonly rows: readonly Row[];
}

/** Where the headings may be. */
interface Candidate {
  readonly separator: string;
  readonly line: number;
  readonly isTransposed: boolean;
  readonly hasFigures: boolean;
  readonly score: number;
}

/** How far into a file the headings, or a notation, are looked for. */
export const SEARCHED = { rows: 50, lines: 1000, characters: 64 * 1024, columns: 256 };
const YAML_KEY = /^ {0,16}(?:- )?["']?\w{1,32}["']? ?:(?: |$)/m;
/** Outweighs any number of other headings. */
const COMPLETE = 100;

/** How well these cells would serve as headings: how many different things they name, and whether that is enough. */
function scoreOf(cells: readonly string[]): number {
  const fields = new Set(cells.slice(0, SEARCHED.columns).flatMap((cell) => headingOf(cell).field ?? []));
  fields.delete('unit');
  const hasPeriod = fields.has('period') || fields.has('frequency') || fields.has('priority');
  return fields.size + (hasPeriod && fields.has('wcet') ? COMPLETE : 0);
}

/** A row's number or a category may stand before it. */
function labelOf({ cells }: Row): string {
  const leading = cells.filter(Boolean).slice(0, 3);
  return leading.find((cell) => headingOf(cell).field) ?? '';
}

function* candidatesAmong(rows: readonly Row[], separator: string): Generator<Candidate> {
  // Prose has spaces too, so there the headings must be complete, and have figures beneath them.
  const least = isSpaced(separator) ? COMPLETE : 2;
  for (const [index, { cells, line }] of rows.entries()) {
    const score = scoreOf(cells);
    const hasFigures = rows.slice(index + 1, index + 3).some((row) => figureCount(row) >= 2);
    if (score >= least && (hasFigures || !isSpaced(separator)))
      yield { separator, line, isTransposed: false, hasFigures, score };
  }
  const labelled = rows.filter((row) => figureCount(row) > 0 && labelOf(row) !== '');
  const score = scoreOf(labelled.map(labelOf));
  if (score < COMPLETE) return;
  // The names stand above the first row of figures, under any label or none.
  const first = rows.findIndex((row) => figureCount(row) > 0);
  const above = rows[first - 1];
  const hasNames = above && (above.cells.filter(Boolean).length > 1 || figureCount(rows[first]) === 1);
  const line = hasNames ? above.line : rows[first].line;
  // Tasks called a, b, c and so on read as the headings of a table that lacks a period, so this wins over them.
  yield { separator, line, isTransposed: true, hasFigures: true, score: COMPLETE };
}

function separatorsOf(text: string): readonly string[] {
  const declared = /^"?sep=(.)/i.exec(text)?.[1];
  return declared && declared !== '"' ? [declared] : SEPARATORS;
}

function searchedRows(text: string, separator: string): Row[] {
  const head = text.slice(0, SEARCHED.characters);
  // Most tables have no run of empty lines at the top, and the parser is slow.
  const near = firstRows(head, separator, 2 * SEARCHED.rows);
  const rows = (near.length < SEARCHED.rows ? firstRows(head, separator, SEARCHED.lines) : near).slice(
    0,
    SEARCHED.rows,
  );
  if (!YAML_KEY.test(head)) return rows;
  return rows.filter(({ cells }) => !/^#(?:.|$)/.test(cells[0]) && !cells.some((cell) => YAML_KEY.test(cell)));
}

function findHeadings(text: string): Candidate | undefined {
  let best: Candidate | undefined;
  for (const separator of separatorsOf(text)) {
    // Headings such as "Period, T" split at their commas too, but then have no figures beneath them.
    // Once they are found, splitting "Release jitter" at its space could only add false ones.
    if (isSpaced(separator) && best?.hasFigures) break;
    for (const candidate of candidatesAmong(searchedRows(text, separator), separator)) {
      const isFirstSpaced = isSpaced(separator) && !isSpaced(best?.separator ?? '');
      if (isFirstSpaced || candidate.score > (best?.score ?? 0)) best = candidate;
    }
  }
  return best;
}

/** Words before the first figure that the headings have no room for belong to one name. */
function withWholeName(row: Row, width: number): Row {
  const words = row.cells.slice(0, row.cells.length - width + 1);
  if (words.length < 2 || words.some(isFigure)) return row;
  return { line: row.line, cells: [words.join(' '), ...row.cells.slice(words.length)] };
}

/** Where single spaces part the cells, "Execution time" has been split in two. */
function withWholeHeadings(header: Row, rows: readonly Row[]): Row {
  const [cells, starts] = [[...header.cells], [...(header.starts ?? [])]];
  const width = rows.reduce((most, row) => Math.max(most, figureCount(row) >= 2 ? row.cells.length : 0), 0);
  for (let at = 1; at < Math.min(cells.length, SEARCHED.columns) && cells.length > width; at++) {
    const joined = `${cells[at - 1]} ${cells[at]}`;
    if (!/^\p{L}{3,} \p{L}{3}/u.test(joined) || !headingOf(joined).field) continue;
    cells.splice(at - 1, 2, joined);
    starts.splice(at, 1);
  }
  return { ...header, cells, starts };
}

/** Gives every row of a space-aligned table, the header first, the same cells. A remark becomes one cell. */
function aligned(file: string, header: Row, rows: readonly Row[]): Row[] {
  const { cells, starts = [] } = header;
  const lacksCorner =
    headingOf(cells[0]).field !== 'name' &&
    rows.some((row) => figureCount(row) >= cells.length && row.cells.length > cells.length && !isFigure(row.cells[0]));
  const full = lacksCorner ? { ...header, cells: [' ', ...cells], starts: [0, ...starts] } : header;
  const width = full.cells.length;
  if (Math.min(width, rows.length) > SEARCHED.columns) {
    const cause = `a table aligned with spaces is past the limit of ${SEARCHED.columns} columns, or rows if it is transposed`;
    throw new InputError({ file, line: header.line, cause, remedy: 'Part its cells with commas.' });
  }
  // If no row is full, a heading of two words may have been taken for two headings.
  const isSure =
    rows.some((row) => row.cells.length >= width) ||
    starts.every((start, at) => at === 0 || start > starts[at - 1] + cells[at - 1].length + 1);
  const placed = rows.map((row) => {
    const isRemark = figureCount(row) < 2 && !/\d [\d.]/.test(row.cells.join(' '));
    const found = isSure ? alignedTo(full, isRemark ? row : withWholeName(row, width)) : undefined;
    if (found) return found;
    if (isRemark || row.cells[0].startsWith('#')) return { line: row.line, cells: [row.cells.join(' ')] };
    throw new InputError({
      file,
      line: row.line,
      cause: `the row has ${row.cells.length} cells for ${width} columns, and its spaces do not show which is which`,
      remedy: 'Write "-" in an empty cell, and keep two spaces between cells, or part them with commas.',
    });
  });
  return [{ line: full.line, cells: full.cells.map((cell) => cell.trim()) }, ...placed];
}

/** Null if nothing reads as headings. */
export function tableOf(source: TextFile): Table | null {
  const found = findHeadings(source.text);
  if (!found) return null;
  const { file } = source;
  const { separator, line, isTransposed } = found;
  const all = allRows(source, separator);
  const at = all.findIndex((row) => row.line === line);
  if (at < 0) return null;
  const body = isSpaced(separator)
    ? aligned(file, withWholeHeadings(all[at], all.slice(at + 1)), all.slice(at + 1))
    : all.slice(at);
  if (isTransposed && body.length > SEARCHED.columns) {
    const cause = `each task has a column, and there are more than the limit of ${SEARCHED.columns} rows`;
    throw new InputError({ file, line: body[SEARCHED.columns].line, cause, remedy: 'Keep only the table.' });
  }
  const { header, rows, remarks } = isTransposed
    ? transposed(body)
    : { header: body[0], rows: body.slice(1), remarks: [] };
  return { separator, titles: [...all.slice(0, at), ...remarks], header, rows };
}

/** For --columns. Whatever stands above the first row of figures is a title, the file's own headings too. */
export function tableHeaded(source: TextFile, headings: readonly string[]): Table {
  const { file, text } = source;
  const withoutBars = (row: Row): Row =>
    /^\s*[|│]/m.test(text) && row.cells[0] === '' ? { ...row, cells: row.cells.slice(1) } : row;
  const widthOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;
  const firsts = separatorsOf(text).flatMap((separator) => {
    const rows = searchedRows(text, separator).map(withoutBars);
    const first = rows.find((row) => figureCount(row) >= 2);
    const width = Math.max(...rows.filter((row) => figureCount(row) >= 2).map(widthOf));
    return first ? [{ separator, first, width }] : [];
  });
  // A decimal comma makes cells too, so the rarer separators are tried first.
  const found =
    firsts.findLast(({ separator, width }) => !isSpaced(separator) && width === headings.length) ??
    firsts.find(({ width }) => width === headings.length);
  if (!found) {
    const has = firsts.length > 0 ? `the rows have ${firsts[0].width} cells` : 'no row has two figures';
    const cause = `--columns names ${headings.length} columns, and ${has}`;
    throw new InputError({
      file,
      line: firsts[0]?.first.line,
      cause,
      remedy: 'Name every column, with "-" for one to skip.',
    });
  }
  const { separator, first } = found;
  const all = allRows(source, separator).map(withoutBars);
  const at = all.findIndex(({ line }) => line === first.line);
  const fullest = all.slice(at).find(({ cells }) => cells.length === headings.length) ?? first;
  const rows = isSpaced(separator) ? aligned(file, fullest, all.slice(at)).slice(1) : all.slice(at);
  return { separator, titles: all.slice(0, at), header: { line: first.line, cells: headings }, rows };
}
