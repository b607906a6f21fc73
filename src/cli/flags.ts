import { parseArgs } from 'node:util';
import { OptionError, show } from '../errors.js';

/** The flags of a command. `value` names the argument of one that takes any. */
export type FlagTable = Record<string, { value?: string; short?: string; help: string }>;

/** A mistake in the command itself. */
export function usageError(message: string): OptionError {
  return new OptionError('INVALID_ARGUMENT', message);
}

export class Flags {
  readonly operands: string[] = [];
  private readonly values = new Map<string, string[]>();

  /** Parsed loosely, since strict parsing takes the minus of `--region -180,…` for another flag. */
  constructor(args: string[], table: FlagTable) {
    const options = Object.fromEntries(
      Object.entries(table).map(([name, { value, short }]) => [
        name,
        { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
      ]),
    );
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.operands.push(token.value);
      if (token.kind !== 'option') continue;
      const { name, rawName, value, inlineValue } = token;
      if (!Object.hasOwn(table, name))
        throw usageError(`Unknown option ${rawName}${suggest(name, table)}`);
      const wanted = table[name].value;
      if (!wanted && value !== undefined) throw usageError(`${rawName} takes no value`);
      if (wanted && (!value || (!inlineValue && /^--?[a-z]/i.test(value))))
        throw usageError(`${rawName} needs a value: ${rawName} ${wanted}`);
      this.values.set(name, [...(this.values.get(name) ?? []), value ?? '']);
    }
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  text(name: string): string | undefined {
    const given = new Set(this.values.get(name));
    if (given.size > 1) throw usageError(`--${name} is given twice`);
    return [...given][0];
  }

  /** The items of a flag that may be repeated, and may hold commas. */
  list(name: string): string[] {
    return (this.values.get(name) ?? []).flatMap((value) =>
      value.split(',').map((item) => item.trim()),
    );
  }

  numbers(name: string): number[] | undefined {
    return this.text(name)
      ?.split(',')
      .map((item) => {
        if (item.trim() !== '' && !Number.isNaN(Number(item))) return Number(item);
        throw usageError(`--${name} takes numbers, got ${show(this.text(name))}`);
      });
  }

  number(name: string): number | undefined {
    const numbers = this.numbers(name);
    if (numbers && numbers.length > 1)
      throw usageError(
        `--${name} takes one number, with a decimal point, got ${show(this.text(name))}`,
      );
    return numbers?.[0];
  }
}

function suggest(name: string, table: FlagTable): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_]/g, '');
  const names = Object.keys(table);
  const near =
    names.find((known) => plain(known) === plain(name)) ??
    names.find((known) => name.length > 2 && plain(known).startsWith(plain(name).slice(0, 4)));
  return near ? `. Did you mean --${near}?` : '';
}
