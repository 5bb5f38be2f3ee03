import { asDict } from './dict.js';
import { TemplateError } from './errors.js';
import { formatValue } from './format-spec.js';
import { method, methodTable, type PyFunction } from './function.js';
import { convertToText } from './percent-format.js';
import { pyRepr, typeName } from './repr.js';
import { REQUIRED } from './signature.js';
import type { Value } from './values.js';

const PIECE = /\{\{|\}\}|\{((?:[^{}]|\{[^{}]*\})*)\}|[{}]/g;
const FIELD = /^([^.[!:{]*)((?:\.[^.[!:{]+|\[[^\]]+\])*)(?:!([sra]))?(?::(.*))?$/s;

/** How a field such as `{0.name}` or `{0[key]}` reaches into its argument. */
interface Members {
  findAttribute(owner: Value, name: string): Value | undefined;
  findItem(owner: Value, key: Value): Value | undefined;
}

/** Python's `str.format` and `str.format_map`. */
export function formatMethods(members: Members): (text: string, name: string) => PyFunction | undefined {
  return methodTable<string>('str', {
    format: (text, args, kwargs) => braceFormat(text, args, (name) => kwargs.get(name), members),
    format_map: method({ mapping: REQUIRED }, (text, { mapping }) =>
      braceFormat(text, [], (name) => asDict(mapping)?.get(name), members),
    ),
  });
}

function braceFormat(
  template: string,
  args: Value[],
  named: (name: string) => Value | undefined,
  { findAttribute, findItem }: Members,
): string {
  let automatic = 0;
  let manual = false;

  function argument(name: string): Value {
    const isNumber = /^\d+$/.test(name);
    manual ||= isNumber;
    const index = name === '' ? automatic++ : isNumber ? Number(name) : undefined;
    if (manual && automatic > 0) {
      throw new TemplateError('cannot switch from manual field specification to automatic field numbering');
    }
    const value = index === undefined ? named(name) : args[index];
    if (value === undefined) throw new TemplateError(index === undefined ? pyRepr(name) : 'tuple index out of range');
    return value;
  }

  function expand(text: string): string {
    return text.replace(PIECE, (piece, field: string | undefined) => {
      if (piece.length === 1) throw new TemplateError(`Single '${piece}' encountered in format string`);
      if (field === undefined) return piece.charAt(0);
      const [, name, path = '', conversion, spec = ''] = FIELD.exec(field) ?? [];
      if (name === undefined) throw new TemplateError(`Invalid replacement field ${pyRepr(piece)}`);
      let value = argument(name);
      for (const [, attribute, key = ''] of path.matchAll(/\.([^.[]+)|\[([^\]]+)\]/g)) {
        const found = attribute
          ? findAttribute(value, attribute)
          : findItem(value, /^\d+$/.test(key) ? Number(key) : key);
        if (found === undefined)
          throw new TemplateError(
            `'${typeName(value)}' object has no ${attribute ? 'attribute' : 'item'} '${attribute ?? key}'`,
          );
        value = found;
      }
      return formatValue(conversion ? convertToText(value, conversion) : value, expand(spec));
    });
  }

  return expand(template);
}
