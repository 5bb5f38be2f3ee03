import { UnsupportedError } from '../../model/errors.js';
import { TemplateError } from '../errors.js';
import { pyRepr } from '../repr.js';
import {
  DAY,
  dayNumber,
  type Fields,
  fieldsOf,
  MONTHS,
  WEEKDAYS,
  wallTimeOf,
  weekdayOf,
  type Zone,
} from './calendar.js';
import { PyDateTime } from './dates.js';

type Found = Record<string, string | undefined>;

const abbreviated = (names: string[]) => names.map((name) => name.slice(0, 3)).join('|');
const TWELVE = '1[0-2]|0?[1-9]';
const WEEK = '5[0-3]|[0-4]?\\d';
const DIRECTIVES: Record<string, string> = {
  a: abbreviated(WEEKDAYS),
  A: WEEKDAYS.join('|'),
  b: abbreviated(MONTHS),
  B: MONTHS.join('|'),
  d: '3[01]|[12]\\d|[0 ]?[1-9]',
  f: '\\d{1,6}',
  H: '2[0-3]|[01]?\\d',
  I: TWELVE,
  j: '36[0-6]|3[0-5]\\d|[12]\\d\\d|0?[1-9]\\d|0{0,2}[1-9]',
  m: TWELVE,
  M: '[0-5]?\\d',
  p: 'am|pm',
  S: '6[01]|[0-5]?\\d',
  u: '[1-7]',
  U: WEEK,
  w: '[0-6]',
  W: WEEK,
  y: '\\d\\d',
  Y: '\\d{4}',
  z: '[-+]\\d\\d(?::[0-5]\\d(?::[0-5]\\d)?|[0-5]\\d(?:[0-5]\\d)?)|Z',
  Z: 'utc|gmt',
};
const COMPOSITES: Record<string, string> = { c: '%a %b %d %H:%M:%S %Y', x: '%m/%d/%y', X: '%H:%M:%S' };

function patternFor(format: string, seen = new Set<string>()): string {
  return format.replace(/%(.?)|\s+|[\\^$.*+?()[\]{}|]/gs, (token, letter: string | undefined) => {
    if (letter === undefined) return token.trim() ? `\\${token}` : '\\s+';
    if (letter === '%') return letter;
    if (letter === '') throw new TemplateError(`stray % in format '${format}'`);
    if (letter === 'G' || letter === 'V')
      throw new UnsupportedError(`Reading a date with %${letter} is not supported.`);
    const composite = COMPOSITES[letter];
    if (composite) return patternFor(composite, seen);
    if (!DIRECTIVES[letter]) throw new TemplateError(`'${letter}' is a bad directive in format '${format}'`);
    if (seen.has(letter)) throw new TemplateError(`redefinition of group name '${letter}'`);
    seen.add(letter);
    return `(?<${letter}>${DIRECTIVES[letter]})`;
  });
}

function indexOfName(names: string[], name: string): number {
  return names.findIndex((full) => full.toLowerCase().startsWith(name.toLowerCase()));
}

function weekdayIn(found: Found): number | undefined {
  const name = found.a ?? found.A;
  if (name) return indexOfName(WEEKDAYS, name);
  const number = found.u ?? found.w;
  return number === undefined ? undefined : (Number(number) + 6) % 7;
}

function dateIn(found: Found): Pick<Fields, 'year' | 'month' | 'day'> {
  const year = found.y ? Number(found.y) + (Number(found.y) < 69 ? 2000 : 1900) : Number(found.Y ?? 1900);
  const nthDay = (day: number) => fieldsOf(BigInt(dayNumber(year, 1, day)) * DAY);
  if (found.j) return nthDay(Number(found.j));
  const [week, weekday] = [found.U ?? found.W, weekdayIn(found)];
  if (week !== undefined && weekday !== undefined) {
    const intoWeek = (day: number) => (found.U ? (day + 1) % 7 : day);
    const first = intoWeek(weekdayOf({ year, month: 1, day: 1 }));
    const weekStart = Number(week) === 0 ? -first : ((7 - first) % 7) + 7 * (Number(week) - 1);
    return nthDay(1 + weekStart + intoWeek(weekday));
  }
  const monthName = found.b ?? found.B;
  return {
    year,
    month: monthName ? indexOfName(MONTHS, monthName) + 1 : Number(found.m ?? 1),
    day: Number(found.d ?? 1),
  };
}

function zoneIn({ z, Z }: Found): Zone | undefined {
  if (z === undefined) return undefined;
  const [hours = 0, minutes = 0, seconds = 0] = z.match(/\d\d/g)?.map(Number) ?? [];
  const size = hours * 3600 + minutes * 60 + seconds;
  return { offset: z.startsWith('-') ? 0 - size : size, name: Z };
}

/** As `datetime.strptime`, in the C locale. */
export function strptime(text: string, format: string): PyDateTime {
  const match = new RegExp(`^${patternFor(format)}`, 'i').exec(text);
  const found: Found = match?.groups ?? {};
  if (!match || found.z === 'z')
    throw new TemplateError(`time data ${pyRepr(text)} does not match format ${pyRepr(format)}`);
  if (match[0].length < text.length)
    throw new TemplateError(`unconverted data remains: ${text.slice(match[0].length)}`);
  const wall = wallTimeOf({
    ...dateIn(found),
    hour: found.I ? (Number(found.I) % 12) + (found.p?.toLowerCase() === 'pm' ? 12 : 0) : Number(found.H ?? 0),
    minute: Number(found.M ?? 0),
    second: Number(found.S ?? 0),
    microsecond: Number((found.f ?? '').padEnd(6, '0')),
  });
  return new PyDateTime(wall, zoneIn(found));
}
