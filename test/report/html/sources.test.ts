import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sourcesOf } from '../../../src/report/html/sources.js';
import { folderWith } from '../../support/scenario.js';

/** The text that would be shown of these files, after a run that recorded these tasks. */
function shown(files: Record<string, string>, tasks: object[] = []): string {
  const root = folderWith(files);
  const coverage = Object.keys(files).map((name) => ({ file: join(root, name), points: [] }));
  return sourcesOf({ coverage, results: [{ root, runs: [{ tasks }] }] })
    .flatMap(({ lines }) => lines)
    .join('\n');
}

const OPEN = '- debug: { msg: OPEN }\n';
const ran = (file: string, result = {}) => ({ file, line: 1, status: 'ok', result });

it.each([
  ['a task, to the end of its text', '- no_log: true\n  shell: |\n    a\n\n    SECRET\n'],
  ['a template that may be true', '- command: SECRET\n  no_log: "{{ quiet }}"\n'],
  ['a whole block', '- block:\n    - command: SECRET\n  rescue:\n    - command: SECRET\n  no_log: yes\n'],
  ['a task in a rescue', '- block: []\n  rescue:\n    - { command: SECRET, no_log: true }\n'],
  ["a block's variables", '- vars:\n    a: SECRET\n  block:\n    - { command: "{{ a }}", no_log: true }\n'],
  ['a key that is merged in', '- { <<: { no_log: true }, command: SECRET }\n'],
  ['a play', '- hosts: all\n  no_log: true\n  tasks:\n    - command: SECRET\n'],
])('hides %s, though it never ran', (_, secret) => {
  const text = shown({ 'main.yml': OPEN + secret + OPEN });
  expect(text.match(/OPEN|SECRET/g)).toEqual(['OPEN', 'OPEN']);
});

it('shows a task whose no_log is false', () => {
  expect(shown({ 'main.yml': '- { command: OPEN, no_log: false }\n' })).toContain('OPEN');
});

it('hides a file whose anchor a hidden task uses', () => {
  expect(
    shown({
      'main.yml': '- { ping:, vars: { a: &a SECRET } }\n- { command: *a, no_log: true }\n',
      'b.yml': OPEN,
    }).match(/OPEN|SECRET/g),
  ).toEqual(['OPEN']);
});

it('hides files that no_log reaches, or could reach, from elsewhere', () => {
  const others = { 'inner.yml': '- command: SECRET\n', 'never.yml': '- command: SECRET\n' };
  const inherited = shown({ 'main.yml': OPEN, ...others }, [ran('main.yml'), ran('inner.yml', { censored: '' })]);
  const skipped = shown(
    { 'main.yml': `${OPEN}- include_tasks: { file: inner.yml, apply: { no_log: true } }\n`, ...others },
    [ran('main.yml')],
  );
  for (const text of [inherited, skipped]) expect(text.match(/OPEN|SECRET/g)).toEqual(['OPEN']);
});

it('shows nothing of a file that holds no tasks, whatever a report says', () => {
  expect(shown({ 'a.yml': 'password: SECRET\n', 'b.txt': 'SECRET', 'c.yml': '- [SECRET' })).toBe('');
});
