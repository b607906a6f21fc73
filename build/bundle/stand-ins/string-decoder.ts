/** For UTF-8 alone. Other encodings go to iconv-lite. */
export class StringDecoder {
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  write(bytes: Uint8Array): string {
    return this.decoder.decode(bytes, { stream: true });
  }

  end(): string {
    return this.decoder.decode();
  }
}
