// The ways in which a result may differ from Shapely's. docs/toolkit.md lists them for users.
// Each has the calls that it concerns, and the weaker test that their results must still pass.
import * as toolkit from 'tfjs-geo-encodings/geometry';
import { matches, outcome } from './compare.js';

const { area, bounds, covers, dwithin, equalsExact, fromWkt, geometrycollections } = toolkit;
const { getCoordinates, getParts, getPoint, isValid, points } = toolkit;
const { getNumCoordinates, hausdorffDistance } = toolkit;

const CLOSE = { tolerance: 1e-8 };
const OVERLAY = /^\.?(intersection|union|difference|symmetricDifference)$/;
const isEmpty = (result) => /^[A-Z ]+EMPTY$/.test(result?.wkt);
const hasCollection = ({ args }) => args.some((arg) => /^GEOMETRYCOLLECTION/.test(arg?.wkt));
const hasM = ({ args }) => /^\w+ Z?M /.test(args[0]?.wkt);

/** In x and y. */
function haveSameParts(actual, expected) {
  if (!actual?.wkt || !expected?.wkt) return false;
  const [a, b] = [actual, expected].map(({ wkt }) => geometrycollections(getParts(getParts(wkt))));
  return equalsExact(a, b, { ...CLOSE, normalize: true });
}

export const DIFFERENCES = {
  'the type or Z of an empty result': {
    concerns: ({ name }) => OVERLAY.test(name) || name === 'snap',
    allows: (actual, expected) =>
      isEmpty(actual) && (isEmpty(expected) || /^AssertionFailed/.test(expected?.error)),
  },
  'the order of parts and vertices, or the Z tag of a collection': {
    concerns: ({ name }) => OVERLAY.test(name) || name === 'minimumClearanceLine',
    allows: haveSameParts,
  },
  'an overlay with a collection is split differently, or keeps parts that Shapely loses': {
    concerns: (call) => OVERLAY.test(call.name) && hasCollection(call),
    allows: (actual, expected) =>
      actual?.wkt &&
      expected?.wkt &&
      Math.abs(area(actual.wkt) - area(expected.wkt)) < 1e-7 &&
      dwithin(actual.wkt, points(getCoordinates(expected.wkt)), 1e-8).every(Boolean),
  },
  'the inscribed circle is another one within the tolerance': {
    concerns: ({ name }) => name === 'maximumInscribedCircle',
    allows: (actual, expected, { args, options }) => {
      if (expected.error) return /Polygon or MultiPolygon|Empty input/.test(actual.error);
      // GEOS 3.14 finds no circle where the signed area is zero, as in a bowtie.
      if (area(args[0].wkt) === 0) return covers(args[0].wkt, getPoint(actual.wkt, 0));
      const [x0, y0, x1, y1] = bounds(args[0].wkt);
      const tolerance = options?.tolerance ?? Math.max(x1 - x0, y1 - y0) / 1000;
      return Math.abs(fromWkt(actual.wkt).length - fromWkt(expected.wkt).length) <= tolerance;
    },
  },
  'the Z of a snapped vertex, or the M of a boundary': {
    concerns: (call) => call.name === 'snap' || (/boundary$/.test(call.name) && hasM(call)),
    allows: (actual, expected) => actual?.wkt && equalsExact(actual.wkt, expected.wkt, CLOSE),
  },
  'affine transforms keep Z and M where Shapely loses them': {
    concerns: (call) => /^(translate|rotate|scale)$/.test(call.name) && hasM(call),
    allows: (actual, expected, { args }) => {
      const ms = (wkt) => getCoordinates(wkt, { includeM: true }).map((position) => position[2]);
      return haveSameParts(actual, expected) && matches(ms(actual.wkt), ms(args[0].wkt));
    },
  },
  'a message names another of the faults of an invalid geometry': {
    concerns: ({ args }) => args.some((arg) => arg?.wkt && !isValid(arg.wkt)),
    allows: (actual, expected) =>
      [actual, expected].every((result) =>
        /^(TopologyException|Self-intersection)/.test(result?.error ?? result),
      ),
  },
  'makeValid repairs a collapsed part that GEOS 3.14 fails on': {
    concerns: ({ name }) => name === 'makeValid',
    allows: (actual, expected) => /mixed-dimension/.test(expected?.error) && isValid(actual.wkt),
  },
  'a buffer keeps a vertex that all but coincides with the next': {
    concerns: ({ name }) => name === 'buffer',
    allows: ({ wkt }, expected) =>
      getNumCoordinates(wkt) === getNumCoordinates(expected.wkt) + 1 &&
      hausdorffDistance(wkt, expected.wkt) < 1e-5,
  },
  'a malformed pattern is an error': {
    concerns: ({ name, args }) => name === 'relatePattern' && args[2].length !== 9,
    allows: (actual) => actual.error === null,
  },
  'only points and lines have xy': {
    concerns: ({ name }) => name === '.xy',
    allows: (actual, expected) => actual.absent && expected.error === null,
  },
};

/**
 * Makes the calls. Returns those whose results are wrong, and the name of the difference that
 * explains each other result that is not Shapely's.
 */
export function compareAll(calls, results) {
  if (calls.length !== results?.length)
    throw new Error('Run `npm run generate -- toolkit-vectors`');
  const wrong = [];
  const explained = [];
  calls.forEach((call, i) => {
    const [actual, expected] = [outcome(call), results[i]];
    if (matches(actual, expected)) return;
    const found = Object.entries(DIFFERENCES).find(
      ([, { concerns, allows }]) => concerns(call) && allows(actual, expected, call),
    );
    if (found) explained.push(found[0]);
    else wrong.push({ call, actual, expected });
  });
  return { wrong, explained };
}
