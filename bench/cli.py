"""The peer of `npm run bench -- cli`: what a GeoPandas user would write. cli.py INPUT OUTPUT OPTIONS"""

import json
import resource
import sys

import geopandas
import numpy as np
import shapely

options = json.loads(sys.argv[3])
x0, y0, x1, y1 = options["region"]
step = options["resolution"]
xs, ys = np.arange(x0 + step / 2, x1, step), np.arange(y0 + step / 2, y1, step)
points = shapely.points([(x, y) for y in ys for x in xs])

shapes = geopandas.read_file(sys.argv[1], columns=[], use_arrow=True).geometry.to_numpy()
matrix = np.empty((len(shapes), len(points)), np.float32)
for start in range(0, len(shapes), 10_000):
    distances = shapely.distance(shapes[start : start + 10_000, None], points)
    matrix[start : start + 10_000] = np.exp(-distances / step)
np.save(sys.argv[2], matrix)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
