import { GeometryError, OptionError, show } from '../errors.js';
import { FlatGeometry, HOLE, POINTS, SHELL } from '../geometry/flat.js';
import { invalidOption } from '../options/check.js';
import geodesy from './geodesy.cjs';
import { boundsOf, gapTo, lonLatBoundsOf, wrap } from '../geometry/region.js';
import type { Point, Region } from '../geometry/region.js';
import { TangentPlane } from './tangent.js';
import { GeodesicFan } from './vincenty.js';

const EARTH_RADIUS = 6_371_000;
const RADIANS = Math.PI / 180;
/** At r from the centre, distances stretch by up to (r / R)² / 6. This radius makes that 1%. */
const MAX_RADIUS = 1_550_000;
/** A chord may stray from its geodesic by this many metres, plus this share of its distance. */
const [STRAY, STRAY_SHARE] = [1e-3, 1e-4];
/** No edge within this many metres of the centre strays so far. */
const STRAIGHT = 3000;
/** An edge that is still long after this many halvings runs through the centre's antipode. */
const MAX_HALVINGS = 24;
/** Half the side of a square around the whole projected globe. */
const WORLD = 21_000_000;
const ADVICE = 'Are the axes swapped (longitude comes first), or is the data already projected?';

/** Longitude, latitude, and the x and y they project to. */
type Vertex = [lon: number, lat: number, x: number, y: number];

/** The azimuthal equidistant projection of WGS84 about one point, in metres. */
export class Projection {
  /** Where accuracy matters: the box around the projected region. */
  bounds: Region = [0, 0, 0, 0];
  private fan?: GeodesicFan;

  private constructor(
    private readonly lon: number,
    private readonly lat: number,
    /** Makes points near the centre quick, for a projection that serves one shape. */
    private readonly tangent?: TangentPlane,
  ) {}

  static about([lon, lat]: Point): Projection {
    return new Projection(lon, lat, new TangentPlane(lon, lat));
  }

  static ofRegion(region: Region): Projection {
    const [west, south, east, north] = region;
    if (!isLonLat(west, south) || !isLonLat(east, north)) {
      const message = `With lonLat, region must be in degrees, got ${show(region)}. ${ADVICE}`;
      throw new OptionError('INVALID_OPTION', message);
    }
    const width = east > west ? east - west : east - west + 360;
    if (!(width > 0 && width <= 360)) throw invalidOption('region', 'up to 360° wide', region);
    const projection = new Projection(west + width / 2, (south + north) / 2);

    const outline: Point[] = [];
    for (let step = 0; step <= 64; step++) {
      const [lon, lat] = [west + (width * step) / 64, south + ((north - south) * step) / 64];
      outline.push([wrap(lon), south], [wrap(lon), north], [west, lat], [east, lat]);
    }
    const projected = outline.map((point) => projection.forward(point));
    const radius = Math.max(...projected.map(([x, y]) => Math.hypot(x, y)));
    if (radius > MAX_RADIUS) {
      const message =
        `Option region, ${show(region)}, reaches ${Math.round(radius / 1000)} km from its centre. ` +
        `With lonLat the limit is ${MAX_RADIUS / 1000} km, where distances are 1% off. ` +
        (west > east
          ? 'A west greater than east crosses the antimeridian'
          : 'Divide the region, or measure MPP on the sphere');
      throw new OptionError('INVALID_OPTION', message);
    }
    projection.bounds = boundsOf(projected);
    return projection;
  }

  /** Centred on the middle of the geometry's own box, which may cross the antimeridian. */
  static ofGeometry(flat: FlatGeometry): Projection {
    if (flat.vertexCount === 0) return new Projection(0, 0);
    const vertices = Array.from({ length: flat.vertexCount }, (_, i) => checkedVertex(flat, i));
    const [west, south, east, north] = lonLatBoundsOf(vertices);
    return Projection.about([(west + east) / 2, (south + north) / 2]);
  }

  get centre(): Point {
    return [this.lon, this.lat];
  }

  forward(point: Point): Point {
    const [lon, lat] = point;
    if (!isLonLat(lon, lat)) {
      const message = `With lonLat, points must be in degrees, got ${show(point)}. ${ADVICE}`;
      throw new OptionError('INVALID_OPTION', message);
    }
    const quick =
      this.tangent?.project(lon, lat) ??
      (this.fan ??= new GeodesicFan(this.lat)).offsetTo(wrap(lon - this.lon), lat);
    if (quick) return quick;
    const { s12 = NaN, azi1 = NaN } = geodesy.wgs84().Inverse(this.lat, this.lon, lat, lon);
    return [s12 * Math.sin(azi1 * RADIANS), s12 * Math.cos(azi1 * RADIANS)];
  }

  inverse([x, y]: Point): Point {
    if (x === 0 && y === 0) return [wrap(this.lon), this.lat];
    const [azimuth, distance] = [Math.atan2(x, y) / RADIANS, Math.hypot(x, y)];
    const { lon2 = NaN, lat2 = NaN } = geodesy.wgs84().Direct(this.lat, 0, azimuth, distance);
    return [wrap(lon2 + this.lon), lat2];
  }

  /** Edges are geodesics. Those that would bend visibly in the plane get more vertices. */
  project(flat: FlatGeometry, projected: FlatGeometry = new FlatGeometry()): FlatGeometry {
    projected.clear();
    for (let path = 0; path < flat.pathCount; path++) {
      if (this.projectNear(flat, path, projected)) continue;
      let last: Vertex | undefined;
      for (let i = flat.start(path); i < flat.ends[path]; i++) {
        const vertex = this.vertex(checkedVertex(flat, i));
        if (last && flat.kinds[path] !== POINTS) this.divide(last, vertex, 0, projected);
        projected.add(vertex[2], vertex[3]);
        last = vertex;
      }
      projected.endPath(flat.kinds[path]);
      if (flat.kinds[path] >= SHELL && holdsAntipode(projected)) turnInsideOut(projected);
    }
    return projected;
  }

  /** Adds a path if all of it is near the centre, where no edge bends. */
  private projectNear(flat: FlatGeometry, path: number, projected: FlatGeometry): boolean {
    const { tangent } = this;
    if (!tangent) return false;
    const { xy } = flat;
    const end = flat.ends[path];
    const out = projected.reserve(end - flat.start(path));
    let count = projected.vertexCount;
    for (let i = 2 * flat.start(path); i < 2 * end; i += 2) {
      if (!isLonLat(xy[i], xy[i + 1])) return false;
      if (tangent.write(xy[i], xy[i + 1], out, 2 * count++) > STRAIGHT * STRAIGHT) return false;
    }
    projected.vertexCount = count;
    return projected.endPath(flat.kinds[path]);
  }

  private vertex(point: Point): Vertex {
    const [x, y] = this.forward(point);
    return [point[0], point[1], x, y];
  }

  /** Adds the vertices strictly between a and b. */
  private divide(a: Vertex, b: Vertex, halvings: number, projected: FlatGeometry): void {
    const length = Math.hypot(b[2] - a[2], b[3] - a[3]);
    // At r from the centre, a geodesic's image has a curvature of at most about 2r / 3R².
    const stray = (length ** 2 * (Math.hypot(a[2], a[3]) + length)) / (12 * EARTH_RADIUS ** 2);
    if (stray <= STRAY + STRAY_SHARE * gapTo(this.bounds, a[2], a[3], b[2], b[3])) return;
    if (halvings === MAX_HALVINGS) return followRim(a, b, projected);
    const line = geodesy.wgs84().InverseLine(a[1], a[0], b[1], b[0]);
    const { lon2 = NaN, lat2 = NaN } = line.Position(line.s13 / 2);
    const middle = this.vertex([lon2, lat2]);
    this.divide(a, middle, halvings + 1, projected);
    projected.add(middle[2], middle[3]);
    this.divide(middle, b, halvings + 1, projected);
  }
}

/** Throws what projecting the geometry would. */
export function checkLonLat(flat: FlatGeometry): FlatGeometry {
  for (let i = 0; i < flat.vertexCount; i++) checkedVertex(flat, i);
  return flat;
}

function isLonLat(lon: number, lat: number): boolean {
  return Math.abs(lon) <= 360 && Math.abs(lat) <= 90;
}

function checkedVertex({ xy }: FlatGeometry, i: number): Point {
  const [lon, lat] = [xy[2 * i], xy[2 * i + 1]];
  if (isLonLat(lon, lat)) return [lon, lat];
  const got =
    Math.abs(lat) > 90 ? `latitude ${lat} is beyond 90` : `longitude ${lon} is beyond 360`;
  throw new GeometryError('INVALID_COORDINATE', `${got}. ${ADVICE}`, `vertex ${i + 1}`);
}

/** The antipode projects to the whole rim, so a straight chord would cut through the map. */
function followRim(a: Vertex, b: Vertex, projected: FlatGeometry): void {
  const radius = Math.hypot(a[2], a[3]);
  const from = Math.atan2(a[3], a[2]) / RADIANS;
  const turn = wrap(Math.atan2(b[3], b[2]) / RADIANS - from);
  for (let degrees = 1; degrees < Math.abs(turn); degrees++) {
    const angle = (from + Math.sign(turn) * degrees) * RADIANS;
    projected.add(radius * Math.cos(angle), radius * Math.sin(angle));
  }
}

/** A ring holds the smaller side of the globe. Is that the outside of the last ring's image? */
function holdsAntipode(projected: FlatGeometry): boolean {
  const { xy, pathCount, vertexCount } = projected;
  let solidAngle = 0;
  for (let i = 2 * projected.start(pathCount - 1) + 2; i < 2 * vertexCount; i += 2) {
    const radius = Math.hypot(xy[i - 2] + xy[i], xy[i - 1] + xy[i + 1]) / 2 || 1;
    const angle = (xy[i - 2] * xy[i + 1] - xy[i] * xy[i - 1]) / radius ** 2;
    solidAngle += (1 - Math.cos(radius / EARTH_RADIUS)) * angle;
  }
  return Math.abs(solidAngle) > 2 * Math.PI;
}

/** Rewrites the polygon being projected so that its last ring holds the outside of its image. */
function turnInsideOut(projected: FlatGeometry): void {
  const path = projected.pathCount - 1;
  const ring = projected.xy.slice(2 * projected.start(path), 2 * projected.vertexCount);
  const add = (xy: ArrayLike<number>, kind: typeof SHELL | typeof HOLE): void => {
    for (let i = 0; i < xy.length; i += 2) projected.add(xy[i], xy[i + 1]);
    projected.endPath(kind);
  };
  projected.vertexCount = projected.start(--projected.pathCount);
  // Filled even-odd, the ring and a square around the world give what lies between them. The two
  // are joined at the vertex nearest the rim, so that the seam stays out of the way.
  let far = 0;
  for (let i = 0; i < ring.length; i += 2) {
    if (Math.hypot(ring[i], ring[i + 1]) > Math.hypot(ring[far], ring[far + 1])) far = i;
  }
  const [x, y] = [ring[far], ring[far + 1]].map((value) => (value < 0 ? -WORLD : WORLD));
  const square = [x, y, -x, y, -x, -y, x, -y, x, y];
  const kind = projected.kinds[path] === SHELL ? SHELL : HOLE;
  add([...ring.subarray(0, far + 2), ...square, ...ring.subarray(far)], kind);
}
