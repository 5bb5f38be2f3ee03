// Compares a task's result with those of several runs of Ansible, and leaves out only what those runs disagree in.
import { isDeepStrictEqual } from 'node:util';
import { isJsonObject, type Json, type JsonObject } from '../../model/json.js';
import type { Difference } from './differences.js';
import { compareLines, describeLines, type FromAnsible, isReordering, mapEach } from './noisy-text.js';

type Value = Json | undefined;

/** Either a part that was left out, in words, or a real difference. */
export type Finding = { leftOut: string; reason: 'varies' | 'clock' } | (Difference & { onlyOrder?: boolean });

const isText = (value: Value): value is string => typeof value === 'string';
const isLines = (value: Value): value is string[] => Array.isArray(value) && value.every(isText);
const isList = (value: Value): value is Json[] => Array.isArray(value);
const kindOf = (value: Value): string => (value === null ? 'null' : isList(value) ? 'list' : typeof value);
const varies = (theirs: FromAnsible<Value>): boolean => theirs.some((value) => !isDeepStrictEqual(value, theirs[0]));

function all<T extends Value>(
  values: FromAnsible<Value>,
  test: (value: Value) => value is T,
): values is FromAnsible<T> {
  return values.every(test);
}

/** Each place at which `ours` is not as in Ansible's first run, in order. */
export function* compareValues(ours: Value, theirs: FromAnsible<Value>, path: string): Generator<Finding> {
  if (isDeepStrictEqual(ours, theirs[0])) return;
  if (isJsonObject(ours) && all(theirs, isJsonObject)) yield* compareObjects(ours, theirs, path);
  else if (isText(ours) && all(theirs, isText)) yield compareText(ours, theirs, path);
  else if (isLines(ours) && all(theirs, isLines)) yield compareText(ours, theirs, path);
  else if (isList(ours) && all(theirs, isList)) yield* compareLists(ours, theirs, path);
  else {
    // Where Ansible's runs do not even agree in type, those of the embedded executor's type are what it is held to.
    const [alike, ...others] = theirs.filter((value) => kindOf(value) === kindOf(ours));
    const isPlain = typeof ours === 'number' || typeof ours === 'boolean' || ours === null || ours === undefined;
    const canVary = varies(theirs) && theirs.some((value) => kindOf(value) === kindOf(ours));
    if (canVary && !isPlain && others.length > 0) yield* compareValues(ours, [alike, ...others], path);
    yield canVary ? { leftOut: path, reason: 'varies' } : { path, expected: theirs[0], actual: ours };
  }
}

function* compareObjects(ours: JsonObject, theirs: FromAnsible<JsonObject>, path: string): Generator<Finding> {
  const at = (key: string): FromAnsible<Value> => mapEach(theirs, (object) => object[key]);
  for (const key of new Set([...Object.keys(theirs[0]), ...Object.keys(ours)])) {
    const [own, first] = [ours[key], theirs[0][key]];
    if (own === first) continue;
    // apt calls its cache not updated when it was also updated earlier in the same second.
    if (key === 'cache_updated' && own === true && first === false && 'cache_update_time' in ours) {
      yield { leftOut: `${path}.${key}`, reason: 'clock' };
    } else if (key === 'size' && typeof own === typeof first && varies(at('checksum'))) {
      // Two random contents often have one size, and a third another.
      yield { leftOut: `${path}.${key}`, reason: 'varies' };
    } else yield* compareValues(own, at(key), `${path}.${key}`);
  }
}

function compareText<T extends string | string[]>(ours: T, theirs: FromAnsible<T>, path: string): Finding {
  const linesOf = (text: T): string[] => (typeof text === 'string' ? text.split('\n') : text);
  const lines = linesOf(ours);
  const verdict = compareLines(lines, mapEach(theirs, linesOf));
  if (verdict.same) {
    if (isText(ours) && lines.length > 1)
      return { leftOut: `${describeLines(verdict.leftOut)} of ${path}`, reason: 'varies' };
    return { leftOut: `${verdict.leftOut[0]?.what === 'order' ? 'the order of ' : ''}${path}`, reason: 'varies' };
  }
  const { line, onlyOrder } = verdict;
  const expected = linesOf(theirs[0]);
  // The whole text would show noise first, or be cut before the difference.
  return lines.length > 1 && lines.length === expected.length && !onlyOrder
    ? { path: path + (isText(ours) ? `, line ${line + 1}` : `.${line}`), expected: expected[line], actual: lines[line] }
    : { path, expected: theirs[0], actual: ours, onlyOrder };
}

/** A loop's results are told apart by their items, since the rest of them may vary. */
function labelOf(item: Json): string {
  const name = isJsonObject(item) && item.ansible_loop_var;
  return JSON.stringify(isJsonObject(item) && typeof name === 'string' ? item[name] : item) ?? '';
}

function* compareLists(ours: Json[], theirs: FromAnsible<Json[]>, path: string): Generator<Finding> {
  const [own, labels] = [ours.map(labelOf), mapEach(theirs, (list) => list.map(labelOf))];
  const isReordered = labels.every((each) => isReordering(each, labels[0]));
  if (isReordered && (varies(labels) || (isReordering(own, labels[0]) && !isDeepStrictEqual(own, labels[0])))) {
    const verdict = compareLines(own, labels);
    if (!verdict.same) return yield { path, expected: theirs[0], actual: ours, onlyOrder: verdict.onlyOrder };
    if (verdict.leftOut.length > 0) yield { leftOut: `the order of ${path}`, reason: 'varies' };
    const sorted = (list: Json[]): number[] => {
      const keys = list.map(labelOf);
      return [...keys.keys()].sort((a, b) => Number(`${keys[a]}` > `${keys[b]}`) - Number(`${keys[a]}` < `${keys[b]}`));
    };
    const inOrder = mapEach(theirs, (list) => sorted(list).map((at) => list[at]));
    for (const [rank, at] of sorted(ours).entries()) {
      const twins = mapEach(inOrder, (list) => list[rank]);
      yield* compareValues(ours[at], twins, `${path}.${at}`);
    }
  } else if (theirs.every(({ length }) => length === ours.length)) {
    for (const [at, item] of ours.entries()) {
      const twins = mapEach(theirs, (list) => list[at]);
      yield* compareValues(item, twins, `${path}.${at}`);
    }
  } else {
    const texts = (list: Json[]): string[] => list.map((item) => JSON.stringify(item));
    yield compareLines(texts(ours), mapEach(theirs, texts)).same
      ? { leftOut: `the items that vary in ${path}`, reason: 'varies' }
      : { path, expected: theirs[0], actual: ours };
  }
}
