import { RolecallError } from '../model/errors.js';
import { TemplateError } from '../python/errors.js';

export interface TemplateFile {
  path: string;
  /** Lines at its top that were not parsed. */
  skippedLines: number;
}

const lines = new WeakMap<object, number>();

/** Remembers the line of an error that arose before the template ran, where its file is not known. */
export function noteLine(error: unknown, line: number): unknown {
  if (error instanceof Error && !lines.has(error)) lines.set(error, line);
  return error;
}

/** Gives an error that has no place yet a line of `file`: this one, or else the one that was noted. */
export function placeInFile(error: unknown, file: TemplateFile | undefined, line?: number): unknown {
  if (file && (error instanceof RolecallError || error instanceof TemplateError)) {
    error.location ??= { file: file.path, line: (line ?? lines.get(error) ?? 1) + file.skippedLines };
  }
  return error;
}
