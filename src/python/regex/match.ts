import { RegexError } from './errors.js';
import { parseReplacement } from './replacement.js';
import type { Pattern } from './syntax.js';

/** As Python's `re.Match`. Offsets are JavaScript's, fit for `slice`. A group that took no part is null. */
export class RegexMatch {
  readonly start: number;
  readonly end: number;

  constructor(
    private readonly pattern: Pattern,
    private readonly text: string,
    private readonly spans: readonly number[],
  ) {
    [this.start, this.end] = this.span(0);
  }

  /** `[-1, -1]` for a group that took no part. */
  span(group: number | string = 0): [number, number] {
    const index = typeof group === 'number' ? group : this.pattern.groupNames.get(group);
    if (index === undefined || index < 0 || index > this.pattern.groupCount) throw new RegexError('no such group');
    return [this.spans[2 * index] ?? -1, this.spans[2 * index + 1] ?? -1];
  }

  group(group?: 0): string;
  group(group: number | string): string | null;
  group(group: number | string = 0): string | null {
    const [start, end] = this.span(group);
    return start === -1 || end === -1 ? null : this.text.slice(start, end);
  }

  groups(): (string | null)[] {
    return Array.from({ length: this.pattern.groupCount }, (_, index) => this.group(index + 1));
  }

  /** Fills `\1` and `\g<name>` into a replacement. */
  expand(template: string): string {
    return this.fill(parseReplacement(template, this.pattern));
  }

  fill(pieces: readonly (string | number)[]): string {
    return pieces.map((piece) => (typeof piece === 'string' ? piece : (this.group(piece) ?? ''))).join('');
  }
}
