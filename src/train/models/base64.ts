// A model's card is JSON, so its long lists are little-endian numbers in base 64.

export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  const parts: string[] = [];
  // Whole groups of three bytes need no padding.
  for (let i = 0; i < byteLength; i += 3 * 1024) {
    parts.push(btoa(String.fromCharCode(...bytes.subarray(i, i + 3 * 1024))));
  }
  return parts.join('');
}

export function fromBase64(text: string): ArrayBuffer {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes.buffer;
}
