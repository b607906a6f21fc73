"""Prints test/vectors/frames.json, by Shapely and pyproj. Run it with `npm run generate -- vectors`."""

import json
import math

import numpy as np
import pyproj
import shapely
from shapely import affinity

EXTENT, RESOLUTION = 60, 10
STEPS = np.arange(-EXTENT / 2, EXTENT / 2 + 1, RESOLUTION)
POINTS = shapely.points([(x, y) for y in STEPS for x in STEPS])
TILES = [shapely.box(x, y, x + RESOLUTION, y + RESOLUTION) for y in STEPS[:-1] for x in STEPS[:-1]]
SHAPES = [
    "POLYGON((3 1, 44 12, 47 31, 19 17, 14 33, -4 29, 3 1), (4 12, 11 13, 7 22, 4 12))",
    "LINESTRING(0 0, 13 31, 37 36, 52 61, 41 63)",
    "MULTIPOINT((1 2), (18 9), (25 -7), (47 13), (6 -4))",
    "GEOMETRYCOLLECTION(POINT(31 8), LINESTRING(0 0, 5 27), POLYGON((12 3, 25 14, 22 51, 13 20, 12 3)))",
]
PLACES = [(24.94, 60.17), (179.9999, -16.5), (-70.6, -89.9), (0, 0)]


def centred(shape):
    x0, y0, x1, y1 = shape.bounds
    return affinity.translate(shape, -(x0 + x1) / 2, -(y0 + y1) / 2)


def sides(shape):
    corners = shapely.get_coordinates(shapely.oriented_envelope(shape))
    return sorted(np.diff(corners[:3], axis=0), key=np.linalg.norm, reverse=True)


def encodings(shape, frame, align):
    """With align, one for each half turn: which of the two is the package's own choice."""
    dx, dy = sides(shape)[0]
    angle = math.degrees(math.atan2(dy, dx))
    found = []
    for turn in [-angle, 180 - angle] if align else [0]:
        placed = centred(affinity.rotate(shape, turn))
        if frame == "shape":
            # Rounding puts the sides that fit exactly on the window's.
            factor = EXTENT / (2 * max(placed.bounds))
            placed = shapely.transform(placed, lambda xy: (factor * xy).round(10))
        mpp = np.exp(-shapely.distance(placed, POINTS) / RESOLUTION).round(7)
        found.append({"mpp": mpp.tolist(), "div": shapely.intersects(placed, TILES).astype(int).tolist()})
    return found


def on_earth(shape, lon, lat):
    plane = pyproj.Proj(proj="aeqd", lon_0=lon, lat_0=lat, datum="WGS84")
    return shapely.transform(shape, lambda xy: np.column_stack(plane(*xy.T, inverse=True)))


cases = []
for text, (lon, lat) in zip(SHAPES, PLACES):
    shape = centred(shapely.from_wkt(text))
    size, width = (float(np.linalg.norm(side)) for side in sides(shape))
    cases.append(
        {
            "wkt": affinity.translate(shape, 385000.25, 6671300.5).wkt,
            "origin": [lon, lat],
            "degrees": on_earth(shape, lon, lat).wkt,
            "wide": on_earth(affinity.scale(shape, 130, 130, origin=(0, 0)), lon, lat).wkt,
            "metres": shapely.get_coordinates(shape).tolist(),
            "measures": {"size": size, "width": width, "area": shape.area, "length": shape.length},
            "frames": [
                {"frame": frame, "align": align, "choices": encodings(shape, frame, align)}
                for frame in ("local", "shape")
                for align in (False, True)
            ],
        }
    )
print("[\n" + ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases) + "\n]")
