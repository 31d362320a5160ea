/**
 * Text measured in terminal cells. It takes printable text, with no escape codes.
 * The answers are string-width's, as Ink's are, and a test holds them to that. Loading that package takes 50 ms, which
 * every command would pay, so its rules are applied here, with tables that are built only for text that needs them.
 */
import { eastAsianWidth } from 'get-east-asian-width';

export type Alignment = 'left' | 'right';

/** ASCII, Latin letters, and the dashes, arrows, borders and blocks that we draw with: one cell for each code unit. */
const NARROW =
  /^[ -~\u00a0-\u00ac\u00ae-\u02ff\u2010-\u2027\u2070\u2074-\u2079\u2190-\u22ff\u2500-\u25fc\u2717\u2800-\u28ff]*$/;

let segmenter: Intl.Segmenter | undefined;

let emoji: RegExp | undefined;

export function graphemes(text: string): string[] {
  if (NARROW.test(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cc}\p{Cf}\p{Mn}\p{Me}\p{Cs}]/gu;
/** After a grapheme's first letter, only spacing marks and half-width forms take room of their own. */
const SPACING = /[\p{Mc}\uff00-\uffef]/u;
const JAMO = /^[\u1100-\u11ff\ua960-\ua97c\ud7b0-\ud7c6\ud7cb-\ud7fb]/;
/** A consonant, a vowel and perhaps a final consonant, which are drawn as one syllable. */
const JAMO_SYLLABLE = /[\u1100-\u115f\ua960-\ua97c][\u1160-\u11a7\ud7b0-\ud7c6][\u11a8-\u11ff\ud7cb-\ud7fb]?/g;

/** It may lack the selector that a well-formed one has. */
function isEmoji(grapheme: string): boolean {
  if (!/\p{Emoji}/u.test(grapheme)) return false;
  emoji ??= new RegExp(String.raw`^(?:\p{RGI_Emoji}|[\d#*]\u20e3)$`, 'v');
  const isJoined = grapheme.length <= 50 && grapheme.includes('\u200d');
  return emoji.test(grapheme) || (isJoined && (grapheme.match(/\p{Extended_Pictographic}/gu)?.length ?? 0) > 1);
}

function graphemeWidth(grapheme: string): number {
  if (NARROW.test(grapheme)) return grapheme.length;
  if (isEmoji(grapheme)) return 2;
  const visible = grapheme.replace(INVISIBLE, '');
  const letters = JAMO.test(visible)
    ? [...visible.replace(JAMO_SYLLABLE, '가')]
    : [...visible].filter((letter, index) => index === 0 || SPACING.test(letter));
  return letters.reduce((cells, letter) => cells + eastAsianWidth(letter.codePointAt(0) ?? 0), 0);
}

export function cellWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  let cells = 0;
  for (const grapheme of graphemes(text)) cells += graphemeWidth(grapheme);
  return cells;
}

/** The longest start of the text that fits. It is a cell short where a wide character would have been split. */
function head(text: string, cells: number): string {
  if (NARROW.test(text)) return text.slice(0, Math.max(0, cells));
  let kept = '';
  for (const grapheme of graphemes(text)) {
    cells -= graphemeWidth(grapheme);
    if (cells < 0) break;
    kept += grapheme;
  }
  return kept;
}

/** At most `cells` wide, ending in `ellipsis` if something was cut. */
export function truncate(text: string, cells: number, ellipsis = '…'): string {
  if (cellWidth(text) <= cells) return text;
  const room = cells - cellWidth(ellipsis);
  return room < 0 ? head(text, cells) : head(text, room) + ellipsis;
}

/** At least `cells` wide. */
function pad(text: string, cells: number, alignment: Alignment = 'left'): string {
  const spaces = ' '.repeat(Math.max(0, cells - cellWidth(text)));
  return alignment === 'left' ? text + spaces : spaces + text;
}

/** Exactly `cells` wide. */
export function fit(text: string, cells: number, alignment: Alignment = 'left'): string {
  return pad(truncate(text, cells), cells, alignment);
}
