import * as tf from '@tensorflow/tfjs';
import type { Heap } from './heap.js';

/** The places that a filter covers in a batch of images, channels last, once those are padded. */
export class Patches {
  /** The number of patches, and a list of the offsets of their first values. */
  readonly count: number;
  readonly corners: number;
  /** The values in a padded row. */
  readonly rowSize: number;
  private readonly imageSize: number;
  private readonly size: number;
  private readonly isPadded: boolean;

  constructor(
    private readonly heap: Heap,
    readonly info: tf.backend_util.Conv2DInfo,
  ) {
    const { batchSize, inHeight, inWidth, inChannels, outHeight, outWidth, padInfo } = info;
    const down = (outHeight - 1) * info.strideHeight + info.effectiveFilterHeight;
    const across = (outWidth - 1) * info.strideWidth + info.effectiveFilterWidth;
    const height = Math.max(down, padInfo.top + inHeight);
    const width = Math.max(across, padInfo.left + inWidth);
    this.isPadded = height > inHeight || width > inWidth;
    this.rowSize = width * inChannels;
    this.imageSize = height * this.rowSize;
    this.size = batchSize * this.imageSize;
    this.count = batchSize * outHeight * outWidth;
    this.corners = heap.offsets(
      [batchSize, this.imageSize],
      [outHeight, info.strideHeight * this.rowSize],
      [outWidth, info.strideWidth * inChannels],
    );
  }

  /** Lists the offsets within a patch, for the first `channels` of each pixel. */
  places(channels: number): number {
    const { filterHeight, filterWidth, dilationHeight, dilationWidth, inChannels } = this.info;
    return this.heap.offsets(
      [filterHeight, dilationHeight * this.rowSize],
      [filterWidth, dilationWidth * inChannels],
      [channels, 1],
    );
  }

  /** The first arguments of the routines that take each channel alone. */
  byPixel(): number[] {
    const { filterHeight, filterWidth, inChannels } = this.info;
    return [this.corners, this.count, this.places(1), filterHeight * filterWidth, 4 * inChannels];
  }

  /** The address of the images with their padding. */
  read(images: tf.TensorInfo, padding = 0): number {
    if (!this.isPadded) return this.heap.at(images);
    const padded = this.heap.filled(this.size, padding);
    this.copy(this.heap.at(images), padded, 'in');
    return padded;
  }

  /**
   * The address of the output's gradient, which must have a value for each patch. tfjs does not pass
   * a rounding mode on to most gradients, so there may be one more row or column. As on cpu, that is
   * left out.
   */
  gradient(dy: tf.TensorInfo): number {
    const { heap } = this;
    const { batchSize, outHeight, outWidth, outChannels, outShape, padInfo } = this.info;
    if (tf.util.arraysEqual(dy.shape, outShape)) return heap.at(dy);
    const mayRoundUp = padInfo.type !== 'SAME';
    const cut = dy.shape.map((n, i) => (mayRoundUp && i % 3 && n === outShape[i] + 1 ? n - 1 : n));
    if (!tf.util.arraysEqual(cut, outShape)) {
      tf.util.assertShapesMatch(dy.shape, outShape, 'In the gradient of a convolution or pooling:');
    }
    const [rows, width] = [batchSize * outHeight, outWidth * outChannels];
    const rowSize = dy.shape[2] * outChannels;
    const from = heap.offsets([batchSize, dy.shape[1] * rowSize], [outHeight, rowSize]);
    const to = heap.borrow(rows * width);
    heap.run.copyRows(heap.at(dy), from, to, heap.offsets([rows, width]), rows, 4 * width);
    return to;
  }

  /** Makes images from zeros, to which `add` adds as if they were padded. */
  write(add: (padded: number) => void): tf.TensorInfo {
    const { heap, info, isPadded } = this;
    const room = isPadded ? heap.borrow(this.size) : 0;
    const images = heap.output(info.inShape);
    const padded = room || heap.at(images);
    heap.fill(padded, this.size, 0);
    add(padded);
    if (isPadded) this.copy(heap.at(images), padded, 'out');
    return images;
  }

  private copy(images: number, padded: number, direction: 'in' | 'out'): void {
    const { heap, rowSize } = this;
    const { batchSize, inHeight, inWidth, inChannels, padInfo } = this.info;
    const [count, width] = [batchSize * inHeight, inWidth * inChannels];
    const plain = [images, heap.offsets([count, width])];
    const inner = [
      padded + 4 * (padInfo.top * rowSize + padInfo.left * inChannels),
      heap.offsets([batchSize, this.imageSize], [inHeight, rowSize]),
    ];
    const [from, to] = direction === 'in' ? [plain, inner] : [inner, plain];
    heap.run.copyRows(...from, ...to, count, 4 * width);
  }
}
