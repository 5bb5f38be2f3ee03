import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Location } from '../model/errors.js';
import type { JobResult } from '../model/results.js';

export interface FrameLine {
  number: number;
  text: string;
}

const MOST_LINES = 6;

/** The line at `location` and what is indented under it. Empty when the file cannot be read. */
export function codeFrame(location: Location): FrameLine[] {
  const lines = sourceLines(location.file).slice(location.line - 1, location.line - 1 + MOST_LINES);
  const depth = (line: string): number => line.search(/\S/);
  const end = lines.findIndex((line, index) => index > 0 && depth(line) <= depth(lines[0] ?? ''));
  return lines.slice(0, end < 0 ? undefined : end).map((text, index) => ({ number: location.line + index, text }));
}

export function sourceLines(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    return new TextDecoder(encoding).decode(bytes).split(/\r?\n/);
  } catch {
    // A merged report may come from another machine.
    return [];
  }
}

/** Whether the task there ran under `no_log`. Its source may hold the secret, so it is not shown. */
export function isCensored(result: JobResult, location: Location): boolean {
  const file = resolve(location.file);
  return result.runs.some((run) =>
    run.tasks.some(
      (task) =>
        task.line === location.line && 'censored' in task.result && resolve(join(result.root, task.file)) === file,
    ),
  );
}
