// The one shape that is encoded. The text box holds it, and all else is drawn from that.
import type { Geometry } from 'tfjs-geo-encodings/geometry';
import { plotEncoding } from 'tfjs-geo-encodings/plot';
import { find, input, on, say, select } from '../elements.js';
import { describeError } from '../words.js';
import { History } from './history.js';
import { Pad } from './pad.js';
import type { Draft } from './pad.js';
import { Prediction } from './prediction.js';
import { readSettings } from './settings.js';
import { EXAMPLES, fitFromDegrees, fitToRegion, fitsDegrees, fitsPad, flawOf } from './shape.js';
import { isInRegion, readShape, sizeOf, writeText } from './shape.js';

interface State {
  text: string;
  /** Only such text may be in degrees. What the page writes is in the pad's units. */
  isTyped: boolean;
  draft: Draft | null;
  /** Where the shape came from, or what was done to it. */
  note: string;
}

const BLANK: State = { text: '', isTyped: false, draft: null, note: '' };
/** On a phone the pictures are too small for their words. */
const NARROW = matchMedia('(max-width: 560px)');

export class Editor {
  private state = BLANK;
  private readonly history = new History<State>();
  private readonly prediction = new Prediction();
  private readonly pad = new Pad({
    onDraw: (shape, draft, isNewStep) => this.change({ text: writeText(shape), draft }, isNewStep),
    onFinish: () => this.show({ ...this.state, draft: null }),
  });
  /** The last text that was readable, and its shape. */
  private read: { text: string; shape: Geometry | null } = { text: '', shape: null };
  private isBroken = false;

  constructor() {
    const box = input('#text');
    on('#text', 'input', () =>
      this.change({ text: box.value, isTyped: true }, !this.state.isTyped),
    );
    on('#settings', 'input', () => this.show(this.state));
    NARROW.addEventListener('change', () => this.show(this.state));
    on('#clear', 'click', () => this.change({}));
    on('#fit', 'click', () => this.fit(false));
    on('#fit-degrees', 'click', () => this.fit(true));
    on('#undo', 'click', () => this.show(this.history.undo(this.state)));
    on('#redo', 'click', () => this.show(this.history.redo(this.state)));
    on('html', 'keydown', (event) => this.onShortcut(event));
    const examples = select('#example');
    for (const name of Object.keys(EXAMPLES)) examples.add(new Option(name));
    on('#example', 'change', () => {
      this.change({ text: EXAMPLES[examples.value] });
      examples.value = '';
    });
    // A browser may have kept the text over a reload.
    this.show({ ...BLANK, text: box.value || EXAMPLES.Polygon, isTyped: box.value !== '' });
  }

  /** Puts a file's feature on the pad, as it is if it is planar and suits the pad. */
  showFeature(title: string, geometry: unknown, isInDegrees: boolean): void {
    try {
      const shape = readShape(geometry);
      if (!shape) return this.change({ note: `${title} has no geometry.` });
      if (isInDegrees) return this.placeDegrees(title, shape);
      if (fitsPad(shape)) return this.change({ text: writeText(shape), note: `${title}.` });
      this.change({ text: writeText(fitToRegion(shape)), note: `${title}, fitted to the region.` });
    } catch (error) {
      this.refuse(title, describeError(error));
    }
  }

  refuse(title: string, reason: string): void {
    this.change({});
    say('#error', `${title} cannot be shown: ${reason}.`);
  }

  private placeDegrees(title: string, shape: Geometry): void {
    const { fitted, about } = fitFromDegrees(shape);
    this.change({ text: writeText(fitted), note: `${title}: ${about}.` });
  }

  private fit(isInDegrees: boolean): void {
    const { shape } = this.read;
    if (!shape || this.isBroken) return;
    if (!isInDegrees) this.change({ text: writeText(fitToRegion(shape)) });
    else if (this.state.isTyped) this.placeDegrees('Fitted', shape);
    else if (!this.state.note)
      say('#note', 'This shape is in the units of the pad. "Fit lon/lat" is for pasted degrees.');
  }

  /** A text box keeps its own undo. */
  private onShortcut(event: KeyboardEvent): void {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
    const isTyping = (event.target as Element).matches('textarea, [type=text], [type=search]');
    if (isTyping || !find('#pad').checkVisibility()) return;
    event.preventDefault();
    find(key === 'y' || event.shiftKey ? '#redo' : '#undo').click();
  }

  private change(next: Partial<State>, isNewStep: boolean = true): void {
    if (isNewStep && (next.text ?? '') !== this.state.text) this.history.record(this.state);
    this.show({ ...BLANK, ...next });
  }

  /** What the last readable text gave stays in sight, dimmed, while the user mends this one. */
  private show(state: State): void {
    this.state = state;
    const box = input('#text');
    if (box.value !== state.text) box.value = state.text;
    let [message, advice] = ['', ''];
    try {
      if (state.text !== this.read.text) this.read = { ...state, shape: readShape(state.text) };
      advice = this.read.shape ? adviceOn(this.read.shape, state.isTyped) : '';
      drawEncodings(this.read.shape);
    } catch (error) {
      message = `This shape cannot be used: ${describeError(error)}.`;
    }
    this.isBroken = message !== '';
    const shape = this.isBroken ? null : this.read.shape;
    this.pad.show(this.read.shape, state.draft);
    this.prediction.update(shape);
    say('#error', message);
    say('#note', `${state.note} ${advice}`.trim());
    find('#encode').classList.toggle('stale', this.isBroken);
    box.ariaInvalid = String(this.isBroken);
    input('#fit-degrees').disabled = !shape || !fitsDegrees(shape);
    input('#undo').disabled = !this.history.canUndo;
    input('#redo').disabled = !this.history.canRedo;
  }
}

function drawEncodings(shape: Geometry | null): void {
  const options = { title: '', labels: !NARROW.matches, legend: !NARROW.matches };
  for (const [section, encoder] of Object.entries(readSettings())) {
    // The picture holds numbers and fixed words, and none of the user's text.
    find(`#${section} .picture`).innerHTML = plotEncoding(encoder, shape, options);
  }
}

function adviceOn(shape: Geometry, isTyped: boolean): string {
  const mayBeDegrees = isTyped && fitsDegrees(shape);
  const advice: string[] = [];
  if (!isInRegion(shape)) {
    const other = mayBeDegrees ? ', or "Fit lon/lat" if it is in degrees' : '';
    advice.push(`The shape leaves the region, 0 to 100 in x and y. Press "Fit"${other}.`);
  } else if (mayBeDegrees && sizeOf(shape) > 0 && sizeOf(shape) < 1) {
    advice.push('The shape is a speck. If it is in degrees, press "Fit lon/lat".');
  }
  const flaw = flawOf(shape);
  if (flaw) advice.push(`The polygon is invalid (${flaw}), so it has no exact area.`);
  return advice.join(' ');
}
