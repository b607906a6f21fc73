// AssemblyScript.

/** Lists the offsets that three nested loops visit. Each loop has a count and a stride. */
export function listOffsets(
  out: usize,
  outerCount: u32,
  outerStride: u32,
  middleCount: u32,
  middleStride: u32,
  innerCount: u32,
  innerStride: u32,
): void {
  for (let i: u32 = 0; i < outerCount; i++) {
    for (let j: u32 = 0; j < middleCount; j++) {
      let offset = i * outerStride + j * middleStride;
      for (const end = out + 4 * innerCount; out < end; out += 4) {
        store<u32>(out, offset);
        offset += innerStride;
      }
    }
  }
}

/** Copies `count` rows between the places that two lists of offsets give. */
export function copyRows(
  from: usize,
  fromRows: usize,
  to: usize,
  toRows: usize,
  count: u32,
  width: usize,
): void {
  for (let i: usize = 0; i < 4 * count; i += 4) {
    memory.copy(to + load<u32>(toRows + i), from + load<u32>(fromRows + i), width);
  }
}
