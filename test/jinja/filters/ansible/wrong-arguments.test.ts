import { expect, test } from 'vitest';
import { ansibleFilters } from '../../../../src/jinja/filters/ansible/index.js';
import { lookups } from '../../../../src/jinja/lookups/index.js';
import { createTemplar, mapScope } from '../../../../src/jinja/templar.js';
import { ansibleTests } from '../../../../src/jinja/tests/ansible/index.js';
import { RolecallError } from '../../../../src/model/errors.js';
import { TemplateError } from '../../../../src/python/errors.js';

const VALUES = ['none', '-1', '2 ** 70', "('nan' | float)", "''", "'%(\\x00'", "[1, ['a']]", "{'a': none}"];
/** These run commands, write files or take a second each. */
const LEFT_OUT = ['pipe', 'lines', 'password', 'password_hash'];

const usable = (table: ReadonlyMap<string, unknown>) => [...table.keys()].filter((name) => !LEFT_OUT.includes(name));

test('a value of the wrong kind gives an error of ours, never a crash', () => {
  const templar = createTemplar(mapScope());
  const expressions = VALUES.flatMap((input) =>
    ['', ...VALUES].flatMap((argument) => [
      ...usable(ansibleFilters).map((name) => `(${input}) | ${name}(${argument})`),
      ...usable(ansibleTests).map((name) => `(${input}) is ${name}(${argument})`),
      ...usable(lookups).map((name) => `query('${name}', ${input}, ${argument})`),
    ]),
  );
  const crashes = expressions.flatMap((expression) => {
    try {
      templar.evaluate(expression);
      return [];
    } catch (error) {
      return error instanceof TemplateError || error instanceof RolecallError ? [] : [`${expression}: ${error}`];
    }
  });
  expect(crashes).toEqual([]);
});
