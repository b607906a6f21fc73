import type { OpenRecords, RecordFormat } from './format.js';

/** Each format's library is loaded only when it is written. */
export async function loadRecordFormat(name: RecordFormat): Promise<OpenRecords> {
  if (name === 'npy' || name === 'npz') return (await import('./arrays.js'))[name];
  if (name === 'parquet' || name === 'geoparquet') return (await import('./parquet.js'))[name];
  return (await import('./text.js'))[name];
}
