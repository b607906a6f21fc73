import { GeometryError } from '../errors.js';
import { FlatGeometry } from './flat.js';
import { readGeometry } from './read.js';

/** What an unreadable geometry does: throw, or give a row of zeros with or without a warning. */
export type OnInvalid = 'raise' | 'warn' | 'ignore';

/**
 * Changes a geometry after it is read. It may work in place, and may throw a GeometryError. If a set
 * shares a frame, `whole` is all of that set, as read.
 */
export type Transform = (flat: FlatGeometry, whole?: FlatGeometry) => FlatGeometry;

/** Reads the rows of a batch one at a time, and applies `onInvalid`. */
export class RowReader {
  private readonly flat = new FlatGeometry();

  constructor(
    private readonly transforms: readonly Transform[],
    private readonly onInvalid: OnInvalid,
  ) {}

  /** The result holds until the next call. An invalid row that does not throw is empty. */
  read(input: unknown, row: number, member?: number): FlatGeometry {
    try {
      let flat = this.flat;
      readGeometry(input, flat);
      for (let i = 0; i < this.transforms.length; i++) flat = this.transforms[i](flat);
      return flat;
    } catch (error) {
      if (!(error instanceof GeometryError)) throw error;
      const { code, reason, place, cause } = error;
      const options = cause === undefined ? undefined : { cause };
      const located = new GeometryError(code, reason, place, row, member, options);
      if (this.onInvalid === 'raise') throw located;
      if (this.onInvalid === 'warn') console.warn(`${located.message}. It is encoded as zeros.`);
      this.flat.clear();
      return this.flat;
    }
  }
}
