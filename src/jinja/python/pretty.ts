import { TemplateError } from '../errors.js';
import { type Dict, PyTuple, type Value } from '../values.js';
import { pyCompare } from './compare.js';
import { pyRepr, typeName } from './repr.js';
import { codePointLength, splitLines } from './strings.js';

const WIDTH = 80;

/** Python's `pprint.pformat`. */
export function prettyRepr(value: Value): string {
  return layOut(withSortedKeys(value), 0, 0, true);
}

function compareKeys(a: Value, b: Value): number {
  try {
    return pyCompare(a, b);
  } catch (error) {
    if (error instanceof TemplateError) return pyCompare(typeName(a), typeName(b));
    throw error;
  }
}

function withSortedKeys(value: Value): Value {
  if (Array.isArray(value))
    return value instanceof PyTuple ? PyTuple.from(value, withSortedKeys) : value.map(withSortedKeys);
  if (!(value instanceof Map)) return value;
  return new Map([...value].sort(([a], [b]) => compareKeys(a, b)).map(([key, item]) => [key, withSortedKeys(item)]));
}

/** `reserved` is the room needed after the value for commas and closing brackets. */
function layOut(value: Value, column: number, reserved: number, isTop = false): string {
  const flat = pyRepr(value);
  if (codePointLength(flat) <= WIDTH - column - reserved) return flat;
  if (typeof value === 'string') return layOutString(value, column, reserved, isTop);
  if (value instanceof Map) return layOutDict(value, column + 1, reserved);
  if (!Array.isArray(value)) return flat;
  const [open, close] = value instanceof PyTuple ? ['(', value.length === 1 ? ',)' : ')'] : ['[', ']'];
  const items = value.map((item, index) =>
    layOut(item, column + 1, index === value.length - 1 ? reserved + close.length : 1),
  );
  return open + items.join(`,\n${' '.repeat(column + 1)}`) + close;
}

function layOutDict(dict: Dict, column: number, reserved: number): string {
  const entries = Array.from(dict, ([key, item], index) => {
    const label = `${pyRepr(key)}: `;
    return label + layOut(item, column + codePointLength(label), index === dict.size - 1 ? reserved + 1 : 1);
  });
  return `{${entries.join(`,\n${' '.repeat(column)}`)}}`;
}

function layOutString(text: string, start: number, reserved: number, isTop: boolean): string {
  const column = start + Number(isTop);
  const pieces: string[] = [];
  const lines = splitLines(text, true);
  lines.forEach((line, lineIndex) => {
    const words = line.match(/\S+\s*|\s+/g) ?? [];
    let piece = '';
    words.forEach((word, index) => {
      const isLast = lineIndex === lines.length - 1 && index === words.length - 1;
      const room = WIDTH - column - (isLast ? reserved + Number(isTop) : 0);
      if (piece !== '' && codePointLength(pyRepr(piece + word)) > room) {
        pieces.push(piece);
        piece = '';
      }
      piece += word;
    });
    pieces.push(piece);
  });
  if (pieces.length <= 1) return pyRepr(text);
  const joined = pieces.map(pyRepr).join(`\n${' '.repeat(column)}`);
  return isTop ? `(${joined})` : joined;
}
