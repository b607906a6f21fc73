import { LimitError, nameRow } from '../errors.js';
import { POINTS } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { gapTo } from '../geometry/region.js';
import type { Region } from '../geometry/region.js';
import { LIMITS } from '../limits.js';
import { CHANNEL_STEP, Surrounded } from './channels.js';
import { FIRST_CODES, NEXT_CODES } from './format.js';

/**
 * Turns geometries into samples, and appends them to one buffer.
 *
 * A chord's float32 error grows with its length and its ends' coordinates. So, whatever the
 * spacing, chords are halved in float64 until they are short beside the region, or beside their
 * distance from it. That takes a few dozen samples even for an edge from 1,000 km away.
 */
export class Sampler {
  /** x, y, code, x, y, code, … */
  data = new Float32Array(96);
  /** Numbers in use: three for each sample. */
  length = 0;

  readonly x0: number;
  readonly y0: number;
  /** The region, relative to its own origin. */
  private readonly region: Region;
  readonly longChord: number;
  private readonly spacing: number;
  /** The current geometry's first number, and its place for messages. */
  private first = 0;
  private row = 0;
  private member?: number;

  /** `limit` is the most samples that one geometry may have. No chord up to `safeChord` is halved. */
  constructor(
    [x0, y0, x1, y1]: Region,
    spacing: number | null,
    private readonly limit: number = LIMITS.samplesPerGeometry,
    safeChord: number = 0,
  ) {
    this.x0 = x0;
    this.y0 = y0;
    this.region = [0, 0, x1 - x0, y1 - y0];
    this.longChord = Math.max((x1 - x0) / 8, (y1 - y0) / 8, safeChord);
    this.spacing = spacing ?? Infinity;
  }

  /** Appends a geometry's samples, and returns how many they are. */
  append(flat: FlatGeometry, row: number, member?: number): number {
    this.first = this.length;
    this.row = row;
    this.member = member;
    this.appendPaths(flat, 0);
    if (flat instanceof Surrounded) {
      flat.groups.forEach((group, i) => this.appendPaths(group, CHANNEL_STEP * (i + 1)));
    }
    return (this.length - this.first) / 3;
  }

  /** `base` is added to each code. */
  protected appendPaths(flat: FlatGeometry, base: number): void {
    this.reserve(this.spacing === Infinity ? flat.vertexCount : this.countSpaced(flat));

    const { xy, kinds, ends, pathCount, vertexCount } = flat;
    const { x0, y0 } = this;
    const short = Math.min(this.spacing, this.longChord);
    let { data, length } = this;
    for (let path = 0, i = 0; path < pathCount; path++) {
      const next = base + NEXT_CODES[kinds[path]];
      const shortSquare = kinds[path] === POINTS ? Infinity : short * short;
      let code = base + FIRST_CODES[kinds[path]];
      let ax = xy[2 * i] - x0;
      let ay = xy[2 * i + 1] - y0;
      for (const end = ends[path]; i < end; i++) {
        const x = xy[2 * i] - x0;
        const y = xy[2 * i + 1] - y0;
        if ((x - ax) * (x - ax) + (y - ay) * (y - ay) > shortSquare) {
          this.length = length;
          this.divide(ax, ay, x, y, next);
          this.reserve(vertexCount - i);
          ({ data, length } = this);
        }
        data[length++] = ax = x;
        data[length++] = ay = y;
        data[length++] = code;
        code = next;
      }
    }
    this.length = length;
  }

  /** The samples that the spacing alone calls for, counted first so that a refusal is immediate. */
  private countSpaced({ xy, kinds, ends, pathCount, vertexCount }: FlatGeometry): number {
    let count = vertexCount;
    for (let path = 0, start = 0; path < pathCount; start = ends[path++]) {
      for (let i = 2 * start + 2; kinds[path] !== POINTS && i < 2 * ends[path]; i += 2) {
        count += this.countPieces(xy[i] - xy[i - 2], xy[i + 1] - xy[i - 1]) - 1;
      }
    }
    return count;
  }

  private countPieces(dx: number, dy: number): number {
    return Math.max(1, Math.ceil(Math.sqrt(dx * dx + dy * dy) / this.spacing));
  }

  /** Adds the samples strictly between the ends of an edge. */
  private divide(ax: number, ay: number, bx: number, by: number, code: number): void {
    const pieces = this.countPieces(bx - ax, by - ay);
    let [fromX, fromY] = [ax, ay];
    for (let piece = 1; piece < pieces; piece++) {
      const x = ax + ((bx - ax) * piece) / pieces;
      const y = ay + ((by - ay) * piece) / pieces;
      this.halve(fromX, fromY, x, y, code);
      this.push((fromX = x), (fromY = y), code);
    }
    this.halve(fromX, fromY, bx, by, code);
  }

  private halve(ax: number, ay: number, bx: number, by: number, code: number): void {
    const length = Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2);
    if (length <= this.longChord + 4 * gapTo(this.region, ax, ay, bx, by)) return;
    const x = (ax + bx) / 2;
    const y = (ay + by) / 2;
    this.halve(ax, ay, x, y, code);
    this.push(x, y, code);
    this.halve(x, y, bx, by, code);
  }

  protected push(x: number, y: number, code: number): void {
    this.reserve(1);
    this.data[this.length++] = x;
    this.data[this.length++] = y;
    this.data[this.length++] = code;
  }

  protected reserve(count: number): void {
    const needed = this.length + 3 * count;
    if (needed - this.first > 3 * this.limit) this.refuse((needed - this.first) / 3);
    if (needed <= this.data.length) return;
    const data = new Float32Array(Math.max(needed, 2 * this.data.length));
    data.set(this.data.subarray(0, this.length));
    this.data = data;
  }

  private refuse(count: number): never {
    const remedies = [
      this.spacing < Infinity && `a spacing larger than ${this.spacing}`,
      this.limit < LIMITS.samplesPerGeometry && 'smaller batches',
    ];
    const message =
      `${nameRow(this.row, this.member)} needs at least ${count} samples, and the limit is ` +
      `${this.limit}. Use ${remedies.filter(Boolean).join(' or ') || 'a simpler geometry'}`;
    throw new LimitError('TOO_MANY_SAMPLES', message);
  }
}
