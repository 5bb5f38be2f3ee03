import { UnsupportedError } from '../../model/errors.js';
import { TemplateError } from '../errors.js';
import { pyFloat } from '../numbers.js';
import { expectInteger, expectString, REQUIRED } from '../signature.js';
import { PyFloat, PyObject, type Value } from '../values.js';
import {
  DAY,
  type Fields,
  fieldsOf,
  floorDivide,
  localEpoch,
  localOffset,
  MIDNIGHT,
  offsetText,
  pad,
  SECOND,
  type WallTime,
  wallTimeOf,
  weekdayOf,
  type Zone,
  zoneName,
} from './calendar.js';
import { method, refuseAttribute } from './method.js';
import { strftime } from './strftime.js';
import { PyTimeDelta } from './timedelta.js';

const DAYS_BEFORE_1970 = 719_163;
const DATE_PARTS = { year: undefined, month: undefined, day: undefined };
const TIME_PARTS = { hour: undefined, minute: undefined, second: undefined, microsecond: undefined };
const CLOCK_LENGTHS = new Map<Value, number>([
  ['hours', 2],
  ['minutes', 5],
  ['seconds', 8],
  ['milliseconds', 12],
  ['microseconds', 15],
]);

function replaced(fields: Fields, changes: Partial<Record<keyof Fields, Value>>): WallTime {
  const given = Object.entries(changes).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, expectInteger(value)]],
  );
  return wallTimeOf({ ...fields, ...Object.fromEntries(given) });
}

export class PyDate extends PyObject {
  readonly typeName: string = 'date';
  readonly fields: Fields;

  constructor(readonly wall: WallTime) {
    super();
    this.fields = fieldsOf(wall);
    if (!(this.fields.year >= 1 && this.fields.year <= 9999)) throw new TemplateError('date value out of range');
  }

  isoformat(): string {
    const { year, month, day } = this.fields;
    return `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
  }
  strftime(format: string): string {
    return strftime(format, { fields: this.fields });
  }
  repr(): string {
    return `datetime.date(${this.fields.year}, ${this.fields.month}, ${this.fields.day})`;
  }
  override str(): string {
    return this.isoformat();
  }

  override attribute(name: string): Value | undefined {
    switch (name) {
      case 'year':
      case 'month':
      case 'day':
        return this.fields[name];
      case 'isoformat':
        return method({}, () => this.isoformat());
      case 'strftime':
        return method({ format: REQUIRED }, ({ format }) => this.strftime(expectString(format)));
      case 'ctime':
        return method({}, () => this.strftime('%c'));
      case 'weekday':
      case 'isoweekday':
        return method({}, () => weekdayOf(this.fields) + (name === 'weekday' ? 0 : 1));
      case 'toordinal':
        return method({}, () => Number(floorDivide(this.wall, DAY)) + DAYS_BEFORE_1970);
      case 'replace':
        return method(DATE_PARTS, (changes) => new PyDate(replaced(this.fields, changes)));
      default:
        return refuseAttribute(
          this.typeName,
          name,
          'fromisocalendar fromisoformat fromordinal fromtimestamp isocalendar max min resolution timetuple today',
        );
    }
  }

  /** Microseconds from `other` to this, if it is of the same type. */
  protected since(other: Value): bigint | undefined {
    return other instanceof PyDate && other.typeName === this.typeName ? this.wall - other.wall : undefined;
  }
  protected shifted(by: bigint, sign: bigint): PyDate {
    return new PyDate(this.wall + sign * floorDivide(by, DAY) * DAY);
  }

  override equals(other: Value): boolean {
    return this.since(other) === 0n;
  }
  override compare(other: Value): number | undefined {
    const since = this.since(other);
    return since === undefined ? undefined : Number(since);
  }
  override operate(operator: string, other: Value, reflected: boolean): Value | undefined {
    if (operator === '+' && other instanceof PyTimeDelta) return this.shifted(other.microseconds, 1n);
    if (operator !== '-' || reflected) return undefined;
    if (other instanceof PyTimeDelta) return this.shifted(other.microseconds, -1n);
    const since = this.since(other);
    return since === undefined ? undefined : new PyTimeDelta(since);
  }
}

export class PyDateTime extends PyDate {
  override readonly typeName = 'datetime';

  constructor(
    wall: WallTime,
    readonly zone?: Zone,
  ) {
    super(wall);
    if (zone && Math.abs(zone.offset) >= 86_400)
      throw new TemplateError('offset must be strictly between -24 and 24 hours');
  }

  override isoformat(separator = 'T', precision: Value = 'auto'): string {
    const length = precision === 'auto' ? (this.fields.microsecond ? 15 : 8) : CLOCK_LENGTHS.get(precision);
    if (length === undefined) throw new TemplateError('Unknown timespec value');
    const offset = this.zone ? offsetText(this.zone.offset, ':') : '';
    return super.isoformat() + separator + this.strftime('%T.%f').slice(0, length) + offset;
  }
  override strftime(format: string): string {
    return strftime(format, { fields: this.fields, zone: this.zone && { ...this.zone, name: zoneName(this.zone) } });
  }
  override str(): string {
    return this.isoformat(' ');
  }
  override repr(): string {
    const { year, month, day, hour, minute, second, microsecond } = this.fields;
    const parts = [year, month, day, hour, minute, second, microsecond].slice(0, microsecond ? 7 : second ? 6 : 5);
    const offset = this.offset();
    const zone = offset?.truthy() ? `datetime.timezone(${offset.repr()})` : 'datetime.timezone.utc';
    return `datetime.datetime(${parts.join(', ')}${offset ? `, tzinfo=${zone}` : ''})`;
  }

  private offset(): PyTimeDelta | undefined {
    return this.zone && new PyTimeDelta(BigInt(this.zone.offset) * SECOND);
  }
  private timestamp(): bigint {
    if (this.zone) return this.wall - BigInt(this.zone.offset) * SECOND;
    return BigInt(localEpoch(this.fields)) * SECOND + BigInt(this.fields.microsecond);
  }

  override attribute(name: string): Value | undefined {
    switch (name) {
      case 'hour':
      case 'minute':
      case 'second':
      case 'microsecond':
        return this.fields[name];
      case 'isoformat':
        return method({ sep: 'T', timespec: 'auto' }, ({ sep, timespec }) =>
          this.isoformat(expectString(sep), timespec),
        );
      case 'timestamp':
        return method({}, () => new PyFloat(Number(this.timestamp()) / 1e6));
      case 'date':
        return method({}, () => new PyDate(wallTimeOf({ ...this.fields, ...MIDNIGHT })));
      case 'utcoffset':
        return method({}, () => this.offset() ?? null);
      case 'tzname':
        return method({}, () => (this.zone ? zoneName(this.zone) : null));
      case 'replace':
        return method({ ...DATE_PARTS, ...TIME_PARTS, tzinfo: undefined }, ({ tzinfo, ...changes }) => {
          if (tzinfo) throw new UnsupportedError('Replacing the tzinfo of a datetime is not supported.');
          return new PyDateTime(replaced(this.fields, changes), tzinfo === null ? undefined : this.zone);
        });
      case 'fromtimestamp':
      case 'utcfromtimestamp':
        return method({ timestamp: REQUIRED }, ({ timestamp }) =>
          dateTimeAt(pyFloat(timestamp), name === 'utcfromtimestamp'),
        );
      default:
        if (name === 'tzinfo' && !this.zone) return null;
        refuseAttribute(
          this.typeName,
          name,
          'astimezone combine dst fold now strptime time timetz tzinfo utcnow utctimetuple',
        );
        return super.attribute(name);
    }
  }

  protected override since(other: Value): bigint | undefined {
    if (!(other instanceof PyDateTime) || !this.zone !== !other.zone) return undefined;
    return this.zone ? this.timestamp() - other.timestamp() : this.wall - other.wall;
  }
  protected override shifted(by: bigint, sign: bigint): PyDateTime {
    return new PyDateTime(this.wall + sign * by, this.zone);
  }
}

/** A datetime without a zone, on this machine's clock or on UTC's. */
export function dateTimeAt(epochSeconds: number, utc: boolean): PyDateTime {
  if (!(Math.abs(epochSeconds) < 1e12)) throw new TemplateError('timestamp out of range');
  const whole = Math.floor(epochSeconds);
  return new PyDateTime(
    BigInt(whole + (utc ? 0 : localOffset(whole))) * SECOND + BigInt(Math.round((epochSeconds - whole) * 1e6)),
  );
}

export function currentDateTime(utc: boolean): PyDateTime {
  // Python leaves a fraction of zero out of a datetime's text, which whole milliseconds would make a thousand times likelier.
  return dateTimeAt((Date.now() + (performance.now() % 1)) / 1000, utc);
}
