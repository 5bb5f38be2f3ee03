/** @module-tag live */
import { describe, expect, test } from 'vitest';
import { DEBIAN_12 } from '../support/images.js';
import { failedChecks, folderWith, offline, runFolder, runRole } from '../support/scenario.js';

const ENGINES = ['embedded', 'ansible'];
const NO_FACTS = 'gather_facts: false\n';
const failure = (result) => result.checks.find((check) => !check.passed);

describe('a failure gives its cause', () => {
  const templated = {
    'tasks/main.yml': '- template: { src: outer.j2, dest: /tmp/out }',
    'templates/outer.j2': "{% from 'parts.j2' import part %}\n{{ part({}) }}\n",
    'templates/parts.j2': "{% macro part(s) %}\nfirst\n{{ s['port'] }}\n{% endmacro %}\n",
  };

  test('a template names its own file and line', async () => {
    const { evidence } = failure(await runRole(templated, NO_FACTS));
    expect(evidence.map(({ location }) => `${location.file}:${location.line}`)).toEqual([
      'tasks/main.yml:1',
      'templates/parts.j2:3',
    ]);
  });

  test('real Ansible names the template, though no line', async () => {
    const { evidence } = failure(await runRole(templated, NO_FACTS, { engine: 'ansible' }));
    expect(evidence[1].title).toBe('The template outer.j2 failed');
  });

  test('a conditional names the place of its value as Ansible does, and gives advice', async () => {
    const conditions = ['pkgs', 'true and mode', 'site.port', "site['names'][1]", 'gone | default(mode)'];
    const files = {
      'defaults/main.yml': 'pkgs: [jq]\nmode: fast\nsite:\n  port: 80\n  names: [a, b]\n',
      'meta/main.yml': 'dependencies: [base]',
      'roles/base/defaults/main.yml': 'other: 1',
      'tasks/main.yml': conditions
        .map((when, at) => `- { debug: {}, when: "${when}", ignore_errors: ${at < 4} }\n`)
        .join(''),
    };
    const [ours, theirs] = await Promise.all(ENGINES.map((engine) => runRole(files, NO_FACTS, { engine })));
    const places = ({ runs }) => runs[0].tasks.map(({ result }) => /at '.*\/role\/(.*?)'/.exec(result.msg)?.[1]);
    expect(places(ours)).toEqual(places(theirs));
    expect(places(ours)[0]).toBe('defaults/main.yml:1:7');
    expect(failure(ours).evidence[0].text).toContain('| length > 0');
  });

  test.each(ENGINES)('a missing role is named, on %s', async (engine) => {
    const result = await runRole({ 'tasks/main.yml': '- include_role: { name: not_there }' }, NO_FACTS, { engine });
    expect(failure(result).actual).toContain("the role 'not_there' was not found");
  });

  test.each(ENGINES)('a host that run_once failed along is named, on %s', async (engine) => {
    const tasks = '- run_once: true\n  block:\n    - { name: Once, fail: {} }\n  rescue: [debug: {}]';
    const check = failure(await runRole({ 'tasks/main.yml': tasks }, `${NO_FACTS}hosts: [a, b]`, { engine }));
    expect(check.actual).toBe('"Once" failed and was rescued on a, but run_once failed b with it, where no rescue ran');
    expect(check.evidence[0].location).toMatchObject({ file: 'tasks/main.yml', line: 3 });
  });
});

describe.each(ENGINES)('tasks are told apart on %s', (engine) => {
  const block = { block: [{ name: 'fetch', debug: { msg: '{"' } }], rescue: [{ name: 'recover', debug: {} }] };
  test.each([
    ['on one line', `- ${JSON.stringify(block)}`],
    ['in a file that is JSON', JSON.stringify([block], undefined, 2)],
    ['in JSON on one line', JSON.stringify([block])],
  ])('%s', async (_, tasks) => {
    const scenario = `${NO_FACTS}inject: [{ task: fetch, fail: down }]
expect: { idempotent: false, recap: { failed: 0, rescued: 1 }, tasks: { recover: { first: ok } } }`;
    const result = await runRole({ 'tasks/main.yml': tasks }, scenario, { engine });
    expect([result.error, failedChecks(result)]).toEqual([undefined, []]);
  });
});

describe('nothing tested is no pass', () => {
  const site = (plays: string) => ({ 'tasks/main.yml': '- debug:', 'site.yml': plays });
  const play = (hosts: string, body: string) => `- { hosts: ${hosts}, gather_facts: false, ${body} }\n`;
  const PLAYBOOK = 'playbook: ../site.yml';

  test.each([
    [
      site(play('localhost', 'tasks: [debug: {}]') + play('web', 'roles: [role]')),
      PLAYBOOK,
      'no task of the role was reached',
    ],
    [
      site(play('all', 'tasks: [debug: {}]') + play('web', 'roles: [role]')),
      PLAYBOOK,
      'no task of the role was reached',
    ],
    [site(play('localhost', 'roles: [role]')), PLAYBOOK, 'the tasks ran on the controller, and on no container'],
    [
      { 'tasks/main.yml': '- include_tasks: a.yml', 'tasks/a.yml': '- { debug: {}, when: false }' },
      '',
      'every task of the role was skipped',
    ],
  ])('case %#', async (files, scenario, actual) => {
    expect(failure(await runRole(files, NO_FACTS + scenario))).toMatchObject({
      actual,
      evidence: [{ title: 'Nothing was tested' }],
    });
  });

  test('unless the scenario expects the skips', async () => {
    const scenario = `${NO_FACTS}expect: { recap: { skipped: 1 } }`;
    expect((await runRole({ 'tasks/main.yml': '- { debug: {}, when: false }' }, scenario)).status).toBe('passed');
  });

  test.each([
    ['testinfra_hosts = []\ndef test_x(host):\n    assert False\n', ['every test was skipped']],
    ['import pytest\n@pytest.mark.xfail\ndef test_x():\n    assert False\n', []],
  ])('testinfra must run a test: %j', async (text, failures) => {
    const folder = folderWith({
      'tasks/main.yml': '- debug:',
      'molecule/default/converge.yml': play('all', 'roles: [role]'),
      'molecule/default/molecule.yml': `platforms: [{ name: box, image: "${DEBIAN_12}", pre_build_image: true }]\nverifier: { name: testinfra }`,
      'molecule/default/tests/test_a.py': text,
    });
    const [result] = (await runFolder(folder, { network: 'none' })).results;
    expect(result.checks.filter((check) => !check.passed).map(({ actual }) => actual)).toEqual(failures);
    expect(result.checks.some(({ kind }) => kind === 'testinfra')).toBe(true);
  });
});

test('a role on Galaxy may have a name that ends in .git', async () => {
  const folder = folderWith({
    'requirements.yml': '- src: acme.git',
    'tasks/main.yml': '- import_role: { name: acme.git }',
    'roles/ansible-role-git/tasks/main.yml': '- debug:',
    'roles/ansible-role-git/meta/main.yml': 'galaxy_info: { namespace: acme, role_name: git }',
    'scenarios/default.yml': offline(NO_FACTS),
  });
  expect((await runFolder(folder)).results).toMatchObject([{ status: 'passed' }]);
});
