import { FileError } from '../errors.js';
import type { Crs } from '../readers/crs.js';

/** Holds what files declare against the encoder and against each other. Nothing is reprojected. */
export class CrsCheck {
  /** The first system declared. */
  first?: { crs: Crs; file: string };
  private readonly seen = new Set<string>();

  constructor(
    private readonly lonLat: boolean,
    private readonly warn: (message: string) => void,
  ) {}

  add(crs: Crs | null | undefined, file: string, place: string = ''): void {
    if (!crs || this.seen.has(crs.name + crs.parameters)) return;
    this.seen.add(crs.name + crs.parameters);
    if (this.lonLat && crs.kind === 'projected') {
      const reason =
        `it is in ${crs.name}, which is projected, but --lon-lat takes degrees. ` +
        'Encode it without --lon-lat, or convert it with ogr2ogr -t_srs EPSG:4326';
      throw new FileError('CRS_MISMATCH', file, reason, place);
    }
    const { first } = this;
    if (!first) {
      this.first = { crs, file };
      if (crs.unit)
        this.warn(`${file} is in ${crs.name}, so lengths are in its unit, the ${crs.unit}.`);
      return;
    }
    const contrast = `it is in ${crs.name}, but ${first.file} ${place && first.file === file ? 'starts' : 'is'} in ${first.crs.name}`;
    const kinds = [first.crs.kind, crs.kind];
    // Datums of longitude and latitude differ by metres or so, while projections have nothing in common.
    const isNear = kinds.every((kind) => kind === 'geographic');
    const differs = (key: 'id' | 'parameters'): boolean => {
      const [a, b] = [first.crs[key], crs[key]];
      return typeof a === 'string' && typeof b === 'string' && a !== b;
    };
    if (
      (kinds.includes('geographic') && kinds.includes('projected')) ||
      (!isNear && (differs('id') || differs('parameters')))
    ) {
      const reason = `${contrast}. Convert one with ogr2ogr -t_srs, so that they can share a grid`;
      throw new FileError('CRS_MISMATCH', file, reason, place);
    }
    if (crs.name !== first.crs.name)
      this.warn(`${file}: ${contrast}. They are taken to be the same.`);
  }
}
