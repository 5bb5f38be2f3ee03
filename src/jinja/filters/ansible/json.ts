import { UnsupportedError } from '../../../model/errors.js';
import { PyBytes } from '../../../python/bytes.js';
import { isTruthy } from '../../../python/compare.js';
import { PyDate } from '../../../python/datetime/index.js';
import { TemplateError } from '../../../python/errors.js';
import { toList } from '../../../python/iterate.js';
import { dumpJson, parseJson } from '../../../python/json/index.js';
import { bindArguments, expectInteger, expectString, wrongType } from '../../../python/signature.js';
import type { Kwargs } from '../../../python/values.js';
import { PyFloat, type Value } from '../../../python/values.js';
import type { Filter } from '../../plugin.js';
import { asText } from './arguments.js';
import { isSequence } from './lists.js';

const DUMP_OPTIONS = {
  indent: null,
  sort_keys: false,
  ensure_ascii: true,
  allow_nan: true,
  skipkeys: false,
  separators: null,
  check_circular: true,
  default: null,
};
const RESERVED_KEYS = ['__ansible_unsafe', '__ansible_vault', '__ansible_type'];

function refuseOptions(filter: string, kwargs: Kwargs, names: string[]): void {
  const name = names.find((each) => kwargs.has(each));
  if (name) throw new UnsupportedError(`The option "${name}" of ${filter} is not supported.`);
}

/** Keys become text before they are sorted. */
function withTextKeys(value: Value): Value {
  if (Array.isArray(value)) return value.map(withTextKeys);
  if (!(value instanceof Map)) return value;
  const text = (key: Value) =>
    key === null || key instanceof PyFloat || !['object', 'string'].includes(typeof key) ? dumpJson(key) : key;
  return new Map(Array.from(value, ([key, item]) => [text(key), withTextKeys(item)]));
}

function toJson(input: Value, kwargs: Kwargs): string {
  refuseOptions('to_json', kwargs, ['profile', 'vault_to_text', 'preprocess_unsafe']);
  const options = bindArguments(DUMP_OPTIONS, [], kwargs);
  const [comma, colon, ...more] =
    options.separators === null ? [] : toList(options.separators).map((each) => expectString(each));
  if (options.separators !== null && (colon === undefined || more.length > 0))
    throw new TemplateError('separators must be two strings');
  return dumpJson(withTextKeys(input), {
    indent:
      options.indent === null
        ? undefined
        : typeof options.indent === 'string'
          ? options.indent
          : expectInteger(options.indent),
    sortKeys: isTruthy(options.sort_keys),
    ensureAscii: isTruthy(options.ensure_ascii),
    allowNan: isTruthy(options.allow_nan),
    skipKeys: isTruthy(options.skipkeys),
    separators: comma === undefined || colon === undefined ? undefined : [comma, colon],
    convert: (object) =>
      object instanceof PyDate ? object.isoformat() : isSequence(object) ? toList(object) : undefined,
  });
}

function checkKeys(value: Value): void {
  if (!(value instanceof Map || Array.isArray(value))) return;
  const reserved = value instanceof Map && RESERVED_KEYS.find((key) => value.has(key));
  if (reserved)
    throw new TemplateError(`Object of type '${reserved}' is not JSON deserializable by the 'tagless' profile.`);
  for (const item of value.values()) checkKeys(item);
}

export const jsonFilters: Record<string, Filter> = {
  to_json(input, args, kwargs) {
    if (args.length > 0) throw new TemplateError('to_json takes its options by name');
    return toJson(input, kwargs);
  },
  to_nice_json(input, [indent = 4, sortKeys = true], kwargs) {
    return toJson(
      input,
      new Map([['indent', indent], ['sort_keys', sortKeys], ...kwargs, ['separators', [',', ': ']]]),
    );
  },
  from_json(input, args, kwargs) {
    refuseOptions('from_json', kwargs, ['profile', 'strict']);
    bindArguments({}, args, kwargs);
    if (typeof input !== 'string' && !(input instanceof PyBytes)) {
      wrongType(input, (type) => `the JSON object must be str, bytes or bytearray, not ${type}`);
    }
    const value = parseJson(asText(input));
    checkKeys(value);
    return value;
  },
};
