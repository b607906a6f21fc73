import { deviation, extent, mean, median, sum } from 'd3-array';
import type { Answers, Head, OutputStep } from './head.js';

/** From a label to what a network learns. It is stored with a model, for its intervals. */
export interface LabelScale {
  /** If not null, the label plus this is taken to its logarithm first. */
  shift: number | null;
  mean: number;
  deviation: number;
  /** The least prediction. It is null unless no training label was negative. */
  least: number | null;
}

/** Labels whose mean is more deviations from 0 than this would lose digits in a float32. */
const FAR_FROM_ZERO = 1000;
/** With a logarithm, a prediction is at most this many times the greatest label. */
const MOST = 1.25;
/** tfjs has no layer for e^x, but below -this its sigmoid is e^x to a float32's last digit. */
const TAIL = 17;
/** A logarithm is tried on labels that are more skewed than this. */
const SKEWED = 0.8;

export function scaleLabel({ shift, mean, deviation }: LabelScale, label: number): number {
  // A later label may lie below every one in training.
  const value = shift === null ? label : Math.log(Math.max(label + shift, Number.MIN_VALUE));
  return (value - mean) / deviation;
}

export function unscaleLabel({ shift, mean, deviation }: LabelScale, target: number): number {
  const value = target * deviation + mean;
  return shift === null ? value : Math.exp(value) - shift;
}

/** Whether a logarithm would make the labels more even. */
export function isSkewed(labels: Float64Array): boolean {
  if (labels.some((label) => label < 0)) return false;
  const shift = shiftFor(labels);
  const skew = skewOf(labels);
  return skew > SKEWED && Math.abs(skewOf(labels.map((label) => Math.log(label + shift)))) < skew;
}

export class NumberHead implements Head {
  readonly outputs = 1;

  private constructor(
    readonly scale: LabelScale,
    private readonly most: number,
    private readonly variance: number,
    /** Added to an output. The mean of logarithms falls short of the mean, and this makes up for it. */
    private readonly lift: number = 0,
  ) {}

  static fit(labels: Float64Array, takesLog: boolean): NumberHead {
    const [least, most] = extent(labels) as [number, number];
    const shift = takesLog ? shiftFor(labels) : null;
    const values = shift === null ? labels : labels.map((label) => Math.log(label + shift));
    const scale = {
      shift,
      mean: mean(values) as number,
      deviation: deviation(values) || 1,
      // Rounding must not take the least prediction below 0.
      least: least >= 0 ? least / 2 + (shift ?? 0) / 1e4 : null,
    };
    return new NumberHead(scale, MOST * most, (deviation(labels) || 1) ** 2);
  }

  /** To be added to the model's number. */
  get offset(): number {
    const { shift, mean, deviation } = this.scale;
    return shift === null && Math.abs(mean) > FAR_FROM_ZERO * deviation ? mean : 0;
  }

  targetOf(label: number): number {
    return scaleLabel(this.scale, label);
  }

  /** Only the errors' spread counts. Their mean may be that of one odd area, which others do not share. */
  calibrate(outputs: Float32Array, labels: ArrayLike<number>): NumberHead {
    const { scale, most, variance } = this;
    const { shift } = scale;
    if (shift === null) return this;
    const level = mean(outputs, (output, i) => this.targetOf(labels[i]) - output) as number;
    const { guesses } = new NumberHead(scale, most, variance, level).answer(outputs);
    const [wanted, given] = [Float64Array.from(labels), guesses].map((values) =>
      sum(values, (value) => value + shift),
    );
    return new NumberHead(scale, most, variance, Math.log(wanted / given) / scale.deviation);
  }

  answer(outputs: Float32Array): Answers {
    const { scale, lift } = this;
    const [least, most] = [scale.least ?? -Infinity, scale.shift === null ? Infinity : this.most];
    const guesses = Float64Array.from(outputs, (output) =>
      Math.max(least, Math.min(most, unscaleLabel(scale, output + lift))),
    );
    return { guesses };
  }

  errorsOf(outputs: Float32Array, labels: ArrayLike<number>): Float64Array {
    return this.answer(outputs).guesses.map((guess, i) => (guess - labels[i]) ** 2 / this.variance);
  }

  steps(): OutputStep[] {
    const { shift, mean, deviation, least } = this.scale;
    if (shift === null) {
      if (least === null || this.offset) return [{ scale: deviation, offset: mean - this.offset }];
      return [
        { scale: deviation, offset: mean - least },
        { clip: Infinity },
        { scale: 1, offset: least },
      ];
    }
    const [low, high] = [least as number, this.most].map((label) => Math.log(label + shift));
    return [
      { scale: deviation, offset: mean + this.lift * deviation - low },
      { clip: high - low },
      { scale: 1, offset: low - high - TAIL },
      { activation: 'sigmoid' },
      { scale: Math.exp(TAIL), offset: 0 },
      { scale: Math.exp(high), offset: -shift },
    ];
  }
}

/** Zeros need a shift, and so do a few labels that are far below the rest. */
function shiftFor(labels: Float64Array): number {
  const usual = median(labels.filter((label) => label > 0)) ?? 1;
  return labels.some((label) => label < usual / 1000) ? usual / 10 : 0;
}

function skewOf(values: Float64Array): number {
  const [centre, spread] = [mean(values) as number, deviation(values) as number];
  return mean(values, (value) => ((value - centre) / spread) ** 3) ?? 0;
}
