// Where a saved model's files lie: in a folder, or in a zip file.
import fs from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { DiskFile } from '../../fs/file.js';

/** The most that a member of a zip file may unpack to. No longer text can be parsed. */
const MAX_MEMBER = 2 ** 29;

export interface ModelFolder {
  json: Buffer;
  /** Reads a file that `model.json` names. */
  read(name: string): Promise<Buffer>;
  close(): Promise<void>;
}

/** `file` is a `model.json` under any name, or a zip file that holds one. */
export async function openModelFolder(file: string): Promise<ModelFolder> {
  const handle = await fs.open(file);
  const close = (): Promise<void> => handle.close();
  try {
    const disk = new DiskFile(handle, file, (await handle.stat()).size);
    if ((await disk.read(0, 2)).toString('latin1') === 'PK')
      return { ...(await openZipped(disk)), close };
    const read = (name: string): Promise<Buffer> =>
      fs.readFile(path.join(path.dirname(file), name));
    return { json: await handle.readFile(), read, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function openZipped(file: DiskFile): Promise<Omit<ModelFolder, 'close'>> {
  const members = await (await import('../zip/members.js')).openZip(file);
  // A folder that is zipped by hand comes with its own name.
  const models = [...members.keys()].filter((name) => path.posix.basename(name) === 'model.json');
  if (models.length !== 1)
    throw new Error(`expected one model.json in the zip file, found ${models.length}`);
  const read = async (name: string): Promise<Buffer> => {
    const member = members.get(path.posix.join(path.posix.dirname(models[0]), name));
    if (!member) throw new Error(`the zip file has no ${name}`);
    if (member.size > MAX_MEMBER)
      throw new Error(`${name} is larger than ${MAX_MEMBER / 2 ** 20} MB. Unpack the zip file`);
    return buffer(member.unpack());
  };
  return { json: await read('model.json'), read };
}
