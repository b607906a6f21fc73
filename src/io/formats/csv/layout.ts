import { parse } from 'csv-parse/sync';
import { FileError, show } from '../../../errors.js';
import { geometryCandidates } from '../../columns/columns.js';
import type { GeometryColumns } from '../../columns/columns.js';
import { isGeometryText, isMissing, looksLikeGeometry } from '../../columns/geometry-cell.js';
import { findGeometry } from '../../rows/geometry-column.js';
import type { Reading } from '../../rows/options.js';
import type { Source } from '../../rows/source.js';
import type { Text } from '../../text/text.js';

/** Where things are in a delimited file. */
export interface CsvLayout {
  delimiter: string;
  /** A space follows each delimiter, and is no part of the cell. */
  ltrim: boolean;
  /** The records before the first of the data: a title, blank rows and the header. */
  skip: number;
  /** Without a header, columns are named 1, 2, 3 and so on. */
  names: string[];
  geometry: GeometryColumns;
  /** The first rows of the data. */
  sample: string[][];
}

export type Separation = Pick<CsvLayout, 'delimiter' | 'ltrim'>;
type Guess = Omit<CsvLayout, 'geometry'> & {
  candidates: GeometryColumns[];
  isHeaderDoubtful?: boolean;
};

export const DIALECT = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  // GeoJSON in a TSV file, and inches in any, have quotes in cells that are not quoted.
  relax_quotes: true,
};
const DELIMITERS = [',', ';', '\t', '|'];
const [SAMPLE_ROWS, HEADER_ROWS] = [200, 50];

export function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => cell.trim() === '' || cell === '\x1a');
}

/** Tries each delimiter, and takes the one under which a header and a geometry are found. */
export async function findLayout(source: Source, text: Text, reading: Reading): Promise<CsvLayout> {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(text.head)?.[1];
  const delimiters = declared ? [declared] : reading.from === 'tsv' ? ['\t'] : DELIMITERS;
  const guesses = delimiters.map((delimiter) => {
    const attempt = (ltrim: boolean): [Guess, string[]] => {
      const rows = sampleRows(text, { delimiter, ltrim });
      if (declared) rows[0] = [''];
      const found = guess(rows, { delimiter, ltrim }, reading.geometryColumn);
      return [found, rows[found.skip - 1] ?? []];
    };
    const [found, header] = attempt(false);
    const isSpaced = header.length > 1 && header.slice(1).every((name) => name[0] === ' ');
    return isSpaced && delimiter !== '\t' ? attempt(true)[0] : found;
  });
  const rank = ({ candidates, names, sample }: Guess): number => {
    const fitting = sample.filter((row) => row.length === names.length).length;
    // Splitting WKT at its commas gives many columns, but never whole geometries in them.
    const isWhole = candidates.some(
      ([i, y]) => y !== undefined || !sample.some((row) => isCut(row[i]) || isSrid(row[i - 1])),
    );
    return (
      (candidates.length > 0 ? 4 : 0) + (isWhole ? 2 : 0) + (2 * fitting >= sample.length ? 1 : 0)
    );
  };
  const [best] = guesses.sort((a, b) => rank(b) - rank(a) || b.names.length - a.names.length);
  const isCsv =
    reading.from !== null || reading.geometryColumn !== null || /^[ct]sv$/.test(source.extension);
  if (best.candidates.length === 0 && best.names.length < 2 && !isCsv) {
    const reason = `it is not in a format that is read here. ${source.viaGdal()}`;
    throw new FileError('UNSUPPORTED_FORMAT', source.name, reason);
  }
  const { names, sample, skip } = best;
  const geometry = await findGeometry(
    source,
    {
      names,
      sample: (i) => sample.map((row) => row[i]),
      isWhole: text.isWhole && text.head.split(/\r\n?|\n/, SAMPLE_ROWS).length < SAMPLE_ROWS,
    },
    reading,
  );
  if (best.isHeaderDoubtful) {
    reading.warn(
      `${source.name}, line ${skip}: ${show(names)} is taken for the header, and is not a row. If it is one, write NULL for its geometry.`,
    );
  }
  return { ...best, geometry };
}

function isCut(cell: string = ''): boolean {
  return isGeometryText(cell) && !/([)}]|EMPTY)$/i.test(cell.trim());
}

/** What splitting EWKT at its semicolon leaves in front. */
function isSrid(cell: string = ''): boolean {
  return /(^|[,\t|])SRID=\d+$/i.test(cell);
}

function sampleRows({ head, isWhole }: Text, separation: Separation): string[][] {
  const options = { ...DIALECT, ...separation, to: SAMPLE_ROWS, skip_records_with_error: true };
  let isOpen = false;
  const rows = parse(head, { ...options, on_skip: () => void (isOpen = true) });
  if (isWhole || rows.length === SAMPLE_ROWS) return rows;
  // The last row is cut. It is needed only if it is among the first, and so very long.
  if (rows.length < 3) return isOpen ? parse(`${head}"`, options) : rows;
  return isOpen ? rows : rows.slice(0, -1);
}

function guess(rows: string[][], separation: Separation, asked: string | null): Guess {
  const withHeader = (index: number): Omit<Guess, 'candidates'> => {
    const names = (rows[index] ?? []).map((name) => name.trim());
    while (names.at(-1) === '') names.pop();
    const sample = rows.slice(index + 1).filter((row) => !isBlank(row));
    return { ...separation, skip: index + 1, names, sample };
  };
  const firstData = rows.findIndex((row) => row.some(looksLikeGeometry));
  const above = rows.slice(0, firstData < 0 ? HEADER_ROWS : firstData);

  // A header is known by its names. A column called "shape" may hold "round", though.
  for (const index of above.keys()) {
    const table = withHeader(index);
    const named = geometryCandidates(table.names, asked);
    const filled = named.filter(([i, y]) => y !== undefined || holdsGeometry(table.sample, i));
    if (filled.length > 0 || (named.length > 0 && (asked !== null || firstData < 0))) {
      return { ...table, candidates: filled.length > 0 ? filled : named };
    }
  }

  // Failing that, it is the first row that is filled in, where a title has a cell or two.
  const width = rows[firstData]?.length ?? Math.max(0, ...above.map((row) => row.length));
  const isFull = (row: string[]): boolean =>
    row.filter((cell) => cell.trim() !== '').length >= Math.max(width - 1, Math.min(width, 2));
  const index = above.findIndex(isFull);
  const column = rows[firstData]?.findIndex(looksLikeGeometry);
  let table = withHeader(Math.max(0, index));
  const heading = above[index]?.[column] ?? '';
  // Coordinates in brackets are a misspelt geometry, which must not vanish as a header.
  if (
    firstData >= 0 &&
    (isMissing(heading) || /\(\s*[-+.\d]+\s+[-+.\d]|^\s*[-?.]+\s*$/.test(heading))
  ) {
    table = { ...withHeader(-1), names: Array.from({ length: width }, (_, i) => `${i + 1}`) };
  }
  const candidates =
    asked === null
      ? table.names.flatMap((_, i): GeometryColumns[] =>
          holdsGeometry(table.sample, i) ? [[i]] : [],
        )
      : geometryCandidates(table.names, asked);
  // Names are seldom numbers, except for the 0, 1, 2 of pandas.
  const isHeaderDoubtful =
    table.skip > 0 && table.names.some((name, i) => /^-?[\d.]+$/.test(name) && name !== `${i}`);
  return { ...table, candidates, isHeaderDoubtful };
}

function holdsGeometry(sample: string[][], column: number): boolean {
  return sample.some((row) => looksLikeGeometry(row[column] ?? ''));
}
