"""Prints what NumPy, pandas and GeoPandas read from the outputs of `predict` in a folder."""
import json
import sys

import geopandas
import numpy
import pandas

folder = sys.argv[1]
found = {}
for name, read in (("geojson", geopandas.read_file), ("parquet", geopandas.read_parquet)):
    table = read(f"{folder}/out.{name}")
    found[name] = [list(table.prediction), table.crs.to_epsg(), list(table.geometry.x)]
found["csv"] = list(pandas.read_csv(f"{folder}/out.csv").prediction)
for name in ("npy", "npz"):
    arrays = numpy.load(f"{folder}/out.{name}")
    found[name] = [arrays["prediction"].tolist(), bool((arrays["probability"] > 0.5).all())]
print(json.dumps(found))
