// The shipped models, and what their cards say.
import fs from 'node:fs';
import path from 'node:path';
import { loadModel } from 'tfjs-geo-encodings/node';
import { predict } from 'tfjs-geo-encodings/train';

export const folder = path.resolve(import.meta.dirname, '../../models');
export const load = (name) => loadModel(path.join(folder, name));

/** The first figure in the row of a card's table that starts with some words. */
export function scoreOnCard(name, row) {
  const card = fs.readFileSync(path.join(folder, name, 'README.md'), 'utf8');
  return Number(new RegExp(`^\\| ${row} +\\| ([\\d.]+)`, 'm').exec(card)[1]);
}

export async function shareRight(model, features) {
  let right = 0;
  for await (const { feature, prediction } of predict(model, features)) {
    right += Number(prediction === feature.properties.label);
  }
  return right / features.length;
}
