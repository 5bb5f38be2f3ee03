import { TemplateError } from '../errors.js';

export const SECOND = 1_000_000n;
export const DAY = 86_400n * SECOND;

export interface Fields {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  microsecond: number;
}

export interface Zone {
  /** Seconds east of UTC. */
  offset: number;
  name?: string;
}

/** Microseconds since 1970 on a wall clock, whatever its zone. */
export type WallTime = bigint;

export const MIDNIGHT = { hour: 0, minute: 0, second: 0, microsecond: 0 };
export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

export function floorDivide(value: bigint, by: bigint): bigint {
  const quotient = value / by;
  return value % by !== 0n && value < 0n !== by < 0n ? quotient - 1n : quotient;
}

export function fieldsOf(wall: WallTime): Fields {
  const seconds = floorDivide(wall, SECOND);
  const date = new Date(Number(seconds) * 1000);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    microsecond: Number(wall - seconds * SECOND),
  };
}

/** Days since 1970. */
export function dayNumber(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / 86_400_000;
}

export function wallTimeOf({ year, month, day, hour, minute, second, microsecond }: Fields): WallTime {
  const check = (name: string, value: number, least: number, most: number) => {
    if (value < least || value > most) throw new TemplateError(`${name} must be in ${least}..${most}`);
  };
  if (year < 1 || year > 9999) throw new TemplateError(`year ${year} is out of range`);
  check('month', month, 1, 12);
  if (day < 1 || dayNumber(year, month, day) >= dayNumber(year, month + 1, 1))
    throw new TemplateError('day is out of range for month');
  check('hour', hour, 0, 23);
  check('minute', minute, 0, 59);
  check('second', second, 0, 59);
  check('microsecond', microsecond, 0, 999_999);
  return (
    BigInt(dayNumber(year, month, day)) * DAY +
    BigInt(hour * 3600 + minute * 60 + second) * SECOND +
    BigInt(microsecond)
  );
}

/** Monday is 0. */
export function weekdayOf({ year, month, day }: Pick<Fields, 'year' | 'month' | 'day'>): number {
  return ((dayNumber(year, month, day) % 7) + 10) % 7;
}

export function dayOfYear({ year, month, day }: Fields): number {
  return dayNumber(year, month, day) - dayNumber(year, 1, 0);
}

/** A week belongs to the year of its Thursday. */
export function isoWeekOf(fields: Fields): { year: number; week: number } {
  const thursday = fieldsOf(BigInt(dayNumber(fields.year, fields.month, fields.day + 3 - weekdayOf(fields))) * DAY);
  return { year: thursday.year, week: Math.ceil(dayOfYear(thursday) / 7) };
}

export function pad(value: number | bigint, width = 2): string {
  return String(value).padStart(width, '0');
}

export function offsetText(offset: number, separator: string): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, ...(size % 60 ? [size % 60] : [])];
  return (offset < 0 ? '-' : '+') + parts.map((part) => pad(part)).join(separator);
}

export function zoneName({ offset, name }: Zone): string {
  return name ?? (offset === 0 ? 'UTC' : `UTC${offsetText(offset, ':')}`);
}

/** This machine's offset from UTC, in seconds, at a moment. */
export function localOffset(epochSeconds: number): number {
  return 0 - Math.round(new Date(epochSeconds * 1000).getTimezoneOffset() * 60);
}

/** Seconds since 1970, reading the fields on this machine's clock. */
export function localEpoch(fields: Fields): number {
  const date = new Date(2000, 0, 1, 12);
  date.setFullYear(fields.year, fields.month - 1, fields.day);
  return date.setHours(fields.hour, fields.minute, fields.second) / 1000;
}
