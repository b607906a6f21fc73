// The choices for a training run.
import type { Task, TrainOptions } from 'tfjs-geo-encodings/train';
import { find, input, make, on, select } from '../elements.js';
import { isNumeric } from '../file/colouring.js';
import { columnOf } from '../file/load.js';
import type { FeatureFile } from '../file/load.js';
import { shortened } from '../words.js';

interface ColumnChoice {
  name: string;
  isUsed: HTMLInputElement;
  isCodes: HTMLInputElement;
}

const COORDINATE = /^(x|y|lon|lng|longitude|lat|latitude|wkt|geom|geometry)$/i;

/** Tables tend to have their label last. */
export function guessLabel({ columns }: FeatureFile): string | undefined {
  const others = columns.filter((name) => !COORDINATE.test(name));
  return others.find((name) => /^(label|class|target)$/i.test(name)) ?? others.at(-1);
}

export class TrainingForm {
  private columns: ColumnChoice[] = [];

  constructor() {
    on('#training', 'change', () => this.enable());
  }

  open(file: FeatureFile, label?: string): void {
    const options = file.columns.map((name) => new Option(shortened(name), name));
    select('#label').replaceChildren(...options);
    if (label !== undefined) select('#label').value = label;
    select('#task').value = '';
    input('#usable').checked = false;
    this.columns = file.columns.map((name) => ({
      name,
      isUsed: make('input', { type: 'checkbox' }),
      isCodes: make('input', { type: 'checkbox', ariaLabel: `${name} holds codes` }),
    }));
    const items = this.columns.map(({ name, isUsed, isCodes }) => {
      const title = 'Its numbers name categories, and are no amounts';
      const codes = make('label', { title, hidden: !isNumeric(columnOf(file, name)) });
      codes.append(isCodes, 'codes');
      return make('li', {}, make('label', {}, isUsed, make('span', {}, shortened(name))), codes);
    });
    find('#columns').replaceChildren(...items);
    this.enable();
  }

  read(): TrainOptions {
    const ticked = (box: 'isUsed' | 'isCodes'): string[] =>
      this.columns
        .filter(({ [box]: each }) => each.checked && !each.disabled)
        .map(({ name }) => name);
    return {
      label: select('#label').value,
      task: (select('#task').value || undefined) as Task | undefined,
      features: input('#usable').checked ? 'all' : ticked('isUsed'),
      categorical: ticked('isCodes'),
      split: select('#split').value as TrainOptions['split'],
      effort: Number(select('#effort').value),
      neighbours: input('#no-neighbours').checked ? false : undefined,
    };
  }

  private enable(): void {
    const takesAll = input('#usable').checked;
    for (const { name, isUsed, isCodes } of this.columns) {
      const isLabel = name === select('#label').value;
      isUsed.disabled = isLabel || takesAll;
      isCodes.disabled = isLabel || !(takesAll || isUsed.checked);
    }
  }
}
