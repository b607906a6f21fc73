// Joins the page's parts. The text box holds the shape, and all else is drawn from it.
import { ready } from 'tfjs-geo-encodings/geometry';
import { plotEncoding } from 'tfjs-geo-encodings/plot';
import { describeProperties, readFile } from './file.js';
import { Pad } from './pad.js';
import { Prediction } from './prediction.js';
import { readSettings } from './settings.js';
import { EXAMPLES, describeError, fitFromDegrees, fitToRegion, fitsDegrees } from './shape.js';
import { fitsPad, isInRegion, readShape, sizeOf, writeText } from './shape.js';
import { Stepper } from './stepper.js';

const find = (selector) => document.querySelector(selector);
const on = (selector, type, listener) => find(selector).addEventListener(type, listener);

await ready();
const text = find('#text');
const pad = new Pad(find('#pad'), find('#tools'), (drawn) => setText(writeText(drawn)));
const prediction = new Prediction(find('#prediction'), find('#box'));
const stepper = new Stepper(find('#stepper'), showPick);
/** The last text that was readable, and its shape. */
let shapeText = '';
let shape = null;

function drawEncodings() {
  for (const [section, encoder] of Object.entries(readSettings(find('#settings')))) {
    // The picture holds numbers and fixed words, and none of the user's text.
    find(`#${section} .picture`).innerHTML = plotEncoding(encoder, shape, { title: '' });
  }
}

/** What the last readable text gave stays in sight, dimmed, while the user mends this one. */
function attempt(action) {
  let message = '';
  try {
    action();
  } catch (error) {
    message = `This shape cannot be used: ${describeError(error)}.`;
  }
  find('#error').textContent = message;
  find('main').classList.toggle('stale', message !== '');
  text.ariaInvalid = String(message !== '');
  find('#fit-degrees').disabled = message !== '' || !shape || !fitsDegrees(shape);
  prediction.update(message ? null : shape);
}

function adviceOn(shape) {
  if (fitsDegrees(shape) && sizeOf(shape) > 0 && sizeOf(shape) < 1) {
    return 'The shape is a speck. If it is in degrees, press "Fit lon/lat".';
  }
  const outside = 'The shape leaves the region, 0 to 100 in x and y, so its box is not estimated.';
  return isInRegion(shape) ? '' : outside;
}

function redraw() {
  attempt(() => {
    if (text.value !== shapeText) {
      shape = readShape(text.value);
      shapeText = text.value;
      pad.show(shape);
    }
    drawEncodings();
  });
}

function refresh() {
  redraw();
  tell(shape && text.ariaInvalid === 'false' ? adviceOn(shape) : '');
}

function tell(note, properties = '') {
  find('#note').textContent = note;
  find('#properties').textContent = properties;
}

function complain(what, error) {
  tell('');
  find('#error').textContent = `${what}: ${describeError(error)}.`;
}

function setText(value) {
  text.value = value;
  refresh();
}

/** For a shape that does not come from the pad. */
function replaceText(value) {
  pad.finish();
  setText(value);
}

/** Puts a shape on the pad, as it is if it is planar and suits the pad. Says what was done to it. */
function place(read, isInDegrees) {
  if (isInDegrees) {
    const { fitted, about } = fitFromDegrees(read);
    replaceText(writeText(fitted));
    return `: ${about}`;
  }
  replaceText(writeText(fitsPad(read) ? read : fitToRegion(read)));
  return fitsPad(read) ? '' : ', fitted to the region';
}

function showPick({ source, title, isInDegrees }) {
  try {
    const read = readShape(source);
    if (!read) replaceText('');
    const change = read ? place(read, isInDegrees) : ' has no geometry';
    tell(`${title}${change}.`, describeProperties(source));
  } catch (error) {
    replaceText('');
    complain(`${title} cannot be shown`, error);
  }
}

async function openFiles(files) {
  const [file] = files;
  try {
    if (files.length > 1) throw new Error(`drop one file at a time, not ${files.length}`);
    stepper.open(await readFile(file));
  } catch (error) {
    complain(`${file.name} was not opened`, error);
  }
}

on('#text', 'input', () => (pad.finish(), refresh()));
on('#settings', 'input', redraw);
on('#clear', 'click', () => replaceText(''));
on('#fit', 'click', () => {
  if (shape && text.ariaInvalid === 'false') replaceText(writeText(fitToRegion(shape)));
});
on('#fit-degrees', 'click', () => tell(`Fitted${place(shape, true)}.`));
for (const name of Object.keys(EXAMPLES)) find('#example').add(new Option(name));
on('#example', 'change', ({ target }) => {
  replaceText(EXAMPLES[target.value]);
  target.value = '';
});

on('#open', 'click', () => find('#file').click());
on('#file', 'change', async ({ target }) => {
  if (target.files.length > 0) await openFiles(target.files);
  target.value = '';
});
for (const type of ['dragover', 'dragleave', 'drop']) {
  on('html', type, (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') openFiles(event.dataTransfer.files);
  });
}

setText(text.value || EXAMPLES.Polygon);
find('main').ariaBusy = 'false';
