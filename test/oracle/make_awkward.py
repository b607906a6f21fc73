"""Writes awkward files into a folder, and prints how GDAL reads each, for the `readers` suite."""

import json
import random
import sqlite3
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import shapely

folder = Path(sys.argv[1])
rng = random.Random(1)
cases = []


def ogr2ogr(*args):
    return subprocess.run(["ogr2ogr", *map(str, args)], check=True, capture_output=True).stdout


def record(name, layer=None, *flags):
    text = ogr2ogr("-f", "GeoJSON", "/vsistdout/", folder / name, "-dim", "XY", *flags)
    cases.append({"file": name, "layer": layer, "features": json.loads(text)["features"]})


SHAPES = [
    "POINT (1 2)",
    "LINESTRING (0 0, 3 4, 3 9)",
    "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 1 3, 2 3, 1 1))",
    "MULTIPOINT (1 1, 4 7)",
    "MULTILINESTRING ((0 0, 1 0), (5 5, 5 8))",
    "MULTIPOLYGON (((0 0, 0 2, 2 0, 0 0)), ((5 5, 8 5, 8 8, 5 5)))",
    "GEOMETRYCOLLECTION (POINT (7 7), LINESTRING (0 0, 2 2))",
]


def source(shapes):
    """Some texts are long enough to spill over several pages of a database."""
    features = [
        {
            "type": "Feature",
            "geometry": shapely.from_wkt(wkt).__geo_interface__,
            "properties": {
                "name": "Å😀" * rng.choice([0, 1, 700, 5000]) + str(i),
                "n": rng.choice([0, 1, -1, None]) and rng.randint(-(2**50), 2**50) >> rng.randint(0, 50),
                "share": rng.choice([1.0, 0.125, -2.5]),
            },
        }
        for i, wkt in enumerate(shapes)
    ]
    path = folder / "source.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


for count in [1, 16, 17, 257]:
    for index in ["YES", "NO"]:
        name = f"{count}-{index}.fgb"
        ogr2ogr(folder / name, source((SHAPES * 40)[:count]), "-lco", f"SPATIAL_INDEX={index}")
        record(name)
for i, wkt in enumerate(SHAPES):
    ogr2ogr(folder / f"type-{i}.fgb", source([wkt]), "-dim", "XYZM")
    record(f"type-{i}.fgb")

ogr2ogr(folder / "a.gpkg", source(SHAPES * 30), "-nln", "t", "-a_srs", "EPSG:3067", "-lco", "SPATIAL_INDEX=NO")
database = sqlite3.connect(folder / "a.gpkg")
for encoding in ["UTF-16le", "UTF-16be"]:
    wide = sqlite3.connect(folder / f"{encoding}.gpkg")
    wide.executescript(f"PRAGMA encoding = '{encoding}'; PRAGMA page_size = 512; PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200")
    wide.executescript("\n".join(database.iterdump()))
    wide.executescript("ALTER TABLE t ADD late TEXT DEFAULT 'ö'; DELETE FROM t WHERE fid % 9 = 0")
    wide.close()
    record(f"{encoding}.gpkg")

CALLS = "MinX MinY MaxX MaxY X Y IsEmpty NPoints SRID GeometryType Area Length Perimeter".split()
VIEWS = {
    "measured": "SELECT fid, geom, " + ", ".join(f"ST_{name}(geom) AS {name}" for name in CALLS) + " FROM t",
    "centres": "SELECT fid, AsGPB(ST_Centroid(geom)) AS geom FROM t",
    "worded": 'SELECT fid, "geom", CASE WHEN "share" > 0 THEN "up" ELSE "down" END AS way FROM t WHERE name != "3"',
}
for name, select in VIEWS.items():
    database.executescript(f"""CREATE VIEW {name} AS {select};
      INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES ('{name}', 'features', '{name}', 3067);
      INSERT INTO gpkg_geometry_columns VALUES ('{name}', 'geom', 'GEOMETRY', 3067, 0, 0)""")
    # GDAL gives a view's computed columns as text, even a geometry, unless it is asked by a query.
    record("a.gpkg", name, "-sql", select.replace("AsGPB", ""))


def box(low, high):
    return [[low, low], [low, high], [high, high], [high, low], [low, low]]


ESRI = {
    "Point": {"x": 1, "y": 2, "z": 3},
    "Multipoint": {"hasM": True, "points": [[1, 2, 3], [4, 5, 6]]},
    "Polyline": {"hasZ": True, "hasM": True, "paths": [[[0, 0, 1, 2], [3, 4, 1, 2]], [[5, 5, 0, 0], [6, 7, 0, 0]]]},
    "Polygon": {"rings": [box(0, 9), box(1, 8)[::-1], box(3, 6), box(4, 5)[::-1], box(20, 21)]},
}
for kind, geometry in ESRI.items():
    values = {"Integer": 7, "Double": 0.5, "String": "007"}
    feature_set = {
        "geometryType": f"esriGeometry{kind}",
        "spatialReference": {"wkid": 102100, "latestWkid": 3857},
        "fields": [{"name": name, "type": f"esriFieldType{name}"} for name in values],
        "features": [{"attributes": values, "geometry": geometry}],
    }
    (folder / f"{kind}.json").write_text(json.dumps(feature_set))
    record(f"{kind}.json")

LINES = ["10.1,50.1,0,10.2,50.2,0,10.3,50.1,0,10.4,50.3,0", "10,50,5, 11,51,6,\n12,52,7,"]
marks = "".join(f"<Placemark><LineString><coordinates>{text}</coordinates></LineString></Placemark>" for text in LINES)
(folder / "a.kml").write_text(f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{marks}</Document></kml>')
record("a.kml")
for feature in cases[-1]["features"]:
    feature["properties"] = {}

table = pa.table({"x": [1, 2, 3], "y": [1, 2, 3], "z": ["NULL", None, "a"]})
pq.write_to_dataset(table, folder / "parts", partition_cols=["z"])
rows = pq.read_table(folder / "parts").to_pylist()
features = [{"geometry": {"type": "Point", "coordinates": [row["x"], row["y"]]}, "properties": {"z": row["z"]}} for row in rows]
cases.append({"file": "parts", "layer": None, "features": features})

vertices = pa.StructArray.from_arrays([pa.repeat(1.0, 10_000_002)] * 2, ["x", "y"])
geo = {"primary_column": "geometry", "columns": {"geometry": {"encoding": "linestring"}}}
table = pa.table({"geometry": pa.ListArray.from_arrays([0, 1, len(vertices)], vertices)})
pq.write_table(table.replace_schema_metadata({"geo": json.dumps(geo)}), folder / "long.parquet", row_group_size=1)

print(json.dumps(cases))
