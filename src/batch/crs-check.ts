import { FileError } from '../errors.js';
import { CrsAgreement } from '../readers/crs-agreement.js';
import type { Crs } from '../readers/crs.js';

/** Holds what files declare against the encoder and against each other. */
export class CrsCheck extends CrsAgreement {
  constructor(
    private readonly lonLat: boolean,
    warn: (message: string) => void,
  ) {
    super(warn);
  }

  protected override check(crs: Crs, file: string, place: string): void {
    if (this.lonLat && crs.kind === 'projected') {
      const reason =
        `it is in ${crs.name}, which is projected, but --lon-lat takes degrees. ` +
        'Encode it without --lon-lat, or give --crs EPSG:4326';
      throw new FileError('CRS_MISMATCH', file, reason, place);
    }
    if (!this.first && crs.unit)
      this.warn(`${file} is in ${crs.name}, so lengths are in its unit, the ${crs.unit}.`);
    super.check(crs, file, place);
  }
}
