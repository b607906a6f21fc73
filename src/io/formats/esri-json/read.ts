// A feature set of the ArcGIS REST API. Its features stay text, and `rowAt` converts them.
import { FileError } from '../../../errors.js';
import type { ColumnType } from '../../columns/column-types.js';
import { crsOfEsri } from '../../columns/esri-geometry.js';
import { Batcher } from '../../rows/batch.js';
import type { Origin, RowBatch } from '../../rows/batch.js';
import type { Reading } from '../../rows/options.js';
import type { Fields } from '../../rows/records.js';
import type { Source } from '../../rows/source.js';

export interface FeatureSet {
  /** Its other members. Those that follow the features are added when these end. */
  header: Fields;
  /** Each feature's number in the file, and its text. */
  features: AsyncIterable<[place: number, text: string]>;
}

/** The characters of features that wait for a header which may follow them. */
const MAX_HELD = 2 ** 24;
const TYPES: [RegExp, ColumnType][] = [
  [/(OID|Integer)$/, 'int64'],
  [/(Single|Double)$/, 'double'],
  [/Date$/, 'datetime'],
  [/DateOnly$/, 'date'],
  [/(String|TimeOnly|TimestampOffset|GUID|GlobalID|XML)$/, 'string'],
];

/** Reads the feature sets of one file, which has several if pages of a query were joined. */
export class FeatureSetReader {
  private count = 0;
  private headers?: Fields[];
  private isCutShort = false;

  constructor(
    private readonly source: Source,
    private readonly reading: Reading,
    private readonly isEncodingAssumed: boolean,
  ) {}

  /** A server writes the header first. The Python API, and whatever sorts keys, writes it last. */
  async *read({ header, features }: FeatureSet): AsyncGenerator<RowBatch> {
    const { batchRows, onEsriHeader } = this.reading;
    const batcher = new Batcher(this.originOf({}), batchRows);
    const held: RowBatch[] = [];
    let origin = header.fields && header.spatialReference ? this.originOf(header) : undefined;
    let size = 0;
    for await (const [place, text] of features) {
      size += text.length;
      if (onEsriHeader || !batcher.add(place, text, text.length)) continue;
      held.push(batcher.take());
      if (size > MAX_HELD) origin ??= this.originOf((await this.lookAhead()) ?? header);
      if (origin) for (const batch of held.splice(0)) yield { ...batch, ...origin };
    }
    this.count++;
    this.isCutShort = header.exceededTransferLimit === true;
    onEsriHeader?.(header);
    const final = this.originOf(header);
    const meaning = ({ crs, esri }: Origin): string => JSON.stringify([crs?.name, esri?.dates]);
    if (origin && meaning(origin) !== meaning(final)) {
      const reason =
        'it gives its coordinate system or its fields only after its features. Save it as a file, and name that';
      throw new FileError('AMBIGUOUS_FILE', this.source.name, reason);
    }
    for (const batch of [...held, batcher.take()]) yield { ...batch, ...final };
  }

  /** Of joined pages, only the last tells whether rows are missing. */
  finish(): void {
    if (!this.isCutShort) return;
    this.reading.warn(
      `${this.source.name}: this Esri JSON says exceededTransferLimit, so the server has more features than it holds. Fetch the rest with resultOffset.`,
    );
  }

  /** The whole header of the set under way, from a second reading. Undefined for a pipe. */
  private async lookAhead(): Promise<Fields | undefined> {
    if (!this.headers) {
      const headers: Fields[] = (this.headers = []);
      const batches = this.source.again({
        keep: [],
        onEsriHeader: (header) => headers.push(header),
      });
      while (batches && !(await batches.next()).done);
    }
    return this.headers[this.count];
  }

  private originOf({ fields, spatialReference, hasZ, hasM, transform }: Fields): Origin {
    const file = this.source.name;
    if (transform) {
      const reason =
        'it is Esri JSON whose coordinates are quantized for a screen. Query without quantizationParameters';
      throw new FileError('UNSUPPORTED_FORMAT', file, reason);
    }
    const types = new Map<string, ColumnType>();
    const dates: string[] = [];
    for (const field of Array.isArray(fields) ? fields : []) {
      const { name, type } = Object(field);
      const known = TYPES.find(([pattern]) => pattern.test(type))?.[1];
      if (known) types.set(name, known);
      if (type === 'esriFieldTypeDate') dates.push(name);
    }
    return {
      file,
      format: 'esrijson',
      unit: 'feature',
      holds: 'json',
      isEncodingAssumed: this.isEncodingAssumed,
      crs: crsOfEsri(spatialReference),
      types: fields ? types : undefined,
      esri: { dates, hasZ, hasM },
    };
  }
}
