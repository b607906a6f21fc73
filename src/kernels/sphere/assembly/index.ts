// The WebAssembly SIMD kernel for the sphere, in AssemblyScript. It works on one row of samples at a
// time. Lengths are chords through the unit sphere until the last step.
import { SAMPLE_BYTES, arcCount, arcs, ballOf, buildArcs, hasPolygons } from './arcs';
import { fillInterior } from './interior';
import { found, groupCount, groups, held, measures, quads, result, resultBytes } from './header';
import { samples, scales } from './header';
import { GROUP_BYTES, QUAD_BYTES } from './records';
import { search } from './nearest';
import { toAngles, writeDistances, writeProximities } from './results';
import { gapTo, squareTo } from './vectors';

export * from './header';

/** The distance to an empty shape: `FAR` in `../../kernels.ts`. */
const FAR: f32 = 1e18;

/** The first address that the caller may use. */
export function heapBase(): usize {
  return (__heap_base + 15) & ~15;
}

/** Fills `result` from `count` samples. The memory after them is scratch. */
export function encodeRow(count: i32): void {
  const free = buildArcs(samples, samples + SAMPLE_BYTES * count);
  if (scales > 0) memory.fill(result, 0, resultBytes);
  else for (let at = result; at < result + resultBytes; at += 4) store<f32>(at, FAR);
  if (arcCount == 0) return;

  if (hasPolygons) fillInterior(free);
  const near = listNearQuads();
  const reached = arcCount == 1 && !hasPolygons ? measurePoint(near) : measureShape(near);
  toAngles(reached);
  if (scales == 0) writeDistances(reached);
  for (let scale = 0; scale < scales; scale++) writeProximities(reached, scale);
}

/** Fills `found` with the quads of each block that has the shape's ball within its reach. */
function listNearQuads(): i32 {
  const ball = ballOf(1);
  let end = found;
  for (let group = 0; group < groupCount; group++) {
    const at = groups + GROUP_BYTES * group;
    const gap = gapTo(ball, v128.load(at), v128.load(at, 16), v128.load(at, 32));
    const near = i32x4.bitmask(f32x4.lt(gap, f32x4.add(v128.load(at, 48), v128.load(at, 64))));
    if (!near) continue;
    for (let block = 0; block < 4; block++) {
      v128.store(end, i32x4.add(i32x4.splat(16 * group + 4 * block), i32x4(0, 1, 2, 3)));
      end += 16 * ((near >> block) & 1);
    }
  }
  return <i32>((end - found) >> 2);
}

/** Keeps in `found` the quads within reach, and fills `measures` for them. Returns their number. */
function measurePoint(count: i32): i32 {
  const point = arcs;
  const list = found;
  const squares = measures;
  const points = quads;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const quad = load<i32>(list + 4 * i);
    const at = points + QUAD_BYTES * quad;
    const square = squareTo(point, v128.load(at), v128.load(at, 16), v128.load(at, 32));
    store<i32>(list + 4 * kept, quad);
    v128.store(squares + 16 * kept, square);
    kept += <i32>v128.any_true(f32x4.lt(square, v128.load(at, 48)));
  }
  return kept;
}

/** The same for any shape. A point that finds nothing keeps its reach, whose value is below the floor. */
function measureShape(count: i32): i32 {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const quad = load<i32>(found + 4 * i);
    const at = quads + QUAD_BYTES * quad;
    const reach = v128.load(at, 48);
    const start = hasPolygons ? v128.andnot(reach, v128.load(held + 16 * quad)) : reach;
    const best = search(1, 0, arcCount, v128.load(at), v128.load(at, 16), v128.load(at, 32), start);
    store<i32>(found + 4 * kept, quad);
    v128.store(measures + 16 * kept, best);
    kept += <i32>v128.any_true(f32x4.lt(best, reach));
  }
  return kept;
}
