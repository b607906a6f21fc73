"""The Python side of `npm run suite -- crs`. It reads JSON on standard input.

  crs.py places    for ids such as "EPSG:3067": each system's forms, and points that PROJ has moved
  crs.py equal     for [original, written] pairs of definitions: those that pyproj finds unequal
"""

import json
import sys
import warnings

import numpy as np
import pyproj
from pyproj.exceptions import ProjError

pyproj.network.set_network_enabled(False)
warnings.simplefilter("ignore")
WGS84 = pyproj.CRS(4326)


def attempt(work):
    try:
        return work()
    except ProjError:
        return None


def places(id):
    """None for a system that is newer than this PROJ, or that it cannot place on the Earth."""
    whole = attempt(lambda: pyproj.CRS(id))
    crs = whole and (whole.sub_crs_list[0] if whole.is_compound else whole).to_2d()
    way = crs and attempt(lambda: pyproj.Transformer.from_crs(WGS84, crs, always_xy=True))
    if not way or not whole.area_of_use:
        return None
    west, south, east, north = whole.area_of_use.bounds
    east += 360 * (east < west)
    points = []
    for across, up in [(0.5, 0.55), (0.3, 0.7), (0.65, 0.25)]:
        degrees = [(west + across * (east - west) + 180) % 360 - 180, south + up * (north - south)]
        own = way.transform(*degrees)
        used = attempt(way.get_last_used_operation) or way
        back = way.transform(*own, direction="INVERSE")
        if np.isfinite([*own, *back]).all():
            points.append({"degrees": degrees, "own": own, "back": back, "accuracy": used.accuracy})
    return {
        "id": id,
        "metres": crs.axis_info[0].unit_conversion_factor * (6378137 if crs.is_geographic else 1),
        "points": points,
        "prj": attempt(lambda: crs.to_wkt("WKT1_ESRI")),
        "wkt": crs.to_wkt(),
        "json": crs.to_json(),
    }


def is_equal(original, written):
    return attempt(lambda: pyproj.CRS(original) == pyproj.CRS(written))


given = json.load(sys.stdin)
if sys.argv[1] == "places":
    print(json.dumps([found for found in map(places, given) if found]))
else:
    print(json.dumps([pair for pair in given if not is_equal(*pair)]))
