// The start of a TIFF 6.0 file with GeoTIFF 1.0 keys. The values follow it uncompressed, a cell's
// bands together, so every offset is known beforehand and the file can go through a pipe.
// The npm package geotiff writes only from whole arrays in memory.
import type { Crs } from '../../crs/crs.js';
import { metadataXml } from './gdal-xml.js';
import type { RasterImage } from './image.js';

const TYPES = {
  ascii: { code: 2, bytes: 1, write: 'writeUInt8' },
  short: { code: 3, bytes: 2, write: 'writeUInt16LE' },
  long: { code: 4, bytes: 4, write: 'writeUInt32LE' },
  double: { code: 12, bytes: 8, write: 'writeDoubleLE' },
} as const;

type Field = [tag: number, type: keyof typeof TYPES, values: ArrayLike<number>];

/** About how much a reader must load to get at one cell. */
const STRIP_BYTES = 2 ** 16;
/** This and greater codes are not EPSG's. */
const USER_DEFINED = 32767;

export function tiffHeader(image: RasterImage): Buffer {
  // Its length does not depend on the offsets in it.
  return pack(fieldsOf(image, pack(fieldsOf(image, 0)).length));
}

/** The code by which GeoTIFF's keys can name a system, or null. */
export function geoKeyCodeOf({ id, kind }: Crs): number | null {
  const code = Number(/^EPSG:(\d+)$/.exec(id ?? '')?.[1]);
  return code < USER_DEFINED && kind !== 'unknown' ? code : null;
}

/** In the order of their tags, as the format asks. `start` is where the values begin. */
function fieldsOf(image: RasterImage, start: number): Field[] {
  const { raster, bands, sampleBytes, crs } = image;
  const { west, north, cellWidth, cellHeight, columns, rows } = raster;
  const rowBytes = columns * bands.length * sampleBytes;
  const stripRows = Math.min(rows, Math.ceil(STRIP_BYTES / rowBytes));
  const firstRows = Array.from({ length: Math.ceil(rows / stripRows) }, (_, i) => i * stripRows);
  const text = (value: string): Buffer => Buffer.from(`${value}\0`);
  const fields: Field[] = [
    [256, 'long', [columns]], // ImageWidth
    [257, 'long', [rows]], // ImageLength
    [258, 'short', bands.map(() => 8 * sampleBytes)], // BitsPerSample
    [259, 'short', [1]], // Compression: none
    [262, 'short', [1]], // PhotometricInterpretation: black is zero
    [273, 'long', firstRows.map((row) => start + row * rowBytes)], // StripOffsets
    [277, 'short', [bands.length]], // SamplesPerPixel
    [278, 'long', [stripRows]], // RowsPerStrip
    [279, 'long', firstRows.map((row) => Math.min(stripRows, rows - row) * rowBytes)], // StripByteCounts
    [284, 'short', [1]], // PlanarConfiguration: chunky
    [338, 'short', bands.slice(1).map(() => 0)], // ExtraSamples: not alpha
    [339, 'short', bands.map(() => 3)], // SampleFormat: floating point
    [33550, 'double', [cellWidth, cellHeight, 0]], // ModelPixelScale
    [33922, 'double', [0, 0, 0, west, north, 0]], // ModelTiepoint
    [34735, 'short', geoKeysOf(crs)], // GeoKeyDirectory
    [42112, 'ascii', text(metadataXml(image))], // GDAL_METADATA
    [42113, 'ascii', text('nan')], // GDAL_NODATA
  ];
  return fields.filter(([, , values]) => values.length > 0);
}

/** None without a code: GDAL would make up a local system for keys that name none. */
function geoKeysOf(crs: Crs | null): number[] {
  const code = crs && geoKeyCodeOf(crs);
  if (!code) return [];
  const isProjected = crs.kind === 'projected';
  const keys = [
    [1024, isProjected ? 1 : 2], // GTModelType
    [1025, 1], // GTRasterType: a pixel is an area
    [isProjected ? 3072 : 2048, code], // ProjectedCSType or GeographicType
  ];
  return [1, 1, 0, keys.length, ...keys.flatMap(([key, value]) => [key, 0, 1, value])];
}

/** The file's signature, its one directory, and the values that are too long for their entries. */
function pack(fields: Field[]): Buffer {
  const aligned = (length: number): number => 8 * Math.ceil(length / 8);
  const directory = Buffer.alloc(aligned(8 + 2 + 12 * fields.length + 4));
  directory.write('II*\0\x08\0\0\0', 'latin1');
  directory.writeUInt16LE(fields.length, 8);
  const parts = [directory];
  let end = directory.length;
  for (const [i, [tag, type, values]] of fields.entries()) {
    const { code, bytes, write } = TYPES[type];
    const data = Buffer.alloc(aligned(bytes * values.length));
    for (let k = 0; k < values.length; k++) data[write](values[k], bytes * k);
    const at = 10 + 12 * i;
    directory.writeUInt16LE(tag, at);
    directory.writeUInt16LE(code, at + 2);
    directory.writeUInt32LE(values.length, at + 4);
    if (bytes * values.length <= 4) {
      data.copy(directory, at + 8, 0, 4);
    } else {
      directory.writeUInt32LE(end, at + 8);
      parts.push(data);
      end += data.length;
    }
  }
  return Buffer.concat(parts);
}
