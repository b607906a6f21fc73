import type { FlatGeometry } from './flat.js';
import { readHexWkb, readWkb } from './wkb.js';
import { readWkt } from './wkt.js';

/** Text or bytes. */
export type Serialized = string | ArrayBufferView | ArrayBuffer;

export function isSerialized(input: unknown): input is Serialized {
  return typeof input === 'string' || ArrayBuffer.isView(input) || input instanceof ArrayBuffer;
}

/** Adds WKT, or WKB as bytes or in hex, to `flat`. */
export function readWellKnown(input: Serialized, flat: FlatGeometry): void {
  if (typeof input === 'string') {
    if (/^\s*[0\\]/.test(input)) readHexWkb(input, flat);
    else readWkt(input, flat);
  } else if (input instanceof Uint8Array) {
    readWkb(input, flat);
  } else if (ArrayBuffer.isView(input)) {
    readWkb(new Uint8Array(input.buffer, input.byteOffset, input.byteLength), flat);
  } else readWkb(new Uint8Array(input), flat);
}
