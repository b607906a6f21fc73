import fs from 'node:fs';
import { python } from './python.js';

fs.writeFileSync('test/vectors/shapely.json', python(['test/oracle/make_vectors.py']));
fs.writeFileSync('test/vectors/frames.json', python(['test/oracle/make_frames.py']));
fs.writeFileSync('test/vectors/surroundings.json', python(['test/oracle/make_surroundings.py']));
fs.writeFileSync('test/vectors/contents.json', python(['test/oracle/make_contents.py']));
fs.writeFileSync(
  'test/vectors/nearest.json',
  python(['test/oracle/make_nearest.py'], null, 'nearest'),
);
fs.writeFileSync(
  'test/vectors/sphere.json',
  python(['test/oracle/make_sphere.py'], null, 'sphere'),
);
fs.writeFileSync(
  'test/vectors/training.json',
  python(['test/oracle/make_training.py'], null, 'forest'),
);
