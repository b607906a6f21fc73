"""What encodings with surroundings should be: Shapely's distance to each whole group.

As a script, it reads {kind, options, map, groups, rows} as JSON and writes the values as float64.
"""

import json
import sys

import numpy as np
import pyproj
import shapely

from expected import div, mpp, reference_points


def in_window(shapes, own, options):
    """Moves shapes so that the centre of `own` is the origin, after projecting them about it."""
    if options.get("lonLat"):
        lons, lats = shapely.get_coordinates(own).T
        lons = lons[0] + (lons - lons[0] + 180) % 360 - 180
        lon, lat = (lons.min() + lons.max()) / 2, (lats.min() + lats.max()) / 2
        project = pyproj.Proj(proj="aeqd", lon_0=lon, lat_0=lat, datum="WGS84")
        shapes, own = (shapely.transform(each, project, interleaved=False) for each in (shapes, own))
    centre = np.reshape(own.bounds, (2, 2)).mean(axis=0)
    return [shapely.transform(each, lambda xy: xy - centre) for each in (shapes, own)]


def encode_group(kind, members, options):
    if kind == "div" or options.get("signed") or len(members) < 50:
        return {"mpp": mpp, "div": div}[kind](shapely.geometrycollections(members), options)
    points = shapely.points(reference_points(options))
    _, distances = shapely.STRtree(members).query_nearest(points, return_distance=True, all_matches=False)
    return np.exp(-distances[:, None] / np.atleast_1d(options.get("scale", options["resolution"]))).ravel()


def encode(kind, options, shapes, groups, own):
    """By reference point, then by channel, then by scale."""
    half = options["extent"] / 2
    options = {**options, "region": [-half, -half, half, half]}
    is_other = ~shapely.equals_exact(shapes, own, 0, normalize=True)
    shapes, own = in_window(shapes, own, options)
    options["lonLat"] = False
    members = [[own], *(shapes[is_other & (groups == name)] for name in sorted(set(groups)))]
    scales = np.size(options.get("scale", 1))
    channels = [encode_group(kind, each, options).reshape(-1, scales) for each in members]
    return np.stack(channels, axis=1).ravel().astype(np.float64)


if __name__ == "__main__":
    job = json.load(sys.stdin)
    read = shapely.from_geojson if job["map"][0].startswith("{") else shapely.from_wkt
    shapes, groups = read(job["map"]), np.array(job["groups"])
    for row in job["rows"]:
        sys.stdout.buffer.write(encode(job["kind"], job["options"], shapes, groups, shapes[row]).tobytes())
