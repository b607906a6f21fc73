// The key to the map's colours, whose boxes also filter it.
import { find, make } from '../elements.js';
import type { Colouring } from './colouring.js';

export class Legend {
  /** By group. */
  private boxes: HTMLInputElement[] = [];

  constructor(private readonly onChange: () => void) {}

  isShown(group: number): boolean {
    return this.boxes[group].checked;
  }

  show({ groups, groupOf }: Colouring): void {
    const counts = groups.map(() => 0);
    for (const group of groupOf) counts[group]++;
    this.boxes = groups.map(() =>
      make('input', { type: 'checkbox', checked: true, onchange: this.onChange }),
    );
    const items = groups.map(({ name, colour }, i) => {
      const swatch = make('i', {});
      swatch.style.background = colour;
      const count = make('small', {}, counts[i].toLocaleString('en'));
      const only = { ariaLabel: `Show only ${name}`, onclick: () => this.choose(i) };
      const label = make('label', { title: name }, this.boxes[i], swatch, make('span', {}, name));
      return make('li', {}, label, count, make('button', only, 'only'));
    });
    find('#legend').replaceChildren(...items.filter((_, i) => counts[i] > 0));
  }

  /** Shows one group, or with null all of them. */
  choose(group: number | null): void {
    this.boxes.forEach((box, i) => (box.checked = group === null || i === group));
    this.onChange();
  }
}
