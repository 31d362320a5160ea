/** An XML file as elements that remember their lines. */
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { InputError } from '../input/error.js';
import { MAX_ENTRIES, MAX_NESTING } from '../input/limits.js';
import { lineAt, type TextFile } from '../input/read.js';
import { fold } from '../input/words.js';
import { grouped } from '../../text/units.js';

/** Names are as `fold` leaves them, so that letter case and underscores do not count. */
export interface Element {
  readonly name: string;
  readonly line: number;
  readonly attributes: ReadonlyMap<string, { readonly typed: string; readonly value: string }>;
  readonly children: readonly Element[];
}

type Node = Record<string | symbol, unknown>;

const ATTRIBUTES = ':@';
const METADATA = XMLParser.getMetaDataSymbol() as unknown as symbol;
/** SimSo writes a few hundred characters in a tag, and one more for each digit of its activation dates. */
const MAX_TAG_LENGTH = 256 * 1024;
/** The time to parse grows with these. Each leaves room for the most tasks, as SimSo writes them. */
const COUNTED = [
  { what: 'tags', pattern: /</g, most: 3 * MAX_ENTRIES },
  { what: 'attributes and character references', pattern: /[=&]/g, most: 20 * MAX_ENTRIES },
];
const REMEDY = 'Save the file from SimSo again, or mend the XML.';

/** SimSo declares no entities, so none is ever expanded: only XML's own five, and character references. */
function checkLimits({ file, text }: TextFile): void {
  const entity = text.search(/<!ENTITY/i);
  if (entity >= 0) {
    const remedy = 'Write the values out, and remove the DOCTYPE.';
    throw new InputError({ file, line: lineAt(text, entity), cause: 'XML entities are not expanded', remedy });
  }
  for (const { what, pattern, most } of COUNTED) {
    let count = 0;
    for (const { index } of text.matchAll(pattern)) {
      if (++count <= most) continue;
      const cause = `the file holds more than the limit of ${grouped(most)} ${what}`;
      throw new InputError({ file, line: lineAt(text, index), cause, remedy: 'Check that it is the file you meant.' });
    }
  }
  for (const { 0: run, index } of text.matchAll(/[^<]+/g)) {
    if (run.length <= MAX_TAG_LENGTH) continue;
    const cause = `the tag is longer than the limit of ${MAX_TAG_LENGTH / 1024} KiB`;
    throw new InputError({ file, line: lineAt(text, index), cause, remedy: REMEDY });
  }
}

function parseNodes({ file, text }: TextFile): Node[] {
  // Blank lines before the declaration do no harm.
  const start = text.length - text.trimStart().length;
  const verdict = XMLValidator.validate(text.slice(start));
  if (verdict !== true) {
    const { msg, line } = verdict.err;
    const isCut = /^(?:Invalid '\[|Unclosed tag)/.test(msg);
    const cause = `the XML is not well formed: ${isCut ? 'it ends before its tags are closed' : msg.slice(0, 200)}`;
    const at = isCut ? lineAt(text, text.trimEnd().length) : lineAt(text, start) + line - 1;
    throw new InputError({ file, line: at, cause, remedy: REMEDY });
  }
  try {
    return new XMLParser({
      preserveOrder: true,
      ignoreAttributes: false,
      ignorePiTags: true,
      parseTagValue: false,
      captureMetaData: true,
      htmlEntities: true,
      maxNestedTags: MAX_NESTING,
    }).parse(text);
  } catch (error) {
    const reason = (error as Error).message.slice(0, 200);
    const cause = /nested/i.test(reason)
      ? `tags are nested past the limit of ${MAX_NESTING}`
      : `the XML cannot be read: ${reason}`;
    throw new InputError({ file, cause, remedy: REMEDY });
  }
}

export function parseXml(source: TextFile): Element[] {
  checkLimits(source);
  let [line, counted] = [1, 0];
  const convert = (node: Node): Element[] => {
    const name = Object.keys(node).find((key) => key !== ATTRIBUTES) ?? '';
    const children = node[name];
    if (!Array.isArray(children)) return [];
    const { startIndex = 0 } = (node[METADATA] ?? {}) as { startIndex?: number };
    for (; counted < startIndex; counted++) if (source.text[counted] === '\n') line++;
    const pairs = Object.entries(node[ATTRIBUTES] ?? {});
    const attributes = new Map(
      pairs.map(([key, value]) => [fold(key.slice(1)), { typed: key.slice(2), value: String(value).trim() }]),
    );
    return [{ name: fold(name), line, attributes, children: children.flatMap(convert) }];
  };
  return parseNodes(source).flatMap(convert);
}

/** At any depth, as SimSo looks for them. */
export function elementsNamed(name: string, within: readonly Element[]): Element[] {
  return within.flatMap((element) => (element.name === name ? [element] : elementsNamed(name, element.children)));
}
