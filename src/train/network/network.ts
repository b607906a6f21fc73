// Training runs on the package's own WebAssembly routines, not through tfjs's tape. A step of these
// small networks is then several times as quick, a thread needs no copy of tfjs, and the weights
// depend on no backend. The tests hold its outputs and gradients to tfjs's.
import { sizesOf } from './architecture.js';
import type { Architecture, LayerSize, Weights } from './architecture.js';
import { Arena } from './arena.js';
import { convolution, newBatch, pooling, product } from './layers.js';
import type { Batch, Parameter, SparseBatch, Step } from './layers.js';

const [BETA_1, BETA_2, EPSILON] = [0.9, 0.99, 1e-7];

/** A network for batches of a fixed number of rows. The caller disposes of it. */
export class Network {
  centre = 0;
  private readonly arena = Arena.open();
  private readonly sizes: LayerSize[];
  /** Every kernel, and then every bias. Each starts at a whole vector. */
  private readonly all: Parameter & { size: number; first: number; second: number };
  private readonly parameters: { kernel: Parameter; bias: Parameter }[];
  private readonly grid: Batch | SparseBatch | null;
  private readonly extras: Batch;
  private readonly scores: Batch;
  private readonly steps: Step[] = [];
  /** A stretch of one long mask is as good as a new one, and needs one random number. */
  private readonly masks: { at: number; size: number };
  private isTraining = false;
  private updates = 0;

  constructor(
    readonly architecture: Architecture,
    readonly rows: number,
    private readonly random: () => number = () => 0,
    private readonly dropout: number = 0,
  ) {
    const { arena } = this;
    const sizes = (this.sizes = sizesOf(architecture));
    const lengths = [
      ...sizes.map(({ inputs, units }) => inputs * units),
      ...sizes.map(({ units }) => units),
    ];
    let size = 0;
    const starts = lengths.map((length) => {
      const start = size;
      size += 4 * Math.ceil(length / 4);
      return start;
    });
    const [at, gradient, first, second] = [0, 1, 2, 3].map(() => arena.take(size));
    this.all = { at, gradient, first, second, size };
    const parameter = (i: number): Parameter => ({
      at: at + 4 * starts[i],
      gradient: gradient + 4 * starts[i],
    });
    this.parameters = sizes.map((_, i) => ({
      kernel: parameter(i),
      bias: parameter(sizes.length + i),
    }));

    const widest = Math.max(...sizes.map(({ units, places }) => units * places));
    const maskSize = dropout > 0 ? 4 * rows * widest : 0;
    this.masks = { at: arena.take(maskSize), size: maskSize };
    const mask = arena.view(this.masks.at, maskSize);
    for (let i = 0; i < maskSize; i++) mask[i] = random() < dropout ? 0 : 1 / (1 - dropout);

    const input = (width: number): Batch => ({ at: arena.take(rows * width), gradient: 0, width });
    const width = architecture.grid?.reduce((a, b) => a * b) ?? 0;
    this.grid = architecture.isSparse
      ? { pairs: arena.take(2 * rows * width), ends: arena.take(rows), width }
      : architecture.grid && input(width);
    this.extras = input(architecture.extras);
    this.scores = newBatch(arena, rows, architecture.outputs);
    this.connect();
  }

  /** He's uniform start. The last layer starts at 0. `active` is the usual count of a sparse row. */
  initialise(active?: number): void {
    const { isSparse, extras } = this.architecture;
    this.views('at').forEach(({ kernel }, i) => {
      if (i === this.sizes.length - 1) return;
      const inputs = i === 0 && isSparse && active ? active + extras : this.sizes[i].inputs;
      const limit = Math.sqrt(6 / inputs);
      for (let j = 0; j < kernel.length; j++) kernel[j] = limit * (2 * this.random() - 1);
    });
  }

  /** Each layer's weights, or their gradients, in place. */
  views(part: keyof Parameter): Weights['layers'] {
    return this.parameters.map(({ kernel, bias }, i) => {
      const { inputs, units } = this.sizes[i];
      return {
        kernel: this.arena.view(kernel[part], inputs * units),
        bias: this.arena.view(bias[part], units),
      };
    });
  }

  getWeights(): Weights {
    const layers = this.views('at').map(({ kernel, bias }) => ({
      kernel: kernel.slice(),
      bias: bias.slice(),
    }));
    return { layers, centre: this.centre };
  }

  setWeights({ layers, centre }: Weights): void {
    this.centre = centre;
    this.views('at').forEach(({ kernel, bias }, i) => {
      kernel.set(layers[i].kernel);
      bias.set(layers[i].bias);
    });
  }

  /** Rows are set in order. A sparse encoding is pairs of a column and the bits of its value. */
  setRow(i: number, encoding: Float32Array | Int32Array | null, extras: Float32Array): void {
    const { arena, grid } = this;
    arena.floats.set(extras, this.extras.at / 4 + i * extras.length);
    if (!grid || !encoding) return;
    if ('at' in grid) return arena.floats.set(encoding, grid.at / 4 + i * grid.width);
    const start = i === 0 ? grid.pairs : arena.integers[grid.ends / 4 + i - 1];
    arena.integers.set(encoding, start / 4);
    arena.integers[grid.ends / 4 + i] = start + 4 * encoding.length;
  }

  /** The scores of the rows that were just set, all of which must have been. */
  forward(isTraining: boolean = false): Float32Array {
    const { arena, grid, rows, scores } = this;
    this.isTraining = isTraining;
    if (grid && 'at' in grid)
      arena.run.rescale(grid.at, 4 * rows * grid.width, 2, -2 * this.centre);
    for (const step of this.steps) step.forward();
    const values = arena.view(scores.at, rows * scores.width);
    const bias = arena.view(this.parameters[this.sizes.length - 1].bias.at, scores.width);
    for (let i = 0; i < values.length; i++) values[i] += bias[i % bias.length];
    return values;
  }

  /** Finds the weights' gradients, from that of the latest scores. */
  backward(gradient: Float32Array): void {
    const { arena, all, scores, steps } = this;
    arena.view(all.gradient, all.size).fill(0);
    arena.floats.set(gradient, scores.gradient / 4);
    const bias = arena.view(this.parameters[this.sizes.length - 1].bias.gradient, scores.width);
    for (let i = 0; i < gradient.length; i++) bias[i % bias.length] += gradient[i];
    for (let i = steps.length - 1; i >= 0; i--) steps[i].backward();
  }

  /** One step of AdamW. The last layer and the biases do not decay. */
  update(rate: number, decay: number): void {
    const { run } = this.arena;
    const { at, gradient, first, second, size } = this.all;
    const decayed = this.parameters[this.sizes.length - 1].kernel.at - at;
    if (decay > 0) run.rescale(at, decayed, 1 - rate * decay, 0);
    const [early, late] = [BETA_1, BETA_2].map((beta) => 1 - beta ** (this.updates + 1));
    const state = [at, first, second];
    run.adam(
      4 * size,
      gradient,
      ...state,
      ...state,
      BETA_1,
      BETA_2,
      rate / early,
      1 / late,
      EPSILON,
    );
    this.updates++;
  }

  dispose(): void {
    Arena.release(this.arena);
  }

  private connect(): void {
    const { arena, rows, steps, sizes, parameters } = this;
    const { convolutions, isPooled, widths, grid } = this.architecture;
    let x = this.grid;
    let shape = grid as NonNullable<typeof grid>;
    convolutions.forEach((each, i) => {
      const [filters, , stride] = each;
      const out = newBatch(arena, rows, sizes[i].places * filters);
      steps.push(convolution(arena, rows, x as Batch, shape, each, parameters[i].kernel, out));
      steps.push(this.activation(i, out, i === convolutions.length - 1 && !isPooled));
      [x, shape] = [out, [Math.ceil(shape[0] / stride), Math.ceil(shape[1] / stride), filters]];
    });
    if (isPooled) {
      const out = newBatch(arena, rows, 2 * shape[2]);
      steps.push(pooling(arena, rows, x as Batch, out));
      x = out;
    }
    const extras = this.extras.width > 0 ? [this.extras] : [];
    widths.forEach((units, j) => {
      const i = convolutions.length + j;
      const out = newBatch(arena, rows, units);
      const inputs = [...(x ? [x] : []), ...(j === 0 ? extras : [])];
      steps.push(...product(arena, rows, inputs, parameters[i].kernel, out));
      steps.push(this.activation(i, out, true));
      x = out;
    });
    const last = parameters[sizes.length - 1].kernel;
    steps.push(...product(arena, rows, [...(x ? [x] : []), ...extras], last, this.scores));
  }

  private activation(layer: number, { at, gradient, width }: Batch, drops: boolean): Step {
    const { arena, masks, random } = this;
    const { bias } = this.parameters[layer];
    const size = this.rows * width;
    const slopes = arena.take(size);
    const units = 4 * this.sizes[layer].units;
    const isSwish = this.architecture.activation === 'swish';
    return {
      forward: () => {
        const isMasked = drops && this.isTraining && this.dropout > 0;
        const mask = isMasked ? masks.at + 4 * Math.floor(random() * (masks.size - size)) : 0;
        arena.run.activate(at, slopes, 4 * size, bias.at, units, isSwish, mask);
      },
      backward: () => arena.run.activateGradient(gradient, slopes, 4 * size, bias.gradient, units),
    };
  }
}
