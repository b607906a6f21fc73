import { FileError, show } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { MAX_RECORD, TOO_LONG } from '../../rows/batch.js';

/** The next character that matters, by what the scanner is inside of. */
const STOPS: Record<string, RegExp> = { '"': /["\\]/g, '{': /["{}]/g, '[': /["[\]]/g };
const WORD_END = /[\s,\]}]/g;
const NOT_SPACE = /\S/g;
const HINTS: [RegExp, string][] = [
  [/[/#]/, '. JSON has no comments'],
  [/`/, '. Take off the Markdown fence'],
];

/**
 * Cuts JSON of any length into the texts of its values. It only matches quotes and brackets, which
 * is several times as fast as a streaming parser, and leaves the checking to `JSON.parse`.
 */
export class JsonScanner {
  private text = '';
  private at = 0;
  /** The line on which `text` starts. */
  private line = 1;
  private readonly chunks: AsyncIterator<string>;

  constructor(
    private readonly file: string,
    source: AsyncIterable<string>,
  ) {
    this.chunks = source[Symbol.asyncIterator]();
  }

  /** The next character that is not a space, or `''` at the end. */
  async peek(): Promise<string> {
    while (!this.seek(NOT_SPACE)) if (!(await this.refill())) return '';
    return this.text[--this.at];
  }

  /** Steps over one of `characters`, and returns it. */
  async expect(characters: string): Promise<string> {
    const next = await this.peek();
    if (next === '' || !characters.includes(next)) {
      this.unexpected([...characters].map((each) => show(each)).join(' or '), next);
    }
    this.at++;
    return next;
  }

  /** Steps over `character` if it is next. */
  async accept(character: string): Promise<boolean> {
    if ((await this.peek()) !== character) return false;
    this.at++;
    return true;
  }

  /** The text of a member's name. It steps over the colon too. */
  async key(): Promise<string> {
    const next = await this.peek();
    if (next !== '"') this.unexpected('a name in quotes', next);
    const key = await this.value();
    await this.expect(':');
    return key;
  }

  /** Enters an array, and gives the text of its first item. Null if it has none. */
  async firstItem(): Promise<string | null> {
    await this.expect('[');
    return (await this.accept(']')) ? null : this.value();
  }

  /** Null at the array's end. */
  async nextItem(): Promise<string | null> {
    return (await this.expect(',]')) === ',' ? this.value() : null;
  }

  /** The text of the next value. */
  async value(): Promise<string> {
    const open = await this.peek();
    if (!/[\w"{[-]/.test(open)) this.unexpected('a value', open);
    const isWord = !(open in STOPS);
    let value = '';
    let start = this.at++;
    let isInString = open === '"';
    for (let depth = isInString ? 0 : 1; isInString || depth > 0;) {
      if (!this.seek(isWord ? WORD_END : STOPS[isInString ? '"' : open])) {
        value += this.text.slice(start);
        start = 0;
        if (value.length > MAX_RECORD) this.fail(`a value starts before here, and ${TOO_LONG}`);
        if (await this.refill()) continue;
        if (isWord) return value;
        this.fail('the file is cut short, or a quote or a bracket is never closed');
      }
      const stop = this.text[this.at - 1];
      if (isWord) [depth, this.at] = [0, this.at - 1];
      else if (stop === '\\') this.at++;
      else if (stop === '"') isInString = !isInString;
      else depth += stop === open ? 1 : -1;
    }
    return value + this.text.slice(start, this.at);
  }

  fail(reason: string): never {
    const line = this.line + countNewlines(this.text.slice(0, this.at));
    throw new FileError('INVALID_FILE', this.file, reason, `line ${line}`);
  }

  private unexpected(expected: string, got: string): never {
    const hint = HINTS.find(([marks]) => marks.test(got))?.[1] ?? '';
    this.fail(`expected ${expected}, got ${got === '' ? 'the end of the file' : show(got)}${hint}`);
  }

  /** Moves past the next match in this chunk, if there is one. */
  private seek(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private async refill(): Promise<boolean> {
    const next = await this.chunks.next();
    this.line += countNewlines(this.text);
    // A backslash at the end of a chunk has already stepped over the first character of the next.
    this.at = Math.max(0, this.at - this.text.length);
    this.text = next.done ? '' : next.value;
    return !next.done;
  }
}

/** The texts of the items of an array. What is not an array has none. */
export async function itemsOf(file: string, array: string): Promise<string[]> {
  async function* whole(): AsyncGenerator<string> {
    yield array;
  }
  const scanner = new JsonScanner(file, whole());
  const items: string[] = [];
  for (
    let item = array[0] === '[' ? await scanner.firstItem() : null;
    item !== null;
    item = await scanner.nextItem()
  ) {
    if (items.push(item) > LIMITS.valuesPerTopology)
      throw new FileError(
        'INVALID_FILE',
        file,
        `a list in it has more than ${LIMITS.valuesPerTopology} items`,
      );
  }
  return items;
}

function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
