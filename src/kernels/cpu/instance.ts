/** What both WebAssembly kernels export, beside a global for each field of their header. */
export interface KernelExports {
  memory: WebAssembly.Memory;
  /** The first address that the caller may use. */
  heapBase(): number;
  encodeRow(count: number): void;
}

export function compileModule(base64: string): WebAssembly.Module {
  return new WebAssembly.Module(Uint8Array.from(atob(base64), (each) => each.charCodeAt(0)));
}

/** The build derives a header's type from its `assembly/header.ts`, so no field can be missed. */
export function setHeader(exports: KernelExports, header: Record<string, number | boolean>): void {
  const globals = exports as unknown as Record<string, WebAssembly.Global>;
  for (const name in header) globals[name].value = header[name];
}
