import { formatMethods } from './brace-format.js';
import { PyBytes } from './bytes.js';
import { storedKey } from './compare.js';
import { Group } from './group.js';
import { read } from './lazy.js';
import { Markup } from './markup.js';
import { bytesMethod } from './methods/bytes.js';
import { dictMethod, mappingMethod } from './methods/dict.js';
import { listMethod, tupleMethod } from './methods/list.js';
import { markupMethod } from './methods/markup.js';
import { floatAttribute, intAttribute } from './methods/number.js';
import { stringMethod } from './methods/string.js';
import { asInt } from './numbers.js';
import { PyRange } from './range.js';
import { pyRepr, typeName } from './repr.js';
import { codePoints } from './strings.js';
import { Marker, Undefined } from './undefined.js';
import { PyFloat, PyObject, PyTuple, type Value } from './values.js';

const formatMethod = formatMethods({ findAttribute, findItem });

/** Only names in our own tables are found, so nothing of JavaScript's is within a template's reach. */
export function findAttribute(owner: Value, name: string): Value | undefined {
  if (owner === null) return undefined;
  if (typeof owner === 'string') return stringMethod(owner, name) ?? formatMethod(owner, name);
  if (typeof owner !== 'object') return intAttribute(asInt(owner) ?? 0, name);
  if (owner instanceof Map) return dictMethod(owner, name);
  if (owner instanceof PyFloat) return floatAttribute(owner, name);
  if (owner instanceof PyBytes) return bytesMethod(owner, name);
  if (owner instanceof Markup) return markupMethod(owner, name);
  if (owner instanceof Group && (name === 'grouper' || name === 'list')) return owner[Number(name === 'list')];
  if (Array.isArray(owner)) return owner instanceof PyTuple ? tupleMethod(owner, name) : listMethod(owner, name);
  const found = owner.attribute?.(name);
  return found === undefined && isMapping(owner) ? mappingMethod(owner, name) : found;
}

/** A dict, or an object such as `hostvars` that has keys and values. */
export function isMapping(value: Value): boolean {
  if (value instanceof Map) return true;
  return (
    value instanceof PyObject && !(value instanceof Marker) && Boolean(value.item && value.iterate && value.materialize)
  );
}

function findItem(owner: Value, key: Value): Value | undefined {
  if (owner instanceof Map) return owner.get(storedKey(owner, key));
  if (owner instanceof PyObject && owner.item) return owner.item(key);
  const index = Number(asInt(key));
  if (Number.isNaN(index)) return undefined;
  if (typeof owner === 'string') return codePoints(owner).at(index);
  if (owner instanceof Markup) {
    const character = codePoints(owner.text).at(index);
    return character && new Markup(character);
  }
  if (Array.isArray(owner)) return owner.at(index);
  if (owner instanceof PyBytes) return owner.data.at(index);
  if (!(owner instanceof PyRange) || index >= owner.length() || index < -owner.length()) return undefined;
  return owner.at(index < 0 ? index + owner.length() : index);
}

export function missingMember(owner: Value, key: Value): Undefined {
  if (owner === null && typeof key !== 'string') return new Undefined(`None has no element ${pyRepr(key)}`);
  return new Undefined(`object of type '${typeName(owner)}' has no attribute ${pyRepr(key)}`);
}

/** `owner.name`: an attribute first, so `d.items` is the method. */
export function getAttribute(owner: Value, name: string): Value {
  let found = findAttribute(owner, name);
  if (found === undefined) found = findItem(owner, name);
  return read(found === undefined ? missingMember(owner, name) : found);
}

/** `owner[key]`: an item first. */
export function getItem(owner: Value, key: Value): Value {
  if (key instanceof Marker && !(owner instanceof Marker)) key.trip();
  let found = findItem(owner, key);
  if (found === undefined && typeof key === 'string') found = findAttribute(owner, key);
  return read(found === undefined ? missingMember(owner, key) : found);
}
