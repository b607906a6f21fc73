// Shows the models' estimates beside the exact figures.
import { estimateBox, estimateLetters, isReadyOn, loadOn } from './model.js';
import { areaOf, describeError, isInRegion, partsOf } from './shape.js';

export class Prediction {
  #section;
  #box;
  #shape;
  #isRunning = false;
  #isStale = false;

  /** `box` is the path that shows the estimated bounding box. */
  constructor(section, box) {
    this.#section = section;
    this.#box = box;
    this.#find('#choice').addEventListener('change', () => this.#catchUp());
  }

  /** Null clears the figures. */
  update(shape) {
    if (shape === this.#shape) return;
    this.#shape = shape;
    this.#catchUp();
  }

  /** Shapes may come faster than a backend answers. Only the last of them is then run. */
  async #catchUp() {
    this.#isStale = true;
    if (this.#isRunning) return;
    this.#isRunning = true;
    this.#section.ariaBusy = 'true';
    while (this.#isStale) {
      this.#isStale = false;
      await this.#run(this.#shape);
    }
    this.#isRunning = false;
    this.#section.ariaBusy = 'false';
  }

  async #run(shape) {
    const backend = this.#find('#choice').value;
    try {
      if (!isReadyOn(backend)) {
        this.#show(`Loading the models on ${backend}…`);
        await loadOn(backend);
      }
      const found = {};
      if (shape && isInRegion(shape)) {
        found.estimated = await estimateBox(shape);
        found.exact = [...shape.bounds, areaOf(shape)];
      }
      const parts = shape ? partsOf(shape) : [];
      if (parts.length === 1 && parts[0].geomType === 'Polygon') {
        found.letters = await estimateLetters(shape);
      }
      this.#show(`on ${backend}`, found);
    } catch (error) {
      this.#show('', { failure: `There is no prediction: ${describeError(error)}.` });
    }
  }

  #show(status, { estimated, exact, letters, failure = '' } = {}) {
    this.#find('#backend').textContent = status;
    this.#find('#failure').textContent = failure;
    this.#section.querySelectorAll('#letters li').forEach((item, i) => {
      const { letter = '–', probability } = letters?.[i] ?? {};
      item.querySelector('b').textContent = letter;
      item.querySelector('meter').value = probability ?? 0;
      item.querySelector('span').textContent = letters ? `${Math.round(100 * probability)}%` : '';
    });
    for (const [id, values] of Object.entries({ estimated, exact })) {
      this.#section.querySelectorAll(`#${id} td`).forEach((cell, i) => {
        cell.textContent = values?.[i].toFixed(i < 4 ? 1 : 0) ?? '–';
      });
    }
    const [x0, y0, x1, y1] = estimated ?? [];
    this.#box.setAttribute('d', estimated ? `M${x0} ${y0}H${x1}V${y1}H${x0}z` : '');
  }

  #find(selector) {
    return this.#section.querySelector(selector);
  }
}
