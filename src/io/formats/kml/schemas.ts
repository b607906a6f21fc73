// The types that a KML file's Schemas give to fields.
import type { Element } from '@xmldom/xmldom';
import type { ColumnType } from '../../columns/column-types.js';
import { narrow } from '../../text/json.js';
import { childrenOf, numberOf, textOf } from '../xml/scanner.js';

const TYPES: [RegExp, ColumnType][] = [
  [/^(xsd:)?(u?int|u?short|long)/i, 'int64'],
  [/^(xsd:)?(float|double)/i, 'double'],
  [/^(xsd:)?bool/i, 'boolean'],
];

export class Schemas {
  /** For each name of a field, a type that holds its values in every Schema. */
  readonly types = new Map<string, ColumnType>();
  private readonly byId = new Map<string | null, Map<string, ColumnType>>();
  private readonly byName = new Map<string | null, Map<string, ColumnType>>();

  add(schema: Element): void {
    const own = new Map<string, ColumnType>();
    for (const field of childrenOf(schema, 'SimpleField')) {
      const name = field.getAttribute('name') ?? '';
      const type =
        TYPES.find(([pattern]) => pattern.test(field.getAttribute('type') ?? ''))?.[1] ?? 'string';
      own.set(name, type);
      this.types.set(name, widest(this.types.get(name) ?? type, type));
    }
    this.byId.set(schema.getAttribute('id'), own);
    this.byName.set(schema.getAttribute('name'), own);
  }

  /** The names and values in a SchemaData. Those of a Schema in another file, or a later one, stay text. */
  entriesOf(data: Element): [string, unknown][] {
    const key = data.getAttribute('schemaUrl')?.trim().replace(/^#/, '');
    const types = key ? (this.byId.get(key) ?? this.byName.get(key)) : this.types;
    return childrenOf(data, 'SimpleData').map((field) => {
      const name = field.getAttribute('name') ?? '';
      return [name, typed(textOf(field), types?.get(name))];
    });
  }
}

function widest(a: ColumnType, b: ColumnType): ColumnType {
  if (a === b) return a;
  return [a, b].every((type) => type === 'int64' || type === 'double') ? 'double' : 'string';
}

/** A value that is not of its type stays text. */
function typed(text: string, type: ColumnType = 'string'): unknown {
  if (type === 'string') return text;
  if (text === '') return null;
  if (type === 'boolean')
    return /^(1|true)$/i.test(text) || (/^(0|false)$/i.test(text) ? false : text);
  if (/^-?\d{1,20}$/.test(text)) return narrow(BigInt(text));
  return Number.isNaN(numberOf(text)) ? text : Number(text);
}
