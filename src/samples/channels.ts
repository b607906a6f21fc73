// With surroundings, a row holds the samples of each channel in turn. Their codes say whose they are.
import { FlatGeometry } from '../geometry/flat.js';
import { SampleError } from '../errors.js';

/** What is added to a sample's code for each channel before its own. */
export const CHANNEL_STEP = 8;

/** A geometry in its window, and what each group of a map has there. */
export class Surrounded extends FlatGeometry {
  groups: FlatGeometry[] = [];
}

const NOTHING = new FlatGeometry();

/** Channel 0 is the geometry itself. */
export function channelOf(flat: FlatGeometry, channel: number): FlatGeometry {
  if (channel === 0) return flat;
  return flat instanceof Surrounded ? flat.groups[channel - 1] : NOTHING;
}

/** Parts rows of samples into their channels. */
export class ChannelSplitter {
  /** Where each channel starts in the latest row, in numbers, and where the last ends. */
  readonly starts: Int32Array;
  /** That row with plain codes. */
  private plain = new Float32Array(0);

  constructor(channels: number) {
    this.starts = new Int32Array(channels + 1);
  }

  split(samples: Float32Array, row: number = 0): void {
    if (samples.length > this.plain.length) this.plain = new Float32Array(2 * samples.length);
    const { plain, starts } = this;
    const channels = starts.length - 1;
    plain.set(samples);
    let channel = 0;
    for (let i = 2, base = 0; i < samples.length; i += 3) {
      const code = plain[i];
      if (code === 0) continue;
      for (; code >= base + CHANNEL_STEP && channel < channels; base += CHANNEL_STEP) {
        starts[++channel] = i - 2;
      }
      if (channel === channels || !(code >= base)) {
        throw new SampleError(
          `Row ${row}, sample ${(i - 2) / 3}: code ${code} is out of place among ${channels} ` +
            "channels. Make samples with the layer's own densify()",
        );
      }
      plain[i] = code - base;
    }
    starts.fill(samples.length, channel + 1);
  }

  /** One channel of the latest row. */
  samplesOf(channel: number): Float32Array {
    return this.plain.subarray(this.starts[channel], this.starts[channel + 1]);
  }
}
