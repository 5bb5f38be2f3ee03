import { TemplateError } from '../errors.js';

/** A pattern or replacement that Python rejects too, with Python's words. */
export class RegexError extends TemplateError {}

export function errorAt(message: string, source: string, position: number): RegexError {
  const before = source.slice(0, position);
  const place = source.includes('\n')
    ? ` (line ${before.split('\n').length}, column ${position - before.lastIndexOf('\n')})`
    : '';
  return new RegexError(`${message} at position ${Array.from(before).length}${place}`);
}
