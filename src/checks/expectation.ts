import type { Location } from '../model/errors.js';
import type { Raw } from '../python/values.js';
import type { TypedMapping } from './expected-value.js';

/** One entry under `expect`, its short forms written out. */
export interface Expectation {
  /** Its key under `expect`: `packages`, `idempotent`. */
  section: string;
  /** As typed, so perhaps a template. Empty in a section that names nothing. */
  subject: string;
  fields: TypedMapping;
  when: Raw[];
  location: Location;
  /** Where each field stands. */
  locations: Record<string, Location>;
}

export interface Expectations {
  entries: Expectation[];
}
