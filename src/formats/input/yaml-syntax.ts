/** Parses YAML, and so JSON, into a syntax tree. It gives up as soon as the text passes a limit. */
import { Composer, CST, type Document, Lexer, type LineCounter, Parser, type YAMLError } from 'yaml';
import { grouped } from '../../text/units.js';
import { InputError, type Problem, quote } from './error.js';
import { MAX_ENTRIES, MAX_MARKS, MAX_NESTING, MAX_TOKENS, MAX_VALUES } from './limits.js';
import { lineAt, type TextFile } from './read.js';

export const TOO_DEEP: Problem = {
  cause: `lists and maps are nested deeper than the limit of ${MAX_NESTING}`,
  remedy: 'Check the brackets and the indentation, and that no alias is inside its own anchor.',
};
export const TOO_MANY_VALUES: Problem = {
  cause: `with its aliases expanded, the file holds more than the limit of ${grouped(MAX_VALUES)} values`,
  remedy: 'Shorten it, or use fewer aliases.',
};

const TOO_MANY_TOKENS: Problem = {
  cause: `the file holds more than the limit of ${grouped(MAX_TOKENS)} words, marks and spaces`,
  remedy: 'Check that it is the file you meant, or shorten it.',
};
const TOO_MANY_MARKS: Problem = {
  cause: `the file holds more than the limit of ${grouped(MAX_MARKS)} commas, colons, brackets and line ends`,
  remedy: TOO_MANY_TOKENS.remedy,
};
const ONE_DOCUMENT: Problem = {
  cause: 'the file holds more than one YAML document',
  remedy: 'Remove the "---", or keep each document in a file of its own.',
};
/** Empty documents and directives are let pass, but not without end. */
const MAX_HEADERS = 16;

function tooManyEntries(what: string): Problem {
  return { cause: `${what} has more than the limit of ${grouped(MAX_ENTRIES)} entries`, remedy: 'Shorten it.' };
}

/** Looks at the collections that are still open. The margins are for tokens that hold no value. */
function passedLimit(open: readonly CST.Token[]): Problem | undefined {
  if (open.length > MAX_NESTING + 2) return TOO_DEEP;
  const depth = open.findIndex((token) => 'items' in token && token.items.length > MAX_ENTRIES + 2);
  if (depth < 0) return undefined;
  const parent = open[depth - 1];
  const key = parent && 'items' in parent ? parent.items.at(-1)?.key : undefined;
  return tooManyEntries(key && 'source' in key ? quote(key.source.replaceAll('"', '')) : 'a list or map');
}

function checkMarks({ file, text }: TextFile): void {
  const mark = /[,:[\]{}\n]/g;
  for (let count = 0; count <= MAX_MARKS; count++) if (!mark.test(text)) return;
  throw new InputError({ file, line: lineAt(text, mark.lastIndex - 1), ...TOO_MANY_MARKS });
}

function* tokens({ file, text }: TextFile, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  let count = 0;
  let headers = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return;
      if (token.type === 'document' || token.type === 'directive') headers++;
    }
    if (lexeme !== CST.SCALAR) count++;
    const fault =
      headers > MAX_HEADERS ? ONE_DOCUMENT : count > MAX_TOKENS ? TOO_MANY_TOKENS : passedLimit(parser.stack);
    if (fault) throw new InputError({ file, line: lines.linePos(parser.offset).line, ...fault });
  }
  yield* parser.end();
}

function explain(error: YAMLError, lineText: string): Problem {
  if (error.code === 'TAB_AS_INDENT' || /^ *\t/.test(lineText)) {
    return { cause: 'the line is indented with a tab', remedy: 'YAML needs spaces: replace the tabs.' };
  }
  if (lineText.startsWith('```')) {
    return { cause: 'the line is a Markdown code fence', remedy: 'Remove the ``` lines around the text.' };
  }
  const cause = `this is not valid YAML or JSON: ${error.message.slice(0, 160)}`;
  if (/^[ -]*\w+:[^\s/]/.test(lineText)) return { cause, remedy: 'Put a space after the colon.' };
  if (/^ *-\w/.test(lineText)) return { cause, remedy: 'Put a space after the dash.' };
  if (/^[ -]*\w+ *=/.test(lineText)) return { cause, remedy: 'Write "key: value", with a colon.' };
  if (/^\s*\/[/*]/.test(lineText)) return { cause, remedy: 'Start a comment with #.' };
  return { cause, remedy: 'Check the indentation, colons, quotes and brackets, here and on the line before.' };
}

/** Every scalar stays text, so that the name 007 keeps its zeros, and no tag has any effect. */
export function parseSyntax(source: TextFile, lines: LineCounter): Document.Parsed | undefined {
  checkMarks(source);
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false });
  const documents = [...composer.compose(tokens(source, lines), true, source.text.length)];
  // Later errors are mostly echoes of the first.
  const [error] = documents.flatMap(({ errors }) => errors).sort((a, b) => a.pos[0] - b.pos[0]);
  if (error) {
    const { line } = lines.linePos(Math.min(error.pos[0], source.text.trimEnd().length));
    const lineText = source.text.slice(lines.lineStarts[line - 1], lines.lineStarts[line]).slice(0, 200);
    throw new InputError({ file: source.file, line, ...explain(error, lineText) });
  }
  const [first, second] = documents.filter(({ contents }) => contents && contents.range[1] > contents.range[0]);
  if (second) throw new InputError({ file: source.file, line: lines.linePos(second.range[0]).line, ...ONE_DOCUMENT });
  return first;
}
