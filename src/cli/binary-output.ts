import { usageError } from './flags.js';

/** Refuses to send a format that is not text to a terminal. */
export function checkNotShown(output: string, to: string = ''): void {
  if (output === '-' && process.stdout.isTTY && /^(np[yz]|gpkg|geopackage|(geo)?parquet)$/.test(to))
    throw usageError(`${to} is not text, so send it to a file or a pipe`);
}
