"""Makes inputs for the suite `outputs`, and checks what the package wrote from them.

Standard input is JSON: a list of calls, each the name of a function here and its arguments.
"""
import datetime, json, math, pathlib, random, sqlite3, sys, warnings

import duckdb, duckdb_extension_spatial, geopandas, pandas, pyarrow.parquet, pyogrio, pyproj, shapely
from shapely.affinity import translate
from shapely.geometry import shape

WKT = [
    "POINT Z (500500 6600250 7)",
    "MULTIPOLYGON (((500100 6600100, 500200 6600100, 500100 6600300, 500100 6600100)))",
    None,
    "GEOMETRYCOLLECTION (POINT (500700 6600700), LINESTRING (500000 6600000, 500900 6600900))",
]


def make_typed(folder):
    table = geopandas.GeoDataFrame(
        {
            "whole": pandas.array([1, 2**62, None, -4], "Int64"),
            "real": [1.0, 2.0, None, 4.0],
            "flag": pandas.array([True, False, None, True], "boolean"),
            "text": ["007", "Ähtäri 湖", None, ""],
            "none": pandas.array([None] * 4, "Int64"),
            "bytes": [b"\0\1", b"", None, b"x"],
            "day": [datetime.date(2020, 1, day) for day in (1, 2, 3, 4)],
            "moment": pandas.to_datetime(["2020-01-01T10:00:00.5Z", "2021-01-01T00:00:00.0Z", None, None]),
        },
        geometry=shapely.from_wkt(WKT),
        crs=32635,
    )
    table.to_parquet(f"{folder}/typed.parquet")
    pyogrio.write_dataframe(table, f"{folder}/typed.gpkg", use_arrow=True)


def same_table(source, output):
    """GDAL must find the same types, values, geometries and system in both."""
    (a, before), (b, after) = [pyogrio.read_arrow(file) for file in (source, output)]
    assert pyproj.CRS(b["crs"]).to_epsg() == 32635
    for name in a["fields"]:
        assert before.schema.field(name).type == after.schema.field(name).type, name
        assert before[name].to_pylist() == after[name].to_pylist(), (name, after[name])
    found = shapely.from_wkb(after[b["geometry_name"]].to_pylist())
    assert shapely.to_wkt(found).tolist() == WKT
    return list(b["fields"])


def index_of(file, table):
    """SQLite's own check of the tree, and the rows that searches through it miss or add."""
    database = sqlite3.connect(file)
    tree = f"rtree_{table}_geom"
    [(verdict,)] = database.execute("SELECT rtreecheck(?)", [tree])
    shapes = geopandas.read_file(file, fid_as_index=True)
    boxes = shapes.bounds
    stored = pandas.read_sql(f'SELECT * FROM "{tree}" ORDER BY id', database, index_col="id")
    assert ((stored.minx <= boxes.minx) & (stored.maxy >= boxes.maxy)).all()
    wrong = 0
    for x, y in shapes.sample(5, random_state=1).centroid.get_coordinates().values:
        box = (x - 3.3, y - 3.3, x + 3.3, y + 3.3)
        found = geopandas.read_file(file, bbox=box, fid_as_index=True).index
        wrong += len(set(found) ^ set(shapes.index[shapes.sindex.query(shapely.box(*box))]))
    return [verdict, len(stored), wrong]


def systems_of(stem, system):
    """Whether each reader finds the system in `stem`'s files."""
    expected = pyproj.CRS(system)
    same = lambda found: expected.equals(found, ignore_axis_order=True)
    geo = json.loads(pyarrow.parquet.read_metadata(f"{stem}.parquet").metadata[b"geo"])
    assert isinstance(geo["columns"]["geometry"].get("crs", {}), dict)
    database = duckdb.connect()
    [extension] = pathlib.Path(duckdb_extension_spatial.__file__).parent.rglob("spatial.duckdb_extension")
    database.load_extension(str(extension))
    query = "SELECT ST_CRS(geometry), ST_Area(geometry) FROM read_parquet(?)"
    crs, area = database.execute(query, [f"{stem}.parquet"]).fetchone()
    return {
        "duckdb": same(crs) and area > 0,
        "geopandas": same(geopandas.read_parquet(f"{stem}.parquet").crs),
        "gpkg": same(pyogrio.read_info(f"{stem}.gpkg")["crs"]),
        "geojson": same(pyogrio.read_info(f"{stem}.geojson")["crs"]),
    }


def kind_of_system(file):
    return pyproj.CRS(pyogrio.read_info(file)["crs"]).type_name


def unrolled_shapes():
    """Valid polygons around 180°, often with vertices and edges on it, and caps around both poles."""
    chance = random.Random(1)
    cells = [shapely.box(x, y, x + 1, y + 1) for x in range(177, 183) for y in range(6)]
    for _ in range(150):
        yield shapely.union_all(chance.sample(cells, 24))
        angles = sorted(chance.uniform(0, 2 * math.pi) for _ in range(12))
        radii = [chance.uniform(1, 9) for _ in angles]
        star = shapely.Polygon([(round(180 + r * math.cos(a)), round(r * math.sin(a))) for a, r in zip(angles, radii)])
        if star.is_valid:
            yield star.difference(shapely.box(179.75, -0.25, chance.choice([179.875, 180, 180.25]), 0.25))


def cases_at_antimeridian():
    """Pairs of what is given, and the part of the map that it covers."""
    chance = random.Random(2)
    world = shapely.box(-180, -90, 180, 90)
    on_map = lambda unrolled: shapely.union_all([translate(unrolled, 360 * turn) & world for turn in (-1, 0, 1)])
    wrapped = lambda given: shapely.transform(given, lambda xy: xy - (xy > 180) * 360)
    for unrolled in unrolled_shapes():
        given = chance.choice([wrapped(unrolled), wrapped(unrolled), unrolled, translate(unrolled, -360)])
        yield given.reverse() if chance.random() < 0.5 else given, on_map(unrolled)
    for _ in range(40):
        pole, start = chance.choice([-1, 1]), chance.choice([0, -180, 17])
        rim = [(start + 30 * i, pole * chance.uniform(60, 75)) for i in range(12)]
        cap = lambda rim: on_map(shapely.Polygon([*rim, (start + 360, rim[0][1]), (start + 360, 90 * pole), (start, 90 * pole)]))
        holes = [[(x, 80 * pole) for x, _ in rim]] if chance.random() < 0.5 else []
        given = shapely.Polygon(rim[:: chance.choice([-1, 1])], holes)
        yield wrapped(given), cap(rim) - cap(holes[0]) if holes else cap(rim)
    sector = shapely.box(170, 80, 190, 90)
    yield wrapped(sector), on_map(sector)
    antarctica = shapely.Polygon([(-180, -70), (-60, -65), (60, -75), (180, -70), (180, -90), (-180, -90)])
    yield antarctica, antarctica


def make_crossing(file):
    pathlib.Path(file).write_text("".join(f"{given.wkt}\n" for given, _ in cases_at_antimeridian()))


def check_crossing(file):
    """The number of shapes, and those that are wrong, invalid or wound against the right hand."""
    found = [shape(each["geometry"]) for each in json.loads(pathlib.Path(file).read_text())["features"]]
    faults = []
    for written, (given, expected) in zip(found, cases_at_antimeridian(), strict=True):
        parts = shapely.get_parts(written)
        is_wound = all(part.exterior.is_ccw and not any(hole.is_ccw for hole in part.interiors) for part in parts)
        if not (written.is_valid and is_wound and (written ^ expected).area < 1e-9):
            faults.append([shapely.is_valid_reason(written), given.wkt, written.wkt])
    return [len(found), faults]


def check_cover(file, boxes):
    """Whether the tiles are valid, overlap nowhere, make one piece for each box, and cover the boxes."""
    tiles = geopandas.read_file(file).geometry.values
    whole = shapely.union_all(tiles)
    return [
        bool(shapely.is_valid(tiles).all()),
        math.isclose(whole.area, shapely.area(tiles).sum(), rel_tol=1e-9),
        [len(part.interiors) for part in shapely.get_parts(whole)] == [0] * len(boxes),
        all(whole.covers(shapely.box(*box)) for box in boxes),
    ]


# GDAL's warnings come as Python's.
warnings.simplefilter("error", RuntimeWarning)
print(json.dumps([globals()[name](*arguments) for name, *arguments in json.load(sys.stdin)]))
