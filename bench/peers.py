"""Times the peers on one workload, read as JSON from standard input, and saves their values."""

import ctypes
import json
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import shapely
from geo_encodings.encoders import DIVEncoder, MPPEncoder


def compiled(name, folder, *flags):
    source, code, library = Path(__file__).with_name(f"{name}.c"), folder / f"{name}.o", folder / f"{name}.so"
    # Linking with -ffast-math would change the rounding mode of the whole process.
    subprocess.run(["cc", "-O3", "-fPIC", *flags, "-c", source, "-o", code], check=True)
    subprocess.run(["cc", "-shared", code, "-o", library, "-lm"], check=True)
    return ctypes.CDLL(library)


def compiled_loops(shapes, points, scale, folder):
    """Gives the loop over all pairs, from Shapely geometries, and the limit, from bare coordinates."""
    library = compiled("all-pairs", folder, "-march=native", "-ffast-math")
    origin = shapely.get_coordinates(points[0])
    px, py = (shapely.get_coordinates(points) - origin).T.astype(np.float32, order="C")
    values = np.empty((len(shapes), len(points)), np.float32)
    grid = px.ctypes, py.ctypes, len(points), ctypes.c_float(1 / scale), values.ctypes

    def all_pairs():
        has_area = shapely.get_dimensions(shapes) == 2
        outlines = shapes.copy()
        outlines[has_area] = shapely.boundary(shapes[has_area])
        paths, rows = shapely.get_parts(outlines, return_index=True)
        xy = (shapely.get_coordinates(paths) - origin).astype(np.float32)
        ends, filled = np.cumsum(shapely.get_num_coordinates(paths)), has_area[rows]
        library.all_pairs(xy.ctypes, ends.ctypes, rows.ctypes, filled.ctypes, len(paths), len(shapes), *grid)
        return np.exp(values, out=values)

    corners = (shapely.bounds(shapes)[:, :2] - origin).astype(np.float32, order="C")

    def limit():
        library.limit(corners.ctypes, len(shapes), *grid)
        return values

    assert abs(limit()[0] - np.exp(-np.hypot(px - corners[0, 0], py - corners[0, 1]) / scale)).max() < 2e-5
    return all_pairs, limit


def native_geos(shapes, points, scale, folder):
    encode = compiled("prepared", folder).encode
    package = Path(shapely.__file__).parent
    bundled = [*package.parent.glob("shapely.libs/libgeos_c*"), *package.glob(".dylibs/libgeos_c*")]
    geos = ctypes.CDLL(bundled[0])
    geos.GEOS_init_r.restype = ctypes.c_void_p
    context = ctypes.c_void_p(geos.GEOS_init_r())
    calls = geos.GEOSPrepare_r, geos.GEOSPreparedDistance_r, geos.GEOSPreparedGeom_destroy_r
    lists = []
    for geometries in shapes, points:
        lists += [(ctypes.c_void_p * len(geometries))(*[g._geom for g in geometries]), len(geometries)]
    values = np.empty((len(shapes), len(points)), np.float32)

    def run():
        if not encode(context, *calls, *lists, ctypes.c_double(scale), values.ctypes):
            raise RuntimeError("GEOS could not measure a distance")
        return values

    return run


def tree_query(tree_of, query_with, transpose, values):
    """The tree over the tiles is built beforehand. A tree over the shapes is part of the job."""

    def run():
        tree = tree_of()
        queried, found = tree.query(query_with, predicate="intersects")
        rows, columns = (found, queried) if transpose else (queried, found)
        values.view(np.uint8).fill(0)
        values[rows, columns] = 1
        return values

    return run


def timed(run):
    """The least CPU time of the runs that start within a second."""
    times = []
    while sum(times) < 1:
        start = time.thread_time()
        values = run()
        times.append(time.thread_time() - start)
    return 1000 * min(times), values


def main():
    job = json.load(sys.stdin)
    options, folder = job["options"], Path(job["folder"])
    shapes = shapely.from_geojson([json.dumps(geometry) for geometry in job["geometries"]])
    mpp = MPPEncoder(**options)
    div = DIVEncoder(options["region"], options["resolution"])
    points, tiles = np.array(mpp.ref_points), np.array(div.tiles)
    tile_tree = shapely.STRtree(tiles)
    marks = np.empty((len(shapes), len(tiles)), np.float32)
    all_pairs, limit = compiled_loops(shapes, points, mpp.scale, folder)

    peers = [
        ("mpp", "compiled loop", all_pairs),
        ("mpp", "GEOS prepared", native_geos(shapes, points, mpp.scale, folder)),
        ("div", "STRtree of tiles", tree_query(lambda: tile_tree, shapes, False, marks)),
        ("div", "STRtree of shapes", tree_query(lambda: shapely.STRtree(shapes), tiles, True, marks)),
    ]
    if not job["quick"]:
        peers += [
            ("mpp", "Shapely", lambda: np.exp(-shapely.distance(shapes[:, None], points) / mpp.scale)),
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
    valid = shapely.is_valid(shapes).tolist()
    json.dump({"versions": versions, "valid": valid, "peers": results, "limit": timed(limit)[0]}, sys.stdout)


main()
