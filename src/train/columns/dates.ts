// Takes one written date apart. `Date.parse` is not used: it guesses, and goes by the machine's zone.
import type { Cell } from './column.js';
import type { DateOrder } from './reading.js';

export const DAY = 86_400_000;
export const YEAR = 365.2425 * DAY;

export interface WrittenDate {
  /** Milliseconds since 1970 in UTC, by each order of day and month. NaN where there is no such date. */
  times: Record<DateOrder, number>;
  /** What parts a day and a month that come before the year. Empty where their order is plain. */
  separator: string;
  hasShortYear: boolean;
}

/** In English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
const MONTHS: string[][] = [
  'january januar janvier enero gennaio janeiro januari',
  'february februar fevrier febrero febbraio fevereiro februari',
  'march marz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august aout agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dicembre dezembro',
].map((names) => names.split(' '));

/** Hours east of UTC. Names with several meanings, such as IST and CST, are left out. */
const ZONES: Record<string, number> = {
  z: 0,
  utc: 0,
  gmt: 0,
  wet: 0,
  west: 1,
  bst: 1,
  cet: 1,
  cest: 2,
  eet: 2,
  eest: 3,
  jst: 9,
  aest: 10,
  aedt: 11,
  est: -5,
  edt: -4,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};

const TIME = new RegExp(
  String.raw`(?:^|t|,? (?:at )?)(?<hour>\d\d?)(?=:| ?[ap]\.?m)(?::(?<minute>[0-5]\d)(?::(?<second>(?:[0-5]\d|60)(?:[.,]\d+)?))?)?` +
    String.raw`(?: ?(?<half>[ap])\.?m\.?)?(?: ?(?<zone>${Object.keys(ZONES).join('|')}))?` +
    String.raw`(?: ?(?<sign>[+-])(?<hours>\d\d?)(?::?(?<minutes>\d\d))?(?: ?[([].*[)\]])?)?$`,
);
/** Most cells are so, and need no more work. */
const ISO = /^([12]\d{3})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)Z?)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const YEAR_FIRST = [
  /^([12]\d{3})([-/.])(\d\d?)\2(\d\d?)$/,
  /^([12]\d{3})([-/])(\d\d)$/,
  /^((?:19|20)\d\d)()(\d\d)(\d\d)$/,
  /^([12]\d{3})(年)(\d\d?)月(\d\d?)日$/,
];
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?([12]\d{3}|\d\d)$/;
const MONTH_AND_YEAR = /^(\d\d)\/([12]\d{3})$/;
/** Tried on the words and numbers of a date, parted by single spaces. */
const NAMED = [
  /^(?<day>\d\d?) (?<month>[a-z]{3,}) (?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3,})(?: (?<day>\d\d?))? (?<year>\d{4})$/,
  /^(?<month>[a-z]{3,}) (?<day>\d\d?) (?<year>\d\d)$/,
  /^(?<year>\d{4}) (?<month>[a-z]{3,})(?: (?<day>\d\d?))?$/,
];

/**
 * Null for what is no date. A year of two digits is put within 50 years of `nearYear`. A time with no
 * zone is taken as UTC, and one with no date as on 1 January 1970.
 */
export function toDate(cell: NonNullable<Cell>, nearYear: number = 2000): WrittenDate | null {
  const written = String(cell);
  const iso = ISO.exec(written);
  if (iso) {
    const [, year, month, day, hour = 0, minute = 0, second = 0] = iso;
    const seconds = 60 * (60 * Number(hour) + Number(minute)) + Number(second);
    const time = midnight(Number(year), Number(month), Number(day)) + Math.round(1000 * seconds);
    if (Number.isNaN(time)) return null;
    return { times: { dmy: time, mdy: time }, separator: '', hasShortYear: false };
  }
  if (written.length > 100 || !/\d/.test(written)) return null;
  const text = written
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
  const match = TIME.exec(text);
  const clock = match ? timeOfDay(match.groups ?? {}) : 0;
  const date = text.slice(0, match?.index).replace(WEEKDAY, '');
  const fields = date === '' ? { year: '1970', month: 1, day: 1 } : fieldsOf(date);
  if (!fields) return null;

  const { month, day, separator = '' }: DateFields = fields;
  const hasShortYear = fields.year.length === 2;
  const digits = Number(fields.year);
  const year = hasShortYear ? digits + 100 * Math.ceil((nearYear - 50 - digits) / 100) : digits;
  const dmy = midnight(year, month, day) + clock;
  const mdy = separator ? midnight(year, day, month) + clock : dmy;
  if (Number.isNaN(dmy) && Number.isNaN(mdy)) return null;
  return { times: { dmy, mdy }, separator, hasShortYear };
}

/** The order that a date has, if it can have no other. */
export function orderShown({ times }: WrittenDate): DateOrder | null {
  return Number.isNaN(times.mdy) ? 'dmy' : Number.isNaN(times.dmy) ? 'mdy' : null;
}

/** With a separator, the day and the month may be the other way round. */
interface DateFields {
  year: string;
  month: number;
  day: number;
  separator?: string;
}

function fieldsOf(date: string): DateFields | null {
  for (const form of YEAR_FIRST) {
    const match = form.exec(date);
    if (match) return { year: match[1], month: Number(match[3]), day: Number(match[4] ?? 1) };
  }
  const [, day, separator, month, year] = YEAR_LAST.exec(date) ?? [];
  if (year) {
    const isVersion = separator === '.' && year.length === 2 && (day + month).length < 4;
    return isVersion ? null : { year, month: Number(month), day: Number(day), separator };
  }
  const monthly = MONTH_AND_YEAR.exec(date);
  return monthly ? { year: monthly[2], month: Number(monthly[1]), day: 1 } : namedFields(date);
}

function namedFields(date: string): DateFields | null {
  const bare = date.replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b/g, '');
  const words = bare.match(/\p{L}+|\d+/gu)?.join(' ') ?? '';
  for (const form of NAMED) {
    const { year, month, day = '1' } = form.exec(words)?.groups ?? {};
    if (!year) continue;
    const fits = MONTHS.filter((names) => names.some((name) => name.startsWith(month)));
    if (fits.length === 1) return { year, month: MONTHS.indexOf(fits[0]) + 1, day: Number(day) };
  }
  return null;
}

function midnight(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  return month >= 1 && month <= 12 && new Date(time).getUTCDate() === day ? time : NaN;
}

/** In milliseconds from midnight in UTC. NaN for an hour that there is not. */
function timeOfDay(parts: Record<string, string | undefined>): number {
  const { minute = '0', second = '0', half, zone, sign, hours = '0', minutes = '0' } = parts;
  const written = Number(parts.hour);
  if (written > (half ? 12 : 24)) return NaN;
  const hour = half ? (written % 12) + (half === 'p' ? 12 : 0) : written;
  const offset = sign
    ? (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes))
    : 60 * ZONES[zone ?? 'utc'];
  const seconds = 60 * (60 * hour + Number(minute) - offset) + Number(second.replace(',', '.'));
  return Math.round(1000 * seconds);
}
