"""Prints the roads and buildings of pyrosm's sample of Kotka, © OpenStreetMap contributors, as WKT in metres."""
import json

import pyrosm

osm = pyrosm.OSM(pyrosm.get_data("test_pbf"))
layers = {"roads": osm.get_network("all"), "buildings": osm.get_buildings()}
print(json.dumps({name: rows.to_crs(32635).geometry.to_wkt(rounding_precision=2).tolist() for name, rows in layers.items()}))
