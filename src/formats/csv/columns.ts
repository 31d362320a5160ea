/** Which column holds what, and in which unit. */
import { InputError, quote } from '../input/error.js';
import { type Field, type Heading, headingOf, unitOf } from '../input/headings.js';
import { booleanOf, fold } from '../input/words.js';
import { topicOf } from '../scenario/topics.js';
import type { Row } from './cells.js';
import type { Table } from './table.js';

export interface Column extends Heading {
  readonly index: number;
  readonly title: string;
  /** The cells that hold something. */
  readonly values: readonly string[];
}

export interface Layout {
  readonly columns: Partial<Record<Field, Column>>;
  /** The columns that hold something, and are not read. */
  readonly unread: readonly Column[];
  /** From a title such as "All times in ms". */
  readonly tableUnit: string | undefined;
  readonly rows: readonly Row[];
}

export const NO_VALUE = /^(?:-{1,3}|[\u2013\u2014]|n\/?a|none)?$/i;

function unitInTitles(titles: readonly Row[]): string | undefined {
  const text = titles.flatMap(({ cells }) => cells.filter(Boolean)).join(' ');
  const word = /\b(?:(?:times?|values)(?: are)? in|units?:?) \(?(\p{L}{1,12})/iu.exec(text)?.[1];
  return word && unitOf(word);
}

const isUnitRow = (row: Row | undefined): row is Row =>
  row !== undefined && row.cells.some(unitOf) && !row.cells.some((cell) => /\d/.test(cell));

/** Whether a cell says that its task can be preempted. Undefined if it says something else. */
export function preemptibleOf(cell: string, { field, title }: Column): boolean | undefined {
  const word = fold(cell);
  if (/^(?:p|(?:fully)?preempt(?:ive|[ai]ble))$/.test(word)) return true;
  if (/^(?:np|nonpreempt(?:ive|[ai]ble))$/.test(word)) return false;
  // A number under these headings may be a cost, or the length of a section.
  if (/^\d/.test(word) && /^(?:preemption|np)/.test(fold(title))) return undefined;
  const answer = /^[1y]$/.test(word) ? true : /^[0n]$/.test(word) ? false : booleanOf(word);
  return answer === undefined ? undefined : answer === (field === 'preemptible');
}

/** The field that a column gives. Its heading does not always settle that. */
function fieldOf(column: Column, all: readonly Column[]): Field | undefined {
  const { field, isSymbol, values } = column;
  const has = (wanted: Field): boolean => all.some((other) => other.field === wanted);
  // Textbooks write r for a release and R for a response, which is never 0.
  if (/^r_?i?$/.test(column.title) && !has('offset') && values.includes('0')) return 'offset';
  switch (field) {
    case 'priority':
      return isSymbol && !has('period') && !has('frequency') ? 'period' : field;
    case 'frequency':
      return has('period') ? undefined : field;
    case 'jitter':
    case 'blocking':
      // A table that starts with J lists jobs.
      if (field === 'jitter' && isSymbol && !has('name') && column === all.find(({ title }) => title)) return 'name';
      return values.every((value) => /\d/.test(value[0]) || /^[-+.,]\d/.test(value)) ? field : undefined;
    case 'preemptible':
    case 'non-preemptible':
      return values.every((value) => preemptibleOf(value, column) !== undefined) ? field : undefined;
    default:
      return field;
  }
}

function columnsOf({ header }: Table, rows: readonly Row[], units: Row | undefined): Column[] {
  const values = header.cells.map((): string[] => []);
  for (const { cells } of rows) {
    if (isRepeatOf(header, cells)) continue;
    for (const [index, cell] of cells.entries()) if (!NO_VALUE.test(cell)) (values[index] ??= []).push(cell);
  }
  return Array.from(values, (found = [], index) => {
    const title = header.cells[index] ?? '';
    const heading = headingOf(title);
    return { ...heading, title, index, values: found, unit: heading.unit ?? unitOf(units?.cells[index] ?? '') };
  });
}

/** A long table may have its headings again on each page. */
export function isRepeatOf(header: Row, cells: readonly string[]): boolean {
  return cells.every((cell, index) => cell === (header.cells[index] ?? ''));
}

export function layoutOf(file: string, table: Table): Layout {
  const place = { file, line: table.header.line };
  const units = isUnitRow(table.rows[0]) ? table.rows[0] : undefined;
  const rows = table.rows.slice(units ? 1 : 0);
  const all = columnsOf(table, rows, units);
  const columns: Partial<Record<Field, Column>> = {};
  for (const column of all.toSorted((a, b) => Number(a.isSymbol) - Number(b.isSymbol))) {
    const field = fieldOf(column, all);
    if (field === undefined) continue;
    const rival = columns[field];
    if (rival?.isSymbol === column.isSymbol && field !== 'name') {
      const cause = `the columns ${quote(rival.title)} and ${quote(column.title)} both give the ${field}`;
      throw new InputError({ ...place, cause, remedy: 'Remove or rename one.' });
    }
    if (!rival || (field === 'name' && /name/i.test(column.title))) columns[field] = column;
  }
  const firstKnown = all.findIndex(({ field, aside }) => field ?? aside);
  const holdsNames = ({ title, values }: Column): boolean =>
    !topicOf(title) && values.some((value) => /\p{L}/u.test(value));
  const leadingNames = all.slice(0, firstKnown).find(holdsNames);
  if (leadingNames) columns.name ??= leadingNames;

  const missing = columns.period || columns.frequency ? (columns.wcet ? undefined : 'wcet') : 'period';
  if (missing) {
    const remedy = `Head one "${missing} (ms)" or ${missing === 'wcet' ? 'C' : 'T'}, or name them all with --columns.`;
    throw new InputError({ ...place, cause: `no column gives the ${missing}`, remedy });
  }
  const read = new Set(Object.values(columns));
  const unread = all.filter((column) => !read.has(column) && column.values.length > 0);
  return { columns, unread, tableUnit: unitInTitles(table.titles), rows };
}
