import { RegexMatch } from './match.js';
import { Matcher } from './matcher.js';
import { parsePattern } from './parse.js';
import { compileProgram, type Program } from './program.js';
import { parseReplacement } from './replacement.js';
import type { Pattern } from './syntax.js';

export interface RegexOptions {
  ignoreCase?: boolean | undefined;
  multiline?: boolean | undefined;
  dotAll?: boolean | undefined;
  /** Pattern and text are latin1 strings that stand for bytes: classes and case are ASCII only. */
  bytes?: boolean | undefined;
}

/** A template with `\1` and `\g<name>`, or a function whose result is used as it is. */
export type Replacement = string | ((match: RegexMatch) => string);

const CACHE_SIZE = 512;
const cache = new Map<string, Regex>();

/** As Python's `re.compile`. Throws RegexError for a pattern that Python rejects. */
export function compileRegex(source: string, options: RegexOptions = {}): Regex {
  const key = `${+!options.ignoreCase}${+!options.multiline}${+!options.dotAll}${+!options.bytes}${source}`;
  const regex = cache.get(key) ?? new Regex(source, options);
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(key, regex);
  return regex;
}

export class Regex {
  private readonly pattern: Pattern;
  private readonly program: Program;

  constructor(
    readonly source: string,
    { ignoreCase = false, multiline = false, dotAll = false, bytes = false }: RegexOptions,
  ) {
    this.pattern = parsePattern(source, { ignoreCase, multiline, dotAll, verbose: false, ascii: bytes }, bytes);
    this.program = compileProgram(this.pattern);
  }

  get groupCount(): number {
    return this.pattern.groupCount;
  }

  get groupNames(): ReadonlyMap<string, number> {
    return this.pattern.groupNames;
  }

  search(text: string, from = 0): RegexMatch | undefined {
    return this.found(text, this.matcher(text).search(from, 0));
  }

  match(text: string): RegexMatch | undefined {
    return this.found(text, this.matcher(text).matchAt(0, 0));
  }

  fullmatch(text: string): RegexMatch | undefined {
    return this.found(text, this.matcher(text).matchAt(0, text.length));
  }

  /** As `finditer`: an empty match may follow a longer one, but not another empty one. */
  *matches(text: string): Generator<RegexMatch> {
    const matcher = this.matcher(text);
    let match = this.found(text, matcher.search(0, 0));
    while (match) {
      yield match;
      match = this.found(text, matcher.search(match.end, match.end + (match.start === match.end ? 1 : 0)));
    }
  }

  /** The whole matches; with one group, that group; with more, a list of them for each match. */
  findAll(text: string): (string | string[])[] {
    return Array.from(this.matches(text), (match) =>
      this.groupCount > 1 ? match.groups().map((group) => group ?? '') : (match.group(this.groupCount) ?? ''),
    );
  }

  sub(replacement: Replacement, text: string, count = 0): string {
    return this.subn(replacement, text, count)[0];
  }

  /** The new text and the number of replacements. A `count` of 0 means all. */
  subn(replacement: Replacement, text: string, count = 0): [string, number] {
    const pieces = typeof replacement === 'string' ? parseReplacement(replacement, this.pattern) : [];
    let [result, done, copied] = ['', 0, 0];
    for (const match of count < 0 ? [] : this.matches(text)) {
      result +=
        text.slice(copied, match.start) + (typeof replacement === 'string' ? match.fill(pieces) : replacement(match));
      copied = match.end;
      if (++done === count) break;
    }
    return [result + text.slice(copied), done];
  }

  split(text: string, maxSplit = 0): (string | null)[] {
    const parts: (string | null)[] = [];
    let [done, copied] = [0, 0];
    for (const match of maxSplit < 0 ? [] : this.matches(text)) {
      parts.push(text.slice(copied, match.start), ...match.groups());
      copied = match.end;
      if (++done === maxSplit) break;
    }
    return [...parts, text.slice(copied)];
  }

  private matcher(text: string): Matcher {
    return new Matcher(this.program, text, this.source);
  }

  private found(text: string, spans: number[] | undefined): RegexMatch | undefined {
    return spans && new RegexMatch(this.pattern, text, spans);
  }
}

/** As Python's `re.escape`. */
export function escapeRegex(text: string): string {
  return text.replace(/[()[\]{}?*+\-|^$\\.&~# \t-\r]/g, '\\$&');
}
