import * as tf from '@tensorflow/tfjs';

export const NETWORKS = ['dense', 'conv', 'pooled'] as const;
export type NetworkKind = (typeof NETWORKS)[number];

/** The convolutions, and then the widths of the dense layers. `pooled` asks what meets at each point, and forgets where. */
const PLANS: Record<
  NetworkKind,
  { convolutions: [filters: number, size: number, stride: number][]; widths: number[] }
> = {
  dense: { convolutions: [], widths: [256, 128] },
  conv: {
    convolutions: [
      [24, 3, 2],
      [48, 3, 2],
    ],
    widths: [192],
  },
  pooled: {
    convolutions: [
      [32, 1, 1],
      [32, 1, 1],
    ],
    widths: [128, 64],
  },
};

/** What a network takes: either part may be absent. */
export interface Inputs<T> {
  grid?: T;
  extras?: T;
}

/** A tensor, or its placeholder in a model. */
type Flow = tf.Tensor | tf.SymbolicTensor;

/**
 * The layers after the encoding. They are applied to tensors in training and to placeholders for the
 * model. Dropout is ours, and stays out of the model: tfjs's repeats one mask if it has a seed.
 */
export class Network {
  /** Multiplications for one row, and the values that its layers give, once they are built. */
  products = 0;
  values = 0;
  private masks = new Float32Array(0);
  private readonly layers = new Map<string, tf.layers.Layer>();

  constructor(
    private readonly kind: NetworkKind,
    private readonly outputs: number,
    private readonly random: () => number,
    /** Of the encodings. Inputs that are all on one side of 0 make learning slow. */
    private readonly meanValue: number,
  ) {}

  get variables(): tf.Variable[] {
    return [...this.layers.values()].flatMap((layer) =>
      layer.trainableWeights.map((weight) => weight.read() as tf.Variable),
    );
  }

  /** Gives scores for the classes, or a number in standard deviations. */
  apply<T extends Flow>({ grid, extras }: Inputs<T>, dropout: number = 0): T {
    const parts: Flow[] = [...(grid ? this.look(grid) : []), ...(extras ? [extras] : [])];
    let x = parts.length > 1 ? this.through('join', parts, tf.layers.concatenate) : parts[0];
    const { convolutions, widths } = PLANS[this.kind];
    widths.forEach((units, i) => {
      if (i > 0 || convolutions.length > 0) x = this.drop(x, dropout);
      x = this.through(`hidden_${i + 1}`, x, (args) =>
        tf.layers.dense({ ...args, ...this.hidden(), units }),
      );
    });
    const last = { units: this.outputs, kernelInitializer: 'zeros' };
    return this.through('scores', this.drop(x, dropout), (args) =>
      tf.layers.dense({ ...args, ...last }),
    ) as T;
  }

  /** Makes the result `factor * result + offset`. */
  rescale(factor: number, offset: number): void {
    const layer = this.layers.get('scores') as tf.layers.Layer;
    tf.tidy(() => {
      const [kernel, bias] = layer.getWeights();
      layer.setWeights([tf.mul(kernel, factor), tf.add(tf.mul(bias, factor), offset)]);
    });
  }

  dispose(): void {
    for (const layer of this.layers.values()) layer.dispose();
  }

  /** From `[rows, ny, nx, channels]` to one or more `[rows, n]`. */
  private look(grid: Flow): Flow[] {
    const centring = { scale: 2, offset: -2 * this.meanValue };
    let x = this.through('centre_values', grid, (args) =>
      tf.layers.rescaling({ ...args, ...centring }),
    );
    PLANS[this.kind].convolutions.forEach(([filters, kernelSize, strides], i) => {
      const size = { filters, kernelSize, strides, padding: 'same' } as const;
      x = this.through(`conv_${i + 1}`, x, (args) =>
        tf.layers.conv2d({ ...args, ...this.hidden(), ...size }),
      );
    });
    if (this.kind !== 'pooled') return [this.through('flatten', x, tf.layers.flatten)];
    return [
      this.through('greatest', x, tf.layers.globalMaxPooling2d),
      this.through('average', x, tf.layers.globalAveragePooling2d),
    ];
  }

  private hidden(): {
    activation: 'relu';
    kernelInitializer: ReturnType<typeof tf.initializers.heUniform>;
  } {
    const seed = 1 + Math.floor(1e9 * this.random());
    return { activation: 'relu', kernelInitializer: tf.initializers.heUniform({ seed }) };
  }

  /** Applies the layer of this name, which is made at its first use. */
  private through(
    name: string,
    x: Flow | Flow[],
    make: (args: { name: string }) => tf.layers.Layer,
  ): Flow {
    const known = this.layers.get(name);
    if (known) return known.apply(x as tf.Tensor) as Flow;
    const layer = make({ name });
    this.layers.set(name, layer);
    const y = layer.apply(x as tf.Tensor) as Flow;
    const places = y.shape.slice(1, -1).reduce((a, b) => Number(a) * Number(b), 1) as number;
    this.products += places * layer.countParams();
    this.values += places * (y.shape.at(-1) as number);
    return y;
  }

  private drop(x: Flow, rate: number): Flow {
    if (rate === 0 || !(x instanceof tf.Tensor)) return x;
    // A stretch of one long mask is as good as a new one, and needs one random number.
    if (this.masks.length < 4 * x.size) {
      this.masks = new Float32Array(8 * x.size).map(() =>
        this.random() < rate ? 0 : 1 / (1 - rate),
      );
    }
    const start = Math.floor(this.random() * (this.masks.length - x.size));
    return tf.mul(x, tf.tensor(this.masks.subarray(start, start + x.size), x.shape));
  }
}
