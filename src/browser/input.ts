import { FileError, messageOf } from '../errors.js';
import { ByteReader } from '../io/fs/bytes.js';
import { readSource } from '../io/read/formats.js';
import type { RowBatch } from '../io/rows/batch.js';
import type { Reading } from '../io/rows/options.js';
import { extensionOf, gdalAdvice } from '../io/rows/source.js';
import type { Source } from '../io/rows/source.js';
import type { NamedBlob } from './blobs.js';

const CHUNK = 2 ** 18;
/** What may lie beside a `.shp` file, as a part of it or an index to it. */
const SHAPEFILE_PART = /^(dbf|shx|prj|cpg|sbn|sbx|qix|qmd|qpj|xml)$/;

/** A file in a page's memory, with those that came along with it. */
export class BlobInput {
  readonly name: string;
  readonly isRepeatable = true;

  private constructor(
    private readonly file: NamedBlob,
    private readonly all: readonly NamedBlob[],
  ) {
    this.name = file.name;
  }

  /** An input for each file, but one for all the parts of a Shapefile. */
  static of(files: readonly NamedBlob[]): BlobInput[] {
    const shapefiles = files.filter(({ name }) => extensionOf(name) === 'shp');
    const stems = new Set(shapefiles.map(({ name }) => stemOf(name)));
    return files
      .filter(({ name }) => !(SHAPEFILE_PART.test(extensionOf(name)) && stems.has(stemOf(name))))
      .map((file) => new BlobInput(file, files));
  }

  async *read(reading: Reading): AsyncGenerator<RowBatch> {
    let rows = 0;
    for await (const batch of this.readBlob(reading)) {
      rows += batch.items.length;
      yield batch;
    }
    if (rows === 0) reading.warn(`${this.name} has no rows.`);
  }

  private readBlob(reading: Reading): AsyncGenerator<RowBatch> {
    const { name } = this;
    const source: Omit<Source, 'onDisk'> = {
      name,
      extension: extensionOf(name),
      bytes: new ByteReader(chunksOf(this.file)),
      sibling: async (extension) => {
        const found = this.all.find(
          (other) => stemOf(other.name) === stemOf(name) && extensionOf(other.name) === extension,
        );
        return found ? new ByteReader(chunksOf(found)) : null;
      },
      again: (changes) => this.readBlob({ ...reading, batchRows: 1024, warn() {}, ...changes }),
      viaGdal: (hasLayers) => gdalAdvice(name, hasLayers),
    };
    return readSource(source, undefined, reading);
  }
}

function stemOf(name: string): string {
  return name.replace(/(\.shp)?\.\w+(\.gz)?$/i, '');
}

async function* chunksOf({ name, blob }: NamedBlob): AsyncGenerator<Buffer> {
  // A file that has gone has a size of 0, and only a read tells it from an empty one.
  for (let at = 0; at === 0 || at < blob.size; at += CHUNK) {
    const piece = blob.size > CHUNK ? blob.slice(at, at + CHUNK) : blob;
    const bytes = await piece.arrayBuffer().catch((cause) => {
      const reason = `it could not be read. It may be a folder, or have changed since it was chosen (${messageOf(cause)})`;
      throw new FileError('READ_FAILED', name, reason, '', { cause });
    });
    yield Buffer.from(bytes);
  }
}
