import { UnsupportedError } from '../model/errors.js';
import { pyRepr, typeName } from './repr.js';
import { codePointLength, splitLines } from './strings.js';
import { PyObject, PyTuple, type Value } from './values.js';

const WIDTH = 80;

/** Python's `pprint.pformat`, which neither sorts nor folds Ansible's own kinds of list and dict. */
export function prettyRepr(value: Value): string {
  const flat = pyRepr(value);
  if (codePointLength(flat) <= WIDTH) return flat;
  if (value instanceof PyTuple || value instanceof PyObject) {
    throw new UnsupportedError(`pprint of a long ${typeName(value)} is not supported`);
  }
  const pieces = typeof value === 'string' ? fold(value) : [];
  return pieces.length <= 1 ? flat : `(${pieces.map(pyRepr).join('\n ')})`;
}

function fold(text: string): string[] {
  const lines = splitLines(text, true);
  return lines.flatMap((line, lineIndex) => {
    const words = line.match(/\S+\s*|\s+/g) ?? [];
    const pieces: string[] = [];
    for (const [index, word] of words.entries()) {
      const brackets = lineIndex === lines.length - 1 && index === words.length - 1 ? 2 : 1;
      const fits = pieces.length > 0 && codePointLength(pyRepr(pieces.at(-1) + word)) <= WIDTH - brackets;
      pieces.push(fits ? pieces.pop() + word : word);
    }
    return pieces;
  });
}
