import { InputError } from '../../model/errors.js';
import { TemplateError } from '../errors.js';
import { type Dict, PyFloat, type Value } from '../values.js';

export const MAX_JSON_NESTING = 900;

/** Python's `JSONDecodeError`, with its words. */
export class JsonError extends TemplateError {}

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?/y;
const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/y;
const WORDS: [string, Value][] = [
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', new PyFloat(Number.NaN)],
  ['Infinity', new PyFloat(Number.POSITIVE_INFINITY)],
  ['-Infinity', new PyFloat(Number.NEGATIVE_INFINITY)],
];

/** As Python's `json.loads`: keys keep their order, `1.0` stays a float, and integers keep every digit. */
export function parseJson(text: string): Value {
  return new JsonReader(text).document();
}

class JsonReader {
  private at = 0;

  constructor(private readonly text: string) {}

  document(): Value {
    if (this.text.startsWith('\ufeff')) throw this.error('Unexpected UTF-8 BOM (decode using utf-8-sig)');
    const value = this.value(0);
    if (this.peek() !== undefined) throw this.error('Extra data');
    return value;
  }

  private error(message: string, at = this.at): JsonError {
    const before = this.text.slice(0, at);
    return new JsonError(
      `${message}: line ${before.split('\n').length} column ${at - before.lastIndexOf('\n')} (char ${at})`,
    );
  }

  private peek(): string | undefined {
    let char = this.text[this.at];
    while (char === ' ' || char === '\n' || char === '\t' || char === '\r') char = this.text[++this.at];
    return char;
  }

  private take(char: string): boolean {
    if (this.peek() !== char) return false;
    this.at++;
    return true;
  }

  private value(depth: number): Value {
    if (depth > MAX_JSON_NESTING) throw new InputError(`JSON is nested more than ${MAX_JSON_NESTING} deep.`);
    if (this.take('"')) return this.string();
    if (this.take('{')) return this.object(depth + 1);
    if (this.take('[')) return this.array(depth + 1);
    NUMBER.lastIndex = this.at;
    const number = NUMBER.exec(this.text);
    if (number) {
      this.at = NUMBER.lastIndex;
      const value = Number(number[0]);
      if (number[1] || number[2]) return new PyFloat(value);
      return Number.isSafeInteger(value) ? value + 0 : BigInt(number[0]);
    }
    const word = WORDS.find(([spelling]) => this.text.startsWith(spelling, this.at));
    if (!word) throw this.error('Expecting value');
    this.at += word[0].length;
    return word[1];
  }

  private string(): string {
    const start = this.at - 1;
    let escaped = false;
    for (let char = this.text[this.at]; char !== '"'; char = this.text[this.at]) {
      if (char === undefined) throw this.error('Unterminated string starting at', start);
      if (char < ' ') throw this.error('Invalid control character at');
      this.at++;
      if (char !== '\\' || this.at === this.text.length) continue;
      escaped = true;
      ESCAPE.lastIndex = this.at;
      if (!ESCAPE.test(this.text)) {
        throw this.text[this.at] === 'u'
          ? this.error('Invalid \\uXXXX escape')
          : this.error('Invalid \\escape', this.at - 1);
      }
      this.at = ESCAPE.lastIndex;
    }
    this.at++;
    return escaped ? JSON.parse(this.text.slice(start, this.at)) : this.text.slice(start + 1, this.at - 1);
  }

  private array(depth: number): Value[] {
    const items: Value[] = [];
    if (this.take(']')) return items;
    do items.push(this.value(depth));
    while (this.take(','));
    if (!this.take(']')) throw this.error("Expecting ',' delimiter");
    return items;
  }

  private object(depth: number): Dict {
    const dict: Dict = new Map();
    if (this.take('}')) return dict;
    do {
      if (!this.take('"')) throw this.error('Expecting property name enclosed in double quotes');
      const key = this.string();
      if (!this.take(':')) throw this.error("Expecting ':' delimiter");
      dict.set(key, this.value(depth));
    } while (this.take(','));
    if (!this.take('}')) throw this.error("Expecting ',' delimiter");
    return dict;
  }
}
