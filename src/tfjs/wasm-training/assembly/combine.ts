// AssemblyScript.
import { apply, Operation } from './operation';
import { put } from './vector';

/**
 * Applies an operation to `count` pairs of rows, which start at listed offsets. The row of an
 * operand that `repeats` is a single value.
 */
export function combine(
  operation: Operation,
  count: u32,
  width: usize,
  a: usize,
  aRows: usize,
  aRepeats: bool,
  b: usize,
  bRows: usize,
  bRepeats: bool,
  out: usize,
): void {
  for (let row: usize = 0; row < 4 * count; row += 4, out += width) {
    const aRow = a + load<u32>(aRows + row);
    const bRow = b + load<u32>(bRows + row);
    let x = v128.load32_splat(aRow);
    let y = v128.load32_splat(bRow);
    for (let i: usize = 0; i < width; i += 16) {
      if (!aRepeats) x = v128.load(aRow + i);
      if (!bRepeats) y = v128.load(bRow + i);
      put(out + i, apply(operation, x, y), width - i);
    }
  }
}

export function masksToBooleans(masks: usize, count: u32, out: usize): void {
  for (let i: u32 = 0; i < count; i++) store<u8>(out + i, load<u8>(masks + 4 * i) & 1);
}
