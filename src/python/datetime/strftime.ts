import { UnsupportedError } from '../../model/errors.js';
import { checkTextLength } from '../limits.js';
import {
  dayOfYear,
  type Fields,
  isoWeekOf,
  localEpoch,
  MONTHS,
  offsetText,
  pad,
  WEEKDAYS,
  weekdayOf,
  type Zone,
} from './calendar.js';

export interface Moment {
  fields: Fields;
  zone?: Zone | undefined;
  /** `time.strftime` has no `%f`, unlike a datetime's. */
  wholeSeconds?: boolean;
}

const COMPOSITES: Record<string, string> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

/** Each with its width, and its padding where that is not zeros. */
const NUMBERS: Record<string, [(fields: Fields) => number, number, string?]> = {
  C: [({ year }) => Math.floor(year / 100), 1],
  d: [({ day }) => day, 2],
  e: [({ day }) => day, 2, ' '],
  g: [(fields) => isoWeekOf(fields).year % 100, 2],
  G: [(fields) => isoWeekOf(fields).year, 1],
  H: [({ hour }) => hour, 2],
  I: [({ hour }) => hour % 12 || 12, 2],
  j: [dayOfYear, 3],
  k: [({ hour }) => hour, 2, ' '],
  l: [({ hour }) => hour % 12 || 12, 2, ' '],
  m: [({ month }) => month, 2],
  M: [({ minute }) => minute, 2],
  s: [localEpoch, 1, ' '],
  S: [({ second }) => second, 2],
  u: [(fields) => weekdayOf(fields) + 1, 1],
  U: [(fields) => Math.floor((dayOfYear(fields) + 6 - ((weekdayOf(fields) + 1) % 7)) / 7), 2],
  V: [(fields) => isoWeekOf(fields).week, 2],
  w: [(fields) => (weekdayOf(fields) + 1) % 7, 1],
  W: [(fields) => Math.floor((dayOfYear(fields) + 6 - weekdayOf(fields)) / 7), 2],
  y: [({ year }) => year % 100, 2],
  Y: [({ year }) => year, 1],
};

const WORDS: Record<string, (moment: Moment) => string | undefined> = {
  a: ({ fields }) => WEEKDAYS[weekdayOf(fields)]?.slice(0, 3),
  A: ({ fields }) => WEEKDAYS[weekdayOf(fields)],
  b: ({ fields }) => MONTHS[fields.month - 1]?.slice(0, 3),
  h: ({ fields }) => MONTHS[fields.month - 1]?.slice(0, 3),
  B: ({ fields }) => MONTHS[fields.month - 1],
  f: ({ fields, wholeSeconds }) => (wholeSeconds ? undefined : pad(fields.microsecond, 6)),
  n: () => '\n',
  p: ({ fields }) => (fields.hour < 12 ? 'AM' : 'PM'),
  P: ({ fields }) => (fields.hour < 12 ? 'am' : 'pm'),
  t: () => '\t',
  z: ({ zone }) => (zone ? offsetText(zone.offset, '') : ''),
  Z: ({ zone }) => (zone ? (zone.name ?? refuse("%Z in this machine's time zone")) : ''),
  '%': () => '%',
};

function refuse(what: string): never {
  throw new UnsupportedError(`The time format ${what} is not supported.`);
}

/** As the GNU C library's, in the C locale. An unknown directive stays as it is. */
export function strftime(format: string, moment: Moment): string {
  return format.replace(
    /%([-_0^#]*)(\d*)([EO]?)(.)/gs,
    (whole, flags: string, digits: string, modifier: string, letter: string) => {
      if (modifier || flags.includes('#') || ('zf'.includes(letter) && whole.length > 2)) refuse(whole);
      const width = Number(digits);
      checkTextLength(width);
      const padding = flags.replaceAll('^', '').at(-1);
      const number = NUMBERS[letter];
      if (number) {
        const [read, natural, fill = '0'] = number;
        if (padding === '-') return String(read(moment.fields)).padStart(width);
        return String(read(moment.fields)).padStart(
          Math.max(width, natural),
          padding ? padding.replace('_', ' ') : fill,
        );
      }
      const composite = COMPOSITES[letter];
      const text = composite ? strftime(composite, moment) : (WORDS[letter]?.(moment) ?? whole);
      return (flags.includes('^') && letter !== 'P' ? text.toUpperCase() : text).padStart(
        width,
        padding === '0' ? '0' : ' ',
      );
    },
  );
}
