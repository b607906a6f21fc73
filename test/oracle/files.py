"""The Python side of `npm run suite -- files`.

  files.py write FOLDER WKT_FILE   the shapes in each format that GeoPandas writes
  files.py read FOLDER NAME        what NumPy, SciPy, PyArrow and pandas make of our outputs
"""

import json
import sys
from pathlib import Path

import geopandas
import numpy as np
import pandas
import pyarrow.parquet as pq
import scipy.sparse
import shapely

folder = Path(sys.argv[2])


def write(wkt_file):
    shapes = shapely.from_wkt(Path(wkt_file).read_text().splitlines())
    frame = geopandas.GeoDataFrame({"n": range(len(shapes))}, geometry=shapes, crs=32635)
    frame.to_file(folder / "city.geojson")
    frame.to_file(folder / "city.gpkg")
    frame.to_feather(folder / "city.feather")
    frame.to_feather(folder / "zstd.feather", compression="zstd", chunksize=1000)
    frame.assign(part=frame["n"] // 1000).to_wkb().to_parquet(folder / "parts", partition_cols="part")
    frame.to_crs(4326).to_file(folder / "city.kml", driver="KML")
    frame.to_crs(3857).to_file(folder / "mercator.gpkg")
    frame.to_file(folder / "city.fgb", SPATIAL_INDEX="NO")
    frame.to_file(folder / "indexed.fgb")
    lines = [json.dumps(feature) + "\n" for feature in frame.iterfeatures()]
    (folder / "city.ndjson").write_text("".join(lines))
    (folder / "city.geojsons").write_text("".join("\x1e" + line for line in lines))
    (folder / "city.hex").write_text("\n".join(shapely.to_wkb(shapes, hex=True)))
    frame.to_csv(folder / "wkt.csv.gz")
    frame.to_wkb(hex=True).to_csv(folder / "wkb.tsv", sep="\t", index=False, encoding="utf-16")
    as_json = pandas.DataFrame({"n": frame["n"], "outline": shapely.to_geojson(shapes)})
    as_json.to_csv(folder / "geojson.csv", sep=";", index=False)
    for codec in ["snappy", "gzip", "brotli", "zstd", "lz4", "none"]:
        frame.to_parquet(folder / f"{codec}.parquet", compression=codec)
    small = {"row_group_size": 1000, "data_page_size": 4096, "write_batch_size": 50}
    frame.to_parquet(
        folder / "v2.parquet", data_page_version="2.0", write_page_checksum=True, **small
    )
    # These formats hold one kind of geometry a file.
    for dimension, part in frame.groupby(shapely.get_dimensions(shapes)):
        part.to_file(folder / f"part{dimension}.shp")
        part.to_file(folder / f"part{dimension}.shp.zip")
        part.to_parquet(folder / f"part{dimension}.parquet", geometry_encoding="geoarrow", **small)
    points = frame[frame.geom_type == "Point"]
    table = pandas.DataFrame({"n": points["n"], "X": points.geometry.x, "Y": points.geometry.y})
    table.to_csv(folder / "points.csv", sep=";", decimal=",", index=False)
    table.to_parquet(folder / "points.parquet")


def read(name):
    """Saves each output's matrix as raw float32, and returns what else was found in them."""
    out = folder / name
    sparse = scipy.sparse.load_npz(f"{out}.npz")
    sparse.check_format(full_check=True)
    table = pq.read_table(f"{out}.parquet")
    bare = pq.read_table(f"{out}-bare.parquet")
    csv = pandas.read_csv(f"{out}.csv")
    lines = [json.loads(line) for line in open(f"{out}.ndjson")]
    matrices = {
        "npy": np.load(f"{out}.npy", mmap_mode="r"),
        "npz": sparse.toarray(),
        "parquet": np.stack(table["encoding"].to_numpy()),
        "bare": np.stack(bare["encoding"].to_numpy()),
        "csv": csv.iloc[:, 2:].to_numpy("float32"),
        "ndjson": np.array([line["encoding"] for line in lines], "float32"),
    }
    for key, matrix in matrices.items():
        np.ascontiguousarray(matrix).tofile(f"{out}.{key}.raw")
    kept = [
        table.select(["id", "kind"]).to_pandas(),
        csv[["id", "kind"]],
        pandas.DataFrame(lines)[["id", "kind"]],
        pandas.read_csv(f"{out}.npy.kept.csv"),
        pandas.read_csv(f"{out}.npz.kept.csv"),
    ]
    footer = pq.read_metadata(f"{out}.parquet")
    return {
        "shapes": {key: [str(matrix.dtype), *matrix.shape] for key, matrix in matrices.items()},
        "kept": [each.values.tolist() for each in kept],
        "config": json.loads(footer.metadata[b"geo_encodings"]),
        "rowGroups": footer.num_row_groups,
    }


print(json.dumps({"write": write, "read": read}[sys.argv[1]](sys.argv[3])))
