import { InputError } from '../model/errors.js';

/** Brackets and blocks inside one another. Python's own stack gives out soon after. */
export const MAX_SYNTAX_DEPTH = 50;
/** Variables, macros and includes that are being worked out at once. Ansible fails at about 85 variables. */
export const MAX_CALL_DEPTH = 75;
/** Lists and dicts inside one another. Data this deep is taken to hold itself. */
export const MAX_DATA_DEPTH = 400;
/** Items in a range that is walked, or in a list that a template builds. */
export const MAX_ITEMS = 1_000_000;
/** Characters in one string or in one template's output. */
export const MAX_TEXT_LENGTH = 64 * 1024 * 1024;
/** Loop passes, macro calls and containers returned in one template, with all the variables that it uses. */
export const MAX_STEPS = 1_000_000;
/** Python itself neither reads nor prints a longer integer. */
export const MAX_DECIMAL_DIGITS = 4300;
export const MAX_INTEGER_BITS = 1_000_000;

export function limitError(what: string, limit: number, unit: string): InputError {
  return new InputError(`${what} is past the limit of ${limit.toLocaleString('en-US')} ${unit}`, {
    fix: 'Make it smaller, or run this role with --engine ansible.',
  });
}

export function checkItemCount(count: number): void {
  if (count > MAX_ITEMS) throw limitError('A list in a template', MAX_ITEMS, 'items');
}

export function checkTextLength(length: number): void {
  if (length > MAX_TEXT_LENGTH) throw limitError('The text that a template builds', MAX_TEXT_LENGTH, 'characters');
}
