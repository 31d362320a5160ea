/** What people call a task's parameters: the meaning of a column's heading, and the unit that it gives. */

export type Field =
  | 'name'
  | 'period'
  | 'frequency'
  | 'wcet'
  | 'bcet'
  | 'deadline'
  | 'offset'
  | 'priority'
  | 'jitter'
  | 'blocking'
  | 'preemptible'
  | 'non-preemptible'
  | 'unit';

/** A column that is known and not read: a figure that follows from the others, a remark, or the kind of task. */
export type Aside = 'derived' | 'remark' | 'kind';

export interface Heading {
  readonly field?: Field;
  readonly aside?: Aside;
  /** A word outranks a symbol, such as T, that means the same. */
  readonly isSymbol: boolean;
  readonly unit?: string;
}

const WORDS: Record<Field, string> = {
  name: 'name task tasks taskname thread threadname process processname runnable tache tarea',
  period:
    'period periods taskperiod periode periodo cycle cycletime interval interarrival interarrivaltime mininterarrival mininterarrivaltime minimuminterarrivaltime',
  frequency: 'frequency freq rate',
  wcet: 'wcet worstcaseexecutiontime worstcase executiontime execution exectime exec maxexecutiontime computationtime computation computetime runtime cost budget burst bursttime cputime capacity processingtime servicetime ausfuhrungszeit rechenzeit',
  bcet: 'bcet bestcaseexecutiontime bestcase minexecutiontime',
  deadline: 'deadline deadlines relativedeadline reldeadline echeance frist plazo',
  offset: 'offset phase phasing release releasetime firstrelease arrival arrivaltime start starttime activationdate',
  priority: 'priority prio pri prioritat priorite prioridad',
  jitter: 'jitter releasejitter activationjitter arrivaljitter maxjitter',
  blocking: 'blocking blockingtime blockingterm blockingfactor maxblocking maxblockingtime worstcaseblocking',
  preemptible: 'preemptible preemptable preemptive preempt preemption ispreemptible ispreemptive',
  'non-preemptible': 'nonpreemptible nonpreemptable nonpreemptive np',
  unit: 'unit units timeunit',
};
const SYMBOLS: Partial<Record<Field, string>> = {
  name: 'id taskid tid pid job i index no nr number τ tau',
  period: 't',
  wcet: 'c e et',
  deadline: 'd',
  offset: 'o φ phi',
  // It is the period in a table that has no other.
  priority: 'p',
  jitter: 'j',
  blocking: 'b',
};
const ASIDES: Record<Aside, string> = {
  derived:
    'u ui ct citi cp cipi util utilisation utilization load cpuload density slack laxity r ri wcrt bcrt response responsetime worstcaseresponsetime acet averageexecutiontime hyperperiod',
  remark:
    'note notes comment comments description remark remarks schedulable result status owner author colour color function purpose requirement stack stacksize',
  kind: 'type kind tasktype policy',
};

const UNIT = /^(?:[nuμm]?s|[nuμm]?secs?|(?:nano|micro|milli)?seconds?|k?hz)$/;
/** A textbook's unit, which stands for no real time. */
const TEXTBOOK_UNIT = /^(?:ticks?|slots?|tu)$/;
/** "T = D" or "Period/Deadline": the period, which is the deadline too. */
const ALSO_DEADLINE = /(?<=^(?:period|[tp]_?i?)) ?= ?(?:deadline|d_?i?)\b|(?<=^period) ?(?:[/&]|and) ?deadline\b/i;
const MAX_HEADING_LENGTH = 100;

function index<Meaning extends string>(spellings: Partial<Record<Meaning, string>>): Map<string, Meaning> {
  const entries = Object.entries(spellings) as [Meaning, string][];
  return new Map(entries.flatMap(([meaning, words]) => words.split(' ').map((word) => [word, meaning] as const)));
}

const [FIELD_OF_WORD, FIELD_OF_SYMBOL, ASIDE_OF_WORD] = [index(WORDS), index(SYMBOLS), index(ASIDES)];

export function unitOf(cell: string): string | undefined {
  const word = cell
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^[[(]|[\])]$/g, '');
  return UNIT.test(word) ? word : undefined;
}

export function wordsOf(text: string): string[] {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '');
  const parted = plain.replace(/(?<=\p{L}{3})(?=[NUM]s$)|(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll})/gu, ' ');
  return parted.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** "Period T (ms)", "T_i [ms]", "period_ms" and "periodMs" are all the same. */
export function headingOf(cell: string): Heading {
  if (cell.length > MAX_HEADING_LENGTH) return { isSymbol: false };
  const unit = wordsOf(cell).findLast((word) => UNIT.test(word));
  // Brackets hold a unit or a gloss, unless they hold all that is known.
  for (const part of [cell.replace(/[[(].*/s, '').replace(ALSO_DEADLINE, ''), /[[(](.*)/s.exec(cell)?.[1] ?? '']) {
    const words = wordsOf(part).filter((word) => word !== unit && word !== 'in' && !TEXTBOOK_UNIT.test(word));
    const key = words.join('');
    const withoutSymbols = words.filter((word) => !/^.i?$/.test(word)).join('');
    const field = FIELD_OF_WORD.get(key) ?? FIELD_OF_WORD.get(withoutSymbols);
    if (field) return { field, isSymbol: false, unit };
    const symbol = FIELD_OF_SYMBOL.get(key) ?? FIELD_OF_SYMBOL.get(key.replace(/i$/, ''));
    if (symbol) return { field: symbol, isSymbol: true, unit };
    const aside = ASIDE_OF_WORD.get(key) ?? ASIDE_OF_WORD.get(withoutSymbols);
    if (aside) return { aside, isSymbol: false, unit };
    // "Suspension (T)" is no period.
    if (key !== '' && !/[[(][^)\]]{4}/.test(cell)) break;
  }
  return { isSymbol: false, unit };
}
