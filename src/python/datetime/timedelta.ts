import { TemplateError } from '../errors.js';
import { asInt, divideToEven, exactFraction, normalizeInt } from '../numbers.js';
import { PyFloat, PyObject, type Value } from '../values.js';
import { DAY, floorDivide, pad, SECOND } from './calendar.js';
import { method, refuseAttribute } from './method.js';

export class PyTimeDelta extends PyObject {
  readonly typeName = 'timedelta';

  constructor(readonly microseconds: bigint) {
    super();
  }

  private get parts(): { days: number; seconds: number; microseconds: number } {
    const days = floorDivide(this.microseconds, DAY);
    const rest = this.microseconds - days * DAY;
    return { days: Number(days), seconds: Number(rest / SECOND), microseconds: Number(rest % SECOND) };
  }

  repr(): string {
    const given = Object.entries(this.parts).filter(([, size]) => size !== 0);
    return `datetime.timedelta(${given.map(([name, size]) => `${name}=${size}`).join(', ') || 0})`;
  }

  override str(): string {
    const { days, seconds, microseconds } = this.parts;
    const clock = `${Math.floor(seconds / 3600)}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)}`;
    return `${days ? `${days} day${Math.abs(days) === 1 ? '' : 's'}, ` : ''}${clock}${microseconds ? `.${pad(microseconds, 6)}` : ''}`;
  }

  override attribute(name: string): Value | undefined {
    if (name === 'days' || name === 'seconds' || name === 'microseconds') return this.parts[name];
    if (name === 'total_seconds') return method({}, () => new PyFloat(Number(this.microseconds) / 1e6));
    return refuseAttribute(this.typeName, name, 'min max resolution');
  }

  override truthy(): boolean {
    return this.microseconds !== 0n;
  }
  override equals(other: Value): boolean {
    return this.compare(other) === 0;
  }
  override compare(other: Value): number | undefined {
    return other instanceof PyTimeDelta ? Number(this.microseconds - other.microseconds) : undefined;
  }

  override operate(operator: string, other: Value, reflected: boolean): Value | undefined {
    if (other instanceof PyTimeDelta) return between(operator, this.microseconds, other.microseconds);
    const whole = asInt(other);
    if (whole === undefined && !(other instanceof PyFloat && Number.isFinite(other.value))) return undefined;
    const [top, bottom] = other instanceof PyFloat ? exactFraction(Math.abs(other.value)) : [BigInt(whole ?? 0), 1n];
    const size = other instanceof PyFloat && other.value < 0 ? -this.microseconds : this.microseconds;
    if (operator === '*') return new PyTimeDelta(rounded(size * top, bottom));
    if (reflected) return undefined;
    if (operator === '/') return new PyTimeDelta(rounded(size * bottom, divisor(top)));
    return operator === '//' && whole !== undefined ? new PyTimeDelta(floorDivide(size, divisor(top))) : undefined;
  }
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new TemplateError('division by zero');
  return value;
}

function rounded(top: bigint, bottom: bigint): bigint {
  const size = divideToEven(top < 0n ? -top : top, bottom < 0n ? -bottom : bottom);
  return top < 0n === bottom < 0n ? size : -size;
}

function between(operator: string, left: bigint, right: bigint): Value | undefined {
  if (operator === '+') return new PyTimeDelta(left + right);
  if (operator === '-') return new PyTimeDelta(left - right);
  if (operator === '/') return new PyFloat(Number(left) / Number(divisor(right)));
  if (operator === '//') return normalizeInt(floorDivide(left, divisor(right)));
  return operator === '%' ? new PyTimeDelta(left - floorDivide(left, divisor(right)) * right) : undefined;
}
