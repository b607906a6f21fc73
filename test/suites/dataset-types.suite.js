import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';

describe("geometryDataset's types", () => {
  it('infer the examples from the source, and the form of xs from the inputs', () => {
    const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node';
    const args = [
      'node_modules/typescript/bin/tsc',
      ...flags.split(' '),
      'test/tfjs/datasets/types.ts',
    ];
    const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    assert.equal(status, 0, stdout);
  });
});
