// Trains one model. The page stops it by ending the worker, which needs no turn of its event loop.
import * as tf from '@tensorflow/tfjs';
import { readFeatures, zipModel } from 'tfjs-geo-encodings/browser';
import { predict, scoreboardOf, train } from 'tfjs-geo-encodings/train';
import '../wasm.js';
import { describeError } from '../words.js';
import type { Answer, Job, Reply, Trained } from './protocol.js';

const send = (reply: Reply): void => postMessage(reply);
const onWarning = (warning: string): void => send({ warning });
/** For the readers, whose warnings the page has shown, and for rows that training has warned of. */
const QUIET = { onInvalid: 'ignore', onWarning() {} } as const;

async function run({ files, reading, options }: Job): Promise<Trained> {
  if (!(await tf.setBackend('wasm'))) throw new Error('This browser cannot run the wasm backend');
  const features = readFeatures(files, { ...reading, ...QUIET });
  const result = await train(features, {
    ...options,
    onWarning,
    onProgress: (progress) => send({ progress }),
  });
  const { model, label, classes, verdict, heldOut, report } = result;

  send({ progress: { phase: 'predicting', share: NaN } });
  const answers: Answer[] = [];
  try {
    for await (const { prediction, probability } of predict(model, features, QUIET))
      answers.push({ prediction, probability });
  } catch (error) {
    // A row that training left out may be unreadable, which is no reason to lose the model.
    onWarning(`${describeError(error)}. The map has no predictions from there on.`);
  }
  return {
    ...{ label, verdict, heldOut, answers },
    hasClasses: classes !== null,
    scoreboard: scoreboardOf(result),
    model: await zipModel(model, { report }),
    report: new Blob([report], { type: 'text/html' }),
  };
}

addEventListener('message', ({ data }: MessageEvent<Job>) =>
  run(data).then(
    (trained) => send({ trained }),
    (error) => send({ error: describeError(error) }),
  ),
);
