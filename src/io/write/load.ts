import type { Format, OutputFormat } from '../output/format.js';

/** Each format's library is loaded only when it is written. */
export async function loadFormat(name: OutputFormat): Promise<Format> {
  if (name === 'npy') return (await import('../formats/numpy/npy.js')).npy;
  if (name === 'npz') return (await import('../formats/numpy/npz.js')).npz;
  if (name === 'parquet') return (await import('../formats/parquet/write.js')).parquet;
  return (await import('../formats/text/write.js'))[name];
}
