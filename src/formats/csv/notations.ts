/** Rewrites the notations of papers and textbooks, LaTeX's tabular and lists of tuples, as rows with tabs between cells. */
import { grouped } from '../../text/units.js';
import { InputError } from '../input/error.js';
import type { TextFile } from '../input/read.js';
import { SEARCHED } from './table.js';

/** The opening of a table, or a row that was pasted without it. */
const LATEX = /\\begin\{tabular|^[^&\n]{0,200}&[^\n]{0,2000}\\\\ {0,8}(?:\\[a-z]{1,12})? {0,8}$/m;
const MAX_ROW_LENGTH = 50_000;
const ROW_END = /\\\\\*?(?:\[[^\]\n]{0,20}\])?|\\tabularnewline|\\end\{(?:tabular[x*]?|longtable|array)\}/;
const GROUP = String.raw`\{(?:[^{}\n]|\{[^{}\n]{0,80}\}){0,200}\}`;
/** Commands whose arguments are no part of the text. */
const LAYOUT = new RegExp(
  String.raw`\\(?:begin|end|label|documentclass|usepackage|cline|cmidrule|[hv]space|(?:row|cell)color)\*?` +
    String.raw`(?:${GROUP}|\[[^\]\n]{0,80}\]|\([lr]{1,2}\)){1,4}|\\multicolumn\{1\}${GROUP}`,
  'g',
);
const SYMBOLS = new Map(
  Object.entries({ tau: 'τ', phi: 'φ', varphi: 'φ', Phi: 'Φ', delta: 'δ', pi: 'π', mu: 'µ', micro: 'µ', infty: '∞' }),
);
/** The other commands set a style or draw a rule. Any that is not listed stays, and so is never read as a figure. */
const STYLE =
  /^(?:text.*|math.*|emph|bm|bf|it|em|centering|caption|small|footnotesize|hline|(?:top|mid|bottom)rule|SI|si|num|qty|unit)$/;
const UNIT_WORDS = new Map(Object.entries({ milli: 'm', nano: 'n', second: 's' }));

function plainText(latex: string): string {
  const meaningOf = (command: string, name: string): string =>
    SYMBOLS.get(name) ?? UNIT_WORDS.get(name) ?? (STYLE.test(name) ? '' : command);
  return latex
    .replace(LAYOUT, '')
    .replace(/\\([a-z]+) ?/gi, meaningOf)
    .replace(/\}\{|\\[,;: ]|[~\t]/g, ' ')
    .replace(/\\([%#&_$])|[${}_]/g, '$1');
}

/** A row that spans lines goes on its first, and the others are left empty, so that messages name the right line. */
function fromLatex({ file, text }: TextFile): string {
  const lines: string[] = [];
  let open: { index: number; latex: string } | undefined;
  const rowOf = (latex: string): string =>
    latex
      .split(/(?<!\\)&/)
      .map(plainText)
      .map((cell) => cell.trim())
      .join('\t');
  for (const line of text.split('\n')) {
    const pieces = line.replace(/(?<!\\)%.*/, '').split(ROW_END);
    for (const [at, piece] of pieces.entries()) {
      const isEnded = at < pieces.length - 1;
      const hasText = rowOf(piece) !== '';
      const isOutsideRow = !open && !piece.includes('&');
      if (at === 0 || hasText) lines.push('');
      if (open) open.latex += ` ${piece}`;
      else if (hasText) open = { index: lines.length - 1, latex: piece };
      if (open && open.latex.length > MAX_ROW_LENGTH) {
        const cause = `the row is longer than the limit of ${grouped(MAX_ROW_LENGTH)} characters`;
        throw new InputError({ file, line: open.index + 1, cause, remedy: 'End each row with \\\\.' });
      }
      if (open && (isEnded || isOutsideRow)) [lines[open.index], open] = [rowOf(open.latex), undefined];
    }
  }
  if (open) lines[open.index] = rowOf(open.latex);
  return lines.join('\n');
}

const TUPLE = /(?<![\p{L}\p{N}_])(\p{L}[\p{L}\p{N}_]{0,30}) ?[=:≡]? ?[({](\d[^(){}\n]{0,200})[)}]/gu;

function isListOfTuples(line: string): boolean {
  const rest = line.replace(TUPLE, '');
  return rest !== line && /^(?:[\s,;.*•-]|and)*$/.test(rest);
}

/** "T1 = (4, 1.5), T2 = (5, 2)". */
function fromTuples({ file, text }: TextFile): string {
  let width: number | undefined;
  const lines = text.split('\n').flatMap((line, index) => {
    if (!isListOfTuples(line)) return line;
    return [...line.matchAll(TUPLE)].map(([, name, list]) => {
      const figures = list.split(list.includes(';') ? ';' : ',');
      width ??= figures.length;
      if (figures.length === width) return [name, ...figures].join('\t');
      // Books drop a phase from the front of a tuple, and a deadline from its end.
      const cause = `${name} has ${figures.length} figures, and the first task has ${width}`;
      throw new InputError({ file, line: index + 1, cause, remedy: 'Give every task the same figures.' });
    });
  });
  return lines.join('\n');
}

export const hasTuples = ({ text }: TextFile): boolean =>
  text.slice(0, SEARCHED.characters).split('\n').some(isListOfTuples);

/** Any other text is returned as it is. Tuples say nothing of their order, so they are read only `withTuples`. */
export function withPlainRows(source: TextFile, withTuples: boolean): TextFile {
  if (LATEX.test(source.text.slice(0, SEARCHED.characters))) return { ...source, text: fromLatex(source) };
  return withTuples && hasTuples(source) ? { ...source, text: fromTuples(source) } : source;
}
