"""Distances on the sphere by S2. Reads `{geometries, points, rounds}` as JSON, with WKT geometries.

Writes `distances` in metres, with null for a geometry that S2 refuses, and the least CPU `seconds`
that a round took, without the parsing.
"""
import json
import sys
import time

import numpy as np
import spherely

RADIUS = 6_371_008.8


def measure(shapes, points):
    targets = spherely.points(*np.array(points, dtype=float).T)
    return spherely.distance(np.array(shapes)[:, None], targets[None, :], radius=RADIUS)


def parse(text):
    try:
        return spherely.from_wkt(text)
    except (RuntimeError, ValueError):
        return None


if __name__ == "__main__":
    job = json.load(sys.stdin)
    shapes = [parse(text) for text in job["geometries"]]
    seconds = []
    for _ in range(job.get("rounds", 1)):
        start = time.process_time()
        rows = iter(measure([shape for shape in shapes if shape is not None], job["points"]))
        seconds.append(time.process_time() - start)
    distances = [None if shape is None else next(rows).tolist() for shape in shapes]
    json.dump({"distances": distances, "seconds": min(seconds)}, sys.stdout)
