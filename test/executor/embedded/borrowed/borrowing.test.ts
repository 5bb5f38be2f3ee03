/** @module-tag live */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { createEmbeddedExecutor } from '../../../../src/executor/embedded/executor.js';
import { EnvironmentError, InputError, UnsupportedError } from '../../../../src/model/errors.js';
import { referenceAnsible } from '../../../support/ansible.js';
import { projectWith, runSite } from '../../../support/playbook.js';
import { startTarget, type TestTarget } from '../../../support/target.js';

// What borrowed modules and plugins return is held to real Ansible by test/parity/cases/borrowed/.
const engine = createEmbeddedExecutor({ ansible: referenceAnsible });
let target: TestTarget;
beforeAll(async () => {
  target = await startTarget();
});
afterAll(() => Promise.all([engine.close(), target.environment.remove()]));

const play = (...tasks: string[]) =>
  `- hosts: all\n  gather_facts: false\n  tasks:\n${tasks.map((task) => `    - ${task}\n`).join('')}`;
const rescued = (task: string) => `{ block: [${task}], rescue: [debug: {}] }`;
const filter = (body: string) =>
  `import os\nclass FilterModule:\n    def filters(self):\n        return {"own": lambda value: ${body}}\n`;

test('says what was borrowed, shows its diff, and writes nothing beside the playbook', async () => {
  const dir = projectWith({
    'site.yml': play('ini_file: { path: /tmp/a.ini, section: s, option: o, value: "{{ 1 | own }}" }'),
    'filter_plugins/own.py': filter('value + 1'),
  });
  const { tasks, events } = await runSite(engine, target.host, dir);
  expect(tasks).toMatchObject([
    {
      via: 'borrowed',
      module: 'community.general.ini_file',
      diffs: [{ path: '/tmp/a.ini', before: '', after: expect.stringContaining('o = 2') }],
    },
  ]);
  expect(events.flatMap((event) => (event.type === 'borrowed' ? [event.borrowing.name] : []))).toEqual([
    'own',
    'community.general.ini_file',
  ]);
  expect(readdirSync(join(dir, 'filter_plugins'))).toEqual(['own.py']);
});

test('a module that outlives its timeout is ended, and the next one runs', async () => {
  const dir = projectWith({
    'site.yml': play(
      'nap: { seconds: 0 }',
      '{ nap: { seconds: 299 }, timeout: 2, ignore_errors: true }',
      'nap: { seconds: 0 }',
    ),
    'library/nap.py': `from ansible.module_utils.basic import AnsibleModule
module = AnsibleModule(dict(seconds={}))
module.exit_json(rc=module.run_command(["sleep", module.params["seconds"]])[0])`,
  });
  const { tasks } = await runSite(engine, target.host, dir);
  expect(tasks.map(({ status }) => status)).toEqual(['ok', 'failed', 'ok']);
  await vi.waitFor(async () => expect((await target.host.run(['pgrep', '-fx', 'sleep 299'])).stdout).toBe(''), 10_000);
});

test.each([
  [
    'an action plugin',
    'mine: {}',
    { 'action_plugins/mine.py': 'class ActionModule: pass\n' },
    UnsupportedError,
    'mine',
  ],
  [
    'a default for a module that is not installed',
    '{ debug: {}, module_defaults: { community.general.ini_file: {}, acme.tools.widget: {} } }',
    {},
    InputError,
    'acme.tools.widget',
  ],
  ['a builtin action that needs Ansible', 'reboot: { reboot_command: x }', {}, UnsupportedError, 'reboot'],
  [
    'a value that only Python can hold',
    'debug: { msg: "{{ 1 | own }}" }',
    { 'filter_plugins/own.py': filter('object()') },
    UnsupportedError,
    'type object',
  ],
  [
    'a plugin that ends its process',
    'debug: { msg: "{{ 1 | own }}" }',
    { 'filter_plugins/own.py': filter('os._exit(1)') },
    EnvironmentError,
    'stopped',
  ],
])('%s is an error that no rescue catches', async (_, task, files, kind, words) => {
  const dir = projectWith({ 'site.yml': play(rescued(task)), ...files });
  const error = await runSite(engine, target.host, dir).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(kind);
  expect(error.message).toContain(words);
});
