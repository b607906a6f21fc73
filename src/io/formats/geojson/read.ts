import { FileError, messageOf, show } from '../../../errors.js';
import { Batcher, MAX_RECORD, TOO_LONG } from '../../rows/batch.js';
import type { RowBatch, Origin } from '../../rows/batch.js';
import { WGS84, crsOfJson } from '../../crs/crs.js';
import { JsonScanner, itemsOf } from './json-scanner.js';
import { parseJson, tryParseJson } from '../../text/json.js';
import { readLines } from '../text/lines.js';
import { FeatureSetReader } from '../esri-json/read.js';
import { isFeatureSet } from '../../rows/esri.js';
import { excessOf, peekJson } from '../../rows/json-size.js';
import type { Fields } from '../../rows/records.js';
import type { Reading } from '../../rows/options.js';
import type { Source } from '../../rows/source.js';
import type { Text } from '../../text/text.js';

const LINE_EXTENSIONS = /^(ndjson|jsonl|geojsonl|geojsons|geojsonseq|ldjson|ndgeojson)$/;
const SYSTEM_KEYS = ['crs', 'coordRefSys'];
/** The bytes at the end of a file in which those are looked for. */
const TAIL = 2 ** 13;

/** Reads any JSON: a value a line, a text sequence, collections, arrays, TopoJSON or Esri's. */
export function readGeoJson(
  source: Source,
  text: Text,
  reading: Reading,
): AsyncGenerator<RowBatch> {
  return reading.from === 'ndjson' || isByLine(text.head, source.extension)
    ? readLines(source.name, text, 'json', reading)
    : new DocumentReader(source, text, reading).read();
}

/** Both ways read a good file of lines alike. Only by line can a broken value be stepped over. */
function isByLine(head: string, extension: string): boolean {
  const [first, second = ''] = head.trimStart().split(/[\r\n]+/, 2);
  if (first === '' || first[0] === '\x1e') return true;
  const value = tryParseJson(first);
  if (value !== undefined) {
    const { type, features, geometry, objects, arcs, crs, spatialReference } = Object(value);
    // A record may have "features" of its own, but they are not objects with a geometry.
    const isCollection =
      type === undefined
        ? 'geometry' in Object(features?.[0]) ||
          (Array.isArray(features) && !geometry && isFeatureSet(Object(value), features[0]))
        : type === 'FeatureCollection' || type === 'Topology' || Boolean(objects && arcs);
    return !Array.isArray(value) && !isCollection && (second !== '' || !(crs || spatialReference));
  }
  if (/^\[|^\{\s*$|"(features|FeatureCollection|Topology)"/.test(first)) return false;
  return LINE_EXTENSIONS.test(extension) || Object(tryParseJson(second)).type === 'Feature';
}

/** Reads top-level values one after another, holding one feature in memory at a time. */
class DocumentReader {
  private readonly scanner: JsonScanner;
  private readonly batcher: Batcher;
  private readonly featureSets: FeatureSetReader;
  private count = 0;
  /** The rows that have been passed on. */
  private sent = 0;

  constructor(
    private readonly source: Source,
    text: Text,
    private readonly reading: Reading,
  ) {
    const { isEncodingAssumed } = text;
    const origin: Origin = {
      file: source.name,
      format: 'geojson',
      unit: 'feature',
      holds: 'json',
      isEncodingAssumed,
    };
    this.scanner = new JsonScanner(source.name, text);
    this.batcher = new Batcher(origin, reading.batchRows);
    this.featureSets = new FeatureSetReader(source, reading, isEncodingAssumed);
  }

  async *read(): AsyncGenerator<RowBatch> {
    await this.readTail();
    for (let next; (next = await this.scanner.peek()) !== '' && next !== '\x1a';) {
      if (next === '[') yield* this.features(await this.scanner.firstItem());
      else if (next === '{') yield* this.object();
      else if (this.add(await this.scanner.value())) yield this.batcher.take();
    }
    this.featureSets.finish();
    yield this.batcher.take();
  }

  /** GeoServer names the system after the features, when they would all have been passed on. */
  private async readTail(): Promise<void> {
    if (this.source.path === undefined) return;
    const file = await this.source.onDisk();
    const tail = (await file.read(Math.max(0, file.size - TAIL), file.size)).toString();
    for (const key of SYSTEM_KEYS) {
      const members = tryParseJson(`{${tail.slice(tail.lastIndexOf(`"${key}"`))}`);
      if (members && !('features' in Object(members))) this.declare(key, Object(members)[key]);
    }
  }

  private declare(key: string, value: unknown): void {
    const { origin } = this.batcher;
    if (key === 'crs') origin.crs = crsOfJson(value);
    else origin.coordRefSys = value;
  }

  private add(feature: string): boolean {
    return this.batcher.add(++this.count, feature, feature.length);
  }

  private async *features(first: string | null): AsyncGenerator<RowBatch> {
    for (let text = first; text !== null; text = await this.scanner.nextItem()) {
      if (!this.add(text)) continue;
      this.sent = this.count;
      yield this.batcher.take();
    }
  }

  /** An Esri feature set's features. The members after them are added to its header. */
  private async *esriFeatures(
    first: string | null,
    header: Fields,
  ): AsyncGenerator<[number, string]> {
    const { scanner } = this;
    for (let text = first; text !== null; text = await scanner.nextItem())
      yield [++this.count, text];
    let members = '';
    while ((await scanner.expect(',}')) === ',')
      members = this.joined(members, await scanner.key(), await scanner.value());
    Object.assign(header, this.parse(`{${members}}`));
  }

  /** A collection's features are passed on as they come. Any other object is kept whole. */
  private async *object(): AsyncGenerator<RowBatch> {
    const { scanner, batcher, source } = this;
    let members = '';
    let type: unknown;
    let isCollection = false;
    /** Where in `members` the value of "arcs" lies. */
    let arcs = [0, 0];
    const first = this.count;
    await scanner.expect('{');
    for (
      let more = !(await scanner.accept('}'));
      more;
      more = (await scanner.expect(',}')) === ','
    ) {
      const keyText = await scanner.key();
      const key = this.parse(keyText);
      if (key === 'features' && (type ?? 'FeatureCollection') === 'FeatureCollection') {
        const feature = await scanner.firstItem();
        const header = type === undefined && (this.parse(`{${members}}`) as Fields);
        if (header && isFeatureSet(header, feature && peekJson(feature))) {
          yield batcher.take();
          return yield* this.featureSets.read({
            header,
            features: this.esriFeatures(feature, header),
          });
        }
        isCollection = true;
        yield* this.features(feature);
        continue;
      }
      const value = await scanner.value();
      if (key === 'type') type = this.parse(value);
      if (SYSTEM_KEYS.includes(key as string)) {
        if (!isCollection) yield batcher.take();
        const { crs, coordRefSys } = batcher.origin;
        this.declare(key as string, this.parse(value));
        const isNew =
          (batcher.origin.crs ?? WGS84).name !== (crs ?? WGS84).name ||
          JSON.stringify(batcher.origin.coordRefSys) !== JSON.stringify(coordRefSys);
        if (isNew && this.sent > first && (this.reading.crs !== null || key !== 'crs')) {
          const reason = `it names its coordinate system only after its features. Save it as a plain file, and name that`;
          throw new FileError('CRS_MISMATCH', source.name, reason);
        }
      }
      members = this.joined(members, keyText, value);
      if (key === 'arcs') arcs = [members.length - value.length, members.length];
    }

    const text = `{${members}}`;
    if (type === 'Topology') {
      yield batcher.take();
      const { readTopoJson } = await import('../topojson/read.js');
      const [start, end] = arcs;
      const rest = end > 0 ? `{${members.slice(0, start)}0${members.slice(end)}}` : text;
      const arcTexts = await itemsOf(source.name, members.slice(start, end));
      yield* readTopoJson(rest, arcTexts, batcher.origin, this.reading);
    } else if (isCollection) {
      // A stray bracket may have ended the features early, and left the others here.
      this.parse(text);
      if ((type ?? 'FeatureCollection') !== 'FeatureCollection') {
        scanner.fail(`expected the type "FeatureCollection" around features, got ${show(type)}`);
      }
    } else if (arcs[1] > 0 && /topology/i.test(String(type))) {
      scanner.fail(`expected the type "Topology" around objects and arcs, got ${show(type)}`);
    } else if (type === 'FeatureCollection') {
      scanner.fail('the FeatureCollection has no "features"');
    } else if (this.add(text)) {
      yield batcher.take();
    }
  }

  private joined(members: string, key: string, value: string): string {
    if (members.length + value.length > MAX_RECORD)
      this.scanner.fail(`an object starts before here, and ${TOO_LONG}`);
    return `${members}${members && ','}${key}:${value}`;
  }

  private parse(text: string): unknown {
    const excess = excessOf(text);
    if (excess) this.scanner.fail(`a value ends here, and ${excess}`);
    try {
      return parseJson(text);
    } catch (error) {
      this.scanner.fail(`the text is not JSON: ${messageOf(error)}`);
    }
  }
}
