// The forms in which a page holds a file.
import { OptionError, show } from '../errors.js';

type Data = Blob | ArrayBuffer | ArrayBufferView;

/** Bytes with a file's name, which messages use and whose extension may tell the format. */
export interface NamedData {
  name: string;
  data: Data;
}

/** A `File` has its own name. Other data without one is called `data`. */
export type FileData = Data | NamedData;

export interface NamedBlob {
  name: string;
  blob: Blob;
}

/** Takes one file, or a list such as an input's `files`. */
export function toBlobs(files: FileData | Iterable<FileData>): NamedBlob[] {
  const isList = typeof files === 'object' && !isData(files) && Symbol.iterator in Object(files);
  const list = isList ? [...(files as Iterable<FileData>)] : [files];
  if (list.length === 0) throw new OptionError('INVALID_ARGUMENT', 'Expected a file, got none');
  return list.map((file) => {
    const { name = 'data', data = file } = Object(file);
    if (typeof name !== 'string' || !isData(data)) {
      const message = `Expected a File, a Blob, bytes or { name, data }, got ${show(file)}`;
      throw new OptionError('INVALID_ARGUMENT', message);
    }
    return { name, blob: data instanceof Blob ? data : new Blob([data as BlobPart]) };
  });
}

function isData(value: unknown): value is Data {
  return value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}
