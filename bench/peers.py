"""Times the peers on one workload, read as JSON from standard input, and saves their values."""

import ctypes
import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import shapely
from geo_encodings.encoders import DIVEncoder, MPPEncoder


def native_geos(shapes, points, scale, folder):
    library = folder / "prepared.so"
    source = Path(__file__).with_name("prepared.c")
    subprocess.run(["cc", "-O3", "-shared", "-fPIC", source, "-o", library, "-lm"], check=True)
    encode = ctypes.CDLL(library).encode
    package = Path(shapely.__file__).parent
    bundled = [*package.parent.glob("shapely.libs/libgeos_c*"), *package.glob(".dylibs/libgeos_c*")]
    geos = ctypes.CDLL(bundled[0])
    geos.GEOS_init_r.restype = ctypes.c_void_p
    context = ctypes.c_void_p(geos.GEOS_init_r())
    calls = geos.GEOSPrepare_r, geos.GEOSPreparedDistance_r, geos.GEOSPreparedGeom_destroy_r
    lists = []
    for geometries in shapes, points:
        lists += [(ctypes.c_void_p * len(geometries))(*[g._geom for g in geometries]), len(geometries)]

    def run():
        values = np.empty((len(shapes), len(points)), np.float32)
        if not encode(context, *calls, *lists, ctypes.c_double(scale), values.ctypes):
            raise RuntimeError("GEOS could not measure a distance")
        return values

    return run


def tree_query(tree_of, query_with, transpose):
    """The tree over the tiles is built beforehand. A tree over the shapes is part of the job."""

    def run():
        tree = tree_of()
        queried, found = tree.query(query_with, predicate="intersects")
        rows, columns = (found, queried) if transpose else (queried, found)
        shape = (len(query_with), len(tree))
        values = np.zeros(shape[::-1] if transpose else shape, np.float32)
        values[rows, columns] = 1
        return values

    return run


def timed(run):
    """The median of nine runs, or of as many as start within three seconds."""
    times = []
    while len(times) < 9 and sum(times) < 3:
        start = time.perf_counter()
        values = run()
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times), values


def main():
    job = json.load(sys.stdin)
    options, folder = job["options"], Path(job["folder"])
    shapes = shapely.from_geojson([json.dumps(geometry) for geometry in job["geometries"]])
    mpp = MPPEncoder(**options)
    div = DIVEncoder(options["region"], options["resolution"])
    points, tiles = np.array(mpp.ref_points), np.array(div.tiles)
    tile_tree = shapely.STRtree(tiles)

    peers = [
        ("mpp", "GEOS prepared", native_geos(shapes, points, mpp.scale, folder)),
        ("mpp", "Shapely", lambda: np.exp(-shapely.distance(shapes[:, None], points) / mpp.scale)),
        ("div", "STRtree of tiles", tree_query(lambda: tile_tree, shapes, False)),
        ("div", "STRtree of shapes", tree_query(lambda: shapely.STRtree(shapes), tiles, True)),
    ]
    if not job["quick"]:
        peers += [
            ("mpp", "geo-encodings", lambda: np.array([mpp.encode(s).values() for s in shapes])),
            ("div", "geo-encodings", lambda: np.array([div.encode(s).values() for s in shapes])),
        ]
    results = []
    for kind, name, run in peers:
        ms, values = timed(run)
        file = folder / f"{len(results)}.f32"
        values.astype(np.float32).tofile(file)
        results.append({"kind": kind, "name": name, "ms": ms, "file": str(file)})
    versions = f"Shapely {shapely.__version__}, GEOS {shapely.geos_version_string}"
    json.dump({"versions": versions, "valid": shapely.is_valid(shapes).tolist(), "peers": results}, sys.stdout)


main()
