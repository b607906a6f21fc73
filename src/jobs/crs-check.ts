import type { EncoderConfig } from '../encoders/core/config.js';
import { FileError } from '../errors.js';
import { isSphere, takesDegrees } from '../options/sphere.js';
import { CrsAgreement } from '../io/read/crs-agreement.js';
import { WGS84, crsOfJson } from '../io/crs/crs.js';
import type { Crs } from '../io/crs/crs.js';
import type { ModelCard } from '../train/models/card.js';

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
      const reason = `it is in ${crs.name}, which is projected, but ${this.whyDegrees()}`;
      throw new FileError('CRS_MISMATCH', file, reason, place);
    }
    if (!this.first && crs.unit)
      this.warn(`${file} is in ${crs.name}, so lengths are in its unit, the ${crs.unit}.`);
    super.check(crs, file, place);
  }

  protected whyDegrees(): string {
    return `${this.flag} takes degrees. Leave out ${this.flag}, or give --crs EPSG:4326`;
  }
}

const TRAINING_DATA = "the model's training data";

/** Holds what files declare against a trained model, whose user chose neither its grid nor degrees. */
export class ModelCrsCheck extends CrsCheck {
  constructor({ crs, facts }: ModelCard, warn: (message: string) => void) {
    super(facts.lonLat, warn);
    this.add(crs ? crsOfJson(crs) : null, TRAINING_DATA);
  }

  protected override whyDegrees(): string {
    const { crs, file } = this.first ?? { crs: WGS84, file: '' };
    return `the model was trained on degrees. To reproject it, give --crs ${this.crsArgument(crs, file)}`;
  }

  protected override pathOf(name: string): string {
    return name === TRAINING_DATA ? 'TRAINING_FILE' : super.pathOf(name);
  }
}
