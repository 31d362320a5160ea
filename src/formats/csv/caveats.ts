/** Says which columns, rows and remarks of a table are not read, and whether that could turn a yes into a no. */
import type { Caveat } from '../../core/caveat.js';
import { listed } from '../../text/lists.js';
import { quote } from '../input/error.js';
import { type Field, unitOf } from '../input/headings.js';
import { suggest } from '../input/words.js';
import { caveatOf } from '../scenario/task-set.js';
import { LOCKS_REMEDY, topicOf } from '../scenario/topics.js';
import type { Row } from './cells.js';
import type { Column, Layout } from './columns.js';
import { roughly, type RowKind } from './rows.js';

/** What --columns calls a column that is to be skipped. */
const SKIPPED = '-';
const USUAL_HEADINGS = [
  'name',
  'period',
  'wcet',
  'bcet',
  'deadline',
  'offset',
  'priority',
  'jitter',
  'blocking',
  'preemptible',
];
const IF_HARMLESS = 'If it has no bearing on timing, head it "notes".';
/** More would bury the verdict. */
const MOST_CAVEATS = 8;

/** Textbooks give each resource a column of critical sections, headed S1, R_2 or δ(A). */
const LOCK_SYMBOL = /^(?:[SRZ]_?\{?[\d\u2080-\u2089a-d]\}?$|R$|[δξ])/;

const RATIO = '%|percent|fraction|ratio\\b|of (?:the )?period';
const AVERAGE = 'avg|average|mean|median|typ(?:ical)?|expected';
const saying = (words: string, signs = RATIO): RegExp => new RegExp(`\\b(?:${words})\\b|${signs}`, 'i');
/** Words that change what a column holds. A heading's brackets are otherwise taken for a gloss. */
const NOT_AS_READ: readonly { field: Field; words: RegExp; meaning: string }[] = [
  { field: 'wcet', words: saying(`${AVERAGE}|best|minimum|lo|p9\\d+`), meaning: 'the longest execution time' },
  { field: 'period', words: saying(`${AVERAGE}|max|maximum`), meaning: 'the least time between releases' },
  { field: 'deadline', words: saying('abs|absolute'), meaning: 'a time from the release' },
  { field: 'jitter', words: saying(`${AVERAGE}|rms|std`, `${RATIO}|±`), meaning: 'the longest delay of a release' },
  { field: 'blocking', words: saying(AVERAGE), meaning: 'the longest blocking time' },
];

const nameOf = ({ title, index }: Column): string =>
  title === '' || title === SKIPPED ? `${index + 1}` : quote(title);
const isQuantity = (value: string): boolean =>
  !/\p{L}/u.test(value) || unitOf(value.replace(/^[\d.,\s]+/, '')) !== undefined;

/** Whether each rate times its period is 1, in some units. */
function isInverseOf(periods: readonly string[], rates: readonly string[]): boolean {
  return rates.every((rate, index) => {
    const thousands = Math.log10(roughly(rate) * roughly(periods[index] ?? '')) / 3;
    return Math.abs(thousands - Math.round(thousands)) < 0.01;
  });
}

/** No response is shorter than the WCET. A column R that is may count resources. */
function couldBeResponses({ values, unit }: Column, wcets: Column | undefined): boolean {
  if (wcets === undefined || (unit ?? wcets.unit) !== wcets.unit || wcets.values.length !== values.length) return true;
  return values.every(
    (value, row) => /\p{L}/u.test(value + wcets.values[row]) || !(roughly(value) < roughly(wcets.values[row])),
  );
}

/** "Response time (required)" is a deadline, and so is a "Requirement" of 2 ms. */
function isDeadline({ title, aside, unit, values }: Column): boolean {
  if (aside === 'derived') return /respon.*\b(?:req|allow|limit|target|spec)/i.test(title);
  return /^requirement/i.test(title) && values.some((value) => isQuantity(value) && (unit || /\p{L}/u.test(value)));
}

function isHarmless(column: Column, { columns }: Layout): boolean {
  const { title, index, field, aside, values } = column;
  if (title === SKIPPED || field === 'name') return true;
  if (field === 'frequency') return isInverseOf(columns.period?.values ?? [], values);
  // A row's number.
  if (/^#?$/.test(title) && Object.values(columns).every((read) => read.index > index)) return values.every(isQuantity);
  if (/^r_?i?$/i.test(title) && !couldBeResponses(column, columns.wcet)) return false;
  if (aside && isDeadline(column)) return false;
  if (aside === 'derived')
    return values.every((value) => isQuantity(value) || /^(?:inf|[\d.]+e[-+]?\d+$)/i.test(value));
  if (aside === 'remark') return !values.some(topicOf);
  if (aside === 'kind')
    return values.every((value) => /^(?:periodic|sporadic|hard|firm|soft|(?:sched_)?fifo)$/i.test(value));
  switch (topicOf(title)?.name) {
    case 'cores':
      // A share of the CPU, or the same one core for every task.
      if (title.includes('%') || values.every((value) => /%$|^0[.,]\d+$/.test(value))) return true;
      return new Set(values).size === 1 && (!/s\b|count|num/i.test(title) || values[0] === '1');
    case 'shared resources':
    case 'blocking':
    case 'jitter':
    case 'self-suspension':
    case 'overheads':
      return values.every((value) => /^(?:0(?:[.,]0+)?|no)$/i.test(value));
    default:
      return false;
  }
}

function whyLeftOut(column: Column, { columns }: Layout): string {
  const { title, field, aside, values } = column;
  const given = field === 'frequency' ? 'period' : field;
  const rival = given && columns[given];
  if (rival) return `, because ${nameOf(rival)} gives the ${given}. Remove or rename one.`;
  const remark = aside === 'remark' ? values.find(topicOf) : undefined;
  const topic = topicOf(remark ?? title);
  if (topic)
    return `, and ${remark === undefined ? 'it' : `its ${quote(remark)}`} speaks of ${topic.name}. ${topic.remedy}`;
  if (isDeadline(column)) return ': it may be a deadline. If so, head it "deadline".';
  if (title === '') return `: it has no heading. ${IF_HARMLESS}`;
  if (LOCK_SYMBOL.test(title)) return `: it may be about a shared resource. ${LOCKS_REMEDY}`;
  const remedy = field ? IF_HARMLESS : suggest(title.replace(/[[(].*/s, ''), USUAL_HEADINGS, IF_HARMLESS);
  return `: it is not understood. ${remedy}`;
}

/** Columns that are left out for one reason share a caveat. */
function leftOutCaveats(columns: readonly Column[], layout: Layout): Caveat[] {
  const namesByReason = new Map<string, string[]>();
  for (const column of columns) {
    const why = whyLeftOut(column, layout);
    namesByReason.set(why, [...(namesByReason.get(why) ?? []), nameOf(column)]);
  }
  return [...namesByReason].map(([why, names]) => {
    const subject = `${names.length > 1 ? 'Each of the columns' : 'The column'} ${listed(names)}`;
    return caveatOf('column-left-out', true, `${subject} is left out${why}`);
  });
}

/** For columns that are read, though their headings say that they hold something else. */
function misreadCaveats({ columns }: Layout): Caveat[] {
  return NOT_AS_READ.flatMap(({ field, words, meaning }) => {
    const column = columns[field];
    if (!column || !words.test(column.title)) return [];
    const text = `The column ${nameOf(column)} is read as ${meaning}, though its heading says otherwise. Give that instead, under the heading "${field}".`;
    return caveatOf('column-assumed', true, text);
  });
}

export function columnCaveats(layout: Layout): Caveat[] {
  const harmless = new Set(layout.unread.filter((column) => isHarmless(column, layout)));
  const harmful = layout.unread.filter((column) => !harmless.has(column));
  const caveats = [...misreadCaveats(layout), ...leftOutCaveats(harmful.slice(0, MOST_CAVEATS), layout)];
  if (harmful.length > MOST_CAVEATS) {
    const rest = listed(harmful.slice(MOST_CAVEATS).map(nameOf));
    caveats.push(caveatOf('column-left-out', true, `Also left out: ${rest}.`));
  }
  const { period, deadline } = layout.columns;
  if (period?.field === 'priority' && deadline) {
    caveats.push(
      caveatOf('column-assumed', false, `The column ${nameOf(period)} is taken for the period, as there is no other.`),
    );
  }
  if (harmless.size === 0) return caveats;
  const names = `${harmless.size === 1 ? 'column' : 'columns'} ${listed([...harmless].map(nameOf))}`;
  return [...caveats, caveatOf('column-not-needed', false, `Not needed, and left out: the ${names}.`)];
}

const textOf = ({ cells }: Row): string => cells.filter(Boolean).join(' ');
const placeOf = (row: Row): string => `${quote(textOf(row))}${row.lines ? '' : ` on line ${row.line}`}`;

/** `others` are the rows under the headings that are no tasks. */
export function rowCaveats(titles: readonly Row[], others: readonly { row: Row; kind: RowKind }[]): Caveat[] {
  const doubtful = others.filter(({ kind }) => kind === 'doubtful').map(({ row }) => row);
  const asides = others.filter(({ kind }) => kind === 'aside').map(({ row }) => row);
  const caveats: Caveat[] = [];
  if (doubtful.length > 0) {
    const remedy = 'A task needs a name of its own, a period and a wcet. Put # before a row that is none.';
    const text = `Left out, but perhaps a task: ${listed(doubtful.map(placeOf))}. ${remedy}`;
    caveats.push(caveatOf('row-left-out', true, text));
  }
  const again = others.find(({ kind }) => kind === 'headings')?.row;
  if (again) {
    const text = `The headings come again on line ${again.line}, and all the tasks are taken as one set. Give each set a file of its own.`;
    caveats.push(caveatOf('headings-repeated', false, text));
  }
  const isRemark = (row: Row): boolean => !/^#/.test(textOf(row));
  const telling = [...titles, ...asides].filter(isRemark).filter((row) => {
    // A title may well name the processor, or call the scheduling preemptive.
    const text = textOf(row).replace(/(?<!non[- ]?|not )\b(?:pre-?emptive|cpu|processor|core|ecu|node|no \w+)\b/gi, '');
    return topicOf(text) !== undefined;
  });
  if (telling.length > 0) {
    const topic = topicOf(textOf(telling[0]));
    const text = `The remark ${placeOf(telling[0])} speaks of ${topic?.name}, and is not read. Put # before it if the columns say it all.`;
    caveats.push(caveatOf('remark-left-out', true, text));
  }
  const told = new Set(telling);
  const quiet = asides.filter((row) => isRemark(row) && !told.has(row));
  if (quiet.length === 0) return caveats;
  return [...caveats, caveatOf('row-not-needed', false, `Not a task, and left out: ${listed(quiet.map(placeOf))}.`)];
}
