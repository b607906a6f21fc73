/** What a reading gives, as text that compares across realms. It also runs in a page. */
export async function outcomeOf(read) {
  const warnings = [];
  const plain = function (key, value) {
    if (this[key] instanceof Uint8Array) return [...this[key]];
    return typeof value === 'bigint' ? `${value}n` : value;
  };
  try {
    const features = await read({ onInvalid: 'warn', onWarning: (text) => warnings.push(text) });
    return { features: JSON.stringify(features, plain), warnings };
  } catch (error) {
    return { error: `${error.code} ${error.message}` };
  }
}
