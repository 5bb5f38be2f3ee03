import { PyBytes } from '../../python/bytes.js';
import { checkHashable } from '../../python/dict.js';
import { DescribedError, TemplateError } from '../../python/errors.js';
import { MAX_DATA_DEPTH } from '../../python/limits.js';
import { pyStr } from '../../python/repr.js';
import { joinTexts } from '../../python/split.js';
import { markerOf, OMIT } from '../../python/undefined.js';
import { type Dict, PyFloat, PyObject, type Value } from '../../python/values.js';
import { countStep } from './budget.js';

const STORABLE_OBJECTS = new Set(['bytes', 'date', 'datetime', 'time', 'set']);

export function recursionError(): TemplateError {
  return new DescribedError('Recursive loop detected in template: maximum recursion depth exceeded');
}

/**
 * Plain data with nothing lazy, undefined or omitted inside, and lists for tuples.
 * Objects that a variable cannot hold are an error for `storage`, and are kept for `text`.
 */
export function finalize(value: Value, purpose: 'storage' | 'text', depth = 0): Value {
  if (typeof value !== 'object' || value === null || value instanceof PyFloat || value === OMIT) return value;
  if (depth > MAX_DATA_DEPTH) throw recursionError();
  countStep();
  const inner = (item: Value): Value => finalize(item, purpose, depth + 1);
  if (value instanceof PyObject) {
    if (value.materialize) return inner(value.materialize());
    if (purpose === 'text' || STORABLE_OBJECTS.has(value.typeName)) return value;
    throw new TemplateError(`Type '${value.typeName}' is unsupported for variable storage.`);
  }
  if (Array.isArray(value)) {
    const list: Value[] = [];
    for (const item of value) if (item !== OMIT) list.push(inner(item));
    return list;
  }
  const dict: Dict = new Map();
  for (const [key, item] of value) {
    if (item === OMIT) continue;
    const plainKey = inner(key);
    checkHashable(plainKey);
    dict.set(plainKey, inner(item));
  }
  return dict;
}

/** The value of a template's output: None for nothing, a lone piece as it is, and text otherwise. */
export function joinOutput(output: Value[]): Value {
  const pieces = output.filter((piece) => piece !== null);
  if (pieces.length <= 1) return pieces[0] ?? null;
  return joinTexts(
    pieces.map((piece) => printed(piece)),
    '',
  );
}

function printed(piece: Value): string {
  if (piece instanceof PyBytes) return piece.data.toString('utf8');
  return piece === OMIT ? '' : pyStr(finalize(piece, 'text'));
}

/** The value of what statements print. A marker among it is that value. */
export function capture(run: (output: Value[]) => void): Value {
  const output: Value[] = [];
  run(output);
  try {
    return joinOutput(output);
  } catch (error) {
    const marker = markerOf(error);
    if (marker) return marker;
    throw error;
  }
}
