import { expect, test } from 'vitest';
import { createTemplar, mapScope } from '../../../../src/jinja/templar.js';
import { InputError, UnsupportedError } from '../../../../src/model/errors.js';

const evaluate = (expression: string) => () => createTemplar(mapScope()).evaluate(expression);

test.each([
  "'a' | password_hash('bcrypt')",
  "'a' | vault('s', wrap_object=true)",
  '10 | random(seed=1.5)',
  "1 | to_json(profile='legacy')",
  '1 | to_yaml(canonical=true)',
  "'!!set {a}' | from_yaml",
  "('2024' | to_datetime('%Y')).astimezone()",
  "'2024' | to_datetime('%G')",
  "'%Ey' | strftime",
])('%s is refused', (expression) => {
  expect(evaluate(expression)).toThrow(UnsupportedError);
});

test.each([
  'range(1000) | product(repeat=5)',
  "query('sequence', 'end=999999999999')",
  "'a' | comment(prefix_count=10 ** 9)",
  "'a' | password_hash(rounds=999999999)",
  "('[' * 100000) | from_json",
  "('[' * 100000) | from_yaml",
])('%s is past a limit', (expression) => {
  expect(evaluate(expression)).toThrow(InputError);
});
