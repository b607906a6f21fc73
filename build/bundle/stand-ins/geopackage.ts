import { FileError } from '../../../dist/errors.js';
import { quoted } from '../../../dist/io/rows/source.js';
import type { Source } from '../../../dist/io/rows/source.js';

/** The SQLite that reads these needs Node's files. */
export function readGeoPackage({ name }: Source): never {
  const convert = `ogr2ogr layer.fgb ${quoted(name)} LAYER`;
  const reason = `it is a GeoPackage, which the command line reads, but a browser does not. Export a layer as FlatGeobuf, GeoJSON or GeoParquet, in QGIS or with: ${convert}`;
  throw new FileError('UNSUPPORTED_FORMAT', name, reason);
}
