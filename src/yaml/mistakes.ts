import type { ErrorCode, YAMLError } from 'yaml';
import type { InputError } from '../model/errors.js';
import type { YamlSource } from './source.js';

export const UNQUOTED_TEMPLATE = [
  'An unquoted {{ starts a YAML mapping, not a template.',
  'Put quotes around the whole value, as in: name: "{{ value }}"',
] as const;
export const TAB = ['A tab is used for indentation, which YAML forbids.', 'Indent with spaces.'] as const;

/** Slips that a parser notices only by their effects, some way off. The first group marks the place. */
const SLIPS: [pattern: RegExp, cause: string, fix: string][] = [
  [/^(```)/d, 'A Markdown code fence is not YAML.', 'Remove the lines of backticks.'],
  [
    /^(<{7}|={7}|>{7})(?: |$)/d,
    'A merge conflict is left in the file.',
    'Resolve the conflict and remove its markers.',
  ],
  [
    /^(?:[ -]*|[^"'#]*:)([\xa0\u2000-\u200b\u202f\u3000])/d,
    'A no-break space, or another unusual one, stands where YAML needs a plain space.',
    'Type the spaces on this line again.',
  ],
  [/^ *(?:- +)*(?:[^"'#\s][^"'#]*?: +|- +)(\{[{%])/d, ...UNQUOTED_TEMPLATE],
];

const INDENT = 'Line this up with the entries that it belongs with, and check the line above for a missing colon.';
const QUOTE = 'Put quotes around the whole value.';
const BY_CODE: Partial<Record<ErrorCode, readonly [cause: string | undefined, fix: string]>> = {
  TAB_AS_INDENT: TAB,
  BAD_INDENT: [undefined, INDENT],
  BAD_SCALAR_START: [undefined, QUOTE],
  BAD_DQ_ESCAPE: [undefined, 'Double the backslash, or use single quotes.'],
  BLOCK_AS_IMPLICIT_KEY: [
    'A colon and a space stand inside a value, or the next line is indented too far.',
    'Put quotes around the whole value, or correct the indentation.',
  ],
  MULTILINE_IMPLICIT_KEY: [
    'This line has no "key: value", or it is wrongly indented.',
    'Put a colon and a space after the key, and line it up with its neighbours.',
  ],
};

/** Names the likely cause of a parser's complaint. */
export function explain(source: YamlSource, error: Pick<YAMLError, 'code' | 'message' | 'pos'>): InputError {
  const [start, end] = error.pos;
  const lines = [start, Math.min(end, source.text.length)].flatMap((offset) => {
    const lineStart = offset - source.locate(offset).column + 1;
    return [lineStart, lineStart + source.lineAt(offset).length + 1];
  });
  for (const lineStart of lines) {
    for (const [pattern, cause, fix] of SLIPS) {
      const column = pattern.exec(source.lineAt(lineStart).slice(0, 1000))?.indices?.[1]?.[0];
      if (column !== undefined && lineStart < source.text.length) return source.error(lineStart + column, cause, fix);
    }
  }
  const [
    cause = `Invalid YAML: ${error.message}.`,
    fix = 'Check the quotes, brackets and indentation here and just above.',
  ] = BY_CODE[error.code] ?? [];
  return source.error(start, cause, fix);
}
