"""Prints test/vectors/nearest.json, by Shapely and S2. Run it with `npm run generate -- vectors`."""

import json

import numpy as np
import shapely
import spherely

RADIUS = 6_371_008.8
random = np.random.default_rng(11)


def star(radius, count):
    angles = (np.arange(count) + random.uniform(0, 0.8, count)) * 2 * np.pi / count
    return radius * random.uniform(0.6, 1, (count, 1)) * np.c_[np.cos(angles), np.sin(angles)]


def some_shapes(place, size):
    """One of each kind. `place` gives a function that moves offsets to somewhere."""
    ringed, parted = place(), place()
    return [
        shapely.Point(place()(np.zeros((1, 2)))[0]),
        shapely.MultiPoint(place()(random.normal(0, size / 2, (10, 2)))),
        shapely.LineString(place()(random.normal(0, size, (2, 2)))),
        shapely.LineString(place()(random.normal(0, size / 4, (20, 2)).cumsum(0))),
        shapely.Polygon(place()(star(size / 8, 4))),
        shapely.Polygon(ringed(star(1.5 * size, 20)), [ringed(star(size / 2, 5))]),
        shapely.MultiPolygon([shapely.Polygon(parted(star(size / 3, 5) + [x, 0])) for x in (-size, size)]),
    ]


def in_plane():
    centre = random.uniform(0, 100, 2)
    return lambda offsets: centre + offsets


def on_sphere(lon, lat, spread):
    def move(lon, lat, offsets):
        lon, lat, angle = np.radians(lon), np.radians(lat), np.radians(np.hypot(*offsets.T))
        bearing = np.arctan2(*offsets.T)
        sine = np.sin(lat) * np.cos(angle) + np.cos(lat) * np.sin(angle) * np.cos(bearing)
        turn = np.arctan2(np.sin(bearing) * np.sin(angle) * np.cos(lat), np.cos(angle) - np.sin(lat) * sine)
        return np.c_[(np.degrees(lon + turn) + 180) % 360 - 180, np.degrees(np.arcsin(sine))]

    def place():
        centre = move(lon, lat, random.normal(0, spread, (1, 2)))[0]
        return lambda offsets: move(*centre, offsets)

    return place


def texts(shapes, decimals):
    return [shapely.to_wkt(shape, rounding_precision=decimals) for shape in shapes]


def table(wkts, read, distance):
    """Row i has the distances to the shapes before it."""
    shapes = [read(wkt) for wkt in wkts]
    rows = [[float(f"{distance(a, b):.10g}") for b in shapes[:i]] for i, a in enumerate(shapes)]
    return {"shapes": wkts, "distances": rows}


plane = texts([shape for _ in range(3) for shape in some_shapes(in_plane, 20)], 2) + [
    "POLYGON((0 0, 30 0, 30 30, 0 30, 0 0), (10 10, 20 10, 20 20, 10 20, 10 10))",
    "POINT(14 15)",
    "POINT(5 10)",
    "LINESTRING(30 7, 37 28)",
    "POINT(31 10)",
    "LINESTRING(38 31, 39 34)",
    "GEOMETRYCOLLECTION(POLYGON((2 2, 9 2, 9 19, 2 19, 2 2)), POLYGON((3 3, 8 3, 8 18, 3 18, 3 3)), POINT(70 70))",
]
sphere = (
    texts(some_shapes(on_sphere(180, 0, 50), 30), 2)
    + texts(some_shapes(on_sphere(0, 89, 5), 8), 2)
    + texts(some_shapes(on_sphere(180, -17, 0.001), 0.001), 7)
    + [
        "POLYGON((0 -20, 120 -20, -120 -20, 0 -20))",
        "POLYGON((-170 -5, -60 -10, 60 -8, 130 -3, -170 -5))",
        "POLYGON((0 90, 10 70, 50 70, 0 90))",
        "POLYGON((-20 -20, -20 20, 20 20, 20 -20, -20 -20))",
        "POINT(0 0)",
        "POINT(77 -90)",
        "POINT(0 90)",
        "POINT(-130 -47)",
        "LINESTRING(30 0, -160 0)",
        "LINESTRING(100 -5, 100 5)",
        "LINESTRING(-80 -5, -80 5)",
        "LINESTRING(-150 0, -140 0)",
    ]
)
print(
    json.dumps(
        {
            "plane": table(plane, shapely.from_wkt, shapely.distance),
            "sphere": table(sphere, spherely.from_wkt, lambda a, b: spherely.distance(a, b, radius=RADIUS)),
        },
        separators=(",", ":"),
    )
)
