import Flatbush from 'flatbush';
import type { Region } from '../../geometry/region.js';
import type { ShapeList } from '../../geometry/shape-list.js';
import { Contents } from '../../context/contents.js';
import type { Split } from './splitter.js';

/** So many rows are looked at, each against so many others of about its size and place. */
const [LOOKS, RIVALS] = [200, 8];
/** Two rows overlap if they have this share of the ground in common. */
const COMMON = 0.25;
/** The share of the scored rows that is worth a warning. */
const MANY = 0.1;

/** A warning if the rows that give the score lie on training rows, as tiles with a short stride do. */
export function overlapWarning(
  shapes: ShapeList,
  { training, held: rows }: Split,
  name: string,
): string | null {
  const tree = new Flatbush(training.length);
  for (const row of training) tree.add(...shapes.get(row).bounds());
  tree.finish();
  const overlaps = (row: number): boolean => {
    const box = shapes.get(row).bounds();
    const rivals = tree.search(...box, (_, ...other) => commonShare(box, other) >= COMMON);
    const contents = rivals.length > 0 && Contents.of(shapes.get(row));
    if (!contents) return false;
    return rivals
      .slice(0, RIVALS)
      .some((item) => contents.coverBy(shapes.get(training[item])) >= COMMON);
  };
  const step = Math.ceil(rows.length / LOOKS);
  const looked = rows.filter((_, i) => i % step === 0);
  const share = looked.filter(overlaps).length / looked.length;
  if (share < MANY) return null;
  return (
    `About ${Math.round(100 * share)}% of the ${name} rows overlap a training row, so the scores may be too high. ` +
    `Give ${name} rows of their own from another area, or use tiles that do not overlap.`
  );
}

/** Of the larger box. */
function commonShare(a: Region, b: Region): number {
  const side = (axis: number): number =>
    Math.max(0, Math.min(a[axis + 2], b[axis + 2]) - Math.max(a[axis], b[axis]));
  const area = ([x0, y0, x1, y1]: Region): number => (x1 - x0) * (y1 - y0);
  return (side(0) * side(1)) / Math.max(area(a), area(b));
}
