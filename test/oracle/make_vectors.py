"""Prints test/vectors/shapely.json. Run it with `npm run generate -- vectors`."""

import json

import numpy as np
import shapely
from expected import div, mpp, planar_distances
from geo_encodings.encoders import DIVEncoder, MPPEncoder

SQUARE = {"region": [0, 0, 100, 100], "resolution": 20}
HOLED = "POLYGON((5 5, 95 8, 92 96, 7 90, 5 5), (15 15, 15 70, 70 72, 68 14, 15 15), (75 75, 85 76, 82 88, 75 75))"
TYPES = [
    "POINT(23 37)",
    "LINESTRING(3 7, 48 91, 97 33)",
    "LINEARRING(10 10, 90 15, 50 85, 10 10)",
    HOLED,
    "MULTIPOINT((5 5), (95 55), (-30 130))",
    "MULTILINESTRING((1 2, 30 45), (99 98, 55 61, 70 9))",
    "MULTIPOLYGON(((2 2, 45 3, 44 47, 2 2)), ((52 53, 98 51, 97 99, 51 97, 52 53), (70 70, 90 70, 90 90, 70 90, 70 70)))",
    "GEOMETRYCOLLECTION(POINT(91 8), GEOMETRYCOLLECTION(LINESTRING(5 95, 35 65), POLYGON((30 10, 70 12, 50 55, 30 10))))",
]
EMPTIES = [f"{name} EMPTY" for name in ("POINT", "LINESTRING", "POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION")]
OVERLAPS = [
    "MULTIPOLYGON(((10 10, 70 10, 70 70, 10 70, 10 10)), ((30 30, 90 30, 90 90, 30 90, 30 30)))",
    "MULTIPOLYGON(((5 5, 95 5, 95 95, 5 95, 5 5), (25 25, 75 25, 75 75, 25 75, 25 25)), ((35 35, 50 35, 50 50, 35 50, 35 35)))",
    "MULTIPOLYGON(((5 5, 95 5, 95 95, 5 95, 5 5)), ((33 33, 57 33, 57 57, 33 57, 33 33)))",
    "MULTIPOLYGON(((5 5, 42 5, 42 95, 5 95, 5 5)), ((42 5, 95 5, 95 95, 42 95, 42 5)))",
    "MULTIPOLYGON(((5 33, 95 33, 95 67, 5 67, 5 33)), ((33 5, 67 5, 67 95, 33 95, 33 5)))",
    "GEOMETRYCOLLECTION(POLYGON((5 5, 95 5, 95 95, 5 95, 5 5)), LINESTRING(41 30, 41 130), POINT(61 61))",
]
# Each case: a name, options, geometries, and whether float32 is enough to decide its tiles.
CASES = [
    ("every type", SQUARE, TYPES + EMPTIES, True),
    ("center, scale and floor", {**SQUARE, "center": True, "scale": 9, "floor": 0.05}, TYPES, True),
    ("overlapping parts", SQUARE, OVERLAPS, True),
    ("rings that cross themselves", {**SQUARE, "resolution": 12.5}, [
        "POLYGON((7 4, 93 96, 91 6, 4 94, 7 4))",
        "POLYGON((50 140, 103 -23, -36 78, 136 78, -3 -23, 50 140))",
    ], True),
    ("tile borders", SQUARE, [
        "POINT(40 60)", "POINT(40 50)", "POINT(0 0)", "POINT(100 100)", "POINT(100 30)",
        "LINESTRING(20 20, 20 70)", "LINESTRING(-10 40, 110 40)", "LINESTRING(0 0, 100 100)",
        "LINESTRING(30 50, 50 30)", "LINESTRING(-20 20, 20 -20)",
        "POLYGON((20 20, 60 20, 60 60, 20 60, 20 20))",
        "POLYGON((100 0, 150 0, 150 100, 100 100, 100 0))",
        "POLYGON((-50 -50, 150 -50, 150 150, -50 150, -50 -50))",
        "POLYGON((0 0, 100 0, 100 100, 0 100, 0 0), (20 20, 80 20, 80 80, 20 80, 20 20))",
    ], True),
    ("a hair from tile borders", SQUARE, [
        "POINT(40.00000000000001 59.99999999999999)",
        "LINESTRING(30 50, 50 30.000000000000004)",
        "LINESTRING(30 50, 50 29.999999999999996)",
        "LINESTRING(0.1 0.1, 99.7 99.7)",
        "POLYGON((-0.000000001 0, -5 50, -0.000000001 100, -0.000000001 0))",
    ], False),
    ("zero-length edges", SQUARE, [
        "LINESTRING(33 44, 33 44)",
        "LINESTRING(10 11, 10 11, 55 72, 55 72, 55 72, 91 13)",
        "POLYGON((11 12, 11 12, 85 13, 85 13, 47 88, 11 12, 11 12))",
        "POLYGON((31 31, 77 52, 31 31, 31 31))",
    ], True),
    ("UTM coordinates over 100 scales", {"region": [385000, 6671300, 387000, 6673300], "resolution": 400, "scale": 20}, [
        "POINT(386999.37 6673291.11)",
        "LINESTRING(385003.21 6671305.77, 386996.43 6673288.19)",
        "POLYGON((386190.13 6672493.31, 386610.77 6672507.59, 386593.41 6672911.23, 386190.13 6672493.31))",
    ], True),
    ("edges from 1,000 km away", {"region": [385000, 6671300, 387000, 6673300], "resolution": 400, "scale": 20}, [
        "LINESTRING(-614000 5672307, 1386000 7672311)",
        "LINESTRING(386207.3 5671300, 386211.9 7673300)",
        "POLYGON((-614000 6672489, 1386000 6672497, 386000 7673300, -614000 6672489))",
    ], True),
    ("a fine grid in degrees", {"region": [24.93, 60.16, 24.96, 60.18], "resolution": 0.005}, [
        "POINT(24.9412 60.1713)",
        "POLYGON((24.9331 60.1622, 24.9572 60.1641, 24.9443 60.1788, 24.9331 60.1622))",
    ], True),
    ("a narrow grid", {"region": [0, 0, 25, 100], "resolution": 20}, TYPES[:4], True),
    ("several scales", {**SQUARE, "resolution": 50, "scale": [5, 20, 80], "floor": 0.01}, TYPES + EMPTIES[:1], True),
    ("signed", {**SQUARE, "signed": True}, TYPES + OVERLAPS + EMPTIES[:1], True),
    ("signed, with scales and a floor", {**SQUARE, "resolution": 45, "signed": True, "scale": [4, 30], "floor": 0.3}, OVERLAPS, True),
    ("the shape's own frame", {"region": [10, 10, 110, 70], "resolution": 20, "frame": "shape"}, [
        "POINT(5000 -77)",
        "LINESTRING(1000 1000, 1000 1001.5, 1003.25 1001)",
        "POLYGON((0.01 0.01, 0.0913 0.02, 0.04 0.15, 0.01 0.01))",
        "POLYGON EMPTY",
    ], True),
    ("the user's reference points", {"referencePoints": [[90, 12], [3, 88], [41, 40], [41, 40], [10, 10], [66, 80], [-20, 50]], "scale": 25}, TYPES, True),
    ("one reference point", {"referencePoints": [[30, 30]], "scale": 25}, TYPES[:1], True),
    ("lon/lat across the antimeridian", {"lonLat": True, "scale": 20000, "referencePoints": [[179.7, -17], [-179.8, -16.8], [180, -16.6], [179.95, -17.1]]}, [
        "POINT(-179.9 -16.9)",
        "LINESTRING(170 -17.4, -170 -16.2)",
        "POLYGON((179.8 -17.2, -179.7 -17.2, -179.7 -16.7, 179.8 -16.7, 179.8 -17.2))",
        "POLYGON((179.8 -17.2, 180.3 -17.2, 180.3 -16.7, 179.8 -16.7, 179.8 -17.2))",
        "POLYGON((-20 5, 20 5, 20 30, -20 30, -20 5))",
        "LINESTRING(-0.05 10, -0.05 25)",
    ], True),
]  # fmt: skip


def rounded(values):
    return [float(f"{value:.7f}") if value % 1 else int(value) for value in values]


def case(name, options, texts, tiles_in_float32):
    shapes = shapely.from_wkt(texts)
    result = {"name": name, "options": options, "geometries": texts}
    result["mpp"] = [rounded(mpp(shape, options)) for shape in shapes]
    if "region" in options and "signed" not in options:
        result["div"] = ["".join(str(int(value)) for value in div(shape, options)) for shape in shapes]
        result["tilesInFloat32"] = tiles_in_float32
    return result


def from_geo_encodings():
    """The package's own output, on a grid that its rounding leaves alone and on one that it moves."""
    shapes = shapely.from_wkt(TYPES)
    options = {"region": [0, 0, 100, 100], "resolution": 33.33, "scale": 15, "floor": 0.02}
    moved = MPPEncoder(**options)
    plain, tiles = MPPEncoder(**SQUARE), DIVEncoder(**SQUARE)
    points = shapely.get_coordinates(moved.ref_points).tolist()
    return [
        {
            "name": "geo-encodings", "options": SQUARE, "geometries": TYPES, "tilesInFloat32": True,
            "mpp": [rounded(plain.encode(shape).values()) for shape in shapes],
            "div": ["".join(str(int(v)) for v in tiles.encode(shape).values()) for shape in shapes],
        },
        {
            "name": "geo-encodings' rounded grid", "options": {**options, "referencePoints": points},
            "geometries": TYPES, "mpp": [rounded(moved.encode(shape).values()) for shape in shapes],
        },
    ]  # fmt: skip


def forms():
    """Each geometry as Shapely writes it in other formats and dimensions."""
    result = []
    for text in [*TYPES[:2], *TYPES[3:], *EMPTIES, "MULTIPOINT(EMPTY, (1 2))"]:
        flat = shapely.from_wkt(text)
        high = shapely.set_srid(shapely.force_3d(flat, 7), 3067)
        texts = [
            shapely.to_wkb(flat, hex=True, byte_order=0),
            shapely.to_wkb(high, hex=True, flavor="iso"),
            shapely.to_wkb(high, hex=True, include_srid=True),
            shapely.to_wkt(high),
            shapely.to_geojson(high),
        ]
        result.append({"wkt": text, "forms": texts})
    for text in "POINT M (1 2 3)", "LINESTRING ZM (1 2 3 4, 50 60 7 8)":
        shape = shapely.from_wkt(text)
        texts = [shapely.to_wkb(shape, hex=True, flavor=flavor) for flavor in ("iso", "extended")]
        result.append({"wkt": shapely.force_2d(shape).wkt, "forms": [text, *texts]})
    return result


def gradients(signed):
    """Central differences of a weighted sum of MPP values. Edges are short, so that samples are vertices."""
    texts = [
        "POINT(23 37)",
        "LINESTRING(13 17, 48 81, 87 33)",
        "POLYGON((12 9, 88 14, 93 86, 7 91, 12 9), (35 33, 66 37, 49 71, 35 33))",
        "GEOMETRYCOLLECTION(POINT(81 48), POLYGON((61 22, 97 31, 84 77, 61 22)))",
        "POINT EMPTY",
    ]
    shapes = shapely.from_wkt(texts)
    points = np.array([[4, 45], [50, 47], [27, 24], [78, 55], [104, 98], [58, 2], [20, 80]], float)
    weights = np.round(np.random.default_rng(1).normal(size=(len(shapes), len(points))), 2)
    scale, h = 30, 1e-5

    def loss(shape, row, at):
        d = planar_distances(shape, at, signed)
        return weights[row] @ np.where(d < 0, 2 - np.exp(d / scale), np.exp(-np.abs(d) / scale))

    def slope(f):
        return (f(h) - f(-h)) / (2 * h)

    def moved(coordinates, vertex, axis, by):
        return coordinates + by * np.outer((coordinates == vertex).all(axis=1), np.eye(2)[axis])

    def by_point(point, axis):
        return sum(slope(lambda by: loss(s, row, moved(points, point, axis, by))) for row, s in enumerate(shapes))

    def by_vertex(row, vertex, axis):
        return slope(lambda by: loss(shapely.transform(shapes[row], lambda c: moved(c, vertex, axis, by)), row, points))

    options = {"region": [0, 0, 1000, 1000], "referencePoints": points.tolist(), "scale": scale, "signed": signed}
    vertices = [
        {"row": row, "at": vertex.tolist(), "gradient": rounded(by_vertex(row, vertex, axis) for axis in (0, 1))}
        for row, shape in enumerate(shapes)
        for vertex in np.unique(shapely.get_coordinates(shape), axis=0)
    ]
    by_points = rounded(by_point(point, axis) for point in points for axis in (0, 1))
    return {"options": options, "geometries": texts, "weights": weights.tolist(), "points": by_points, "vertices": vertices}


sections = {
    "cases": from_geo_encodings() + [case(*entry) for entry in CASES],
    "forms": forms(),
    "gradients": [gradients(False), gradients(True)],
}
example = [round(value, 8) for value in MPPEncoder(**SQUARE).encode(shapely.Point(23, 37)).values()]
print(f'{{"example": {json.dumps(example)}')
for key, entries in sections.items():
    print(f',"{key}": [\n' + ",\n".join(json.dumps(entry, separators=(",", ":")) for entry in entries) + "\n]")
print("}")
