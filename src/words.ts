export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

/** The first few items of a list. */
export function some(items: readonly string[]): string {
  return items.slice(0, 5).join(', ') + (items.length > 5 ? ', …' : '');
}

export function rounded(value: number, digits: number = 4): string {
  return String(Number(value.toPrecision(digits)));
}
