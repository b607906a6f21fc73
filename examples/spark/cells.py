"""Divides features and their map among square cells, so that each cell can be encoded alone.

A feature goes to the one cell that holds its centre. A member of the map goes to every cell within
a margin of it, which is as far as any feature can see.
"""

import math

import numpy as np
import shapely

# No degree of latitude is shorter, nor one of longitude on the equator.
METRES_PER_DEGREE = 110_500
# The encoders see a map up to this many scales from a window.
SCALES_SEEN = 14


def read_shape(geometry, raises):
    """None for a geometry that is null, empty or, unless that raises, unreadable."""
    if geometry is None:
        return None
    read = shapely.from_wkb
    if isinstance(geometry, str):
        read = shapely.from_geojson if geometry.lstrip().startswith("{") else shapely.from_wkt
    try:
        shape = read(geometry) if read is shapely.from_geojson else read(geometry, on_invalid="fix")
        if shape is None:
            shape = read(geometry)
    except shapely.errors.GEOSException:
        if raises:
            raise
        return None
    return None if shape.is_empty else shape


class Cells:
    def __init__(self, config, side):
        self.config = config
        self.lon_lat = config["lonLat"]
        # In degrees, a whole number of columns goes around the Earth.
        self.columns = math.ceil(360 * METRES_PER_DEGREE / side)
        self.side = 360 / self.columns if self.lon_lat else side

    def margin(self):
        """How far from a window's centre its values can depend on the map."""
        config = self.config
        x0, y0, x1, y1 = config["region"]
        points = np.array(config.get("referencePoints") or [(x1, y1)]) - ((x0 + x1) / 2, (y0 + y1) / 2)
        corner = math.hypot(*(np.abs(points).max(axis=0) + (config["resolution"] or 0)))
        scale = np.max(config.get("scale", 0)) * max(config.get("scaleFactors") or [1])
        return float(corner + SCALES_SEEN * scale)

    def drift(self, shape):
        """How far a window's centre may be from that of its feature's box, once turned or projected."""
        x0, y0, x1, y1 = self.box(shape)
        radius = math.hypot(x1 - x0, y1 - y0) / 2
        share = 1 if self.config.get("align") else 0
        if self.lon_lat:
            share += math.radians(radius) * (1 + math.tan(math.radians(max(-y0, y1))))
        return float(min(1, share) * radius * (1.02 * METRES_PER_DEGREE if self.lon_lat else 1))

    def home(self, shape):
        x0, y0, x1, y1 = self.box(shape)
        return self.name(math.floor((x0 + x1) / 2 / self.side), math.floor((y0 + y1) / 2 / self.side))

    def near(self, shape, margin):
        x0, y0, x1, y1 = self.box(shape)
        dx = dy = margin
        if self.lon_lat:
            dy = margin / METRES_PER_DEGREE
            top = max(-y0, y1) + dy
            dx = min(180, dy / math.cos(math.radians(top))) if top < 90 else 180
        span = lambda low, high: range(math.floor(low / self.side), math.floor(high / self.side) + 1)
        return list({self.name(i, j) for i in span(x0 - dx, x1 + dx) for j in span(y0 - dy, y1 + dy)})

    def name(self, column, row):
        return f"{column % self.columns if self.lon_lat else column} {row}"

    def box(self, shape):
        """In degrees it may cross the antimeridian, and allows for edges that bend towards a pole."""
        x0, y0, x1, y1 = shape.bounds
        if not self.lon_lat:
            return x0, y0, x1, y1
        lons = (shapely.get_coordinates(shape)[:, 0] - x0 + 180) % 360 - 180 + x0
        x0, x1 = lons.min(), lons.max()
        if x1 - x0 > 170:
            return -180, y0 if y0 > 0 else -90, 180, y1 if y1 < 0 else 90

        def bent(lat):
            top = math.atan(math.tan(math.radians(lat)) / math.cos(math.radians(x1 - x0) / 2))
            return lat + 1.1 * max(0, math.degrees(top) - lat)

        return x0, -bent(-y0), x1, bent(y1)
