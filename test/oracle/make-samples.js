// `npm run generate -- samples`: rewrites the small input files that `npm test` reads.
import { python } from './python.js';

python(['test/oracle/make_samples.py', 'test/io/samples'], null, 'files');
