import { toBoolean } from '../../python/boolean.js';
import { numericValue } from '../../python/compare.js';
import { TemplateError } from '../../python/errors.js';
import { parseFloatText } from '../../python/numbers.js';
import { pyRepr, pyStr } from '../../python/repr.js';
import type { Kwargs, Value } from '../../python/values.js';

/** A lookup's options. One that is None counts as not given, and one that the lookup does not know is ignored. */
export class Options {
  constructor(private readonly given: Kwargs) {}

  /** With the `name=value` options of one term on top. */
  with(inline: ReadonlyMap<string, string>, valid: readonly string[]): Options {
    const unknown = [...inline.keys()].find((name) => !valid.includes(name));
    if (unknown !== undefined) throw new TemplateError(`${unknown} is not a valid option`);
    return new Options(new Map([...this.given, ...inline]));
  }

  value(name: string): Value | undefined {
    return this.given.get(name) ?? undefined;
  }

  text(name: string, fallback: string): string {
    return pyStr(this.value(name) ?? fallback);
  }

  flag(name: string, fallback: boolean): boolean {
    return toBoolean(this.value(name) ?? fallback) ?? false;
  }

  integer(name: string): number | undefined {
    const value = this.value(name);
    if (value === undefined) return undefined;
    const number = Number(typeof value === 'string' ? parseFloatText(value) : numericValue(value));
    if (Number.isInteger(number)) return number;
    throw new TemplateError(
      `Config '${name}' has an invalid value: Invalid value provided for 'integer': ${pyRepr(value)}`,
    );
  }
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };

/** Parts a term such as `key file=a.csv delimiter=,` into its options and the rest. */
export function splitTerm(term: string): { rest: string; inline: Map<string, string> } {
  const inline = new Map<string, string>();
  const words: string[] = [];
  for (const [word] of term.matchAll(/(?:"[^"]*"|'[^']*'|[^ \n])+/g)) {
    const decoded = word.replace(/\\([ntr\\'"])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
    const [, name, value = ''] = /^(.+?)(?<!\\)=(.*)$/s.exec(decoded) ?? [];
    if (name === undefined) words.push(word.replaceAll('\\=', '='));
    else inline.set(name, value.trim().replace(/^(["'])(.*)\1$/s, '$2'));
  }
  return { rest: words.join(' '), inline };
}
