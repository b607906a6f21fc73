"""Encodes features among their neighbours with vectorised Shapely and an STRtree, in two ways.

It reads {wkt, kinds, extent, resolution} as JSON. It writes a line of JSON with each way's time in ms,
and then each way's values as float32.
"""

import json
import sys
import time

import numpy as np
import shapely

job = json.load(sys.stdin)
shapes, kinds, scale = shapely.from_wkt(job["wkt"]), np.array(job["kinds"]), job["resolution"]
steps = np.arange(-job["extent"] / 2, job["extent"] / 2 + scale / 2, scale)
OFFSETS = np.array([(x, y) for y in steps for x in steps])
# Beyond this a value is below the tolerance, 2e-5.
REACH = 11 * scale
groups = [np.flatnonzero(kinds == name) for name in sorted(set(kinds))]
trees = [shapely.STRtree(shapes[members]) for members in groups]
# Equal shapes get one number.
identity = np.unique(shapely.to_wkb(shapely.normalize(shapes), hex=True).astype(str), return_inverse=True)[1]


def windows(rows):
    bounds = shapely.bounds(shapes[rows])
    centres = (bounds[:, :2] + bounds[:, 2:]) / 2
    return centres, shapely.points(centres[:, None] + OFFSETS)


def nearest(tree, points):
    found = np.full(points.size, np.inf)
    pairs, distances = tree.query_nearest(points.ravel(), REACH, return_distance=True, all_matches=False)
    found[pairs[0]] = distances
    return found.reshape(points.shape)


def by_nearest(rows, centres, points, members, tree):
    """One query for all points, and a small tree for each feature that must be left out."""
    found = np.empty(points.shape)
    is_member = np.isin(identity[rows], identity[members])
    found[~is_member] = nearest(tree, points[~is_member])
    for i in np.flatnonzero(is_member):
        found[i] = nearest(shapely.STRtree(candidates(rows[i], centres[i], members, tree)), points[i])
    return found


def by_collection(rows, centres, points, members, tree):
    """The members that can matter to a window, as one collection."""
    near = [shapely.geometrycollections(candidates(*each, members, tree)) for each in zip(rows, centres)]
    return np.nan_to_num(shapely.distance(np.array(near)[:, None], points), nan=np.inf)


def candidates(row, centre, members, tree):
    half = job["extent"] / 2 + REACH
    near = members[tree.query(shapely.box(*(centre - half), *(centre + half)))]
    return shapes[near[identity[near] != identity[row]]]


def encode(way, rows):
    start = time.process_time()
    centres, points = windows(rows)
    channels = [shapely.distance(shapes[rows, None], points)]
    channels += [way(rows, centres, points, *group) for group in zip(groups, trees)]
    values = np.exp(-np.stack(channels, axis=-1) / scale).astype(np.float32)
    return time.process_time() - start, values


results = [encode(way, np.arange(len(shapes))) for way in (by_collection, by_nearest)]
print(json.dumps([1000 * seconds for seconds, _ in results]), flush=True)
for _, values in results:
    sys.stdout.buffer.write(values.tobytes())
