import { wallTimeOf } from '../python/datetime/calendar.js';
import { PyDate, PyDateTime } from '../python/datetime/dates.js';
import { TemplateError } from '../python/errors.js';
import { PyFloat, type Value } from '../python/values.js';

export type ScalarKind = 'null' | 'bool' | 'int' | 'float' | 'timestamp' | 'merge' | 'value' | 'str';

const WORDS = new Map<string, null | boolean>([
  ['', null],
  ['~', null],
]);
for (const [word, value] of Object.entries({
  null: null,
  yes: true,
  true: true,
  on: true,
  no: false,
  false: false,
  off: false,
})) {
  for (const spelling of [word, word.toUpperCase(), word.charAt(0).toUpperCase() + word.slice(1)])
    WORDS.set(spelling, value);
}

const INT = /^[-+]?(?:0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/;
const FLOAT =
  /^(?:(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const TIMESTAMP =
  /^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?)$/;

/** What an unquoted scalar is in YAML 1.1, as PyYAML reads it. */
export function scalarKind(text: string): ScalarKind {
  const word = text.length <= 5 ? WORDS.get(text) : undefined;
  if (word !== undefined) return word === null ? 'null' : 'bool';
  if (text > '>') return 'str';
  if (INT.test(text)) return 'int';
  if (FLOAT.test(text)) return 'float';
  if (TIMESTAMP.test(text)) return 'timestamp';
  if (text === '<<') return 'merge';
  return text === '=' ? 'value' : 'str';
}

export function readBool(text: string): boolean | undefined {
  return WORDS.get(text.toLowerCase()) ?? undefined;
}

export function readInt(text: string): Value | undefined {
  const digits = text.trim().replaceAll('_', '').replace(/^[-+]/, '');
  if (!/^(?:0b[01]+|0x[\da-fA-F]+|0[0-7]*|[1-9]\d*(?::\d+)*)$/.test(digits)) return undefined;
  const size = /^0\d/.test(digits)
    ? BigInt(`0o${digits}`)
    : digits.split(':').reduce((sum, part) => sum * 60n + BigInt(part), 0n);
  const value = text.startsWith('-') ? -size : size;
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function readFloat(text: string): PyFloat | undefined {
  const digits = text.trim().replaceAll('_', '').replace(/^[-+]/, '').toLowerCase();
  const sign = text.startsWith('-') ? -1 : 1;
  if (/^\.?nan$/.test(digits)) return new PyFloat(Number.NaN);
  if (/^\.?inf$/.test(digits)) return new PyFloat(sign * Number.POSITIVE_INFINITY);
  if (!/^(?:\d+:)*(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/.test(digits)) return undefined;
  const places = digits.split(':').reverse();
  return new PyFloat(sign * places.reduce((sum, part, place) => sum + Number(part) * 60 ** place, 0));
}

export function readTimestamp(text: string): PyDate | undefined {
  const found =
    /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?[ \t]*(Z|[-+]\d\d?)?(?::(\d\d))?)?$/.exec(
      text,
    );
  if (!found) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = found
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const [fraction = '', zone, zoneMinutes = 0] = found.slice(7);
  const size = Number(zone?.slice(1)) * 3600 + Number(zoneMinutes) * 60;
  try {
    const wall = wallTimeOf({
      year,
      month,
      day,
      hour,
      minute,
      second,
      microsecond: Number(fraction.padEnd(6, '0').slice(0, 6)),
    });
    if (found[4] === undefined) return new PyDate(wall);
    return new PyDateTime(wall, zone === undefined ? undefined : { offset: zone.startsWith('-') ? 0 - size : size });
  } catch (error) {
    if (error instanceof TemplateError) return undefined;
    throw error;
  }
}
