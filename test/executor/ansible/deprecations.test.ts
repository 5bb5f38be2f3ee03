import { expect, test } from 'vitest';
import { emitDeprecations } from '../../../src/executor/ansible/deprecations.js';

const place = { file: '/role/tasks/main.yml', line: 3 };

function toldOf(stdout: string, args: object) {
  const told = [];
  const request = { emit: ({ deprecation }) => told.push(deprecation) };
  emitDeprecations({ place, hidden: false, stdout, module: { args, inCollection: true } }, request, (at) => at);
  return told;
}

test("a module's words hold none of its arguments' values, however deep or short", () => {
  const entry = { msg: 'Pin 123 and pa$$(word)-x of 1234 are weak.', version: '2.0.0', collection_name: 'old.things' };
  const stdout = `noise\n${JSON.stringify({ deprecations: [entry] })}\n`;
  expect(toldOf(stdout, { pin: 123, users: [{ password: 'pa$$(word)' }] })).toEqual([
    {
      kind: 'other',
      message: 'Pin <pin> and <users>-x of 1234 are weak',
      removedIn: '2.0.0',
      removedFrom: 'old.things',
      location: place,
    },
  ]);
});

test.each([
  '"deprecations"',
  '{"deprecations": null}',
  '{"stdout": {"deprecations": ["inner"]}}',
  '{"deprecations": [1]}',
])('the output %s holds none', (stdout) => expect(toldOf(stdout, {})).toEqual([]));
