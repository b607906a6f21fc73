import fs from 'node:fs';

/** What `rename` says of a destination that is a mount point, or on another file system. */
const MOUNTED = ['EBUSY', 'EXDEV'];
const CHUNK = 2 ** 20;

/** Puts a finished file in the place of another. That is atomic, unless the other is mounted. */
export function moveOver(finished: string, destination: string): void {
  try {
    fs.renameSync(finished, destination);
  } catch (error) {
    if (!isMounted(error)) throw error;
    copyInto(finished, destination);
  }
}

/** Removes a file if it is there. One that cannot leave its folder is emptied. */
export function discard(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch (error) {
    if (!fs.existsSync(file)) return;
    if (!isMounted(error) && !isForbidden(error)) throw error;
    fs.truncateSync(file);
  }
}

/** Whether a failure says that a folder may not be changed. */
export function isForbidden(error: unknown): boolean {
  return ['EACCES', 'EPERM', 'EROFS'].includes(Object(error).code);
}

export function isMounted(error: unknown): boolean {
  return MOUNTED.includes(Object(error).code);
}

/** The part that needs new space is written first, so that a full disk leaves the old bytes whole. */
export function copyInto(finished: string, destination: string): void {
  const from = fs.openSync(finished, 'r');
  let to: number | undefined;
  try {
    to = fs.openSync(destination, fs.constants.O_WRONLY);
    const [size, earlier] = [from, to].map((file) => fs.fstatSync(file).size);
    try {
      copyRange(from, to, earlier, size);
    } catch (error) {
      fs.ftruncateSync(to, earlier);
      throw error;
    }
    copyRange(from, to, 0, Math.min(earlier, size));
    fs.ftruncateSync(to, size);
    fs.fdatasyncSync(to);
  } finally {
    fs.closeSync(from);
    if (to !== undefined) fs.closeSync(to);
  }
}

function copyRange(from: number, to: number, start: number, end: number): void {
  const bytes = Buffer.allocUnsafe(CHUNK);
  for (let at = start; at < end;) {
    const length = fs.readSync(from, bytes, 0, Math.min(CHUNK, end - at), at);
    if (length === 0) throw new Error('its temporary copy shrank');
    at += fs.writeSync(to, bytes, 0, length, at);
  }
}
