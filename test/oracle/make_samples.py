"""Writes a few made-up shapes into each input format, by GDAL and GeoPandas: `npm run generate -- samples`.

expected.json holds Shapely's MPP values for them, and the attributes that were written.
"""

import gzip
import json
import shutil
import sqlite3
import sys
import zipfile
from decimal import Decimal
from pathlib import Path

import duckdb
import geopandas
import numpy as np
import pandas
import pyarrow as pa
import pyarrow.feather as feather
import pyarrow.parquet as pq
import shapely

folder = Path(sys.argv[1])
shutil.rmtree(folder, ignore_errors=True)
folder.mkdir()

SHAPES = [
    "POLYGON ((10 10, 60 10, 60 45.5, 10 45.5, 10 10), (20 20, 40 20, 40 30, 20 30, 20 20))",
    None,
    # A pond on an island in a lake.
    "MULTIPOLYGON (((0 0, 100 0, 100 100, 0 100, 0 0), (10 10, 90 10, 90 90, 10 90, 10 10)),"
    " ((20 20, 80 20, 80 80, 20 80, 20 20), (40 40, 60 40, 60 60, 40 60, 40 40)))",
    "POLYGON ((70.25 70, 95 72, 80 99, 70.25 70))",
]
MIXED = SHAPES + [
    "POINT (23 37)",
    "MULTIPOINT ((5 95), (95 5))",
    "LINESTRING Z (0 0 1, 30 80 2, 90 85 3)",
    "MULTILINESTRING ((0 50, 20 55), (70 10, 75 40, 99 41))",
    "GEOMETRYCOLLECTION (POINT (50 90), LINESTRING (10 10, 40 12))",
]
NAMES = ["Töölö", 'a "quoted", name', None, "Åland", "e", "f", "g", "h", "i"]
# Beyond 2^53, where a float would round them.
IDS = [9007199254740993 + 2 * i for i in range(len(MIXED))]


def frame(wkt):
    count = len(wkt)
    columns = {"code": IDS[:count], "name": NAMES[:count], "share": np.arange(count) / 4 + 0.125}
    return geopandas.GeoDataFrame(columns, geometry=shapely.from_wkt(wkt), crs=3067)


mixed, polygons = frame(MIXED), frame(SHAPES)
mixed.to_file(folder / "mixed.geojson")
mixed.set_geometry(mixed.force_2d()).to_file(folder / "mixed.fgb", SPATIAL_INDEX="NO")
mixed.to_file(folder / "mixed.csv", GEOMETRY="AS_WKT")
mixed.to_wkb(hex=True).to_csv(folder / "mixed.tsv", sep="\t", index=False)
lines = [json.dumps(feature) for feature in mixed.iterfeatures(drop_id=True)]
(folder / "mixed.ndjson").write_text("\n".join(lines) + "\n")
(folder / "mixed.ndjson.gz").write_bytes(gzip.compress("\n".join(lines).encode(), mtime=0))
(folder / "mixed.wkt").write_text("".join(f"{wkt or 'NULL'}\n" for wkt in MIXED))
mixed.to_parquet(folder / "mixed.parquet", row_group_size=4)
plain = pa.Table.from_pandas(mixed.to_wkb(), preserve_index=False).replace_schema_metadata()
pq.write_table(plain, folder / "mixed-plain.parquet", compression="none", data_page_version="2.0")
pq.write_table(plain, folder / "mixed-zstd.parquet", compression="zstd", use_dictionary=False)
polygons.set_crs(None, allow_override=True).to_parquet(
    folder / "polygons-native.parquet", geometry_encoding="geoarrow", compression="none"
)
polygons.to_file(folder / "polygons.shp", encoding="cp1252", DBF_DATE_LAST_UPDATE="2000-01-01")
with zipfile.ZipFile(folder / "polygons.zip", "w") as archive:
    for part in sorted(folder.glob("polygons.[sdpc]*")):
        archive.writestr(zipfile.ZipInfo(f"data/{part.name}"), part.read_bytes(), zipfile.ZIP_DEFLATED)
mixed.iloc[4:5].to_file(folder / "indexed.fgb")
mixed.to_file(folder / "mixed.gpkg", SPATIAL_INDEX="NO")
for name in ["roads", "rivers"]:
    mixed.iloc[6:7].assign(name=name, paved=True).to_file(
        folder / "layers.gpkg", layer=name, SPATIAL_INDEX="NO"
    )
for name in ["mixed.gpkg", "layers.gpkg"]:
    database = sqlite3.connect(folder / name)
    database.executescript("PRAGMA page_size = 512; VACUUM")
    database.close()
mixed.to_feather(folder / "mixed.feather", chunksize=4)
mixed.to_feather(folder / "mixed-zstd.feather", compression="zstd")
fields = pa.table(mixed.to_arrow())
with pa.ipc.new_stream(folder / "mixed.arrows", fields.schema) as writer:
    writer.write_table(fields, max_chunksize=5)
native = pa.table(polygons.to_arrow(geometry_encoding="geoarrow", interleaved=True))
feather.write_feather(native, folder / "polygons-native.arrow", compression="uncompressed")
# Long enough for LZ4 to refer from one block to the one before.
long = {"x": [1.0], "y": [2.0], "text": ["".join(map(str, range(100))) * 400]}
feather.write_feather(pa.table(long), folder / "long.feather")
# A tenth of each coordinate, as degrees.
degrees = mixed.set_geometry(mixed.scale(0.1, 0.1, origin=(0, 0))).set_crs(4326, allow_override=True)
degrees.drop(columns="code").to_file(folder / "degrees.kml", driver="KML")

typed = {
    "x": [23.0, None],
    "y": [37.0, None],
    "day": [pandas.Timestamp("2020-02-29").date(), None],
    "time": pa.array([-1, 1_600_000_000_123_456], pa.timestamp("us")),
    "price": [Decimal("-12345678901234567.89"), Decimal("0.05")],
    "tags": [["a", "b"], []],
    "flag": [True, None],
}
pq.write_table(pa.table(typed), folder / "typed.parquet")
feather.write_feather(pa.table(typed), folder / "typed.feather", compression="uncompressed")

rare = pa.table(
    {
        "shape": ["round", "square"],
        "lon": [1.0, 3.0],
        "lat": [2.0, 4.0],
        "nothing": pa.array([None, None], pa.string()),
        "clock": pa.array([45_296_000_001, None], pa.time64("us")),
        "utc": pa.array([0, 2**63 - 1], pa.timestamp("us", "UTC")),
        "prices": [[Decimal("0.10")], None],
        "flag": [True, False],
    }
)
with pq.ParquetWriter(folder / "rare.parquet", rare.schema, compression="lz4") as writer:
    writer.write_table(rare.slice(0, 0))
    writer.write_table(rare)
coded = rare.set_column(0, "shape", rare["shape"].dictionary_encode())
feather.write_feather(coded, folder / "rare.feather", compression="uncompressed")
with duckdb.connect() as database:
    rows = "SELECT i AS x, i AS y, (4000000000 + i)::UINTEGER AS big,"
    rows += " INTERVAL '1 month 2 days 3.5 seconds' AS span"
    options = "PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0"
    database.sql(f"COPY ({rows} FROM range(2) t(i)) TO '{folder}/duckdb.parquet' ({options})")

steps = np.arange(0, 101, 25)
points = shapely.points([(x, y) for y in steps for x in steps])
distances = shapely.distance(shapely.from_wkt(MIXED)[:, None], points)
expected = {
    "options": {"region": [0, 0, 100, 100], "resolution": 25},
    "values": np.nan_to_num(np.exp(-distances / 25)).round(7).tolist(),
    "codes": [str(code) for code in IDS],
    "names": NAMES,
    "shares": mixed["share"].tolist(),
}
(folder / "expected.json").write_text(json.dumps(expected) + "\n")
