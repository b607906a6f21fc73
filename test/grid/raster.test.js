import assert from 'node:assert/strict';
import { cellCentres, mapRegionOf, rasterOver } from '../../dist/grid/raster.js';

const edgesOf = ({ west, north, cellWidth, cellHeight, columns, rows }) =>
  [west, north - rows * cellHeight, west + columns * cellWidth, north].map((x) => +x.toFixed(9));

describe('a raster over a region', () => {
  it('has its centres row by row from the north-west, and whole cells past the edges', () => {
    const centres = [...cellCentres(rasterOver([0, 5, 25, 20], [10, 10], false))];
    assert.equal(centres.join(' '), '5,15 15,15 25,15 5,5 15,5 25,5');
  });

  it('gains no cell from rounding, and centres one on data along a line', () => {
    assert.equal(rasterOver([0, 0, 2.1, 1], [0.3, 0.3], false).columns, 7);
    assert.deepEqual(edgesOf(rasterOver([7, 0, 7, 4], [2, 2], false)), [6, 0, 8, 4]);
  });

  it('stays on the globe', () => {
    assert.deepEqual(
      edgesOf(rasterOver([165, -89, 179, -75], [10, 10], true)),
      [160, -90, 180, -70],
    );
    const world = rasterOver([-179.9, -89.9, 179.9, 89.9], [7, 7], true);
    assert.deepEqual([world.columns, world.rows, ...edgesOf(world)], [52, 26, -180, -90, 180, 90]);
  });

  it('cuts the whole Earth at the antimeridian, but not a smaller region', () => {
    assert.deepEqual(mapRegionOf([-20, -60, 330, 70]), [-180, -60, 180, 70]);
    assert.deepEqual(mapRegionOf([-190, -20, -170, 0]), [170, -20, 190, 0]);
  });
});
