import { TemplateError } from './errors.js';
import { Group } from './group.js';
import { checkTextLength, MAX_DECIMAL_DIGITS } from './limits.js';
import { PyFloat, PyObject, PyTuple, type Value } from './values.js';

export function typeName(value: Value): string {
  if (value === null) return 'NoneType';
  if (typeof value === 'string') return 'str';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value !== 'object') return 'int';
  if (value instanceof PyFloat) return 'float';
  if (value instanceof PyObject) return value.typeName;
  if (value instanceof Map) return 'dict';
  if (value instanceof Group) return 'GroupTuple';
  return value instanceof PyTuple ? 'tuple' : 'list';
}

/** Python's `str()`. */
export function pyStr(value: Value): string {
  if (typeof value === 'string') return value;
  return value instanceof PyObject && value.str ? value.str() : pyRepr(value);
}

/** Python's `repr()`. */
export function pyRepr(value: Value): string {
  return reprWithin(value, []);
}

function reprWithin(value: Value, parents: Value[]): string {
  if (typeof value === 'string') return reprString(value);
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : BigInt(value).toString();
  if (typeof value === 'bigint') return reprLargeInt(value);
  if (value instanceof PyFloat) return reprFloat(value.value);
  if (value instanceof PyObject) return value.repr();
  if (parents.includes(value)) return value instanceof Map ? '{...}' : '[...]';
  let length = 0;
  const inner = (item: Value): string => {
    const text = reprWithin(item, parents);
    length += text.length + 2;
    checkTextLength(length);
    return text;
  };
  parents.push(value);
  const items =
    value instanceof Map ? Array.from(value, ([key, item]) => `${inner(key)}: ${inner(item)}`) : value.map(inner);
  parents.pop();
  if (value instanceof Map) return `{${items.join(', ')}}`;
  if (value instanceof PyTuple) return `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
  return `[${items.join(', ')}]`;
}

function reprLargeInt(value: bigint): string {
  const text = value.toString();
  if (text.replace('-', '').length <= MAX_DECIMAL_DIGITS) return text;
  throw new TemplateError(`Exceeds the limit (${MAX_DECIMAL_DIGITS} digits) for integer string conversion`);
}

export function reprFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  if (size >= 1e16 || size < 1e-4) return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
  return Number.isInteger(value) ? `${BigInt(value)}.0` : String(value);
}

const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };

/** One character as `\xNN`, `\uNNNN` or `\UNNNNNNNN`. */
export function escapeCodePoint(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const [letter, width] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
  return `\\${letter}${code.toString(16).padStart(width, '0')}`;
}

function reprString(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/[\\'\p{C}\p{Z}]/gu, (character) => {
    if (character === ' ') return character;
    if (character === "'") return quote === "'" ? "\\'" : character;
    return SHORT_ESCAPES[character] ?? escapeCodePoint(character);
  });
  return quote + escaped + quote;
}
