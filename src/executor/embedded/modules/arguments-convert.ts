import { toBoolean } from '../../../python/boolean.js';
import { TemplateError } from '../../../python/errors.js';
import { dumpJson, parseJson } from '../../../python/json/index.js';
import { parseFloatText } from '../../../python/numbers.js';
import { pyRepr, pyStr, typeName } from '../../../python/repr.js';
import { type Dict, PyFloat, type Value } from '../../../python/values.js';
import { parseYaml } from '../../../yaml/load.js';

/** Why a value is not of the type asked for, in Ansible's words. */
export class ConversionError extends Error {}

const isNumber = (value: Value): boolean => typeof value === 'number' || typeof value === 'bigint';

function refuse(message: string): never {
  throw new ConversionError(message);
}

function toBool(value: Value): boolean {
  if (typeof value !== 'string' && typeof value !== 'boolean' && !isNumber(value) && !(value instanceof PyFloat)) {
    refuse(`<class '${typeName(value)}'> cannot be converted to a bool`);
  }
  return (
    toBoolean(value) ??
    refuse(
      `The value ${pyRepr(pyStr(value))} is not a valid boolean. Valid booleans include: 0, 1, 'true', 'no', 'f', 'off', 'on', 'yes', 't', '0', 'n', 'false', 'y', '1'`,
    )
  );
}

function toInt(value: Value): Value {
  if (typeof value === 'boolean') return Number(value);
  if (isNumber(value)) return value;
  const number = value instanceof PyFloat ? value.value : typeof value === 'string' ? parseFloatText(value) : undefined;
  return number !== undefined && Number.isInteger(number)
    ? number
    : refuse(`"${pyRepr(value)}" cannot be converted to an int`);
}

function toFloat(value: Value): PyFloat {
  if (value instanceof PyFloat) return value;
  const number =
    typeof value === 'string'
      ? parseFloatText(value)
      : isNumber(value) || typeof value === 'boolean'
        ? Number(value)
        : undefined;
  return number === undefined
    ? refuse(`<class '${typeName(value)}'> cannot be converted to a float`)
    : new PyFloat(number);
}

function toList(value: Value): Value[] {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return value.split(',');
  if (isNumber(value) || typeof value === 'boolean' || value instanceof PyFloat) return [pyStr(value)];
  return refuse(`<class '${typeName(value)}'> cannot be converted to a list`);
}

function literalDict(text: string): Dict {
  for (const read of [parseJson, (source: string) => parseYaml(source, { file: '' }) as Value]) {
    try {
      const value = read(text);
      if (value instanceof Map) return value;
    } catch {
      // The next reader may take it.
    }
  }
  return refuse('unable to evaluate string as dictionary');
}

function toDictionary(value: Value): Dict {
  if (value instanceof Map) return value;
  if (typeof value !== 'string') return refuse(`<class '${typeName(value)}'> cannot be converted to a dict`);
  if (value.startsWith('{')) return literalDict(value);
  if (!value.includes('=')) return refuse('dictionary requested, could not parse JSON or key=value');
  const fields = value.trim().match(/(?:\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^, ])+/gs) ?? [];
  return new Map(
    fields.map((field) => {
      const plain = field.replace(
        /\\(.)|"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'/gs,
        (_, a, b, c) => a ?? (b ?? c).replace(/\\(.)/gs, '$1'),
      );
      const at = plain.indexOf('=');
      return at < 0
        ? refuse('unable to evaluate string in the "key=value" format as dictionary')
        : [plain.slice(0, at), plain.slice(at + 1)];
    }),
  );
}

function toJsonText(value: Value): string {
  if (typeof value === 'string') return value.trim();
  return Array.isArray(value) || value instanceof Map
    ? dumpJson(value)
    : refuse(`<class '${typeName(value)}'> cannot be converted to a json string`);
}

function toSize(unit: 'Byte' | 'Bit'): (value: Value) => number {
  return (value) => {
    const [, digits, prefix = '', rest = ''] = /^(\d*\.?\d+)\s*([KMGTPEZY]?)([A-Za-z]*)\s*$/i.exec(pyStr(value)) ?? [];
    const fits =
      rest === '' || rest === (unit === 'Byte' ? 'B' : 'b') || rest.toLowerCase().includes(unit.toLowerCase());
    if (digits === undefined || !fits) refuse(`<class '${typeName(value)}'> cannot be converted to a ${unit} value`);
    return Math.round(Number(digits) * 1024 ** (prefix === '' ? 0 : 'KMGTPEZY'.indexOf(prefix.toUpperCase()) + 1));
  };
}

const toText = (value: Value): string => (value === null ? '' : pyStr(value));

const CONVERTERS = new Map<string, (value: Value) => Value>(
  Object.entries({
    str: toText,
    path: toText,
    bool: toBool,
    int: toInt,
    float: toFloat,
    list: toList,
    dict: toDictionary,
    raw: (value: Value) => value,
    json: toJsonText,
    jsonarg: toJsonText,
    bytes: toSize('Byte'),
    bits: toSize('Bit'),
  }),
);

/** Converts a module's argument as Ansible does for this `type` of an argument spec. */
export function convertArgument(value: Value, type: string): Value {
  const convert = CONVERTERS.get(type) ?? (() => refuse("'NoneType' object is not callable"));
  try {
    return convert(value);
  } catch (error) {
    throw error instanceof TemplateError ? new ConversionError(error.message) : error;
  }
}
