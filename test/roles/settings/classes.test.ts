import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { settings } from '../../../scripts/compatibility/settings.js';
import { type ListedSetting, namesOfSetting, settingNamesOf } from '../../../src/executor/ansible/setting-names.js';
import { unlistedSetting } from '../../../src/executor/embedded/load/unlisted-settings.js';
import { classOf, SETTINGS } from '../../../src/roles/settings/classes.js';
import { GivenSettings } from '../../../src/roles/settings/given.js';
import { HONOURED } from '../../../src/roles/settings/honoured.js';
import { isConfigKey, isVariable } from '../../../src/roles/settings/names.js';
import { isCurrent, loadCases, loadRecords, topics } from '../../parity/runner/store.js';
import { referenceAnsible } from '../../support/ansible.js';
import { folderWith, writeFiles } from '../../support/scenario.js';

const CONTAINER_CONNECTIONS = ['community.docker.docker', 'community.docker.docker_api', 'containers.podman.podman'];

/** Ansible reads these, and lists them nowhere. */
const UNLISTED = [
  ...['become', 'become_method', 'connection', 'shell_executable', 'shell_type', 'syslog_facility', 'timeout'].map(
    (name) => `ansible_${name}`,
  ),
  ...['defaults.collections_paths', 'ANSIBLE_COLLECTIONS_PATHS'],
];

/** Of later versions, whose lists scripts/version-changes.ts walks. */
const LATER = /inject_invocation|worker_session_isolation|secrets_input_files|pwsh_compression/i;

test("every way to set every one of Ansible's settings has a class", { tags: 'live' }, async () => {
  const install = await referenceAnsible();
  const argv = ['--type=connection', '--json', ...CONTAINER_CONNECTIONS];
  const { stdout } = await execa(join(install.binDir, 'ansible-doc'), argv, { stdin: 'ignore' });
  const options = CONTAINER_CONNECTIONS.flatMap((name) =>
    Object.values<ListedSetting>(JSON.parse(stdout)[name].doc.options),
  );
  const real = [...(await settingNamesOf(install)), ...options.flatMap(namesOfSetting)];
  expect(real).toEqual(expect.arrayContaining(['defaults.forks', 'ANSIBLE_SUDO_CHDIR', 'ansible_docker_extra_env']));
  expect(real.filter((name) => name !== 'inventory_hostname' && classOf(name) === undefined)).toEqual([]);

  const ours = SETTINGS.flatMap(({ names }) => names).filter((name) => !name.endsWith('*'));
  expect(ours.filter((name) => !real.includes(name) && !UNLISTED.includes(name) && !LATER.test(name))).toEqual([]);
});

test('each honoured setting is set in a recorded case, in each of its kinds of way', () => {
  const cases = topics()
    .filter((topic) => topic.startsWith('settings/'))
    .flatMap((topic) => loadCases(topic).filter((each) => isCurrent(loadRecords(topic)[each.name], each)));
  const set = new Set(
    cases.flatMap(({ files }) => {
      const cwd = folderWith({ 'ansible.cfg': files['ansible.cfg'] ?? '' });
      const keys = new GivenSettings({ configFile: join(cwd, 'ansible.cfg'), env: {}, cwd }).names;
      return [...keys, ...(`${files['.env']} ${files['site.yml']}`.match(/\w+(?=[=:])/g) ?? [])];
    }),
  );
  const kindOf = (name: string) => (isConfigKey(name) ? 'ansible.cfg' : isVariable(name) ? 'variable' : 'environment');
  const unproved = Object.entries(HONOURED).flatMap(([setting, names]) =>
    [...new Set(names.map(kindOf))]
      .filter((kind) => !names.some((name) => kindOf(name) === kind && set.has(name)))
      .map((kind) => `${setting} by ${kind}`),
  );
  expect(unproved).toEqual([]);
});

test('a name in no table is handed over only if the Ansible at hand knows it', async () => {
  const cwd = folderWith({ 'ansible.cfg': '[defaults]\nforks = 2\nmisspelt = 1\nnovelty = 1\n' });
  const listing = { NOVELTY: { ini: [{ section: 'defaults', key: 'novelty' }] }, PLUGINS: {} };
  writeFiles(cwd, {
    'ansible-config': `#!/bin/sh\necho '${JSON.stringify(listing)}'\n`,
    'old.cfg': '[defaults]\nmisspelt = 1\n',
  });
  await execa('chmod', ['+x', join(cwd, 'ansible-config')]);
  const install = { version: '2.99.0', python: '', binDir: cwd, packageDir: cwd };
  const given = (file: string) => new GivenSettings({ configFile: join(cwd, file), env: {}, cwd });
  expect(await unlistedSetting(given('ansible.cfg'), install)).toMatchObject({
    message: expect.stringContaining('novelty = 1'),
    location: { line: 4 },
  });
  expect(await unlistedSetting(given('old.cfg'), install)).toBeUndefined();
  expect(await unlistedSetting(given('ansible.cfg'), undefined)).toBeUndefined();
});

test('the compatibility page names every setting that is not harmless', () => {
  const page = settings().join('\n');
  const names = SETTINGS.flatMap((row) => (row.class === 'harmless' ? [] : row.names));
  expect(names.filter((name) => !page.includes(`\`${name.replace(/^defaults\./, '')}\``))).toEqual([]);
});
