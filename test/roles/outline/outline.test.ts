import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { couldRenderAs } from '../../../src/roles/outline/find.js';
import { outlineOf, resolveInjections } from '../../../src/roles/outline/index.js';
import { mistakeOf, writeTree } from '../../scenario/tree.js';

const FILES = {
  'web/tasks/main.yml': `- name: Guarded
  when: [a, b == 1]
  block:
    - name: Install {{ name }}
      become: true
      with_items: [1]
      ansible.builtin.apt:
        name: x
    - import_tasks: a.yml
  rescue:
    - action: debug msg=hi
- include_role: name=included
- name: Flush
  meta: flush_handlers
`,
  'web/tasks/a.yml': '- name: Imported\n  ping:\n',
  'web/tasks/os/Debian.yaml': '- name: Only by a template\n  ping:\n',
  'web/handlers/main.yml': '- name: Restart\n  listen: changes\n  service: name=x\n',
  'web/meta/main.yml': 'dependencies: [{ role: base }]',
  'included/tasks/main.yml': '- name: Imported\n  ping:\n',
  'elsewhere/base/tasks/main.yml': '- name: Base\n  ping:\n',
  'elsewhere/base/meta/main.yml': 'dependencies: [base]',
  'site.yml': '- import_playbook: other.yml\n- hosts: all\n  roles: [web]\n  handlers: [{ name: Reload, ping: }]\n',
  'other.yml': '- hosts: all\n  post_tasks: [{ name: Last, ping: }]\n',
};

function read(files = {}) {
  const root = writeTree({ ...FILES, ...files });
  const sources = {
    roles: [join(root, 'web')],
    playbooks: [join(root, 'site.yml')],
    rolesPath: [join(root, 'elsewhere')],
  };
  return { root, outline: outlineOf(sources) };
}

test('lists each task, handler and block once, with its place and the blocks around it', () => {
  const { root, outline } = read();
  const rows = outline.nodes.map(({ kind, name, action, location, endLine, blocks }) =>
    [
      `${relative(root, location.file)}:${location.line}-${endLine}`,
      kind,
      name,
      action,
      ...blocks.map(({ section }) => `(${section})`),
    ]
      .filter(Boolean)
      .join(' '),
  );
  expect(rows).toEqual([
    'web/tasks/main.yml:1-11 block Guarded',
    'web/tasks/main.yml:4-8 task Install {{ name }} ansible.builtin.apt (block)',
    'web/tasks/main.yml:9-9 task import_tasks (block)',
    'web/tasks/a.yml:1-2 task Imported ping (block)',
    'web/tasks/main.yml:11-11 task debug (rescue)',
    'web/tasks/main.yml:12-12 task include_role',
    'included/tasks/main.yml:1-2 task Imported ping',
    'web/tasks/main.yml:13-14 task Flush meta',
    'web/tasks/os/Debian.yaml:1-2 task Only by a template ping',
    'web/handlers/main.yml:1-3 handler Restart service',
    'elsewhere/base/tasks/main.yml:1-2 task Base ping',
    'other.yml:2-2 task Last ping',
    'site.yml:4-4 handler Reload ping',
  ]);
  expect(outline.nodes[0]).toMatchObject({
    when: ['a', 'b == 1'],
    sections: ['block', 'rescue'],
    owner: { role: join(root, 'web') },
  });
  expect(outline.complete).toBe(true);
});

test.each(['a: [', '- include_role: { name: "{{ other }}" }'])('says that it has gaps after %j', (text) => {
  expect(read({ 'web/tasks/z.yml': text }).outline.complete).toBe(false);
});

test.each([
  ['Install {{ a }} on {{ b }}', 'Install jq on web', true],
  ['Install {{ a }} on {{ b }}', 'Install jq', false],
  ['{% if a %}Start{% else %}Stop{% endif %} it', 'Stop it', true],
  ['ab{{ x }}ba', 'aba', false],
  ['Install (.*)', 'Install jq', false],
])('%j could give %j: %s', (typed, name, could) => {
  expect(couldRenderAs(typed, name)).toBe(could);
});

test('injections find tasks by name, role and name, or place', () => {
  const { root, outline } = read();
  const places = (task: string) =>
    resolveInjections([{ task, message: 'm', location: { file: 's', line: 3, column: 5 } }], outline)
      .flatMap(({ tasks }) => tasks)
      .map(({ file, line }) => `${relative(root, file)}:${line}`);
  expect(places('Imported')).toEqual(['web/tasks/a.yml:1', 'included/tasks/main.yml:1']);
  expect(places('included : Imported')).toEqual(['included/tasks/main.yml:1']);
  expect(places('Install jq')).toEqual(['web/tasks/main.yml:4']);
  expect(places('tasks/main.yml:7')).toEqual(['web/tasks/main.yml:4']);
  expect(places('base/tasks/main.yml:1')).toEqual(['elsewhere/base/tasks/main.yml:1']);
  expect(mistakeOf(() => places('Importd'))).toBe('3:5 There is no task named "Importd". Did you mean "Imported"?');
  expect(mistakeOf(() => places('tasks/main.yml:1'))).toMatch(/^3:5 There is no task at tasks\/main.yml:1/);
  expect(mistakeOf(() => places('Flush'))).toMatch(/meta, which cannot be made to fail/);
});
