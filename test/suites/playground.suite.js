// `npm run suite -- playground`: starts the playground as its command does, and uses it in Chromium.
import assert from 'node:assert/strict';
import { root, run } from './app.js';
import { testDrawing } from './playground/drawing.js';
import { testFiles } from './playground/files.js';
import { SERVE, usePlayground } from './playground/session.js';
import { testTraining } from './playground/training.js';

describe('the playground', () => {
  usePlayground();
  describe('drawing', testDrawing);
  describe('files', testFiles);
  describe('training', testTraining);

  it('refuses a bad port', () => {
    const start = () => run(process.execPath, [...SERVE, '--port', 'abc'], root);
    assert.throws(start, { status: 1, stderr: /--port must be a number/ });
  });
});
