import { InputError } from '../model/errors.js';

/**
 * The scenario may be sound, but needs what is not here: a flag, a virtual machine, a file that CI writes. Like an
 * UnsupportedError, and unlike a mistake, it does not keep the Molecule scenarios beside it from running.
 */
export class CannotRunError extends InputError {
  override name = 'InputError';
}
