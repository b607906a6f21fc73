export const NETWORKS = ['dense', 'conv', 'pooled'] as const;
export type NetworkKind = (typeof NETWORKS)[number];

export type Convolution = [filters: number, size: number, stride: number];

/**
 * The layers after the encoding. The grid goes through the convolutions, and is flattened or pooled.
 * The extras join it there, and again before the last layer, so that a linear trend needs no hidden unit.
 */
export interface Architecture {
  /** Null for a baseline, which has no encoding. */
  grid: [ny: number, nx: number, channels: number] | null;
  /** Whether most of the grid's values are 0. Other grids are centred. */
  isSparse: boolean;
  convolutions: Convolution[];
  isPooled: boolean;
  extras: number;
  /** Multiples of 32. */
  widths: number[];
  activation: 'relu' | 'swish';
  outputs: number;
}

/** `pooled` asks what meets at each reference point, and forgets where. */
export const LAYERS: Record<
  NetworkKind,
  Pick<Architecture, 'convolutions' | 'isPooled' | 'widths'>
> = {
  dense: { convolutions: [], isPooled: false, widths: [256, 128] },
  conv: {
    convolutions: [
      [24, 3, 2],
      [48, 3, 2],
    ],
    isPooled: false,
    widths: [192],
  },
  pooled: {
    convolutions: [
      [32, 1, 1],
      [32, 1, 1],
    ],
    isPooled: true,
    widths: [128, 64],
  },
};

/** A layer's kernel is `inputs` by `units`, as in tfjs, and is applied at `places` places of a row. */
export interface LayerSize {
  inputs: number;
  units: number;
  places: number;
}

/** The convolutions, the hidden layers and the last layer. */
export function sizesOf(architecture: Architecture): LayerSize[] {
  const { grid, convolutions, isPooled, extras, widths, outputs } = architecture;
  let [ny, nx, channels] = grid ?? [0, 0, 0];
  const sizes = convolutions.map(([units, size, stride]) => {
    const inputs = size * size * channels;
    [ny, nx, channels] = [Math.ceil(ny / stride), Math.ceil(nx / stride), units];
    return { inputs, units, places: ny * nx };
  });
  const first = (isPooled ? 2 : ny * nx) * channels + extras;
  return [
    ...sizes,
    ...widths.map((units, i) => ({ inputs: widths[i - 1] ?? first, units, places: 1 })),
    { inputs: (widths.at(-1) ?? 0) + extras, units: outputs, places: 1 },
  ];
}

/** A trained network. */
export interface Weights {
  /** The kernel and the bias of each layer of `sizesOf`. */
  layers: { kernel: Float32Array; bias: Float32Array }[];
  /** A grid that is not sparse enters as `2 * (value - centre)`. */
  centre: number;
}
