"""Times the peers on one workload, read as JSON from standard input, and saves their values."""

import ctypes
import json
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numba
import numpy as np
import shapely
from geo_encodings.encoders import DIVEncoder, MPPEncoder

# The numbers that all-pairs.c may run past the end of an array.
OVERHANG = 80
# Rows of given points that are taken at once. It divides their number.
BLOCK = 50


def compiled(name, folder, *flags):
    source, code, library = Path(__file__).with_name(f"{name}.c"), folder / f"{name}.o", folder / f"{name}.so"
    # Linking with -ffast-math would change the rounding mode of the whole process.
    subprocess.run(["cc", "-O3", "-fPIC", *flags, "-c", source, "-o", code], check=True)
    subprocess.run(["cc", "-shared", code, "-o", library, "-lm"], check=True)
    return ctypes.CDLL(library)


def flatten(shapes):
    """Coordinates, where each path and each row ends, and which rows are filled."""
    filled = shapely.get_dimensions(shapes) == 2
    outlines = shapes.copy()
    outlines[filled] = shapely.boundary(shapes[filled])
    paths, rows = shapely.get_parts(outlines, return_index=True)
    path_ends = np.cumsum(shapely.get_num_coordinates(paths), dtype=np.int32)
    row_ends = np.cumsum(np.bincount(rows, minlength=len(shapes)), dtype=np.int32)
    return shapely.get_coordinates(paths), path_ends, row_ends, filled


def relative(points):
    """The first point, and the x and y of all from there."""
    xy = shapely.get_coordinates(points)
    return xy[0], *(xy - xy[0]).T.astype(np.float32, order="C")


def compiled_loops(shapes, points, scale, folder):
    """Gives the loop over all pairs and the limit, which both start from bare coordinates."""
    library = compiled("all-pairs", folder, "-march=native", "-ffast-math")
    origin, *axes = relative(points)
    px, py = (np.pad(axis, (0, OVERHANG)) for axis in axes)
    values = np.empty(len(shapes) * len(points) + OVERHANG, np.float32)
    grid = px.ctypes, py.ctypes, len(points), ctypes.c_float(1 / scale), values.ctypes
    columns = [column.ctypes for column in flatten(shapes)]

    def all_pairs():
        library.all_pairs(*columns, len(shapes), *map(ctypes.c_double, origin), *grid)
        return values[:-OVERHANG]

    corners = (shapely.bounds(shapes)[:, :2] - origin).astype(np.float32, order="C")

    def limit():
        library.limit(corners.ctypes, len(shapes), *grid)
        return values

    expected = np.exp(-np.hypot(axes[0] - corners[0, 0], axes[1] - corners[0, 1]) / scale)
    assert abs(limit()[: len(points)] - expected).max() < 2e-5
    return all_pairs, limit


@numba.njit(fastmath=True)
def exponents_of_shapes(xy, path_ends, row_ends, filled, px, py, rate, out):
    zero, one = np.float32(0), np.float32(1)
    # Numba aligns its own arrays.
    px, py = px.copy(), py.copy()
    best, odd = np.empty_like(px), np.empty(len(px), np.int32)
    for row in range(len(out)):
        best.fill(1e30)
        odd.fill(0)
        is_ring = np.int32(filled[row])
        for path in range(row_ends[row - 1] if row else 0, row_ends[row]):
            start = path_ends[path - 1] if path else 0
            step = min(1, path_ends[path] - start - 1)
            for vertex in range(start, path_ends[path] - step):
                x0, y0, y1 = xy[vertex, 0], xy[vertex, 1], xy[vertex + step, 1]
                dx, dy = xy[vertex + step, 0] - x0, y1 - y0
                per_square = one / max(dx * dx + dy * dy, np.float32(1e-30))
                run = dx / dy if dy else zero
                for i in range(len(px)):
                    x, y = px[i] - x0, py[i] - y0
                    odd[i] ^= is_ring & np.int32((py[i] < y0) != (py[i] < y1)) & np.int32(x < run * y)
                    t = min(max((x * dx + y * dy) * per_square, zero), one)
                    x, y = x - t * dx, y - t * dy
                    best[i] = min(best[i], x * x + y * y)
        for i in range(len(px)):
            out[row, i] = zero if odd[i] else -rate * np.sqrt(best[i])


def numba_loop(shapes, points, scale):
    """From Shapely geometries. NumPy's exp is vectorised, and Numba's is not."""
    origin, px, py = relative(points)
    values = np.empty((len(shapes), len(points)), np.float32)

    def run():
        xy, *rest = flatten(shapes)
        exponents_of_shapes((xy - origin).astype(np.float32), *rest, px, py, np.float32(1 / scale), values)
        return np.exp(values, out=values)

    run()
    return run


@numba.njit(fastmath=True)
def exponents_of_points(xy, px, py, rates, out):
    for row in range(len(xy)):
        x, y = xy[row, 0], xy[row, 1]
        for i in range(len(px)):
            out[row, i] = rates[i] * np.sqrt((px[i] - x) * (px[i] - x) + (py[i] - y) * (py[i] - y))


def given_points(job):
    """Points against given points with their own scales, from an array, in blocks that fit the cache."""
    options = job["options"]
    origin = np.array(options["region"][:2])
    places = np.array([geometry["coordinates"] for geometry in job["geometries"]])
    px, py = (np.array(options["referencePoints"]) - origin).T.astype(np.float32, order="C")
    rates = (-1 / (options["scale"] * np.array(options["scaleFactors"]))).astype(np.float32)
    values = np.empty((len(places), len(px)), np.float32)
    work, spare = np.empty((2, BLOCK, len(px)), np.float32)

    def with_numpy(xy, px, py, rates, out):
        np.square(np.subtract(px, xy[:, :1], out=out), out=out)
        out += np.square(np.subtract(py, xy[:, 1:], out=spare), out=spare)
        np.multiply(np.sqrt(out, out=out), rates, out=out)

    def in_blocks(exponents):
        xy = (places - origin).astype(np.float32)
        for first in range(0, len(xy), BLOCK):
            exponents(xy[first : first + BLOCK], px, py, rates, work)
            # NumPy is many times slower where a result is too small for a normal float32.
            np.exp(np.maximum(work, -87, out=work), out=values[first : first + BLOCK])
        return values[: job["compared"]]

    in_blocks(exponents_of_points)
    peers = ("NumPy", with_numpy), ("Numba", exponents_of_points)
    return [("mpp", name, partial(in_blocks, exponents)) for name, exponents in peers]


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


def report(peers, folder, **facts):
    results = []
    for kind, name, run in peers:
        ms, values = timed(run)
        file = folder / f"{len(results)}.f32"
        values.astype(np.float32).tofile(file)
        results.append({"kind": kind, "name": name, "ms": ms, "file": str(file)})
    versions = f"Shapely {shapely.__version__}, GEOS {shapely.geos_version_string}, Numba {numba.__version__}"
    json.dump({"versions": versions, "peers": results, **facts}, sys.stdout)


def main():
    job = json.load(sys.stdin)
    options, folder = job["options"], Path(job["folder"])
    if "referencePoints" in options:
        return report(given_points(job), folder, valid=[True] * job["compared"])
    shapes = shapely.from_geojson([json.dumps(geometry) for geometry in job["geometries"]])
    mpp = MPPEncoder(**options)
    div = DIVEncoder(options["region"], options["resolution"])
    points, tiles = np.array(mpp.ref_points), np.array(div.tiles)
    tile_tree = shapely.STRtree(tiles)
    marks = np.empty((len(shapes), len(tiles)), np.float32)
    all_pairs, limit = compiled_loops(shapes, points, mpp.scale, folder)

    peers = [
        ("mpp", "C loop", all_pairs),
        ("mpp", "Numba", numba_loop(shapes, points, mpp.scale)),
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
    report(peers, folder, valid=shapely.is_valid(shapes).tolist(), limit=timed(limit)[0])


main()
