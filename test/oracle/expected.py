"""What the encodings should be, worked out in float64 with Shapely and pyproj.

As a script, it reads {options, geometries, kind} as JSON and writes the values as float64.
"""

import json
import sys
from fractions import Fraction

import numpy as np
import shapely
from pyproj import Geod
from shapely import affinity

GEOD = Geod(ellps="WGS84")


def parts(shape):
    """Points, lines and polygons, each to be judged alone, since the shape is their union."""
    if shape.is_empty:
        return []
    if hasattr(shape, "geoms"):
        return [part for member in shape.geoms for part in parts(member)]
    return [shape]


def reference_points(options):
    if "referencePoints" in options:
        return np.array(options["referencePoints"], float)
    (x0, y0, x1, y1), step = options["region"], options["resolution"]
    offset = step / 2 if options.get("center") else 0
    xs, ys = (axis(a + offset, b + 0.1 * step, step) for a, b in ((x0, x1), (y0, y1)))
    return np.array([(x, y) for y in ys for x in xs])


def axis(start, end, step):
    values = start + np.arange(int((end - start) / step) + 2) * step
    return values[values < end]


def framed(shape, options):
    if options.get("frame") != "shape" or shape.is_empty:
        return shape
    (x0, y0, x1, y1), (a0, b0, a1, b1) = options["region"], shape.bounds
    factor = 1 / (max((a1 - a0) / (x1 - x0), (b1 - b0) / (y1 - y0)) or 1)
    shape = affinity.translate(shape, -(a0 + a1) / 2, -(b0 + b1) / 2)
    shape = affinity.scale(shape, factor, factor, origin=(0, 0))
    return affinity.translate(shape, (x0 + x1) / 2, (y0 + y1) / 2)


def planar_distances(shape, points, signed=False):
    points = shapely.points(points)
    found = np.full(len(points), np.inf)
    for part in parts(shape):
        found = np.minimum(found, shapely.distance(part, points))
    polygons = [part for part in parts(shape) if part.geom_type == "Polygon"]
    if signed and polygons:
        area = shapely.union_all(polygons)
        found = np.where(shapely.contains(area, points), -shapely.distance(area.boundary, points), found)
    return found


def geodesic_distances(shape, points):
    """To the nearest place on any geodesic edge, by ternary search. No projection is used."""
    starts, ends, inside = [], [], np.zeros(len(points), bool)
    for part in parts(shape):
        rings = [part.exterior, *part.interiors] if part.geom_type == "Polygon" else [part]
        paths = [shapely.get_coordinates(ring) for ring in rings]
        starts += [path[: max(1, len(path) - 1)] for path in paths]
        ends += [path[min(1, len(path) - 1) :] for path in paths]
        if part.geom_type == "Polygon":
            held = [winds_around(path, points) for path in paths]
            inside |= held[0] & ~np.any(held[1:], axis=0)
    if not starts:
        return np.full(len(points), np.inf)
    a, b = (np.repeat(np.concatenate(side), len(points), axis=0).T for side in (starts, ends))
    p = np.tile(points, (a.shape[1] // len(points), 1)).T
    azimuth, _, high = GEOD.inv(*a, *b)
    low = np.zeros_like(high)

    def distance(along):
        return GEOD.inv(*GEOD.fwd(*a, azimuth, along)[:2], *p)[2]

    ends_only = np.minimum(distance(low), distance(high))
    while np.max(high - low) > 1e-3:
        left, right = low + (high - low) / 3, high - (high - low) / 3
        nearer_left = distance(left) < distance(right)
        low, high = np.where(nearer_left, low, left), np.where(nearer_left, right, high)
    found = np.minimum(ends_only, distance(low)).reshape(-1, len(points)).min(axis=0)
    return np.where(inside, 0, found)


def winds_around(ring, points):
    """Whether the bearing from each point to the ring turns full circle, on the point's own side."""
    vertices, p = np.tile(ring, (len(points), 1)).T, np.repeat(points, len(ring), axis=0).T
    bearings, _, lengths = (v.reshape(len(points), -1) for v in GEOD.inv(*p, *vertices))
    turns = ((np.diff(bearings) + 180) % 360 - 180).sum(axis=1)
    return (np.abs(turns) > 180) & (lengths.mean(axis=1) < 1e7)


def distances(shape, options):
    points = reference_points(options)
    if options.get("lonLat"):
        return geodesic_distances(shape, points)
    return planar_distances(framed(shape, options), points, options.get("signed", False))


def mpp(shape, options):
    d = distances(shape, options)[:, None]
    decay = np.exp(-np.abs(d) / np.atleast_1d(options.get("scale", options.get("resolution"))))
    values = np.where(d < 0, 2 - decay, decay).ravel()
    return np.where(values > options.get("floor", 0), values, 0)


def tiles_of(options):
    (x0, y0, x1, y1), step = options["region"], options["resolution"]
    nx, ny = (len(axis(a, b - 0.1 * step, step)) for a, b in ((x0, x1), (y0, y1)))
    i, j = (index.ravel() for index in np.meshgrid(range(nx), range(ny)))
    return np.array([x0 + i * step, y0 + j * step, x0 + (i + 1) * step, y0 + (j + 1) * step]).T


def div(shape, options, margin=0):
    tiles = shapely.box(*(tiles_of(options) + margin * np.array([-1, -1, 1, 1])).T)
    found = np.zeros(len(tiles), bool)
    for part in parts(framed(shape, options)):
        # GEOS finds no intersection with a line of no length, though it does measure to one.
        is_dot = part.length == 0
        found |= shapely.intersects(shapely.Point(shapely.get_coordinates(part)[0]) if is_dot else part, tiles)
    return found


def exact_div(shape, options):
    """GEOS can misjudge an edge that is within rounding of a corner. Fractions settle those, for shapes without holes."""
    found, tiles = div(shape, options, -1e-12), tiles_of(options)
    for k in np.nonzero(div(shape, options, 1e-12) & ~found)[0]:
        x0, y0, x1, y1 = map(Fraction, tiles[k])
        for part in parts(shape):
            path = [tuple(map(Fraction, vertex)) for vertex in shapely.get_coordinates(part)]
            for (ax, ay), (bx, by) in zip(path, path[1:] or path):
                if min(ax, bx) <= x1 and max(ax, bx) >= x0 and min(ay, by) <= y1 and max(ay, by) >= y0:
                    sides = [(bx - ax) * (y - ay) - (by - ay) * (x - ax) for x in (x0, x1) for y in (y0, y1)]
                    found[k] |= min(sides) <= 0 <= max(sides)
    return found


if __name__ == "__main__":
    job = json.load(sys.stdin)
    encode = {"mpp": mpp, "div": div, "exact_div": exact_div, "distances": distances}[job["kind"]]
    for text in job["geometries"]:
        shape = shapely.from_geojson(text) if text.startswith("{") else shapely.from_wkt(text)
        sys.stdout.buffer.write(encode(shape, job["options"]).astype(np.float64).tobytes())
