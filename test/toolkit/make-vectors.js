// `npm run generate -- toolkit-vectors`: rewrites test/vectors/toolkit.json from Shapely.
import fs from 'node:fs';
import { python } from '../oracle/python.js';
import { CALLS } from './examples.js';
import { pack } from './vectors.js';

const answer = JSON.parse(python(['test/toolkit/expected.py'], CALLS));
fs.writeFileSync(new URL('../vectors/toolkit.json', import.meta.url), pack(answer));
