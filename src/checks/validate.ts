import { InputError } from '../model/errors.js';
import { mapAll } from '../model/mistakes.js';
import type { Outline } from '../roles/outline/outline.js';
import { assertionsOf } from './assertions.js';
import type { Expectation, Expectations } from './expectation.js';
import { type ExpectedMapping, flagOf, needsNoTemplating } from './expected-value.js';
import { formOf } from './kinds/index.js';

/** Throws InputError for what can be known to be wrong before any container starts. */
export function validateExpectations({ entries }: Expectations, outline: Outline): void {
  mapAll(entries, (expectation) => {
    const form = formOf(expectation.section);
    if (!form) return;
    form.validate?.(expectation, outline);
    const literal: ExpectedMapping = {};
    for (const [name, value] of Object.entries(expectation.fields)) if (needsNoTemplating(value)) literal[name] = value;
    assertionsOf(form, expectation, literal);
  });
  checkLaterRunsHappen(entries);
}

function checkLaterRunsHappen(entries: Expectation[]): void {
  const always = (section: string): Expectation | undefined => {
    const first = entries.find((entry) => entry.section === section);
    return first?.when.length === 0 ? first : undefined;
  };
  const fails = always('failure') !== undefined;
  const skipsSecond = flagOf(always('idempotent')?.fields.enabled) === false;
  for (const { section, fields, location, locations } of entries) {
    if (section === 'tasks' && 'second' in fields && (fails || skipsSecond)) {
      throw new InputError(
        `There is no second run, since ${fails ? 'a failure is expected' : 'idempotent is false'}.`,
        {
          location: locations.second ?? location,
          fix: 'Remove second.',
        },
      );
    }
    const asksForRun =
      (section === 'check_mode' && flagOf(fields.enabled) !== false) ||
      (section === 'idempotent' && flagOf(fields.strict));
    if (fails && asksForRun)
      throw new InputError(`${section} cannot be checked, since no run follows an expected failure.`, {
        location,
        fix: `Remove ${section}.`,
      });
  }
}
