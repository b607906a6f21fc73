/** Enough for a model with several layers, each with its own reference points. */
const KEPT = 4;

type Key = ArrayLike<unknown>[];

/** Layers make their tensors anew for each batch, so what is made of them is recognised by content. */
export class ContentCache<Value> {
  /** The most recently used first. */
  private readonly entries: { key: Key; value: Value }[] = [];

  /** `make` gets copies of the arrays, since a tensor's memory is reused. */
  get(settings: unknown[], arrays: Float32Array[], make: (copies: Float32Array[]) => Value): Value {
    const { entries } = this;
    const wanted: Key = [settings, ...arrays];
    const index = entries.findIndex(({ key }) => key.every((part, i) => isSame(part, wanted[i])));
    const copies = index < 0 ? arrays.map((array) => array.slice()) : [];
    const [entry] =
      index < 0 ? [{ key: [settings, ...copies], value: make(copies) }] : entries.splice(index, 1);
    entries.length = Math.min(entries.unshift(entry), KEPT);
    return entry.value;
  }
}

function isSame(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
