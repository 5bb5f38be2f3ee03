import { UnsupportedError } from '../../../model/errors.js';
import { PyBytes } from '../../../python/bytes.js';
import { PyFloat, PyObject, PyTuple, tuple, type Value } from '../../../python/values.js';
import { parseYaml } from '../../../yaml/load.js';

/** A Python value as JSON, with its exact type. python/rolecall_lender/wire.py is the other end. */
export type Wire =
  | null
  | boolean
  | number
  | string
  | Wire[]
  | { int: string }
  | { float: string }
  | { bytes: string }
  | { time: string }
  | { tuple: Wire[] }
  | { dict: [Wire, Wire][] };

export function toWire(value: Value): Wire {
  if (typeof value === 'bigint') return { int: String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof PyFloat) return { float: Object.is(value.value, -0) ? '-0' : String(value.value) };
  if (value instanceof PyBytes) return { bytes: value.data.toString('base64') };
  if (value instanceof PyTuple) return { tuple: value.map(toWire) };
  if (Array.isArray(value)) return value.map(toWire);
  if (!(value instanceof PyObject)) return { dict: Array.from(value, ([key, item]) => [toWire(key), toWire(item)]) };
  if (/^(datetime\.)?date(time)?$/.test(value.typeName) && value.str) return { time: value.str() };
  if (value.materialize) return toWire(value.materialize());
  if (value.iterate) return Array.from(value.iterate(), toWire);
  throw new UnsupportedError(`A value of type ${value.typeName} cannot be passed to a borrowed plugin.`);
}

export function fromWire(wire: Wire): Value {
  if (typeof wire !== 'object' || wire === null) return wire;
  if (Array.isArray(wire)) return wire.map(fromWire);
  if ('int' in wire) return BigInt(wire.int);
  if ('float' in wire) return new PyFloat(Number(wire.float));
  if ('bytes' in wire) return new PyBytes(Buffer.from(wire.bytes, 'base64'));
  if ('time' in wire) return parseYaml(wire.time, { file: '' }) as Value;
  if ('tuple' in wire) return tuple(wire.tuple.map(fromWire));
  return new Map(wire.dict.map(([key, item]) => [fromWire(key), fromWire(item)]));
}
