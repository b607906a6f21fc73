import { FileError } from '../../../errors.js';
import { ByteReader } from '../../fs/bytes.js';
import type { RowBatch } from '../../rows/batch.js';
import { chooseLayer, findLayers, offer } from '../../rows/layers.js';
import type { Reading } from '../../rows/options.js';
import { extensionOf, gdalAdvice } from '../../rows/source.js';
import type { Source } from '../../rows/source.js';
import { openZip } from './members.js';
import type { ZipMember } from './members.js';

/** The kinds of member to look for, best first: a Shapefile often comes with a table or a readme. */
const MEMBERS = [
  /^(shp|fgb|(geo)?parquet|geojson[ls]?|topojson|ndjson|wkt|gpkg|kml|gpx|arrows?|feather)$/,
  /^([ct]sv|jsonl?)$/,
  /^txt$/,
];

const LAYERED = /^(gpkg|kml|gpx|topojson|json)$/;

/** Reads one member of a zip file, through `read`. Nothing is unpacked under its own name. */
export async function* readZip(
  source: Source,
  reading: Reading,
  read: (member: Omit<Source, 'onDisk'>, reading: Reading) => AsyncGenerator<RowBatch>,
): AsyncGenerator<RowBatch> {
  const entries = await openZip(await source.onDisk());
  const names = [...entries.keys()];
  const groups = MEMBERS.map((kind) => names.filter((name) => kind.test(extensionOf(name))));
  const best = groups.find((group) => group.length > 0);
  if (!best) {
    const isWorkbook = entries.has('xl/workbook.xml') || entries.has('content.xml');
    const advice = /^(zip)?$/.test(source.extension)
      ? `Unpack it. ${gdalAdvice(/^.*\.(gdb(?=\/)|gml$|tab$|mif$|dxf$)/im.exec(names.join('\n'))?.[0] ?? 'FILE')}`
      : source.viaGdal();
    const reason = isWorkbook
      ? 'it is a workbook. Save the sheet as CSV'
      : `it holds nothing in a format that is read here. ${advice}`;
    throw new FileError('UNSUPPORTED_FORMAT', source.name, reason);
  }
  const open = (member: string): ByteReader =>
    new ByteReader((entries.get(member) as ZipMember).unpack());
  const { layer } = reading;
  // A KMZ file's main document may have others beside it. GDAL's only links to them.
  const hasMain = best.includes('doc.kml') && best.length > 1;
  const isIndex = hasMain && (await isOnlyLinks(open('doc.kml')));
  const main = hasMain ? best.filter((name) => (name === 'doc.kml') !== isIndex) : best;
  const isInside = main.length === 1 && LAYERED.test(extensionOf(main[0]));
  const isLayerUsed = layer !== null && (!isInside || findLayers(groups.flat(), layer).length > 0);
  const name = chooseLayer(source.name, isLayerUsed ? groups.flat() : main, {
    layer: isLayerUsed ? layer : null,
  });
  const readable = [...groups[0], ...groups[1]].filter((name) => !isIndex || name !== 'doc.kml');
  if (!isLayerUsed && readable.length > 1)
    reading.warn(`${source.name}: only ${JSON.stringify(name)} is read. ${offer(readable)}.`);
  yield* read(
    {
      name: `${source.name}/${name}`,
      extension: extensionOf(name),
      bytes: open(name),
      sibling: async (extension) => {
        const wanted = name.replace(/\w+$/, extension).toLowerCase();
        const found = names.find((other) => other.toLowerCase() === wanted);
        return found === undefined ? null : open(found);
      },
      again: source.again,
      viaGdal: (hasLayers) => `Unpack it. ${gdalAdvice(name, hasLayers)}`,
    },
    { ...reading, isLayerUsed },
  );
}

async function isOnlyLinks(kml: ByteReader): Promise<boolean> {
  const head = await kml.peek(2 ** 20).finally(() => kml.close());
  return head.length < 2 ** 20 && !head.includes('Placemark');
}
