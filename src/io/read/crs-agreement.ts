import { FileError } from '../../errors.js';
import { fitsDegrees } from '../../geometry/region.js';
import type { Region } from '../../geometry/region.js';
import { compareSystems } from '../crs/compare.js';
import type { Crs } from '../crs/crs.js';
import { findSystem } from '../crs/registry.js';
import { quoted } from '../rows/source.js';

/** Holds the systems that inputs declare against each other. */
export class CrsAgreement {
  /** The first system declared. */
  first?: { crs: Crs; file: string };
  private readonly seen = new Set<string>();
  private last?: Crs;

  constructor(protected readonly warn: (message: string) => void) {}

  /** Throws if the system cannot share a grid with the first. */
  add(crs: Crs | null | undefined, file: string, place: string = ''): void {
    if (!crs || crs === this.last) return;
    this.last = crs;
    const key = crs.name + crs.definition;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.check(crs, file, place);
  }

  protected check(crs: Crs, file: string, place: string): void {
    const { first } = this;
    if (!first) return void (this.first = { crs, file });
    const likeness = compareSystems(first.crs, crs);
    if (likeness === 'same') return;
    const other = crs.name === first.crs.name ? 'another system of that name' : first.crs.name;
    const contrast = `it is in ${crs.name}, but ${first.file} ${place && first.file === file ? 'starts' : 'is'} in ${other}`;
    const advice = `--crs ${this.crsArgument(first.crs, first.file)}`;
    if (likeness === 'different') {
      const reason = `${contrast}. To bring them into one coordinate system, give ${advice}`;
      throw new FileError('CRS_MISMATCH', file, reason, place);
    }
    const doubt = likeness === 'near' ? 'Only their datums differ' : 'They cannot be compared';
    this.warn(
      `${file}: ${contrast}. ${doubt}, so they are taken to be the same. If not, give ${advice}.`,
    );
  }

  /** What to give `--crs` for the system that a file declares. */
  protected crsArgument(crs: Crs, file: string): string {
    return crs.id && findSystem(crs.id) ? crs.id : this.pathOf(file);
  }

  /** The file that a user would name for an input, which may be a member of it. */
  protected pathOf(name: string): string {
    return name === 'standard input' ? 'FILE' : quoted(name.replace(/(?<=\.zip)\/.*/is, ''));
  }
}

/** Finds an input that declares no system, and whose coordinates belie the one that another declares. */
export class UndeclaredInputs {
  private readonly files = new Map<string, { crs: Crs | null; isDegrees: boolean }>();

  /** `bounds` are those of some of the file's shapes. */
  add(file: string, crs: Crs | null | undefined, bounds: Region): void {
    const seen = this.files.get(file) ?? { crs: crs ?? null, isDegrees: true };
    seen.isDegrees &&= fitsDegrees(bounds);
    this.files.set(file, seen);
  }

  warnings(): string[] {
    const files = [...this.files];
    const declaring = files.find(
      ([, { crs, isDegrees }]) => crs?.kind === (isDegrees ? 'geographic' : 'projected'),
    );
    if (!declaring) return [];
    const [other, { crs, isDegrees }] = declaring;
    return files
      .filter(([, seen]) => !seen.crs && seen.isDegrees !== isDegrees)
      .map(
        ([file]) =>
          `${file} names no coordinate system and ${isDegrees ? 'is not in' : 'looks like'} degrees, but ${other} is in ${crs?.name}. ` +
          `Nothing is reprojected without --crs.`,
      );
  }
}
