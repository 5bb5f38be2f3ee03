import { pySorted } from '../compare.js';
import { TemplateError } from '../errors.js';
import { checkTextLength, limitError } from '../limits.js';
import { pyRepr, typeName } from '../repr.js';
import { PyFloat, PyObject, type Value } from '../values.js';
import { MAX_JSON_NESTING } from './parse.js';

export interface DumpJsonOptions {
  indent?: number | string | undefined;
  sortKeys?: boolean | undefined;
  /** Default: true. */
  ensureAscii?: boolean | undefined;
  /** Default: true. */
  allowNan?: boolean | undefined;
  skipKeys?: boolean | undefined;
  /** Between items, and after a key. */
  separators?: readonly [string, string] | undefined;
  /** What to write in place of an object; undefined if it cannot be written. */
  convert?: ((object: PyObject) => Value | undefined) | undefined;
}

/** As Python's `json.dumps`. */
export function dumpJson(value: Value, options: DumpJsonOptions = {}): string {
  const { ensureAscii = true, allowNan = true } = options;
  if (typeof options.indent === 'number') checkTextLength(options.indent);
  const indent = typeof options.indent === 'number' ? ' '.repeat(Math.max(0, options.indent)) : options.indent;
  const [comma, colon] = options.separators ?? [indent === undefined ? ', ' : ',', ': '];

  function string(text: string): string {
    const quoted = JSON.stringify(text);
    return ensureAscii
      ? quoted.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      : quoted;
  }

  function scalar(item: Value): string | undefined {
    if (!(item instanceof PyFloat)) return typeof item === 'object' && item !== null ? undefined : String(item);
    if (Number.isFinite(item.value)) return pyRepr(item);
    if (!allowNan) throw new TemplateError('Out of range float values are not JSON compliant');
    return String(item.value);
  }

  function entries(dict: Map<Value, Value>, depth: number): string[] {
    return (options.sortKeys ? pySorted(dict.keys()) : [...dict.keys()]).flatMap((key) => {
      const name = scalar(key);
      if (name !== undefined) return string(name) + colon + write(dict.get(key) ?? null, depth + 1);
      if (options.skipKeys) return [];
      throw new TemplateError(`keys must be str, int, float, bool or None, not ${typeName(key)}`);
    });
  }

  function enclose(open: string, items: string[], close: string, depth: number): string {
    if (indent === undefined || items.length === 0) return open + items.join(comma) + close;
    const outer = `\n${indent.repeat(depth)}`;
    return open + outer + indent + items.join(comma + outer + indent) + outer + close;
  }

  function write(item: Value, depth: number): string {
    if (depth > MAX_JSON_NESTING) throw limitError('The nesting of JSON', MAX_JSON_NESTING, 'levels');
    if (typeof item === 'string') return string(item);
    if (item instanceof Map) return enclose('{', entries(item, depth), '}', depth);
    if (Array.isArray(item))
      return enclose(
        '[',
        item.map((inner) => write(inner, depth + 1)),
        ']',
        depth,
      );
    if (!(item instanceof PyObject)) return scalar(item) ?? '';
    const converted = options.convert?.(item) ?? item.materialize?.();
    if (converted === undefined || converted instanceof PyObject)
      throw new TemplateError(`Object of type ${item.typeName} is not JSON serializable`);
    return write(converted, depth);
  }

  return write(value, 0);
}
