// Starts, follows and stops a training run.
import { find, input, make, on, say } from '../elements.js';
import type { Overlay } from '../file/explorer.js';
import { columnOf } from '../file/load.js';
import type { FeatureFile } from '../file/load.js';
import { percent } from '../words.js';
import { TrainingForm } from './form.js';
import { overlayOf } from './overlay.js';
import type { Job, Reply } from './protocol.js';
import { showResult } from './result.js';

const PHASES = {
  reading: 'Step 1 of 5: reading the rows',
  trials: 'Step 2 of 5: trying encodings and networks',
  training: 'Step 3 of 5: training the best',
  baseline: 'Step 4 of 5: scoring it and the baselines',
  predicting: 'Step 5 of 5: predicting for the map',
};

export class Trainer {
  private readonly form = new TrainingForm();
  private file!: FeatureFile;
  private worker?: Worker;

  constructor(private readonly onTrained: (overlay: Overlay) => void) {
    on('#training', 'submit', (event) => {
      event.preventDefault();
      this.start();
    });
    on('#stop', 'click', () => this.end('Stopped.'));
  }

  /** Drops any run on the file before. */
  open(file: FeatureFile, label?: string): void {
    this.file = file;
    this.clear();
    this.end(
      file.columns.length > 0
        ? 'Choose what to predict, and press Train. The scores will appear here.'
        : 'This file has no columns, so there is no label to learn.',
    );
    this.form.open(file, label);
    find('#invitation').hidden = find('#result').hidden = true;
    find('#training').hidden = find('#run').hidden = false;
  }

  private start(): void {
    const { files, options: reading, isInDegrees: lonLat } = this.file;
    const job: Job = { files, reading, options: { ...this.form.read(), lonLat } };
    const worker = new Worker('worker.js', { type: 'module' });
    // A message may be on its way when the worker is ended.
    worker.onmessage = ({ data }) => worker === this.worker && this.hear(data);
    worker.onerror = ({ message }) =>
      this.hear({ error: `The worker failed: ${message ?? 'it did not load'}` });
    worker.postMessage(job);
    this.clear();
    this.run(worker, 'Starting…');
    find('#progress').removeAttribute('value');
    find('#stop').focus();
  }

  private hear(reply: Reply): void {
    if ('progress' in reply) {
      const { phase, message } = reply.progress;
      // After the rows are read comes work that reports no share.
      const share = phase === 'reading' ? NaN : reply.progress.share;
      if (message) find('#log ul').append(make('li', {}, message));
      find('#log').hidden = find('#log ul').childElementCount === 0;
      if (find('#phase').textContent !== PHASES[phase]) say('#phase', PHASES[phase]);
      say('#share', Number.isFinite(share) ? percent(share) : '');
      if (Number.isFinite(share)) find<HTMLProgressElement>('#progress').value = share;
      else find('#progress').removeAttribute('value');
    } else if ('warning' in reply) {
      find('#training-warnings').append(make('li', {}, reply.warning));
    } else if ('error' in reply) {
      this.end('');
      say('#training-error', reply.error);
    } else {
      const { trained } = reply;
      this.end('Done. The map shows the predictions.');
      showResult(trained);
      this.onTrained(overlayOf(trained, columnOf(this.file, trained.label)));
    }
  }

  private end(status: string): void {
    this.worker?.terminate();
    const hadFocus = document.activeElement === find('#stop');
    this.run(undefined, status);
    if (hadFocus) find('#start').focus({ preventScroll: true });
  }

  private run(worker: Worker | undefined, status: string): void {
    this.worker = worker;
    say('#phase', status);
    say('#share', '');
    input('#choices').disabled = input('#start').disabled =
      !!worker || this.file.columns.length === 0;
    find('#start').hidden = !!worker;
    find('#running').hidden = !worker;
    // The last result stays, so that a run that is stopped or fails loses nothing.
    find('#result').classList.toggle('stale', !!worker);
  }

  private clear(): void {
    for (const part of ['#training-error', '#training-warnings', '#log ul']) say(part, '');
    find('#log').hidden = true;
  }
}
