// What GDAL, and so QGIS, reads beyond the GeoTIFF standard.
import type { Crs } from '../../crs/crs.js';
import type { RasterImage } from './image.js';

/** For the tag GDAL_METADATA: the names of the bands, and of the classes as `CLASS_0` and so on. */
export function metadataXml({ bands, categories }: RasterImage): string {
  // GDAL unescapes an item once more after parsing it.
  const item = (attributes: string, text: string): string =>
    `<Item ${attributes}>${escape(escape(text))}</Item>`;
  const items = [
    ...bands.map((name, i) => item(`name="DESCRIPTION" sample="${i}" role="description"`, name)),
    ...categories.map((name, i) => item(`name="CLASS_${i}" sample="0"`, name)),
  ];
  return `<GDALMetadata>${items.join('')}</GDALMetadata>`;
}

/** For the `.aux.xml` file, where GDAL looks for a legend and for a system that has no code. */
export function auxiliaryXml(categories: readonly string[], crs: Crs | null): string {
  const lines = crs ? [`<SRS>${escape(textOf(crs))}</SRS>`] : [];
  if (categories.length > 0) {
    lines.push(
      '<PAMRasterBand band="1"><CategoryNames>',
      ...categories.map((name) => `  <Category>${escape(name)}</Category>`),
      '</CategoryNames></PAMRasterBand>',
    );
  }
  return `<PAMDataset>\n${lines.map((line) => `  ${line}\n`).join('')}</PAMDataset>\n`;
}

function textOf({ id, name, definition }: Crs): string {
  return id && /^(EPSG|ESRI):\d+$/.test(id) ? id : (definition ?? name);
}

/** XML cannot hold most control characters in any form. */
function escape(text: string): string {
  return text
    .replace(/[^\P{Cc}\t\n\r]/gu, '\uFFFD')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}
