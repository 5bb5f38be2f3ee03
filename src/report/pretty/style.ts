import { stripVTControlCharacters } from 'node:util';
import picocolors from 'picocolors';
import type { JobResult } from '../../model/results.js';

type Colors = ReturnType<typeof picocolors.createColors>;

export interface Style {
  colors: Colors;
  /** Infinite in a pipe. */
  width: number;
  verbose: boolean;
}

export function styleOf(output: { color: boolean; columns?: number | undefined; verbose?: boolean }): Style {
  return {
    colors: picocolors.createColors(output.color),
    width: output.columns || Number.POSITIVE_INFINITY,
    verbose: output.verbose ?? false,
  };
}

export function badge(status: JobResult['status'], { colors }: Style): string {
  if (status === 'passed') return colors.green('PASS');
  return colors.bold(status === 'failed' ? colors.red('FAIL') : colors.magenta('ERROR'));
}

function visibleLength(text: string): number {
  return [...stripVTControlCharacters(text)].length;
}

export function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - visibleLength(text)));
}

export function indented(lines: string[], spaces = 2): string[] {
  return lines.map((line) => (line === '' ? line : ' '.repeat(spaces) + line));
}

export function table(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => visibleLength(row[column] ?? ''))));
  return rows.map((row) =>
    row
      .map((cell, column) => padded(cell, widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Joins groups of lines with one blank line between them. */
export function paragraphs(groups: string[][]): string[] {
  return groups.filter((group) => group.length > 0).flatMap((group, index) => (index > 0 ? ['', ...group] : group));
}

/** `text` after `head`, broken between words to fit the terminal, and indented to where it began. */
export function wrapped(head: string, text: string, { width }: Style): string[] {
  const indent = visibleLength(head);
  const lines = [''];
  for (const word of text.split(' ')) {
    const line = lines.pop() ?? '';
    const longer = line === '' ? word : `${line} ${word}`;
    lines.push(...(line === '' || indent + visibleLength(longer) <= width ? [longer] : [line, word]));
  }
  return lines.map((line, index) => (index === 0 ? head : ' '.repeat(indent)) + line);
}
