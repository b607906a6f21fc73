// AssemblyScript. `../broadcast.ts` lists these in the same order.
export const enum Operation {
  Add,
  Multiply,
  Subtract,
  Divide,
  Maximum,
  Equal,
  Greater,
  GreaterEqual,
  Step,
}

export function apply(operation: Operation, a: v128, b: v128): v128 {
  if (operation == Operation.Add) return f32x4.add(a, b);
  if (operation == Operation.Multiply) return f32x4.mul(a, b);
  if (operation == Operation.Subtract) return f32x4.sub(a, b);
  if (operation == Operation.Divide) return f32x4.div(a, b);
  // These two keep a NaN in `a`.
  if (operation == Operation.Maximum) return f32x4.pmax(a, b);
  if (operation == Operation.Step) {
    const zero = f32x4.splat(0);
    const above = v128.bitselect(f32x4.splat(1), a, f32x4.gt(a, zero));
    return v128.bitselect(b, above, f32x4.le(a, zero));
  }
  // Comparisons give masks.
  if (operation == Operation.Equal) return f32x4.eq(a, b);
  return operation == Operation.Greater ? f32x4.gt(a, b) : f32x4.ge(a, b);
}
