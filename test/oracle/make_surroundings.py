"""Prints test/vectors/surroundings.json, by Shapely and pyproj. Run it with `npm run generate -- vectors`."""

import json

import numpy as np
import pyproj
import shapely

from surroundings import encode

random = np.random.default_rng(13)
WINDOW = {"extent": 60, "resolution": 20, "scale": 9}
PLACES = [(24.94, 60.17), (179.9999, -16.5), (-70.6, -89.99)]


def star(centre, radius, count):
    angles = (np.arange(count) + random.uniform(0, 0.9, count)) * 2 * np.pi / count
    radii = radius * random.uniform(0.8, 1, count)
    return centre + radii[:, None] * np.c_[np.cos(angles), np.sin(angles)]


def anywhere():
    return random.uniform(-70, 70, 2)


features = [
    ("land", shapely.Polygon(star([-440, 0], 500, 70), [star([-60, 10], 18, 5)])),
    ("land", shapely.Polygon(star([-20, 30], 45, 7))),
    ("road", shapely.LineString(star([0, 380], 400, 60))),
    ("tree", shapely.MultiPoint([anywhere() for _ in range(4)])),
    ("far", shapely.Point(150, -110)),
]
for _ in range(5):
    features.append(("land", shapely.Polygon(star(anywhere(), 14, 5))))
    features.append(("road", shapely.LineString(anywhere() + random.normal(0, 20, (4, 2)).cumsum(0))))
    features.append(("tree", shapely.Point(anywhere())))
groups = np.array([name for name, _ in features])
ROWS = [1, 3, 4, 5, 6, 7, 13]


def case(shapes, digits, settings):
    texts = shapely.to_wkt(shapes, rounding_precision=digits)
    shapes = shapely.from_wkt(texts)
    encodings = [
        {
            "kind": kind,
            "options": options,
            "values": [encode(kind, options, shapes, groups, shapes[row]).round(7).tolist() for row in ROWS],
        }
        for kind, options in settings
    ]
    return {"map": texts.tolist(), "encodings": encodings}


planar = np.array([shape for _, shape in features])
settings = [
    ("mpp", WINDOW),
    ("mpp", {**WINDOW, "scale": [3, 40], "signed": True, "center": True}),
    ("div", {"extent": 60, "resolution": 12}),
]
cases = [case(shapely.transform(planar, lambda xy: xy + [385000, 6672000]), 2, settings)]
for lon, lat in PLACES:
    project = pyproj.Proj(proj="aeqd", lon_0=lon, lat_0=lat, datum="WGS84")
    shapes = shapely.transform(planar, lambda x, y: project(x, y, inverse=True), interleaved=False)
    cases.append(case(shapes, 7, [("mpp", {**WINDOW, "lonLat": True})]))
print(json.dumps({"groups": groups.tolist(), "rows": ROWS, "cases": cases}, separators=(",", ":")))
