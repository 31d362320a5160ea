/** A table of tasks, as a scenario. docs/task-sets.md has the rules. */
import { MAX_TIME_NS } from '../../core/scenario.js';
import type { Locate } from '../../scenario/flaw.js';
import type { Overrides } from '../../scenario/overrides.js';
import { grouped } from '../../text/units.js';
import { LEGACY_ENCODING, UNREADABLE } from '../input/decode.js';
import { InputError, refuse } from '../input/error.js';
import type { Field } from '../input/headings.js';
import { MAX_ENTRIES } from '../input/limits.js';
import type { TextFile } from '../input/read.js';
import { parsePositiveTime, parseTime } from '../input/time.js';
import { caveatOf, type TaskSetFile, TOO_MANY_TASKS } from '../scenario/task-set.js';
import { ABSTRACT_TIME, ABSTRACT_UNIT, isAbstract, RANDOM_RUN, runLength } from './abstract-time.js';
import { columnCaveats, rowCaveats } from './caveats.js';
import { layoutOf } from './columns.js';
import { hasTableName } from './descriptor.js';
import { labelledTable } from './labelled.js';
import { hasTuples, withPlainRows } from './notations.js';
import { countedFromOne, priorityCaveats, statedOrderCaveats, type RankedTask } from './priorities.js';
import { kindOf, lineOf, roughly, RowReader, type TaskCells } from './rows.js';
import { SEARCHED, tableHeaded, tableOf } from './table.js';

/** Two lines in a row that each hold figures side by side, and nothing of YAML's. */
const BARE_FIGURES = /^(?:[^\n:#{]{0,80}?\d[ a-zµ]{0,3}[,;\t| ]{1,20}\d[^\n:{]{0,200}(?:\n|$)){2}/;

const LATE_HEADINGS = /^"?(?:name|task)"?[,;\t][^\n:]{1,200}\n[^\n:]{0,80}[,;\t]\d/im;

const SOME_PRIORITIES = caveatOf(
  'column-left-out',
  true,
  'Only some tasks have a priority, so all are ranked by period.',
);

/** Throws if the file's name or its figures say that it was meant as a table. */
function checkIsNoTable(source: TextFile): void {
  const { file, text } = source;
  if (/^(?:\{|tasks:)/m.test(text)) return;
  if (hasTuples(source)) {
    const cause = "books differ on the order of a task's figures";
    throw new InputError({ file, cause, remedy: 'Give it, as in --columns name,T,C or --columns name,C,T,D.' });
  }
  const isMeant = hasTableName(file) || BARE_FIGURES.test(text.trimStart()) || LATE_HEADINGS.test(text);
  if (!isMeant || text.trim() === '') return;
  const remedy = 'Put a row such as "name,period (ms),wcet (ms)" above the tasks, or add --columns name,period,wcet.';
  if (text.split('\n', 1)[0].includes(UNREADABLE)) {
    throw new InputError({ file, line: 1, cause: `the headings are ${LEGACY_ENCODING.cause}`, remedy });
  }
  const isLong = text.length > SEARCHED.characters || text.trim().split(/\n+/).length > SEARCHED.rows;
  const limit = ` within the limit of ${SEARCHED.rows} rows, ${grouped(SEARCHED.lines)} lines and ${SEARCHED.characters / 1024} KiB`;
  throw new InputError({ file, line: 1, cause: `no row names the columns${isLong ? limit : ''}`, remedy });
}

/** The tasks' figures. Undefined if any is wrong, which the scenario's rules will tell. */
function figuresOf(tasks: readonly TaskCells[]): (RankedTask & { wcetNs: number; offsetNs: number })[] | undefined {
  try {
    return tasks.map(({ name = '', period = '', wcet = '', deadline = period, offset = '0', priority }) => ({
      name,
      periodNs: parsePositiveTime(period, MAX_TIME_NS),
      wcetNs: parsePositiveTime(wcet, MAX_TIME_NS),
      deadlineNs: parsePositiveTime(deadline, MAX_TIME_NS),
      offsetNs: parseTime(offset, MAX_TIME_NS),
      priority: Number(priority),
    }));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Null if the file is no such table, and nothing says that it should be. */
export function readCsv(written: TextFile, overrides: Overrides): TaskSetFile | null {
  const source = withPlainRows(written, overrides.columns !== undefined);
  const { file } = source;
  const table = overrides.columns ? tableHeaded(source, overrides.columns) : (labelledTable(source) ?? tableOf(source));
  if (!table) {
    checkIsNoTable(source);
    return null;
  }
  const layout = layoutOf(file, table);
  const sorted = layout.rows.map((row) => ({ row, kind: kindOf(row, table, layout) }));
  const rows = sorted.filter(({ kind }) => kind === 'task').map(({ row }) => row);
  if (rows.length === 0) {
    const cause = 'there are no tasks under the headings';
    throw new InputError({ file, line: table.header.line, cause, remedy: 'Add a row for each.' });
  }
  if (rows.length > MAX_ENTRIES) throw new InputError({ file, line: rows[MAX_ENTRIES].line, ...TOO_MANY_TASKS });
  if (overrides.priorityOrder && !layout.columns.priority) {
    refuse('--priority-order: the table has no column of priorities', 'Leave it out, or head one "priority".');
  }
  const remarks = [...table.titles, ...sorted.filter(({ kind }) => kind !== 'task').map(({ row }) => row)];
  const statedOrder = overrides.priorityOrder ? [] : statedOrderCaveats(layout.columns.priority, remarks);
  const priorityOrder = overrides.priorityOrder ?? (statedOrder.length > 0 ? 'larger' : 'smaller');
  const hasNoUnits = isAbstract(layout, rows, remarks, overrides);
  const reader = new RowReader(
    file,
    table,
    layout,
    hasNoUnits ? ABSTRACT_UNIT : (layout.tableUnit ?? overrides.tableUnit),
  );
  const ranked = countedFromOne(
    rows.map((row, position) => reader.taskOf(row, position)),
    priorityOrder,
  );
  if (reader.problems.length > 0) throw new InputError(reader.problems);

  // A column that is left out, such as one of components, may be why only some tasks have a priority.
  const leftOut = columnCaveats(layout);
  const dropsPriorities =
    leftOut.some(({ blocksYes }) => blocksYes) &&
    new Set(ranked.map(({ priority }) => priority === undefined)).size > 1;
  const tasks = dropsPriorities ? ranked.map((task) => ({ ...task, priority: undefined })) : ranked;
  const locate: Locate = ({ path: [, task, key], cause, remedy }) => {
    const [row, column] = [rows[Number(task)] ?? table.header, layout.columns[key as Field]];
    return { file, line: lineOf(row, column), cause: column?.title ? `${column.title}: ${cause}` : cause, remedy };
  };
  const figures = hasNoUnits || layout.columns.priority ? figuresOf(tasks) : undefined;
  const isRanked = figures?.every(({ priority }) => priority > 0);
  const run = hasNoUnits && figures && overrides.duration === undefined ? runLength(figures) : undefined;
  const isRandom = tasks.some(({ jitter = '0', wcet, bcet = wcet }) => roughly(jitter) > 0 || bcet !== wcet);
  return {
    data: { tasks, machine: hasNoUnits ? 'ideal' : undefined, duration: run && `${run.durationNs}ns` },
    locate,
    isTable: true,
    caveats: [
      ...leftOut,
      ...(dropsPriorities ? [SOME_PRIORITIES] : []),
      ...rowCaveats(overrides.columns ? [] : table.titles, sorted),
      ...(hasNoUnits ? [ABSTRACT_TIME] : []),
      ...(run?.caveats ?? []),
      ...(run && isRandom ? [RANDOM_RUN] : []),
      ...statedOrder,
      ...(figures && isRanked ? priorityCaveats(figures, priorityOrder) : []),
    ],
  };
}
