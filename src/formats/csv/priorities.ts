/** A table's priorities, which may count from 0 or run the other way, as a scenario's: 1 is the most urgent. */
import type { Caveat } from '../../core/caveat.js';
import { EQUAL_PRIORITIES, reversedCaveats } from '../../core/priority-order.js';
import type { PriorityOrder } from '../../scenario/overrides.js';
import { listed } from '../../text/lists.js';
import { quote } from '../input/error.js';
import { fold } from '../input/words.js';
import { caveatOf } from '../scenario/task-set.js';
import type { Row } from './cells.js';
import type { Column } from './columns.js';
import type { TaskCells } from './rows.js';

export interface RankedTask {
  readonly name: string;
  readonly periodNs: number;
  readonly deadlineNs: number;
  readonly priority: number;
}

const WHOLE = /^[-+]?\d{1,6}(?:[.,]0+)?$/;

const LEVELS = ['highest', 'veryhigh', 'high', 'medium', 'low', 'verylow', 'lowest'];
/** "Larger is more urgent", or "higher number = higher priority". */
const LARGER_IS_URGENT =
  /\b(?:larg|high|bigg|great)(?:er|est)(?: (?:number|value)s?)? ?(?:[=:]|is|are|means?) ?(?:the |a )?(?:high(?:er|est)?|more|most)\b/i;
/** "(99 = highest)", or "priority 1 is the lowest". */
const END_OF_SCALE =
  /(?<=[[(,;:] ?|priority )(\d+) ?(?:=|is|means) ?(?:the )?(?:(high(?:est)?|most)|low(?:est)?|least)\b/i;

function wordsForLargerFirst(text: string, { values }: Column): string | undefined {
  const [words, number, isTop] = END_OF_SCALE.exec(text) ?? [];
  // The highest of 10, 20 and 30 may be either end.
  const beyond = values.map((value) => (Number(number) - Number(value)) * (isTop ? 1 : -1));
  const isLargerFirst = beyond.some((step) => step > 0) && !beyond.some((step) => step < 0);
  return isLargerFirst ? words : LARGER_IS_URGENT.exec(text)?.[0];
}

/** Not empty if the heading of the priorities, or a remark about them, says that the larger number is more urgent. */
export function statedOrderCaveats(column: Column | undefined, remarks: readonly Row[]): Caveat[] {
  if (!column) return [];
  const texts = remarks.map(({ cells }) => cells.join(' ')).filter((text) => /prio/i.test(text));
  const said = [column.title, ...texts].map((text) => wordsForLargerFirst(text, column)).find(Boolean);
  if (said === undefined) return [];
  const text = `A larger priority is taken as more urgent, since the table says ${quote(said)}. If not, add --priority-order smaller.`;
  return [caveatOf('priority-order', false, text)];
}

/** The order is all that matters. What is no whole number is left for the scenario's rules to refuse. */
export function countedFromOne(tasks: readonly TaskCells[], order: PriorityOrder): readonly TaskCells[] {
  const levels = tasks.map(({ priority = '' }) => LEVELS.indexOf(fold(priority)) + 1);
  if (!levels.includes(0)) return tasks.map((task, index) => ({ ...task, priority: String(levels[index]) }));
  const numbers = tasks.map(({ priority = '' }) => (WHOLE.test(priority) ? parseInt(priority) : undefined));
  const given = numbers.filter((number) => number !== undefined);
  const [least, most] = [Math.min(1, ...given), Math.max(...given)];
  const renumber = (number: number): number => (order === 'larger' ? most - number : number - least) + 1;
  return tasks.map((task, index) => {
    const number = numbers[index];
    return number === undefined ? task : { ...task, priority: String(renumber(number)) };
  });
}

const IF_REVERSED: Readonly<Record<PriorityOrder, string>> = {
  larger: 'If a smaller number is more urgent, use --priority-order smaller.',
  smaller: 'If a larger number is more urgent, add --priority-order larger.',
};

function equalCaveats(tasks: readonly RankedTask[]): Caveat[] {
  const counts = new Map<number, number>();
  for (const { priority } of tasks) counts.set(priority, (counts.get(priority) ?? 0) + 1);
  const tied = tasks.filter(({ priority }) => (counts.get(priority) ?? 0) > 1).map(({ name }) => quote(name));
  if (tied.length === 0) return [];
  const text = `Equal priorities are ranked by row, so an earlier task preempts its equal: ${listed(tied)}. Most kernels would let it wait.`;
  return [caveatOf(EQUAL_PRIORITIES, false, text)];
}

export function priorityCaveats(tasks: readonly RankedTask[], order: PriorityOrder): Caveat[] {
  return [...reversedCaveats(tasks, IF_REVERSED[order]), ...equalCaveats(tasks)];
}
