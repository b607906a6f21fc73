import type { Row } from '../../kernels/cpu/row.js';
import { ChannelSplitter } from '../../samples/channels.js';

/** Weaves the rows of a geometry and its groups into one: by point, then by group, then by scale. */
export class Weaver {
  private readonly row: Row;

  constructor(
    private readonly points: number,
    private readonly layers: number,
    private readonly scales: number,
  ) {
    const size = points * layers * scales;
    this.row = { values: new Float32Array(size), columns: size, box: Int32Array.of(0, 0, size, 1) };
  }

  /** Makes an encoder of whole rows of samples from one of a single channel's. */
  ofSamples(encode: (samples: Float32Array, layer: number) => Row): (samples: Float32Array) => Row {
    const splitter = new ChannelSplitter(this.layers);
    const encodeLayer = (layer: number): Row => encode(splitter.samplesOf(layer), layer);
    return (samples) => {
      splitter.split(samples);
      return this.weave(encodeLayer);
    };
  }

  weave(encodeLayer: (layer: number) => Row): Row {
    const { points, layers, scales } = this;
    const { values } = this.row;
    const stride = layers * scales;
    for (let layer = 0; layer < layers; layer++) {
      const source = encodeLayer(layer).values;
      for (let scale = 0; scale < scales; scale++) {
        let to = layer * scales + scale;
        for (let from = scale; from < points * scales; from += scales, to += stride) {
          values[to] = source[from];
        }
      }
    }
    return this.row;
  }
}
