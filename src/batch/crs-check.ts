import type { EncoderConfig } from '../encoders/core/config.js';
import { FileError } from '../errors.js';
import { isSphere, takesDegrees } from '../options/sphere.js';
import { CrsAgreement } from '../readers/crs-agreement.js';
import type { Crs } from '../readers/crs.js';

/** Holds what files declare against the encoder and against each other. */
export class CrsCheck extends CrsAgreement {
  constructor(
    private readonly lonLat: boolean,
    warn: (message: string) => void,
    /** The flag that asks for degrees. */
    private readonly flag: string = '--lon-lat',
  ) {
    super(warn);
  }

  static of(config: EncoderConfig, warn: (message: string) => void): CrsCheck {
    return new CrsCheck(takesDegrees(config), warn, isSphere(config) ? '--sphere' : undefined);
  }

  protected override check(crs: Crs, file: string, place: string): void {
    if (this.lonLat && crs.kind === 'projected') {
      const reason =
        `it is in ${crs.name}, which is projected, but ${this.flag} takes degrees. ` +
        `Encode it without ${this.flag}, or give --crs EPSG:4326`;
      throw new FileError('CRS_MISMATCH', file, reason, place);
    }
    if (!this.first && crs.unit)
      this.warn(`${file} is in ${crs.name}, so lengths are in its unit, the ${crs.unit}.`);
    super.check(crs, file, place);
  }
}
