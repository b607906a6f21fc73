// Models that take no time to come by.
import fs from 'node:fs';
import path from 'node:path';
import { loadModel } from 'tfjs-geo-encodings/node';

/** One split, and nothing left to choose. */
export const QUICK = {
  ...{ effort: 0.02, threads: 1, validation: 0.2, test: 0.2 },
  ...{ frame: 'region', resolution: 250, network: 'dense' },
  ...{ measures: false, neighbours: false, logLabel: false },
};

export const storedFolder = (version, kind) =>
  path.join(import.meta.dirname, `../stored/v${version}`, kind);

/** A model of an earlier release, with some `features`, their `answers`, and any map as `around`. */
export async function storedModel(version, kind) {
  const folder = storedFolder(version, kind);
  const stored = JSON.parse(fs.readFileSync(path.join(folder, 'stored.json')));
  return { ...stored, model: await loadModel(folder) };
}
