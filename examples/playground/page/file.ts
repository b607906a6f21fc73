// Splits a user's file into features. Each is read only when it is shown.
import { type Geometry, totalBounds } from 'tfjs-geo-encodings/geometry';
import { fitsDegrees, fitsPad, readShape } from './shape.js';

export interface FeatureFile {
  name: string;
  /** GeoJSON objects, WKT or hex WKB. */
  features: unknown[];
  /** A guess, from the first features. */
  isInDegrees: boolean;
}

const MAX_BYTES = 10e6;
const SURVEYED = 200;

/** Whether a line holds a whole geometry, and is not the start of one that is spread over lines. */
function isWhole(line: string): boolean {
  const isBalanced = line.split('(').length === line.split(')').length;
  return /^(\{.*\}|[\da-f]+)$/i.test(line) || (/(\)|empty)$/i.test(line) && isBalanced);
}

function split(text: string): unknown[] {
  if (/^[{[]/.test(text)) {
    try {
      const whole = JSON.parse(text);
      return [whole.type === 'FeatureCollection' ? whole.features : whole].flat();
    } catch {
      // It may have a feature on each line. If not, reading it as one says what is wrong.
    }
  }
  const lines = text.split('\n').flatMap((line) => line.trim() || []);
  return lines.length === 0 || isWhole(lines[0]) ? lines : [text];
}

/** Throws unless the file has a shape that can be shown. */
export async function readFile(file: File): Promise<FeatureFile> {
  if (file.size > MAX_BYTES) throw new Error('the playground takes files of up to 10 MB');
  const text = (await file.text()).trim();
  const features = split(text);
  const shapes: Geometry[] = [];
  let fault: unknown;
  for (const feature of features) {
    try {
      const shape = readShape(feature);
      if (shape && shapes.push(shape) === SURVEYED) break;
    } catch (error) {
      fault ??= error;
    }
  }
  if (shapes.length === 0) throw fault ?? new Error('it holds no geometry');
  const box = { bounds: totalBounds(shapes) };
  // GeoJSON is in degrees by its standard. Other text that suits the pad was likely made for it.
  const isInDegrees = fitsDegrees(box) && (/^[{[]/.test(text) || !fitsPad(box));
  return { name: file.name, features, isInDegrees };
}

/** Such as "kind: house, floors: 2". */
export function describeProperties(feature: unknown): string {
  const isJson = typeof feature === 'string' && feature.startsWith('{');
  const { properties } = Object(isJson ? JSON.parse(feature) : feature);
  const show = (value: unknown): string =>
    typeof value === 'string' ? value : JSON.stringify(value);
  const text = Object.entries(properties ?? {})
    .map(([name, value]) => `${name}: ${show(value)}`)
    .join(', ');
  return text.length > 160 ? `${text.slice(0, 160)}…` : text;
}
