import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { DiskFile, writeFailure, writing } from '../fs/file.js';
import { LastingFile } from '../fs/lasting.js';
import { copyInto, isForbidden, moveOver } from '../fs/move.js';
import { writePipe } from '../fs/pipe.js';
import type { Sink } from './format.js';

/** The files being written under temporary names. */
const partials = new Set<string>();

/** For a process that is about to end without unwinding, as on a signal. */
export function removePartials(): void {
  for (const file of partials) rmSync(file, { force: true });
}

/** Where output goes. Nothing at its path changes before `publish`, unless that is a pipe. */
export abstract class Target implements Sink {
  private readonly scratches: DiskFile[] = [];

  protected constructor(readonly scratchFolder: string) {}

  abstract write(bytes: Uint8Array): Promise<void>;
  /** Does all that can fail for want of space. */
  abstract settle(): Promise<void>;
  /** Synchronous, so that no signal's handler runs between the files of one output. */
  abstract publish(): void;

  async scratch(): Promise<DiskFile> {
    const file = await DiskFile.scratch(this.scratchFolder);
    this.scratches.push(file);
    return file;
  }

  /** Frees everything, and discards what was not published. */
  async close(): Promise<void> {
    await Promise.allSettled(this.scratches.map((file) => file.close()));
  }
}

/** `-` is standard output. A device or a named pipe is written to, never replaced. */
export function openTarget(file: string): Promise<Target> {
  return writing(file, async () => {
    if (file === '-') return new StreamTarget(process.stdout, 'standard output');
    const stats = await fs.stat(file).catch(() => null);
    if (stats?.isDirectory()) throw new Error('it is a folder');
    if (stats && !stats.isFile()) return new StreamTarget(await writePipe(file, stats), file);
    return FileTarget.open(file, stats);
  });
}

export class FileTarget extends Target {
  private constructor(
    readonly file: LastingFile,
    private readonly partial: string,
    private readonly destination: string,
  ) {
    super(path.dirname(partial));
  }

  /** False if the file may be written but its folder may not, as when it is mounted into a container. */
  get isFolderWritable(): boolean {
    return this.scratchFolder === path.dirname(this.destination);
  }

  /** An earlier file passes on its permissions, and a link to it stays a link. */
  static async open(name: string, earlier: Stats | null): Promise<FileTarget> {
    const destination = earlier ? await fs.realpath(name) : path.resolve(name);
    if (earlier) await fs.access(destination, fs.constants.W_OK);
    const base = `.${path.basename(destination).slice(0, 50)}.${randomBytes(6).toString('hex')}.partial`;
    if (!process.listeners('exit').includes(removePartials)) process.on('exit', removePartials);
    const openIn = async (folder: string, mode?: number): Promise<FileTarget> => {
      const partial = path.join(folder, base);
      partials.add(partial);
      const handle = await fs.open(partial, 'wx+', mode).catch((error) => {
        partials.delete(partial);
        throw error;
      });
      // Some file systems have no permissions.
      if (mode !== undefined) await handle.chmod(mode).catch(() => {});
      return new FileTarget(new LastingFile(handle, name), partial, destination);
    };
    return openIn(path.dirname(destination), earlier?.mode).catch((error) => {
      if (!earlier || !isForbidden(error)) throw error;
      return openIn(os.tmpdir(), 0o600);
    });
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.file.write(bytes);
  }

  settle(): Promise<void> {
    return writing(this.file.name, async () => {
      await this.file.sync();
      await this.file.close();
    });
  }

  publish(): void {
    try {
      (this.isFolderWritable ? moveOver : copyInto)(this.partial, this.destination);
    } catch (cause) {
      throw writeFailure(this.file.name, cause);
    }
  }

  override async close(): Promise<void> {
    await Promise.allSettled([super.close(), this.file.close()]);
    await fs.rm(this.partial, { force: true });
    partials.delete(this.partial);
  }
}

class StreamTarget extends Target {
  constructor(
    private readonly stream: Writable,
    private readonly name: string,
  ) {
    super(os.tmpdir());
    if (!stream.listeners('error').includes(leaveToCallback)) stream.on('error', leaveToCallback);
  }

  write(bytes: Uint8Array): Promise<void> {
    return writing(
      this.name,
      () =>
        new Promise((resolve, reject) =>
          this.stream.write(bytes, (error) =>
            error ? reject(this.stream.errored ?? error) : resolve(),
          ),
        ),
    );
  }

  async settle(): Promise<void> {}

  publish(): void {}

  override async close(): Promise<void> {
    if (this.stream !== process.stdout) this.stream.destroy();
    await super.close();
  }
}

/** A stream reports a failed write twice, and the event would otherwise end the process. */
function leaveToCallback(): void {}
