/** Turns a table that gives each task a column into one that gives each a row. */
import { headingOf } from '../input/headings.js';
import { isFigure, type Row } from './cells.js';

interface Transposed {
  readonly header: Row;
  readonly rows: readonly Row[];
  /** The columns that are no tasks: numbers of rows, symbols and notes. */
  readonly remarks: readonly Row[];
}

/** Labels and symbols come early, and a file may have thousands of columns. */
const MOST_COLUMNS_SCORED = 64;

function columnsOf(rows: readonly Row[]): Row[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const lines = rows.map(({ line }) => line);
  return Array.from({ length: width }, (_, index) => ({
    line: lines[0],
    lines,
    cells: rows.map(({ cells }) => cells[index] ?? ''),
  })).filter(({ cells }) => cells.some(Boolean));
}

/** Of two columns that name as many fields, the one with units wins, and then the one with words over symbols. */
function labelScoreOf({ cells }: Row): number {
  const headings = cells
    .slice(1)
    .filter((cell) => cell !== '' && !isFigure(cell))
    .map(headingOf)
    .filter(({ field }) => field);
  return headings.reduce((sum, { unit, isSymbol }) => sum + 4 + (unit ? 2 : 0) + (isSymbol ? 0 : 1), 0);
}

const isRowNumbers = ({ cells: [title, ...numbers] }: Row): boolean =>
  /^(?:#|no\.?|nr\.?|row|item)?$/i.test(title) && numbers.every((cell, index) => parseFloat(cell) === index + 1);

export function transposed(rows: readonly Row[]): Transposed {
  const columns = columnsOf(rows);
  const scores = columns.slice(0, MOST_COLUMNS_SCORED).map(labelScoreOf);
  const labelsAt = scores.indexOf(Math.max(...scores));
  const isUnits = ({ cells }: Row): boolean => headingOf(cells[0]).field === 'unit';
  function isRemark(column: Row, index: number): boolean {
    if (index < labelsAt && isRowNumbers(column)) return true;
    if (column.cells.slice(1).some(isFigure)) return false;
    return index < labelsAt || scores[index] > 0 || headingOf(column.cells[0]).aside === 'remark';
  }
  const others = [...columns.entries()].filter(([index, column]) => index !== labelsAt && !isUnits(column));
  const those = (wanted: boolean): Row[] =>
    others.flatMap(([index, column]) => (isRemark(column, index) === wanted ? column : []));
  return { header: columns[labelsAt], rows: [...columns.filter(isUnits), ...those(false)], remarks: those(true) };
}
