// Times and decimals as text that loses nothing: a Date or a float would round them.

/** `ticks` count parts of a second with `digits` places. Databases store infinity as the largest count. */
export function timestampText(ticks: bigint, digits: number, zone: string = ''): string {
  const perSecond = 10n ** BigInt(digits);
  const part = ((ticks % perSecond) + perSecond) % perSecond;
  const whole = new Date(Number((ticks - part) / perSecond) * 1000).toJSON()?.slice(0, -5);
  if (!whole) return ticks < 0n ? '-infinity' : 'infinity';
  return `${whole}${part === 0n ? '' : `.${String(part).padStart(digits, '0')}`}${zone}`;
}

/** A whole number stays one. A fraction becomes text. */
export function decimalOf(units: bigint, scale: number): bigint | string {
  checkPlaces(scale);
  if (scale <= 0) return units * 10n ** BigInt(-scale);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

export function checkPlaces(scale: number): void {
  if (!(Math.abs(scale) < 1000)) throw new Error(`a decimal claims ${scale} places`);
}
