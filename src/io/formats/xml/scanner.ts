// Cuts XML of any length into the elements that matter, so that only one is a tree at a time.
import { DOMParser } from '@xmldom/xmldom';
import type { Element } from '@xmldom/xmldom';
import { FileError, messageOf } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { MAX_RECORD, TOO_LONG } from '../../rows/batch.js';
import { countLines } from '../text/lines.js';

/** An element that was asked for. */
export interface Piece {
  name: string;
  /** The elements around it, the root first. Each is one object for all its pieces. */
  parents: readonly { name: string }[];
  line: number;
  size: number;
  /** An Error if it is not well-formed. */
  element: Element | Error;
}

/** A node of a tree takes about a kilobyte. */
const MAX_TAGS = 2 ** 21;
const TAG =
  /<(\/?)(?:[^\s<>/:!?]+:)?([^\s<>/:!?]+)[^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,1000}>/y;
/** What holds no tags, by how it starts and ends. */
const ASIDES = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
  ['<!', '>'],
];

/** `isWanted` is asked of each element that is not inside a piece. Names lose their prefix. */
export async function* scanXml(
  file: string,
  chunks: AsyncIterable<string>,
  isWanted: (name: string, parents: Piece['parents']) => boolean,
): AsyncGenerator<Piece> {
  const open: { name: string }[] = [];
  let [text, at, line, counted] = ['', 0, 1, 0];
  /** The piece under way. `head` is its text from earlier chunks. */
  let piece: { name: string; line: number; start: number; head: string; tags: number } | undefined;
  let hasRoot = false;
  const lineAt = (index: number): number =>
    (line += countLines(text.slice(counted, (counted = index))));
  const fail = (reason: string): never => {
    throw new FileError('INVALID_FILE', file, reason, `line ${piece?.line ?? lineAt(at)}`);
  };

  for await (const chunk of chunks) {
    // A CRLF stays in one part, to be counted once.
    const done = text[at - 1] === '\r' ? at - 1 : at;
    if (piece) [piece.head, piece.start] = [piece.head + text.slice(piece.start, done), 0];
    lineAt(done);
    [text, at, counted] = [text.slice(done) + chunk, 0, 0];
    if (text.length + (piece?.head.length ?? 0) > MAX_RECORD)
      fail(`an element starts here, and ${TOO_LONG}`);

    for (
      let start;
      (at = (start = text.indexOf('<', at)) < 0 ? text.length : start) < text.length;
    ) {
      if (text[at + 1] === '!' || text[at + 1] === '?') {
        const [mark, ending] = ASIDES.find(([mark]) => text.startsWith(mark, at)) as string[];
        const end = text.indexOf(ending, at + mark.length);
        if (end < 0) break;
        if (mark === '<!' && text.slice(at, end).includes('<!ENTITY'))
          fail('it declares entities, which are not resolved');
        at = end + ending.length;
        continue;
      }
      TAG.lastIndex = at;
      const [tag, slash, name] = TAG.exec(text) ?? [];
      if (!tag) {
        if (!text.includes('<', at + 1)) break;
        if (!piece) fail('a tag is not well-formed');
        at++;
        continue;
      }
      const isEmpty = tag.endsWith('/>');
      if (!piece && !slash && isWanted(name, open))
        piece = { name, line: lineAt(at), start, head: '', tags: 0 };
      if (piece) {
        if (name === piece.name && !slash && piece.tags > 0) fail(`<${name}> is not closed`);
        if (!slash && ++piece.tags > MAX_TAGS)
          fail(`<${piece.name}> holds more than ${MAX_TAGS} elements`);
      } else if (slash) {
        const expected = open.pop()?.name;
        if (expected !== name)
          fail(`expected ${expected ? `</${expected}>` : 'the end of the file'}, got </${name}>`);
      } else if (!isEmpty && open.push({ name }) > LIMITS.nesting) {
        fail(`its elements are nested more than ${LIMITS.nesting} deep`);
      }
      hasRoot = true;
      at += tag.length;
      if (piece?.name !== name || !(slash || isEmpty)) continue;
      const xml = piece.head + text.slice(piece.start, at);
      yield {
        name,
        parents: [...open],
        line: piece.line,
        size: xml.length,
        element: parseElement(xml),
      };
      piece = undefined;
    }
  }
  if (!hasRoot && at === text.length) fail('it holds no XML element');
  if (piece || open.length > 0 || at < text.length)
    fail(
      `the file is cut short, or <${piece?.name ?? open.at(-1)?.name ?? 'a tag'}> is never closed`,
    );
}

function parseElement(xml: string): Element | Error {
  // Prefixes are declared further out, and only local names are used.
  const prefixes = [...new Set(xml.match(/(?<=[<\s])[\w.-]{1,50}(?=:\w)/g))].filter(
    (name) => !/^xml/.test(name),
  );
  const xmlns = Object.fromEntries(prefixes.map((prefix) => [prefix, `urn:${prefix}`]));
  let problem: string | undefined;
  const onError = (level: string, message: string): void => {
    // A stray ampersand or an entity of HTML stays as text.
    if (level !== 'warning' && !/^entity/i.test(message)) problem ??= message;
  };
  try {
    const parser = new DOMParser({ xmlns, onError, locator: false });
    const element = parser.parseFromString(xml, 'text/xml').documentElement;
    if (element && problem === undefined) return element;
  } catch (error) {
    problem ??= messageOf(error);
  }
  return new Error(`the XML is not well-formed: ${problem?.slice(0, 100)}`);
}

/** The children that have a local name, or all of them. */
export function childrenOf(parent: Element | undefined, name?: string): Element[] {
  const found: Element[] = [];
  for (let node = parent?.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === 1 && (name ?? node.localName) === node.localName)
      found.push(node as Element);
  }
  return found;
}

export function textOf(element: Element | undefined): string {
  return element?.textContent?.trim() ?? '';
}

/** Unlike `Number`, this takes neither an empty text nor hex. NaN for what is not a number. */
export function numberOf(text: string | null): number {
  return /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(text ?? '') ? Number(text) : NaN;
}
