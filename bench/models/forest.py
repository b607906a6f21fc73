"""Random forests on plain measures. Reads a task as JSON, and prints the test score of each seed."""
import json
import sys
from functools import partial

import numpy as np
import shapely
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor


def kinds(task):
    """Type, area, length, vertices, and the distance to the nearest other member of each group."""
    shapes = shapely.from_wkt(task["shapes"])
    types = shapely.get_dimensions(shapes)
    groups = np.array(task["groups"] or types)
    columns = [types, shapely.area(shapes), shapely.length(shapes), shapely.get_num_coordinates(shapes)]
    # Groups that are labels are known for the training rows alone.
    is_known = ~np.array(task["isTest"]) | (not task["groups"])
    for group in np.unique(groups):
        tree = shapely.STRtree(shapes[(groups == group) & is_known])
        (rows, _), gaps = tree.query_nearest(shapes, exclusive=True, return_distance=True)
        columns.append(np.full(len(shapes), 1e6))
        columns[-1][rows] = gaps
    x, y, test = np.column_stack(columns), np.array(task["labels"]), np.array(task["isTest"])
    return RandomForestClassifier, (x[~test], y[~test]), (x[test], y[test])


def tiles(task):
    """The length of road in a tile, and the numbers of roads and of their vertices."""
    roads = shapely.from_wkt(task["roads"])
    tree = shapely.STRtree(roads)

    def measure(tile):
        box = shapely.box(*tile["box"])
        inside = shapely.intersection(roads[tree.query(box, "intersects")], box)
        return [shapely.length(inside).sum(), len(inside), shapely.get_num_coordinates(inside).sum()]

    def table(part):
        return [measure(tile) for tile in part], [tile["label"] for tile in part]

    # Overlapping tiles are near copies, which a forest with small leaves learns by heart.
    forests = [partial(RandomForestRegressor, min_samples_leaf=size) for size in (1, 10, 50, 200)]
    training, validation = table(task["training"]), table(task["validation"])
    best = max(forests, key=lambda forest: forest(100, random_state=0).fit(*training).score(*validation))
    return best, [a + b for a, b in zip(training, validation)], table(task["test"])


task = json.load(sys.stdin)
Forest, training, test = {"kinds": kinds, "tiles": tiles}[task["task"]](task)
print(json.dumps([Forest(300, random_state=seed).fit(*training).score(*test) for seed in task["seeds"]]))
