import { fileURLToPath } from 'node:url';
import { OptionError, show } from '../../../errors.js';

/** The path that a path or a file URL stands for. Any other URL is refused. */
export function toPath(location: string | URL): string {
  if (location instanceof URL) {
    if (location.protocol === 'file:') return fileURLToPath(location);
    throw notAFile(location.protocol);
  }
  if (typeof location !== 'string') {
    const message = `Expected a path or a file URL, got ${show(location)}`;
    throw new OptionError('INVALID_ARGUMENT', message);
  }
  if (/^file:(\/(?!\/)|\/\/(localhost)?\/)/i.test(location)) {
    // In `'file://' + folder`, these characters are part of the folder's name.
    return fileURLToPath(location.replace(/[?#]|%(?![0-9a-f]{2})/gi, encodeURIComponent));
  }
  // As in tfjs-node, `file://./model` and `file://model` are relative paths.
  if (/^file:/i.test(location)) return location.replace(/^file:(\/\/)?/i, '');
  // A single letter is a Windows drive.
  const scheme = /^[a-z][a-z\d+.-]+:(?=\/\/)/i.exec(location);
  if (scheme) throw notAFile(scheme[0]);
  return location;
}

function notAFile(scheme: string): OptionError {
  const advice = 'For those, use model.save() and tf.loadLayersModel()';
  const message = `Expected a path or a file URL, got a URL that starts with ${scheme}//. ${advice}`;
  return new OptionError('INVALID_ARGUMENT', message);
}
