import type { Format, OutputFormat } from './format.js';

/** Each format's library is loaded only when it is written. */
export async function loadFormat(name: OutputFormat): Promise<Format> {
  if (name === 'npy') return (await import('./npy.js')).npy;
  if (name === 'npz') return (await import('./npz.js')).npz;
  if (name === 'parquet') return (await import('./parquet.js')).parquet;
  return (await import('./text.js'))[name];
}
