// An open file: its map, the colours and filters, and the feature that is picked.
import { fillList, find, input, make, on, say, select } from '../elements.js';
import { cellText, counted, shortened } from '../words.js';
import { classScale, colourBy, countDistinct } from './colouring.js';
import type { Colouring } from './colouring.js';
import { Legend } from './legend.js';
import { boundsOf, columnOf } from './load.js';
import type { FeatureFile } from './load.js';
import { MapView } from './map.js';

/** A way to colour the map. */
export interface Theme {
  name: string;
  caption?: string;
  colouring(): Colouring;
}

/** What a trained model adds to the map. */
export interface Overlay {
  themes: Theme[];
  describe(index: number): [name: string, value: string][];
}

export class Explorer {
  private readonly map = new MapView((index) => this.pick(index));
  private readonly legend = new Legend(() => this.filter());
  private file!: FeatureFile;
  private overlay?: Overlay;
  private themes: Theme[] = [];
  private colouring!: Colouring;
  /** By feature, its cells in lower case. They are joined at the first search. */
  private texts?: string[];
  /** The indices of the features that pass the filters. */
  private shown: number[] = [];
  private picked = 0;

  constructor(private readonly onPick: (file: FeatureFile, index: number) => void) {
    on('#colour', 'change', () => this.recolour());
    on('#search', 'input', () => this.filter());
    on('#all', 'click', () => {
      input('#search').value = '';
      this.legend.choose(null);
    });
    on('#previous', 'click', () => this.pick(this.neighbour(-1)));
    on('#next', 'click', () => this.pick(this.neighbour(1)));
    on('#number', 'change', () => this.pick(Math.round(input('#number').valueAsNumber) - 1 || 0));
    on('#degrees', 'change', () => {
      this.file.isInDegrees = input('#degrees').checked;
      this.map.frame(boundsOf(this.file.outlines), this.file.isInDegrees);
      this.pick(this.picked);
    });
  }

  /** `label` is the column to colour by, if it tells features apart. */
  open(file: FeatureFile, label?: string): void {
    [this.file, this.texts, this.picked] = [file, undefined, 0];
    const { name, features, outlines, warnings, columns, isInDegrees } = file;
    find('#explorer').hidden = false;
    say('#file-name', name);
    say('#count', `of ${features.length.toLocaleString('en')}`);
    find('#warnings').hidden = warnings.length === 0;
    say('#warnings summary', shortened(warnings[0] ?? ''));
    fillList('#warnings ul', warnings);
    input('#search').value = '';
    input('#degrees').checked = isInDegrees;
    input('#number').max = String(features.length);
    this.map.frame(boundsOf(outlines), isInDegrees);
    const isTelling = label !== undefined && countDistinct(columnOf(file, label)) > 1;
    this.setOverlay(undefined, isTelling ? columns.indexOf(label) : columns.length);
    const area = outlines.find(({ geometry }) => geometry.type.endsWith('Polygon'));
    this.pick((area ?? outlines[0]).index);
  }

  /** The overlay's themes come first in the list, then one for each column, then the type. */
  setOverlay(overlay: Overlay | undefined, chosen: number = 0): void {
    const { file } = this;
    this.overlay = overlay;
    this.themes = [
      ...(overlay?.themes ?? []),
      ...file.columns.map((name) => ({ name, colouring: () => colourBy(columnOf(file, name)) })),
      { name: 'Type of geometry', colouring: () => colourByType(file) },
    ];
    select('#colour').replaceChildren(
      ...this.themes.map(({ name }) => new Option(shortened(name))),
    );
    select('#colour').selectedIndex = chosen;
    this.recolour();
    this.describe();
  }

  private recolour(): void {
    const { colouring, caption = '' } = this.themes[select('#colour').selectedIndex];
    this.colouring = colouring();
    this.legend.show(this.colouring);
    say('#caption', caption);
    this.filter();
  }

  private filter(): void {
    const { features, outlines } = this.file;
    const { groups, groupOf } = this.colouring;
    const wanted = input('#search').value.trim().toLowerCase();
    if (wanted) {
      this.texts ??= features.map(({ properties }) =>
        Object.values(properties).map(cellText).join('\n').toLowerCase(),
      );
    }
    const passes = (index: number): boolean =>
      this.legend.isShown(groupOf[index]) && (!wanted || !!this.texts?.[index].includes(wanted));
    this.shown = [...features.keys()].filter(passes);
    const marks = outlines
      .filter(({ index }) => passes(index))
      .map(({ index, geometry, bounds }) => {
        const [{ colour }, isFaint] = [
          groups[groupOf[index]],
          groupOf[index] === groups.length - 1,
        ];
        return { index, geometry, bounds, colour, isFaint };
      });
    this.map.show(marks);
    const part = this.shown.length < features.length;
    const all = counted(features.length, 'feature');
    say('#shown', part ? `${this.shown.length.toLocaleString('en')} of ${all}` : all);
    this.enableSteps();
  }

  /** The next feature in either direction that passes the filters, or else the picked one. */
  private neighbour(step: 1 | -1): number {
    const beyond = this.shown.filter((index) => step * (index - this.picked) > 0);
    return beyond.at(step > 0 ? 0 : -1) ?? this.picked;
  }

  private enableSteps(): void {
    input('#previous').disabled = this.neighbour(-1) === this.picked;
    input('#next').disabled = this.neighbour(1) === this.picked;
  }

  private pick(wanted: number): void {
    const { features, outlines } = this.file;
    this.picked = Math.max(0, Math.min(features.length - 1, wanted));
    input('#number').valueAsNumber = this.picked + 1;
    this.map.highlight(outlines.find(({ index }) => index === this.picked));
    this.enableSteps();
    this.describe();
    this.onPick(this.file, this.picked);
  }

  private describe(): void {
    const cells = Object.entries(this.file.features[this.picked].properties);
    const pairs = [
      ...(this.overlay?.describe(this.picked) ?? []),
      ...cells.map(([name, value]) => [name, cellText(value)]),
    ];
    find('#properties').replaceChildren(
      ...pairs.flatMap(([name, value]) => [
        make('dt', {}, shortened(name)),
        make('dd', {}, shortened(value)),
      ]),
    );
  }
}

function colourByType({ features, outlines }: FeatureFile): Colouring {
  const types = features.map(() => '');
  for (const { index, geometry } of outlines) types[index] = geometry.type;
  return colourBy(types, classScale(types), 'no geometry');
}
