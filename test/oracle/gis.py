"""The Python side of `npm run suite -- gis`.

  gis.py rings FOLDER     seeded polygons in a Shapefile, and the rings that GDAL reads back
  gis.py systems STEP     every STEPth projected system of EPSG, with points that pyproj has projected
"""

import json
import sys

import geopandas
import numpy as np
import pyproj
import shapely
import shapely.affinity
from pyproj.database import query_crs_info
from pyproj.enums import PJType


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


def systems(step):
    usual = {2056, 2154, 2193, 2263, 3035, 3067, 3413, 3857, 5070, 5514, 6933, 25832, 27572, 27700, 28992, 31370}
    found = []
    for i, info in enumerate(query_crs_info("EPSG", PJType.PROJECTED_CRS)):
        if i % int(step) and int(info.code) not in usual:
            continue
        crs = pyproj.CRS.from_epsg(info.code)
        base = crs.geodetic_crs
        west, south, east, north = info.area_of_use.bounds
        east += 360 * (east < west)
        # The area is given in degrees from Greenwich, and the base may count otherwise.
        unit = np.degrees(base.axis_info[0].unit_conversion_factor)
        meridian = base.prime_meridian
        start = np.degrees(meridian.longitude * meridian.unit_conversion_factor)
        shares = np.array([0.3, 0.5, 0.7])
        lon = ((west + shares * (east - west) - start + 180) % 360 - 180) / unit
        lat = (south + shares * (north - south)) / unit
        try:
            x, y = pyproj.Transformer.from_crs(base, crs, always_xy=True).transform(lon, lat, errcheck=True)
            esri = crs.to_wkt("WKT1_ESRI")
        except pyproj.exceptions.ProjError:
            continue
        is_usual = int(info.code) in usual
        world = is_usual and pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)
        found.append(
            {
                "code": int(info.code),
                "wgs84": np.transpose(world).tolist() if is_usual else None,
                "base": base.to_epsg(),
                "method": info.projection_method_name,
                "metres": crs.axis_info[0].unit_conversion_factor,
                "texts": {"Esri's WKT": esri, "PROJJSON": crs.to_json(), "WKT 2": crs.to_wkt()},
                "degrees": np.c_[lon, lat].tolist(),
                "projected": np.c_[x, y].tolist(),
            }
        )
    return found


print(json.dumps({"rings": rings, "systems": systems}[sys.argv[1]](sys.argv[2])))
