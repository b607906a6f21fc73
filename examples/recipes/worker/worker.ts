import { readFeatures, zipModel } from 'tfjs-geo-encodings/browser';
import { train } from 'tfjs-geo-encodings/train';
import { useWasm } from '../wasm/backend.js';

onmessage = async ({ data: file }: MessageEvent<File>) => {
  try {
    await useWasm();
    const { model, verdict } = await train(readFeatures(file), {
      label: 'label',
      effort: 0.02, // Raise it towards 1 for a better model.
      onProgress: ({ phase }) => postMessage({ text: `${phase}…` }),
    });
    postMessage({ text: verdict, zip: await zipModel(model) });
    model.dispose();
  } catch (error) {
    postMessage({ text: (error as Error).message });
  }
};
