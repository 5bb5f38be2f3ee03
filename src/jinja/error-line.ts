import { RolecallError } from '../model/errors.js';
import { TemplateError } from '../python/errors.js';

const lines = new WeakMap<object, number>();

/** Remembers the innermost line of a template at which `error` arose. */
export function noteLine(error: unknown, line: number): unknown {
  if (error instanceof Error && !lines.has(error)) lines.set(error, line);
  return error;
}

/** Gives an error that has no place yet its noted line in `file`, of which `skippedLines` were not parsed. */
export function placeInFile(error: unknown, file: string, skippedLines = 0): unknown {
  if (error instanceof RolecallError || error instanceof TemplateError) {
    error.location ??= { file, line: (lines.get(error) ?? 1) + skippedLines };
  }
  return error;
}
