const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** What makes a spreadsheet take a cell for a formula, in ASCII and in full width. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** JSON with bigints as integers and bytes as hex. Numbers that are not finite become null. */
export function toJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if (value instanceof Uint8Array) return `"${toText(value)}"`;
  if (value instanceof Date) return JSON.stringify(value);
  if (Symbol.iterator in value) return `[${Array.from(value as unknown[], toJson).join()}]`;
  const members = Object.entries(value).map(([key, item]) => `${toJson(key)}:${toJson(item)}`);
  return `{${members.join()}}`;
}

export function toText(value: unknown): string {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (value instanceof Date) return value.toJSON();
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? toJson(value) : String(value);
}

/** Text that a spreadsheet would run gets an apostrophe in front. Plain numbers are left alone. */
export function toCsvCell(value: unknown): string {
  let text = toText(value);
  if (typeof value !== 'number' && FORMULA.test(text) && !NUMBER.test(text)) text = `'${text}`;
  // Semicolons and tabs part cells in some locales, and would start a new one.
  // A line of nothing but spaces would be skipped.
  return /[",;\t\r\n]|^\s+$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsvLine(values: readonly unknown[]): string {
  // An empty line would be skipped, and shift the rows below it.
  return `${values.map(toCsvCell).join() || '""'}\n`;
}
