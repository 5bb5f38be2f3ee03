import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { checkPlaybook } from '../../../../src/executor/embedded/executor.js';
import { scopeAfterRole } from '../../../../src/executor/embedded/play/scope-after-role.js';
import { InputError, type Location } from '../../../../src/model/errors.js';
import { projectWith } from '../../../support/playbook.js';

const TASKS = 'roles/r/tasks/main.yml';
const projectIn = (cwd: string) => ({
  rolesPath: [],
  collectionsPath: [],
  libraryPath: [],
  filterPluginsPath: [],
  cwd,
  env: {},
});

/** Each fault as `place message fix`. */
function check(files: Record<string, string>): { error?: string; warnings?: string[] } {
  const dir = projectWith({ 'site.yml': '- hosts: all\n  roles: [r]\n', [TASKS]: '', ...files });
  const place = (at?: Location) => `${relative(dir, at?.file ?? '')}:${at?.line}:${at?.column}`;
  try {
    const warnings = checkPlaybook({ playbook: { file: join(dir, 'site.yml') }, project: projectIn(dir) });
    return { warnings: warnings.map(({ message, location }) => `${place(location)} ${message}`) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { error: `${place(error.location)} ${error.message} ${error.fix ?? ''}` };
  }
}

test.each([
  ['- debug:\n  wehn: true', /:2:3 "wehn" is not a valid keyword for a task. Did you mean "when"/],
  ['- copy:\n  dest: /a', /:2:3 "dest" is not a valid keyword .* indent it under "copy"/],
  ['- name: a\n  tempalte: {}', /:2:3 There is no module "tempalte". Did you mean "template"/],
  ['- ansible.builtin.coppy: {}\n  when: false', /:1:3 .* Did you mean "ansible.builtin.copy"/],
  ['- ansible.bultin.copy: {}', /:1:3 .* Did you mean "ansible.builtin.copy"/],
  ['- include: a.yml', /:1:3 "include" was removed from Ansible. Use include_tasks/],
  ['- debug:\n  fail:', /:2:3 This task has two actions/],
  ['- name: nothing', /:1:3 This task names no module/],
  ['- debug:\n  with_item: [1]', /:2:3 .* Did you mean "with_items"/],
  ['- debug:\n  loop: [1]\n  loop_control: { lable: a }', /:3:19 .* Did you mean "label"/],
  ['- debug:\n  listen: a', /:2:3 "listen" is not a valid keyword for a task/],
  ['- debug:\n  become: perhaps', /:2:3 "become" must be true or false, not the text "perhaps"/],
  ['- debug:\n  tags:', /:2:3 "tags" is empty, which Ansible refuses. Fill it in/],
  ['- block: [debug: {}]\n  rescue:', /:2:3 "rescue" is empty/],
  ['- name: { a: b }\n  debug:', /:1:3 "name" must be text, not a mapping/],
  ['- debug:\n  port: ssh', /:2:3 "port" must be a number, not the text "ssh"/],
  ['- debug:\n  module_defaults: { aptt: {} }', /:2:22 module_defaults names "aptt", .* Did you mean "apt"/],
  ['- import_role: { name: r, public: perhaps }', /:1:3 "public" must be true or false, not 'perhaps'/],
  ['- debug:\n  vars: [a]', /:2:3 "vars" must be a mapping, not a list/],
  ['- debug:\n  register: my-result', /:2:3 "my-result" is not a valid variable name/],
  ['- shell: echo "open', /:1:3 These arguments have an unbalanced quote/],
  ['- debug: [a]', /:1:3 The arguments of "debug" must be a mapping/],
  ['- block: [debug: {}]\n  resuce: []', /:2:3 .* Did you mean "rescue"/],
  ['- block: debug', /:1:3 "block" must be a list/],
  ['- always: [debug: {}]', /:1:3 "always" needs a "block"/],
  ['- debug: {}\n- text', /:2:3 A task must be a mapping/],
  ['debug: {}', /:1:1 This file must hold a list of tasks/],
  ['- import_tasks: mian.yml', /:1:3 The task file "mian.yml" does not exist. Did you mean "main.yml"/],
  ['- import_tasks: "{{ ansible_os_family }}.yml"', /:1:3 .*'ansible_os_family' is undefined .* cannot use facts/],
  ['- import_tasks: main.yml', /:1:3 Includes, imports and roles nest more than 300 deep/],
  ['- import_role: { name: r }', /:1:3 Includes, imports and roles nest more than 300 deep/],
  ['- include_tasks: a.yml\n  become: true', /:2:3 .* Put it under "apply"/],
  ['- include_role: { name: r, task_from: a }', /:1:28 .* Did you mean "tasks_from"/],
])('refuses the tasks %j', (tasks, expected) => {
  const { error } = check({ [TASKS]: tasks });
  expect(error).toMatch(expected);
  expect(error).toContain(TASKS);
});

test.each([
  [{ 'site.yml': '- hosts: all\n  task: []' }, /^site.yml:2:3 .* for a play. Did you mean "tasks"/],
  [{ 'site.yml': '- hosts: all\n  serial:' }, /^site.yml:2:3 "serial" is empty/],
  [{ 'site.yml': '- tasks: []' }, /^site.yml:1:3 This play names no hosts/],
  [{ 'site.yml': '- hosts: all\n  roles: [rr]' }, /^site.yml:2:11 The role "rr" was not found .* Did you mean "r"/],
  [{ 'site.yml': '- import_playbook: site.yml' }, /^site.yml:1:3 .* nest more than 300 deep/],
  [{ 'roles/r/meta/main.yml': 'dependancies: []' }, /^roles\/r\/meta\/main.yml:1:1 .* Did you mean "dependencies"/],
  [{ 'roles/r/meta/main.yml': 'dependencies: [r]' }, /^roles\/r\/meta\/main.yml:1:16 The role "r" depends on itself/],
  [{ 'roles/r/defaults/main.yml': '- a' }, /^roles\/r\/defaults\/main.yml:1:1 This file must hold a mapping/],
  [{ 'roles/r/handlers/main.yml': '- include_role: { name: r }' }, /:1:3 include_role cannot be a handler/],
  [{ [TASKS]: '- include_tasks: a.yml', 'roles/r/tasks/a.yml': '- fiel: {}' }, /^roles\/r\/tasks\/a.yml:1:3 .* "file"/],
])('refuses %j', (files, expected) => {
  expect(check(files).error).toMatch(expected);
});

test('another fault behind a dynamic include is a warning', () => {
  const tasks =
    '- include_tasks: a.yml\n- include_tasks: gone.yml\n- include_tasks: main.yml\n- include_tasks: "{{ x }}"';
  expect(check({ [TASKS]: tasks, 'roles/r/tasks/a.yml': '- debug:\n  wen: true' }).warnings).toEqual([
    expect.stringMatching(/a.yml:2:3 "wen" is not a valid keyword/),
    expect.stringMatching(/main.yml:2:3 The task file "gone.yml" does not exist/),
  ]);
});

test("a name near a builtin's is no slip when it is the role's own or a collection's", () => {
  const files = { [TASKS]: '- apk: {}\n- fiel: {}\n- acme.tools.copy: {}', 'roles/r/library/fiel.py': '' };
  expect(check(files)).toEqual({ warnings: [] });
});

test('warns of a decimal mode, and of no other', () => {
  const modes = ['644', '0644', '"644"', '0755', '1777', '0600', '02775', '0444', '0700', '0750', '0640'];
  expect(check({ [TASKS]: modes.map((mode) => `- file:\n    mode: ${mode}\n`).join('') }).warnings).toEqual([
    `${TASKS}:2:5 mode: 644 is a decimal number, which sets the mode 01204. Write "0644".`,
    `${TASKS}:10:5 mode: 1777 is a decimal number, which sets the mode 03361. Write "01777".`,
  ]);
});

test("a role's variables stand over those of its dependencies", () => {
  const dir = projectWith({
    'a/meta/main.yml': 'dependencies: [b]',
    'a/defaults/main.yml': 'x: a',
    'b/defaults/main.yml': 'x: b\nz: b',
    'b/vars/main.yml': 'v: b',
  });
  const none = new Map();
  const inventory = {
    hosts: [{ name: 'h', groups: [], vars: new Map([['v', 'host']]), host: {} }],
    groups: none,
    varsDirs: [],
  };
  const play = {
    project: projectIn(dir),
    inventory,
    extraVars: none,
    playDir: dir,
    playVars: none,
    role: join(dir, 'a'),
  };
  const scope = scopeAfterRole(play, 'h', { facts: none, included: none, assigned: none });
  expect(['x', 'z', 'v'].map((name) => scope.get(name))).toEqual(['a', 'b', 'b']);
});
