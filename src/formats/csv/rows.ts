/** From the rows of a table to a scenario's tasks. */
import { parseQuantity, refuseAmbiguous } from '../input/decimal.js';
import { InputError, type Problem, quote, refuse } from '../input/error.js';
import type { Field } from '../input/headings.js';
import { hertzOf } from '../input/time.js';
import type { Row } from './cells.js';
import { type Column, isRepeatOf, type Layout, NO_VALUE, preemptibleOf } from './columns.js';
import type { Table } from './table.js';

export type TaskCells = Partial<Record<Field, string>>;
/** An aside is a total or a remark. A doubtful row is taken for one too, but may have been meant as a task. */
export type RowKind = 'task' | 'headings' | 'aside' | 'doubtful';

export const TIMES = ['period', 'wcet', 'bcet', 'deadline', 'offset', 'jitter', 'blocking'] as const;
const SUMMARY =
  /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|σ|average|mean|hyper.?period|lcm|utili[sz]ation|u)(?![\p{L}\d_-])/iu;

const ANALYSED_SCHEDULER = /\b(?:rm[sa]?|dms?|edf|monotonic|earliest deadline|fixed.priority)\b/i;

type DecimalMark = '.' | ',';

const NUMBER = /^\d[\d.,]{0,64}(?= ?[\p{L}%]{0,12}$)/u;
/** "1,500" and "1.500" are each a thousand and a half in some countries, and one and a half in others. */
const EITHER_WAY = /^[1-9]\d{0,2}([.,])\d{3}$/;

function markShownBy(cell: string): DecimalMark | undefined {
  const digits = NUMBER.exec(cell)?.[0] ?? '';
  if (EITHER_WAY.test(digits)) return undefined;
  if (/^\d+(?:,\d{3})*\.\d+$|^\d{1,3}(?:,\d{3}){2,}$/.test(digits)) return '.';
  return /^\d+(?:\.\d{3})*,\d+$|^\d{1,3}(?:\.\d{3}){2,}$/.test(digits) ? ',' : undefined;
}

/** The number that a cell starts with, for a check that need not be exact. */
export const roughly = (cell: string): number => parseFloat(cell.replace(',', '.'));

export const lineOf = (row: Row, column: Column | undefined): number => row.lines?.[column?.index ?? 0] ?? row.line;

export function cellOf({ columns }: Layout, { cells }: Row, field: Field): string | undefined {
  const cell = cells[columns[field]?.index ?? -1] ?? '';
  return cell === '' || (field !== 'name' && NO_VALUE.test(cell)) ? undefined : cell;
}

export function kindOf(row: Row, { header }: Table, layout: Layout): RowKind {
  if (isRepeatOf(header, row.cells)) return 'headings';
  const label = row.cells.find(Boolean) ?? '';
  const cell = (field: Field): string | undefined => cellOf(layout, row, field);
  const essentials = [cell('period') ?? cell('frequency'), cell('wcet')];
  const figures = essentials.filter((text) => /\d/.test(text ?? '') && text !== label.replace(/^[\d.].*/, '')).length;
  const isLast = row === layout.rows.at(-1);
  if (/^(?:(?:grand |sub)?totals?:?$|#(?!\d)|```)/i.test(label) || (SUMMARY.test(label) && figures < 2)) return 'aside';
  if (SUMMARY.test(label) && isLast && /^\p{L}{3,}:?$/u.test(label)) {
    const above = layout.rows
      .slice(0, -1)
      .reduce((sum, other) => sum + (roughly(cellOf(layout, other, 'wcet') ?? '') || 0), 0);
    return Math.abs(roughly(cell('wcet') ?? '') / above - 1) < 0.01 && layout.rows.length > 2 ? 'aside' : 'doubtful';
  }
  if (figures === 1 && layout.columns.name && !cell('name')) return isLast ? 'aside' : 'doubtful';
  if (figures > 0 || essentials.every(Boolean)) return 'task';
  if (/^(?:scheduler|scheduling|policy|algorithm): /i.test(label))
    return ANALYSED_SCHEDULER.test(label) ? 'aside' : 'doubtful';
  // A sentence is a remark, and a word or two may be the name of a task whose figures are still to come.
  return label.split(/\s+/).length > 2 || /[:.]$/.test(label) ? 'aside' : 'doubtful';
}

export class RowReader {
  readonly problems: Problem[] = [];
  /** The decimal marks that the table's numbers leave no doubt about. */
  private readonly marks: ReadonlySet<DecimalMark>;
  /** A column with no unit is one mistake, however many rows it has. */
  private readonly unitless = new Set<Column>();

  /** `tableUnit` is for times that have no other. It is null where --unit is taken by another file. */
  constructor(
    private readonly file: string,
    private readonly table: Table,
    private readonly layout: Layout,
    private readonly tableUnit: string | null | undefined,
  ) {
    const nameIndex = layout.columns.name?.index;
    const figures = layout.rows.flatMap(({ cells }) => cells.filter((_, index) => index !== nameIndex));
    this.marks = new Set(figures.flatMap((cell) => markShownBy(cell) ?? []));
  }

  taskOf(row: Row, position: number): TaskCells {
    const { layout } = this;
    const { columns } = layout;
    const task: TaskCells = {
      name: cellOf(layout, row, 'name') ?? `T${position + 1}`,
      priority: cellOf(layout, row, 'priority'),
    };
    this.checkWidth(row);
    for (const field of ['preemptible', 'non-preemptible'] as const) {
      const [column, cell] = [columns[field], cellOf(layout, row, field)];
      if (column && cell && preemptibleOf(cell, column) === false) task.preemptible = 'false';
    }
    for (const field of TIMES) {
      const source = field === 'period' && !columns.period ? 'frequency' : field;
      const [column, cell] = [columns[source], cellOf(layout, row, source)];
      if (!column) continue;
      try {
        if (cell !== undefined)
          task[field] = source === 'frequency' ? this.periodOf(cell, column) : this.timeOf(cell, column, row);
        else if (field === 'period' || field === 'wcet') refuse('the cell is empty', `Give the task's ${source}.`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const [{ cause, remedy }] = error.problems;
        this.problems.push({ file: this.file, line: lineOf(row, column), cause: `${column.title}: ${cause}`, remedy });
      }
    }
    // Generated task sets often have a best case of 0, and a job must take some time.
    return parseQuantity(task.bcet ?? '')?.numerator === 0n ? { ...task, bcet: '1ns' } : task;
  }

  /** A decimal comma outside quotes moves every later cell along. */
  private checkWidth({ line, cells }: Row): void {
    const { separator, header } = this.table;
    if (separator !== ',' || !cells.slice(header.cells.length).some(Boolean)) return;
    const cause = `the row has ${cells.length} cells, and the header has ${header.cells.length}`;
    const remedy = 'Write decimals with a point, or put quotes around a cell that holds a comma.';
    this.problems.push({ file: this.file, line, cause, remedy });
  }

  /** The cell, written so that it can be read only one way. Semicolons part the cells where a point marks thousands. */
  private unambiguous(cell: string): string {
    const { marks } = this;
    const [digits, mark] = EITHER_WAY.exec(NUMBER.exec(cell)?.[0] ?? '') ?? [];
    if (digits === undefined) return cell;
    if (marks.size === 1) return cell.replace(mark, marks.has(mark as DecimalMark) ? '.' : '');
    return marks.size === 0 && mark === '.' && this.table.separator !== ';' ? cell : refuseAmbiguous(cell);
  }

  private timeOf(cell: string, column: Column, row: Row): string {
    const text = this.unambiguous(cell);
    const quantity = parseQuantity(text);
    if (quantity?.unit !== '' || quantity.numerator === 0n) return text;
    const unit = column.unit ?? cellOf(this.layout, row, 'unit') ?? this.tableUnit;
    if (unit) return `${text} ${unit}`;
    if (this.unitless.has(column)) return text;
    this.unitless.add(column);
    const likely = TIMES.map((field) => this.layout.columns[field]?.unit).find(Boolean) ?? 'ms';
    const otherwise = unit === null ? 'in each cell' : `add --unit ${likely}`;
    if (/[[(](?:cycles|instructions)/i.test(column.title))
      refuse(
        `${quote(cell)} is not a time`,
        'Divide by the clock rate, and head the column with the unit of the result.',
      );
    const heading = `${column.title.replace(/ ?[[(].*/s, '')} (${likely})`;
    return refuse(`${quote(cell)} has no unit`, `Put one in the heading, as in ${quote(heading)}, or ${otherwise}.`);
  }

  private periodOf(cell: string, column: Column): string {
    const quantity = parseQuantity(this.unambiguous(cell));
    const hertz = quantity ? hertzOf({ ...quantity, unit: quantity.unit || (column.unit ?? '') }) : 0;
    if (hertz > 0) return `${Math.round(1e9 / hertz)}ns`;
    return refuse(
      `${quote(cell)} is not a frequency with a unit`,
      'Write one such as 100 Hz, or head the column "rate (Hz)".',
    );
  }
}
