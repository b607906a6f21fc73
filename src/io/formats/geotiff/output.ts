import { OutputFiles } from '../../output/output-files.js';
import { auxiliaryXml } from './gdal-xml.js';
import { geoKeyCodeOf, tiffHeader } from './header.js';
import type { RasterImage } from './image.js';

const AUXILIARY = '.aux.xml';
/** A GIS keeps statistics and overviews in these, which it would show for a new file of the same name. */
export const GEOTIFF_SIDECARS = [AUXILIARY, '.ovr'];

/** The values that are written at a time. */
const BLOCK = 2 ** 13;

/** A GeoTIFF that is written cell by cell, and the file beside it. They appear together, at `commit`. */
export class GeoTiffOutput extends OutputFiles {
  private waiting: number[] = [];
  private sampleBytes = 8;

  constructor(
    file: string,
    private readonly warn: (message: string) => void,
  ) {
    super(file, GEOTIFF_SIDECARS);
  }

  async start(image: RasterImage): Promise<void> {
    const { crs, categories } = image;
    const { file } = this;
    this.sampleBytes = image.sampleBytes;
    await (await this.add(file)).write(tiffHeader(image));
    const uncoded = crs && !geoKeyCodeOf(crs) ? crs : null;
    if (this.hasRoomFor(AUXILIARY) && (uncoded || categories.length > 0)) {
      const sidecar = await this.add(file + AUXILIARY);
      await sidecar.write(Buffer.from(auxiliaryXml(categories, uncoded)));
    }
    if (!crs) {
      this.warn(
        'The surface has no coordinate system, since the model has none. Declare it with --crs.',
      );
    } else if (uncoded) {
      const outcome = this.hasRoomFor(AUXILIARY)
        ? `it is in ${file + AUXILIARY}. Keep the two files together`
        : 'it is left out. Write to a file to keep it';
      this.warn(`A GeoTIFF has no code for the coordinate system ${crs.name}, so ${outcome}.`);
    }
  }

  /** Takes the next cell's value in each band. Returns whether it is time to `flush`. */
  take(values: readonly number[]): boolean {
    return this.waiting.push(...values) >= BLOCK;
  }

  flush(): Promise<void> {
    const { waiting, sampleBytes } = this;
    this.waiting = [];
    const bytes = Buffer.alloc(waiting.length * sampleBytes);
    const write = sampleBytes === 4 ? 'writeFloatLE' : 'writeDoubleLE';
    waiting.forEach((value, i) => bytes[write](value, i * sampleBytes));
    return this.targets[0].write(bytes);
  }

  async commit(): Promise<void> {
    await this.flush();
    await this.publish();
  }
}
