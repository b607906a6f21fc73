import { Column } from '../../../dist/train/columns/column.js';
import { ColumnEncoder } from '../../../dist/train/columns/encoder.js';
import { fitLabels, labelReader } from '../../../dist/train/columns/labels.js';

export const READING = { decimal: null, dates: null, missing: [] };
export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const repeated = (count, cells) => times(count, () => cells).flat();

export function columnOf(cells, name = 'c') {
  const column = new Column(name);
  for (const cell of cells) column.add(cell);
  return column;
}

function contextOf(reading, warnings) {
  const warn = (message) => warnings.push(message);
  return { ...READING, ...reading, placeOf: (row) => `Row ${row}`, warn };
}

const stored = (plan) => JSON.parse(JSON.stringify(plan));

/** `read` is as in a later run: from the stored plan, and with only the flags that it is given. */
export function labelsOf(cells, { task = null, rows = [...cells.keys()], ...reading } = {}) {
  const warnings = [];
  const plan = stored(fitLabels(columnOf(cells), rows, task, contextOf(reading, warnings)));
  const read = (later = cells, flags = {}) => {
    const reader = labelReader(plan, { ...READING, ...flags });
    return later.map((cell, row) => reader(cell, () => `Row ${row}`));
  };
  return { plan, read, said: warnings.join('\n') };
}

export function encode(plan, cells, flags = {}) {
  const encoder = new ColumnEncoder(stored(plan), { ...READING, ...flags });
  const oddities = [];
  const inputs = cells.map((cell, row) => {
    const out = new Float32Array(encoder.width + 1);
    oddities.push(encoder.transform(cell, out, 1, () => `Row ${row}`));
    return [...out.subarray(1)];
  });
  return { inputs, oddities, kinds: oddities.map((oddity) => oddity?.kind ?? null) };
}

export function featureOf(cells, options = {}) {
  const { name, rows = [...cells.keys()], isCategorical, isOptional, ...reading } = options;
  const warnings = [];
  const encoder = ColumnEncoder.fit(
    columnOf(cells, name),
    rows,
    { isCategorical, isOptional },
    contextOf(reading, warnings),
  );
  const later = (others, flags) => encode(encoder.plan, others, flags);
  const inputs = (others = cells, flags = {}) => later(others, flags).inputs;
  return { encoder, later, inputs, warnings, said: warnings.join('\n') };
}
