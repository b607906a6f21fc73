// Parsed JSON takes ten to twenty times the memory of its text, so long text is counted first.
import { LIMITS } from '../../limits.js';
import { tryParseJson } from '../text/json.js';
import { TOO_MANY_VERTICES } from './batch.js';

const [QUOTE, BACKSLASH, COMMA, COLON, LIST, LIST_END, OBJECT, OBJECT_END] = [...'"\\,:[]{}'].map(
  (character) => character.charCodeAt(0),
);
/** Shorter text cannot have too many values, each of which takes a character. */
const SHORT = LIMITS.valuesPerRow;
/** Well above the two levels that each collection takes. */
const MAX_DEPTH = 10 * LIMITS.nesting;

/** Why a text is too large to parse, or null. It need not be valid. */
export function excessOf(text: string, maxValues: number = LIMITS.valuesPerRow): string | null {
  if (text.length < SHORT) return null;
  let [vertices, values, members, depth] = [0, 0, 0, 0];
  /** The commas in the list that is open, or NaN once it holds more than numbers. */
  let commas = NaN;
  const outerMembers: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === COMMA) {
      values++;
      commas++;
    } else if (code === LIST) {
      values++;
      depth++;
      commas = 0;
    } else if (code === LIST_END) {
      depth--;
      if (commas >= 1 && commas <= 3) {
        values -= commas + 2;
        if (++vertices > LIMITS.verticesPerGeometry) return TOO_MANY_VERTICES;
      }
      commas = NaN;
    } else if (code === QUOTE) {
      while (++at < text.length && text.charCodeAt(at) !== QUOTE)
        if (text.charCodeAt(at) === BACKSLASH) at++;
      commas = NaN;
    } else if (code === OBJECT) {
      values++;
      outerMembers.push(members);
      [members, commas] = [0, NaN];
    } else if (code === OBJECT_END) {
      members = outerMembers.pop() ?? 0;
    } else if (code === COLON && ++members > LIMITS.membersPerObject) {
      return `an object in it has more than ${LIMITS.membersPerObject} members`;
    }
    if (depth + outerMembers.length > MAX_DEPTH) return `it is nested more than ${MAX_DEPTH} deep`;
    if (values > maxValues) return `it has more than ${maxValues} values besides its vertices`;
  }
  return null;
}

/** Like `tryParseJson`, and undefined for text that is too large as well. */
export function peekJson(text: string): unknown {
  return excessOf(text) === null ? tryParseJson(text) : undefined;
}
