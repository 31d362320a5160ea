/** Controls, line and paragraph separators, the marks that reorder text, and halves of a surrogate pair. */
const UNSAFE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u206f\ufff9-\ufffb]/gu;
const UNSAFE_BUT_NEWLINE = new RegExp(`[${UNSAFE.source}--\\n]`, 'gv');

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

function spelledOut(character: string): string {
  const hex = character.charCodeAt(0).toString(16);
  return hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : escaped(character);
}

/** One line that a terminal can only display. Whatever it would obey is spelled out, as `\x1b`. Safe to apply twice. */
export function printable(text: string): string {
  return text.replace(UNSAFE, spelledOut);
}

const standIn = (character: string): string => (character === '\u2028' || character === '\u2029' ? '?' : '');

/** For text that has been laid out already, and must keep its width: only the two separators were measured as a cell. */
export function withoutUnsafe(text: string): string {
  return text.replace(UNSAFE, standIn);
}

/** Indented JSON. It allows most of the unsafe characters in a string, so they are escaped here. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(UNSAFE_BUT_NEWLINE, escaped);
}
