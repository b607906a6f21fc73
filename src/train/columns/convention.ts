import { show } from '../../errors.js';
import type { Cell } from './column.js';
import { invalidCell } from './reading.js';

/** How a convention is named in messages. */
export interface ConventionWords {
  /** Such as `decimal mark`. */
  noun: string;
  /** What an ambiguous cell could be, and the flags that settle it. */
  question: string;
}

/**
 * Follows which of two conventions a column's cells use, such as the decimal mark. Most cells show
 * it and some are ambiguous. Reading one of those in a way that another cell belies is an error.
 */
export class Convention<Option extends string> {
  /** Each option that was shown, with the first cell that showed it. */
  private readonly shown = new Map<Option, string>();
  private assumed: { option: Option; cell: Cell; place: string } | null = null;

  constructor(
    private readonly name: string,
    private readonly given: Option | null,
    private readonly words: ConventionWords,
  ) {}

  /** The option that the user gave, or else the only one that cells have shown. */
  get known(): Option | null {
    return this.given ?? this.used;
  }

  /** The only option that cells have shown, or else the one that the user gave. */
  get used(): Option | null {
    return this.shown.size === 1 ? [...this.shown.keys()][0] : this.given;
  }

  /** Takes note of a cell that can only be read one way. */
  see(option: Option, cell: Cell, place: () => string): void {
    if (this.shown.has(option)) return;
    this.shown.set(option, `${show(cell)} (${place()})`);
    this.check();
  }

  /** The option for an ambiguous cell. `usual` serves where nothing is known. */
  choose(usual: Option | null, cell: Cell, place: () => string): Option {
    const option = this.known ?? usual ?? [...this.shown.keys()][0];
    if (!option) throw invalidCell(place(), this.name, cell, `, ${this.words.question}`);
    if (this.assumed?.option !== option) {
      this.assumed = { option, cell, place: place() };
      this.check();
    }
    return option;
  }

  private check(): void {
    const { assumed, words } = this;
    for (const [option, example] of this.shown) {
      if (!assumed || option === assumed.option) continue;
      const reason = `, ${words.question}, and write the whole column that way: ${example} has another ${words.noun} than was ${this.given ? 'given' : 'assumed'}`;
      throw invalidCell(assumed.place, this.name, assumed.cell, reason);
    }
  }
}
