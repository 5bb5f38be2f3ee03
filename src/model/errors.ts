import { closest, distance } from 'fastest-levenshtein';
import type { Location } from './fields.js';

export type { Location };

export interface ErrorDetails {
  location?: Location | undefined;
  /** What to do about it, as one sentence or command. */
  fix?: string | undefined;
  cause?: unknown;
}

export type ErrorKind = 'input' | 'unsupported' | 'environment' | 'interrupted';

/** An error of the harness itself. `rescue`, `ignore_errors` and `failed_when` never catch one. */
export abstract class RolecallError extends Error {
  abstract readonly kind: ErrorKind;
  location: Location | undefined;
  fix: string | undefined;
  /** Further mistakes that were found with this one. */
  others?: RolecallError[];

  constructor(message: string, details: ErrorDetails = {}) {
    super(message, { cause: details.cause });
    this.name = new.target.name;
    this.location = details.location;
    this.fix = details.fix;
  }
}

/** Bad usage, or a scenario or role file that is wrong or past a limit. */
export class InputError extends RolecallError {
  readonly kind = 'input';
}

/** Something that Ansible may well do, and that the embedded executor refuses by name. */
export class UnsupportedError extends RolecallError {
  readonly kind = 'unsupported';
}

/** No engine, no image, no Python, a dead container. */
export class EnvironmentError extends RolecallError {
  readonly kind = 'environment';
}

export class InterruptedError extends RolecallError {
  readonly kind = 'interrupted';
}

export const EXIT_CODES = { passed: 0, failed: 1, input: 2, unsupported: 2, environment: 3, interrupted: 130 } as const;

/** The valid name that `name` is most likely a slip for. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const names = [...candidates];
  if (names.length === 0) return undefined;
  const nearest = closest(name, names);
  return distance(name, nearest) <= Math.max(2, Math.floor(name.length / 3)) ? nearest : undefined;
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? undefined : `Did you mean "${nearest}"?`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
