/** @module-tag live */
import { expect, test } from 'vitest';
import { startTarget } from '../../src/api/index.js';
import { isVariable } from '../../src/roles/settings/names.js';
import { HANDED_OVER, REFUSED } from '../../src/roles/settings/restricted.js';
import { DEBIAN_12 } from '../support/images.js';
import { folderWith, runFolder, runRole } from '../support/scenario.js';

const ONCE = 'gather_facts: false\nexpect: { idempotent: false }\n';
const FORGOT_BECOME = '- copy: { dest: /etc/demo.conf, content: x }\n';

async function runMolecule(provisioner: string, converge = '', more = {}) {
  const platform = `{ name: instance, image: "${DEBIAN_12}", pre_build_image: true }`;
  const cwd = folderWith({
    'tasks/main.yml': FORGOT_BECOME,
    'molecule/default/molecule.yml': `driver: { name: docker }\nplatforms: [${platform}]\nprovisioner:\n  ${provisioner}\n`,
    'molecule/default/converge.yml': `- { hosts: all, gather_facts: false, roles: [role], ${converge} }\n`,
    ...more,
  });
  const [result] = (await runFolder(cwd, { network: 'none', engine: 'embedded', cache: false })).results;
  return { ...result, message: result.runs.at(-1)?.tasks.at(-1)?.result.msg };
}

test.each([
  ['config_options: { defaults: { remote_user: nobody, remote_tmp: /tmp/.a } }', 'Destination /etc not writable'],
  ['env: { ANSIBLE_REMOTE_USER: nobody, ANSIBLE_REMOTE_TMP: /tmp/.a }', 'Destination /etc not writable'],
  ['connection_options: { ansible_user: nobody, ansible_remote_tmp: /tmp/.a }', 'Destination /etc not writable'],
  [
    'options: { user: nobody }\n  env: { ANSIBLE_PIPELINING: true, ANSIBLE_REMOTE_TMP: /tmp/.a }',
    'Destination /etc not writable',
  ],
  [
    'config_options: { defaults: { interpreter_python: /usr/bin/python } }',
    "The module interpreter '/usr/bin/python' was not found.",
  ],
])("Molecule's %s fails the role", async (provisioner, message) => {
  expect(await runMolecule(provisioner)).toMatchObject({ status: 'failed', message });
});

test('an ansible_user that prepare makes shows a forgotten become', async () => {
  const prepare = {
    'molecule/default/prepare.yml': '- { hosts: all, gather_facts: false, tasks: [user: { name: deploy }] }',
  };
  expect(await runMolecule('name: ansible', 'vars: { ansible_user: deploy }', prepare)).toMatchObject({
    status: 'failed',
    message: 'Destination /etc not writable',
  });
});

test("a setting that is handed over is shown at the scenario's own line", async () => {
  const scenario = `${ONCE}ansible_cfg:\n  defaults:\n    allow_broken_conditionals: true\n`;
  expect(await runRole({ 'tasks/main.yml': '- debug:' }, scenario)).toMatchObject({
    status: 'passed',
    engine: 'ansible',
    handedOver: { location: { file: 'scenarios/default.yml', line: 7 } },
  });
  for (const provisioner of ['config_options: { defaults: { strategy: free } }', 'env: { ANSIBLE_STRATEGY: free }']) {
    const { error } = await runMolecule(provisioner);
    expect(error).toMatchObject({ location: { file: 'molecule/default/molecule.yml', line: 4 } });
  }
});

const variablesOf = (rows: typeof HANDED_OVER) => rows.flatMap(({ names }) => names.filter(isVariable));

test('every variable that is handed over or refused stops the embedded executor', async () => {
  const role = folderWith({ 'tasks/main.yml': '- ping:' });
  await using target = await startTarget({ image: DEBIAN_12, network: 'none' });
  for (const [kind, rows] of [
    ['unsupported', HANDED_OVER],
    ['input', REFUSED],
  ] as const) {
    for (const name of variablesOf(rows)) {
      await expect(target.apply(role, { gatherFacts: false, vars: { [name]: 'yes' } })).rejects.toMatchObject({
        kind,
        message: expect.stringContaining(name),
      });
    }
  }
});

test('every variable that is refused stops real Ansible too', async () => {
  const role = folderWith({ 'tasks/main.yml': '- raw: "true"' });
  await using target = await startTarget({ image: DEBIAN_12, network: 'none', engine: 'ansible' });
  for (const name of variablesOf(REFUSED))
    await expect(target.apply(role, { gatherFacts: false, vars: { [name]: 'yes' } })).rejects.toThrow(name);
});
