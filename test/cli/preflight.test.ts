/** @module-tag live */
import { expect, it } from 'vitest';
import { rolecall } from '../support/cli.js';
import { DEBIAN_12 } from '../support/images.js';
import { type Files, failedChecks, folderWith } from '../support/scenario.js';

const FIT = {
  'tasks/main.yml': '- name: Greet\n  ansible.builtin.debug:\n    msg: "{{ greeter_text }}"\n',
  'defaults/main.yml': 'greeter_text: Hello\n',
  'README.md': 'Set `greeter_text`.\n',
  'meta/argument_specs.yml': 'argument_specs:\n  main:\n    options:\n      greeter_text:\n        type: str\n',
  'meta/main.yml': `
    galaxy_info:
      role_name: greeter
      namespace: example
      author: example
      description: Greets.
      license: MIT
      min_ansible_version: "2.16"
      platforms:
        - name: Debian
          versions: [bullseye, bookworm]
    `,
  // The target's name must not count as proof of a platform.
  'scenarios/default.yml': `targets:\n  - name: ubuntu\n    image: ${DEBIAN_12}\nnetwork: none\n`,
};

async function preflight(files: Files, args: string[] = [], env = {}) {
  const { exitCode, stdout } = await rolecall(
    folderWith({ ...FIT, ...files }),
    ['preflight', '--reporter', 'json', ...args],
    { env },
  );
  return { exitCode, role: JSON.parse(stdout).results.at(-1) };
}

const WITHOUT_LINT = { PATH: '/nonexistent' };

it('passes a role that is fit to publish, and names the releases that were not tested', async () => {
  const { exitCode, role } = await preflight({});
  expect(role.checks.filter((check) => !check.passed || check.skipped)).toEqual([]);
  expect(role.warnings).toMatchObject([{ message: 'Debian: passed on ubuntu; not tested: bullseye' }]);
  expect(exitCode).toBe(0);
});

it('names each thing that is unfit', async () => {
  const { exitCode, role } = await preflight(
    {
      'tasks/main.yml': '- debug: msg=hi\n',
      'defaults/main.yml': 'greeter_text: Hello\ngreeter_text_color: red\n',
      'meta/main.yml': `
        galaxy_info:
          role_name: my-role
          author: your name
          license: MIT
          min_ansible_version: 2.10
          galaxy_tags: [web-server]
          platforms: [{ name: Ubuntu }, { name: Debian, versions: [trixie] }, { name: FreeBSD }]`,
    },
    ['--skip-platform', 'freebsd'],
  );
  expect(failedChecks(role)).toEqual([
    ...['role_name', 'author', 'description', 'min_ansible_version', 'galaxy_tags'].map((key) => `galaxy ${key}`),
    'platform Ubuntu',
    'platform Debian',
    'documentation argument_specs',
    'documentation README',
    'lint ansible-lint',
  ]);
  expect(role.checks.find((check) => check.subject === 'README')).toMatchObject({
    actual: '1 default missing: greeter_text_color',
    location: { file: 'defaults/main.yml', line: 2 },
  });
  expect(exitCode).toBe(1);
});

it('takes no failing target as proof, and says when ansible-lint is missing', async () => {
  const { exitCode, role } = await preflight({ 'tasks/main.yml': '- command: "true"\n' }, [], WITHOUT_LINT);
  expect([exitCode, failedChecks(role)]).toEqual([1, ['platform Debian']]);
  expect(role.warnings).toMatchObject([{ message: 'ansible-lint: it is not installed' }]);
});
