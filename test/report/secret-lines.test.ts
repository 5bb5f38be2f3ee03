import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PLAIN } from '../../src/report/plain.js';
import { problemLines } from '../../src/report/pretty/problem.js';
import { folderWith } from '../support/scenario.js';

function errorAt(line: number, text: string): string {
  const file = join(folderWith({ 'main.yml': text }), 'main.yml');
  return problemLines({ kind: 'input', message: 'Wrong.', location: { file, line } }, PLAIN).join('\n');
}

it('an error shows no line of a task under no_log, though it never ran', () => {
  const tasks = '- user:\n    pasword: SECRET\n  no_log: true\n- command: OPEN\n';
  expect(errorAt(2, tasks)).not.toContain('SECRET');
  expect(errorAt(4, tasks)).toContain('OPEN');
  expect(errorAt(2, '- block:\n    - comand: SECRET\n  no_log: true\n')).not.toContain('SECRET');
  expect(errorAt(1, '- command: "SECRET\n- no_log: true\n')).not.toContain('SECRET');
});
