"""Writes test/vectors/sphere.json: metres by S2 from awkward shapes to awkward points."""
import json
import math
import random

import spherely
from sphere import measure

random.seed(1)


def path(points):
    return "(" + ", ".join(f"{lon:.7g} {lat:.7g}" for lon, lat in points) + ")"


def flower(lon, lat, radius, count):
    """A ring with enough vertices for the kernels to skip some."""
    angles = [2 * math.pi * (i % count) / count for i in range(count + 1)]
    radii = [radius * (1 + 0.3 * math.sin(5 * angle)) for angle in angles]
    return path((lon + r * math.cos(a), lat + r * math.sin(a)) for a, r in zip(angles, radii))


def belt(lat, wave, count):
    lons = [360 * (i % count) / count - 180 for i in range(count + 1)]
    return path((lon, lat + wave * math.sin(math.radians(3 * lon))) for lon in lons)


SHAPES = {
    "a point": "POINT(24.94 60.17)",
    "a point east of 180": "POINT(262 39)",
    "a pole": "POINT(77 90)",
    "points": "MULTIPOINT((179.99999 -16), (-70 -33), (0 0))",
    "a short line": "LINESTRING(139.7001 35.6, 139.7003 35.6002, 139.72 35.6)",
    "a line over the antimeridian": "LINESTRING(140 35, -122 37)",
    "a line over a pole": "LINESTRING(10 70, -170 60)",
    "a line of nearly half a circle": "LINESTRING(0 0, 179 0.5)",
    "lines": "MULTILINESTRING((0 -80, 0 80), (100 0, 110 0))",
    "a long line": "LINESTRING" + belt(-20, 25, 150),
    "a box over the antimeridian": "POLYGON((170 -20, -170 -20, -170 10, 170 10, 170 -20))",
    "a clockwise box": "POLYGON((-10 -10, -10 40, 50 40, 50 -10, -10 -10))",
    "a cap with a hole round the pole": f"POLYGON({belt(50, 0, 5)}, {belt(80, 0, 4)})",
    "a wedge to the pole": "POLYGON((0 -90, 0 -30, 100 -30, 0 -90))",
    "nearly a hemisphere": f"POLYGON({belt(-1, 20, 200)})",
    "a band that holds both poles": "POLYGON((20 0, 90 70, 180 70, -90 70, -20 0, -90 -70, 180 -70, 90 -70, 20 0))",
    "a flower with a hole": f"POLYGON({flower(-60, 10, 35, 260)}, {flower(-60, 10, 12, 70)})",
    "an island in a lake": f"MULTIPOLYGON(({flower(90, 30, 30, 20)}, {flower(90, 30, 18, 20)}), ({flower(90, 30, 8, 20)}))",
    "a collection": "GEOMETRYCOLLECTION(POINT(-150 -60), LINESTRING(0 50, 40 60), POLYGON((100 -40, 150 -40, 125 0, 100 -40)))",
}

POINTS = [
    *([0, 90], [0, -90], [180, 0], [-180, -16], [0, 0], [90, 30], [-60, 10], [104, 30], [50, -60]),
    # On a shape, or metres from one.
    *([24.94, 60.17], [24.94005, 60.17], [-98, 39.0001], [139.71, 35.6002], [0.00005, 45], [50, 40]),
    # Opposite one, and at the pole of an arc.
    *([-155.06, -60.17], [-155.05, -60.16], [-40.29, -35.6], [-40.2, -35.7], [90, 0], [-90.01, 0.01]),
    *([round(random.uniform(-180, 180), 4), round(math.degrees(math.asin(random.uniform(-1, 1))), 4)] for _ in range(60)),
]

rows = measure([spherely.from_wkt(text) for text in SHAPES.values()], POINTS).round(2).tolist()
cases = [{"name": name, "wkt": wkt, "metres": row} for (name, wkt), row in zip(SHAPES.items(), rows)]
print(json.dumps({"points": POINTS, "cases": cases}, separators=(",", ":")))
