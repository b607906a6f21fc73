import { readFeatures } from 'tfjs-geo-encodings/browser';
import { outcomeOf } from '../browser/outcome.js';

window.read = (name, base64) =>
  outcomeOf(async (options) => {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const features = [];
    for await (const feature of readFeatures(new File([bytes], name), options))
      features.push(feature);
    return features;
  });
