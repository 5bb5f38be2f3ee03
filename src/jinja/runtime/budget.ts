import { InputError } from '../../model/errors.js';
import { limitError, MAX_CALL_DEPTH, MAX_STEPS } from '../../python/limits.js';

// Templating is synchronous, so one count serves whichever outermost template is running.
let depth = 0;
let steps = 0;

export function countStep(): void {
  if (++steps > MAX_STEPS) throw limitError('The work of one template', MAX_STEPS, 'steps');
}

/** Runs a variable's template, a macro or an include. */
export function deeper<T>(run: () => T): T {
  if (depth === 0) steps = 0;
  if (depth >= MAX_CALL_DEPTH)
    throw limitError('The nesting of variables, macros and includes', MAX_CALL_DEPTH, 'levels');
  countStep();
  depth++;
  try {
    return run();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`A template is too deep or too large: ${error.message}`, { cause: error });
  } finally {
    depth--;
  }
}
