// Joins the page's parts.
import { ready } from 'tfjs-geo-encodings/geometry';
import { Editor } from './drawing/editor.js';
import { find } from './elements.js';
import { Explorer } from './file/explorer.js';
import { Opener } from './file/opener.js';
import { guessLabel } from './training/form.js';
import { Trainer } from './training/trainer.js';

await ready();
const editor = new Editor();
const explorer = new Explorer(({ name, features, origins, isInDegrees }, index) => {
  const title = features.length > 1 ? `Feature ${index + 1} of ${name}` : name;
  const { problem } = origins[index];
  if (problem === null) editor.showFeature(title, features[index].geometry, isInDegrees);
  else editor.refuse(title, problem);
});
const trainer = new Trainer((overlay) => explorer.setOverlay(overlay));
new Opener((file) => {
  const label = guessLabel(file);
  explorer.open(file, label);
  trainer.open(file, label);
});
find('main').ariaBusy = 'false';
