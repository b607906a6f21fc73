"""Encodes a Parquet or GeoParquet data set on Apache Spark, a partition at a time.

    spark-submit encode.py INPUT OUTPUT --encoder grid.encoder.json [--around MAP --cell SIDE]

The output is Parquet: the input's other columns, and `encoding`, a list of float32. Every executor
needs Node, the geo-encodings command, NumPy, pandas and PyArrow, and for --around Shapely.
"""

import argparse
import io
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, FloatType

CELL = "geo_encodings_cell"


def as_json(geometry):
    """WKB, WKT, GeoJSON text or null."""
    return geometry.hex() if isinstance(geometry, bytes) else geometry


def encode(rows, config, options, members=None):
    """Runs the command on a batch or a table, among the members of a map if the config needs one."""
    with tempfile.TemporaryDirectory() as folder:
        # Each executor gets the same config, and so the same grid.
        encoder = Path(folder, "encoder.json")
        encoder.write_text(json.dumps(config))
        command = [options.command, "encode", "-", "--from", "ndjson", "-o", "-", "--to", "npy"]
        # Spark already runs a task on each core.
        command += ["--encoder", encoder, "--on-invalid", options.on_invalid, "--workers", "1"]
        if members is not None:
            around = Path(folder, "map.ndjson")
            around.write_text("".join(json.dumps(row, default=as_json) + "\n" for row in members.to_pylist()))
            command += ["--around", around, *(["--by", "group"] if config["by"] else [])]
        lines = "".join(json.dumps(as_json(each)) + "\n" for each in rows[options.geometry_column].to_pylist())
        done = subprocess.run(command, input=lines.encode(), capture_output=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr.decode())
    print(done.stderr.decode(), end="", file=sys.stderr)
    matrix = np.load(io.BytesIO(done.stdout))
    starts = np.arange(len(matrix) + 1) * matrix.shape[1]
    encoding = pa.ListArray.from_arrays(pa.array(starts, pa.int32()), matrix.ravel())
    return rows.drop_columns(options.geometry_column).append_column("encoding", encoding)


def encode_by_cell(spark, shapes, schema, config, options):
    spark.sparkContext.addPyFile(str(Path(__file__).with_name("cells.py")))
    from cells import Cells, read_shape

    cells, column = Cells(config, options.cell), options.geometry_column

    def of_shape(function, kind):
        def call(geometry):
            shape = read_shape(geometry, options.on_invalid == "raise")
            return None if shape is None else function(shape)

        return F.udf(call, kind)(column)

    margin = cells.margin() + (shapes.select(F.max(of_shape(cells.drift, "double"))).first()[0] or 0)
    # What has no cell has no surroundings, so it must be zeros.
    features = shapes.withColumn(CELL, of_shape(cells.home, "string"))
    features = features.withColumn(column, F.when(F.col(CELL).isNotNull(), F.col(column)))
    members = spark.read.parquet(options.around).select(
        F.col(column).alias("geometry"),
        (F.col(config["by"]) if config["by"] else F.lit("all")).alias("group"),
        F.explode(of_shape(lambda shape: cells.near(shape, margin), "array<string>")).alias(CELL),
    )
    members = members.where(F.col("group").isNotNull() & (F.col("group").cast("string") != ""))
    members = members.join(features.select(CELL).distinct(), CELL, "semi")

    def encode_cell(rows, near):
        return encode(rows.drop_columns(CELL), config, options, near.drop_columns(CELL))

    return features.groupby(CELL).cogroup(members.groupby(CELL)).applyInArrow(encode_cell, schema)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("input")
    parser.add_argument("output")
    parser.add_argument("--encoder", required=True, help="a config that geo-encodings wrote")
    parser.add_argument("--geometry-column", default="geometry")
    parser.add_argument("--on-invalid", default="raise", choices=["raise", "warn", "ignore"])
    parser.add_argument("--command", default="geo-encodings", help="its path on the executors")
    parser.add_argument("--batch-rows", type=int, default=50_000, help="rows for each run of it")
    parser.add_argument("--around", help="the map, for a config with surroundings: Parquet too")
    parser.add_argument("--cell", type=float, default=10_000, help="the side of the squares that divide it")
    options = parser.parse_args()
    config = json.loads(Path(options.encoder).read_text())
    if ("groups" in config) != (options.around is not None):
        parser.error("give --around if the config has surroundings, and only then")
    if not options.cell > 0:
        parser.error("--cell must be positive")

    spark = SparkSession.builder.appName("geo-encodings").getOrCreate()
    spark.conf.set("spark.sql.execution.arrow.maxRecordsPerBatch", options.batch_rows)
    shapes = spark.read.parquet(options.input)
    schema = shapes.drop(options.geometry_column).schema.add("encoding", ArrayType(FloatType()))
    if options.around:
        encoded = encode_by_cell(spark, shapes, schema, config, options)
    else:
        encoded = shapes.mapInArrow(lambda batches: (encode(each, config, options) for each in batches), schema)
    encoded.write.parquet(options.output)
    spark.stop()


if __name__ == "__main__":
    main()
