import { StringDecoder } from 'node:string_decoder';
import { OptionError, show } from '../../errors.js';
import type { ByteReader } from '../fs/bytes.js';
import { liveHead } from './live-head.js';

/** Enough to tell a format, a delimiter and a header by. */
const HEAD = 2 ** 18;

/** A byte-order mark, or else the zeros that ASCII characters have in each encoding. */
const MARKS: [RegExp, string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^fffe0000|^((?!00)..000000){2}/, 'utf-32le'],
  [/^0000feff|^(000000(?!00)..){2}/, 'utf-32be'],
  [/^fffe|^((?!00)..00){4}/, 'utf-16le'],
  [/^feff|^(00(?!00)..){4}/, 'utf-16be'],
];

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Null for an unknown encoding. */
export async function decoderOf(encoding: string): Promise<Decoder | null> {
  if (/^utf-?8$/i.test(encoding)) return new StringDecoder('utf8');
  const { default: iconv } = await import('iconv-lite');
  return iconv.encodingExists(encoding) ? iconv.getDecoder(encoding) : null;
}

export function unknownEncoding(encoding: string): OptionError {
  const message = `Unknown encoding ${show(encoding)}. Examples: utf-8, windows-1252, shift_jis`;
  return new OptionError('INVALID_OPTION', message);
}

/** The encoding that an XML declaration names. */
function declaredIn(bytes: Buffer): string | null {
  const name = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  // .NET writes "utf-16" above text that it then saves as UTF-8.
  return name && !/^utf/i.test(name) ? name : null;
}

/** A file's characters, in chunks. Iterate once. */
export class Text {
  private constructor(
    /** The start of the text, without any byte-order mark. */
    readonly head: string,
    /** Whether `head` is all of it. */
    readonly isWhole: boolean,
    readonly isEncodingAssumed: boolean,
    private readonly source: ByteReader,
    private readonly decoder: Decoder,
  ) {}

  static async open(source: ByteReader, given: string | null, isLive = false): Promise<Text> {
    const live = isLive ? await liveHead(source, HEAD) : null;
    const bytes = live?.bytes ?? (await source.take(HEAD));
    const hex = bytes.toString('hex', 0, 8);
    const encoding = MARKS.find(([mark]) => mark.test(hex))?.[1] ?? given ?? declaredIn(bytes);
    const decoder = await decoderOf(encoding ?? 'utf-8');
    if (!decoder) throw unknownEncoding(encoding as string);
    const head = decoder.write(bytes).replace(/^\uFEFF+/, '');
    const isWhole = live?.isWhole ?? bytes.length < HEAD;
    return new Text(head, isWhole, encoding === null, live?.rest ?? source, decoder);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<string> {
    yield this.head;
    for await (const bytes of this.source.rest()) yield this.decoder.write(bytes);
    yield this.decoder.end() ?? '';
  }
}
