import { sameKind } from './arithmetic.js';
import { PyBytes } from './bytes.js';
import { TemplateError } from './errors.js';
import { Markup } from './markup.js';
import { asInt } from './numbers.js';
import { PyRange } from './range.js';
import { typeName } from './repr.js';
import { codePoints } from './strings.js';
import { Marker } from './undefined.js';
import type { Value } from './values.js';

export function sliceBound(value: Value): number | undefined {
  if (value === null) return undefined;
  const int = asInt(value);
  if (int === undefined) throw new TemplateError('slice indices must be integers or None or have an __index__ method');
  return Number(int);
}

/** The positions that `[start:stop:step]` picks out of `length` items. */
function positions(length: number, [start = null, stop = null, stride = null]: Value[]): PyRange {
  const step = sliceBound(stride) ?? 1;
  if (step === 0) throw new TemplateError('slice step cannot be zero');
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (bound: number | undefined, fallback: number): number =>
    bound === undefined ? fallback : Math.min(highest, Math.max(lowest, bound < 0 ? bound + length : bound));
  return new PyRange(
    clamp(sliceBound(start), step > 0 ? lowest : highest),
    clamp(sliceBound(stop), step > 0 ? highest : lowest),
    step,
  );
}

function pick<T>(items: ArrayLike<T>, bounds: Value[]): T[] {
  const picked = positions(items.length, bounds);
  return Array.from({ length: picked.length() }, (_, index) => items[picked.at(index)] as T);
}

export function getSlice(owner: Value, bounds: Value[]): Value {
  if (owner instanceof Marker) return owner;
  if (owner instanceof Markup) return new Markup(String(getSlice(owner.text, bounds)));
  if (typeof owner === 'string') {
    const points = codePoints(owner);
    const { start, stop, step } = positions(points.length, bounds);
    return step === 1 && typeof points === 'string' ? points.slice(start, stop) : pick(points, bounds).join('');
  }
  if (Array.isArray(owner)) return sameKind(owner, pick(owner, bounds));
  if (owner instanceof PyBytes) return new PyBytes(Buffer.from(pick(owner.data, bounds)));
  if (owner instanceof PyRange) {
    const { start, stop, step } = positions(owner.length(), bounds);
    return new PyRange(owner.at(start), owner.at(stop), owner.step * step);
  }
  throw new TemplateError(
    owner instanceof Map ? "unhashable type: 'slice'" : `'${typeName(owner)}' object is not subscriptable`,
  );
}
