"""The Python side of `npm run suite -- gis`.

  gis.py rings FOLDER     seeded polygons in a Shapefile, and the rings that GDAL reads back
"""

import json
import sys

import geopandas
import numpy as np
import shapely
import shapely.affinity


def rings(folder):
    random = np.random.default_rng(1)

    def touching():
        """A hole that starts on a slanted edge of its shell, or on a corner."""
        x, y = random.integers(0, 20, 2)
        dx, dy = random.integers(4, 9), random.integers(-2, 3)
        step = random.integers(0, 10)
        shell = [(x, y), (x + 10 * dx, y + 10 * dy), (120, 120), (0, 120)]
        return shapely.Polygon(shell, [[(x + step * dx, y + step * dy), (60, 90), (30, 90)]])

    def patchy():
        """Cells of a grid, which make islands in lakes and rings that meet at corners."""
        cells = [shapely.box(x, y, x + 1, y + 1) for x, y in np.argwhere(random.random((12, 12)) < 0.6)]
        return shapely.affinity.rotate(shapely.union_all(cells), random.choice([0, 17, 45]))

    def nested():
        circles = [shapely.Point(0, 0).buffer(r, quad_segs=80) for r in range(random.integers(2, 7), 0, -1)]
        return shapely.MultiPolygon(
            [a - b for a, b in zip(circles[::2], [*circles[1::2], shapely.Polygon()])]
        )

    shapes = [touching() for _ in range(300)] + [patchy() for _ in range(100)]
    shapes = [each for each in shapes + [nested() for _ in range(10)] if each.is_valid]
    geopandas.GeoDataFrame(geometry=shapes, crs=3067).to_file(f"{folder}/rings.shp")
    back = geopandas.read_file(f"{folder}/rings.shp").geometry
    return [json.loads(text) for text in shapely.to_geojson(back)]


print(json.dumps({"rings": rings}[sys.argv[1]](sys.argv[2])))
