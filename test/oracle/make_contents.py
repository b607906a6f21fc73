"""Prints test/vectors/contents.json, by Shapely. Run it with `npm run generate -- vectors`."""

import json

import numpy as np
import shapely

random = np.random.default_rng(7)


def star(centre, radius, count):
    angles = (np.arange(count) + random.uniform(0, 0.9, count)) * 2 * np.pi / count
    return centre + radius * random.uniform(0.5, 1, (count, 1)) * np.c_[np.cos(angles), np.sin(angles)]


def block():
    """Corners on a coarse lattice, so that walls are shared in whole and in part."""
    corner = 10 * random.integers(-5, 4, 2)
    return shapely.box(*corner, *(corner + 10 * random.integers(1, 4, 2)))


def anywhere():
    return random.uniform(-50, 50, 2)


groups = {
    "blocks": [block() for _ in range(8)],
    "land": [shapely.Polygon(star([-300, 0], 420, 90), [star([-130, 5], 25, 6)]), shapely.Polygon(star([20, 20], 40, 9))],
    "paths": [shapely.LineString(anywhere() + random.normal(0, 15, (12, 2)).cumsum(0)) for _ in range(4)],
    "streets": [shapely.LineString(10 * random.integers(-6, 7, (3, 2))) for _ in range(6)],
    "trees": [shapely.MultiPoint([anywhere() for _ in range(9)])],
}
features = [
    *(shapely.box(x, y, x + 40, y + 40) for x in (-40, 0) for y in (-50, 0)),
    shapely.Polygon([(-40, -40), (40, -40), (40, 40), (0, 0), (-40, 40)], [[(-20, -30), (20, -30), (0, -10)]]),
    shapely.Polygon(star([-120, 0], 90, 60)),
    shapely.MultiPolygon([shapely.box(-30, -30, 10, 10), shapely.box(-10, -10, 30, 40)]),
    shapely.GeometryCollection([shapely.Polygon(star([0, 0], 45, 8)), shapely.LineString([(-60, -60), (60, 55)])]),
    shapely.LineString([(-60, 0), (60, 0)]),
]


def texts(shapes):
    return shapely.to_wkt(shapely.transform(np.array(shapes), lambda xy: xy + [385000, 6672000]), 2).tolist()


def edges(shape):
    """Each on its own, since an overlay counts once what a line runs over twice."""
    if shape.geom_type == "Polygon":
        return [edge for ring in shapely.get_rings(shape) for edge in edges(ring)]
    if shape.geom_type == "MultiPoint":
        return []
    return [shapely.LineString(pair) for pair in zip(shape.coords, shape.coords[1:])]


def polygons(shapes):
    return shapely.union_all([part for part in shapely.get_parts(shapes) if part.geom_type == "Polygon"])


def contents(text):
    own = polygons(shapely.from_wkt(text))
    members = [shapely.from_wkt(each) for each in map_texts.values()]
    lengths = [sum(own.intersection(edge).length for shape in each for edge in edges(shape)) for each in members]
    covers = [own.intersection(polygons(each)).area / (own.area or 1) for each in members]
    return {"shape": text, "lengths": np.round(lengths, 7).tolist(), "covers": np.round(covers, 5).tolist()}


map_texts = {name: texts(shapes) for name, shapes in groups.items()}
print(json.dumps({"map": map_texts, "cases": [contents(text) for text in texts(features)]}, separators=(",", ":")))
