import { DiskFile } from './file.js';

const SYNC_BYTES = 2 ** 25;

/** A file that must reach the disk. It is sent there as it grows, so that little is left to wait for. */
export class LastingFile extends DiskFile {
  private syncing?: Promise<void>;
  private syncedSize = 0;

  override async write(bytes: Uint8Array, position?: number): Promise<void> {
    await super.write(bytes, position);
    if (this.syncing || this.size < this.syncedSize + SYNC_BYTES) return;
    this.syncedSize = this.size;
    this.syncing = this.handle.datasync();
    // The system reports a failure only once, so a failed promise stays for `sync` to throw.
    this.syncing.then(
      () => (this.syncing = undefined),
      () => {},
    );
  }

  async sync(): Promise<void> {
    await this.syncing;
    await this.handle.datasync();
  }
}
