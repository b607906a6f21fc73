import type { OpenRecords, RecordFormat } from '../output/record-format.js';

/** Each format's library is loaded only when it is written. */
export async function loadRecordFormat(name: RecordFormat | 'geojsonseq'): Promise<OpenRecords> {
  if (name === 'npy' || name === 'npz')
    return (await import('../formats/numpy/write-records.js'))[name];
  if (name === 'parquet' || name === 'geoparquet')
    return (await import('../formats/parquet/write-records.js'))[name];
  if (name === 'geojson' || name === 'geojsonseq')
    return (await import('../formats/geojson/write.js'))[name];
  if (name === 'geopackage') return (await import('../formats/geopackage/write.js')).geopackage;
  return (await import('../formats/text/write-records.js'))[name];
}
