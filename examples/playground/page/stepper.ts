// The bar that steps through the features of an open file.
import type { FeatureFile } from './file.js';

/** One feature, or all of them as a list. */
export interface Pick {
  source: unknown;
  /** Such as "Feature 3 of a.geojson". */
  title: string;
  isInDegrees: boolean;
}

export class Stepper {
  private file?: FeatureFile;
  private readonly number: HTMLInputElement;
  private readonly all: HTMLInputElement;
  private readonly degrees: HTMLInputElement;

  constructor(
    private readonly bar: HTMLElement,
    private readonly onPick: (pick: Pick) => void,
  ) {
    [this.number, this.all, this.degrees] = ['#number', '#all', '#degrees'].map((id) =>
      this.find(id),
    );
    for (const [id, step] of [
      ['#previous', -1],
      ['#next', 1],
    ] as const) {
      this.find(id).addEventListener('click', () => this.go(this.number.valueAsNumber + step));
    }
    bar.addEventListener('change', () => this.go(this.number.valueAsNumber));
  }

  open(file: FeatureFile): void {
    this.file = file;
    this.bar.hidden = false;
    this.all.checked = false;
    this.degrees.checked = file.isInDegrees;
    this.number.max = String(file.features.length);
    this.find('#count').textContent = `of ${file.features.length.toLocaleString('en')}`;
    this.go(1);
  }

  private go(wanted: number): void {
    const { name, features } = this.file as FeatureFile;
    const number = Math.max(1, Math.min(features.length, Math.round(wanted) || 1));
    const isAll = this.all.checked;
    this.number.valueAsNumber = number;
    this.number.disabled = isAll;
    this.find('#previous').disabled = isAll || number === 1;
    this.find('#next').disabled = isAll || number === features.length;
    this.onPick({
      source: isAll ? features : features[number - 1],
      title: isAll ? `All of ${name}` : features.length > 1 ? `Feature ${number} of ${name}` : name,
      isInDegrees: this.degrees.checked,
    });
  }

  private find(selector: string): HTMLInputElement {
    return this.bar.querySelector(selector) as HTMLInputElement;
  }
}
