import { TemplateError } from './errors.js';
import { codePointLength, pyStrip, sliceCodePoints } from './strings.js';

export interface WrapOptions {
  width: number;
  breakLongWords: boolean;
  breakOnHyphens: boolean;
}

const LETTER = '[\\p{L}_]';
const WORD_END = `[\\p{L}\\p{N}_!"'&.,?]`;
const DASH = '-{2,}[\\p{L}\\p{N}_]';
/** After the hyphen of a compound word, and on both sides of a dash typed as `--`. */
const HYPHEN_BREAK = new RegExp(
  `(?<=${LETTER}-?${LETTER}-)(?=${LETTER}-?${LETTER})|(?<=${WORD_END})(?=${DASH})|(?<=${WORD_END}-{2,})(?=[\\p{L}\\p{N}_])`,
  'u',
);

const isBlank = (chunk: string | undefined): boolean => chunk !== undefined && pyStrip(chunk) === '';

/** Python's `textwrap.wrap`, for text with no line ends. */
export function wrapLine(text: string, { width, breakLongWords, breakOnHyphens }: WrapOptions): string[] {
  if (width <= 0) throw new TemplateError(`invalid width ${width} (must be > 0)`);
  const runs = text.match(/[\t-\r ]+|[^\t-\r ]+/g) ?? [];
  const remaining = (breakOnHyphens ? runs.flatMap((run) => run.split(HYPHEN_BREAK)) : [...runs]).reverse();
  const lines: string[] = [];
  while (remaining.length > 0) {
    if (lines.length > 0 && isBlank(remaining.at(-1))) remaining.pop();
    const line: string[] = [];
    let room = width;
    for (let chunk = remaining.pop(); chunk !== undefined; chunk = remaining.pop()) {
      const length = codePointLength(chunk);
      if (length <= room) {
        line.push(chunk);
        room -= length;
        continue;
      }
      if (length > width && breakLongWords) {
        const fitting = sliceCodePoints(chunk, 0, room);
        const head = (breakOnHyphens && /^.*[^-].*-/s.exec(fitting)?.[0]) || fitting;
        line.push(head);
        remaining.push(chunk.slice(head.length));
      } else (length > width && line.length === 0 ? line : remaining).push(chunk);
      break;
    }
    if (isBlank(line.at(-1))) line.pop();
    if (line.length > 0) lines.push(line.join(''));
  }
  return lines;
}
