// `npm run generate -- building-shape`: trains that model on made-up footprints, and scores its card.
import fs from 'node:fs';
import path from 'node:path';
import type * as tf from '@tensorflow/tfjs';
import { mean } from 'd3-array';
import { readFeatures, saveModel } from 'tfjs-geo-encodings/node';
import { type LabelledFeature, predict, train } from 'tfjs-geo-encodings/train';
import { dataFolder } from '../bench/workloads.js';
import { drawFootprints } from './data/footprints.js';
import { markdownTable, writeSection } from './training/report.js';

const FOLDER = path.join(import.meta.dirname, 'building-shape');
const CARD = path.join(FOLDER, 'README.md');
const REAL = path.join(dataFolder, 'buildings.ndjson.gz');
/** One real building in so many was looked at, to learn what the letters mean. */
const SEEN_EVERY = 10;

/** Whether each footprint gets its own label. */
async function marksOf(
  model: tf.LayersModel,
  footprints: ReturnType<typeof drawFootprints | typeof readFeatures>,
): Promise<boolean[]> {
  const marks = [];
  for await (const { feature, prediction } of predict<LabelledFeature>(model, footprints)) {
    marks.push(prediction === Object(feature.properties).label);
  }
  return marks;
}

function writeScores(section: string, marks: Record<string, boolean[]>): Promise<void> {
  const rows = Object.entries(marks).map(([name, each]) => ({
    Footprints: name,
    Accuracy: mean(each, Number),
    Count: each.length.toLocaleString('en'),
  }));
  console.log(`${markdownTable(rows)}\n`);
  return writeSection(CARD, section, markdownTable(rows));
}

const { model } = await train(drawFootprints(40000, 1), {
  lonLat: false,
  frame: 'shape',
  align: true,
  extent: 16,
  resolution: 1,
  scale: 1.5,
  signed: true,
  network: 'dense',
  measures: false,
  augment: { turn: 'quarter', mirror: true },
  validation: 0.05,
  test: 0.05,
  epochs: 15,
  onProgress: ({ message }) => message && console.error(message),
});
await saveModel(model, FOLDER);
await writeScores('generated', { Generated: await marksOf(model, drawFootprints(1000, 2)) });

if (fs.existsSync(REAL)) {
  const real = await marksOf(model, readFeatures(REAL));
  await writeScores('real', {
    'All real': real,
    'Looked at': real.filter((_, row) => row % SEEN_EVERY === 0),
    'The rest': real.filter((_, row) => row % SEEN_EVERY !== 0),
  });
} else {
  console.error(
    `SKIPPED the card's real buildings: there is no ${REAL}. Set GEO_DATA to its folder.`,
  );
}
