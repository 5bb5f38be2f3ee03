import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readConfiguration } from '../../../src/roles/settings/configuration.js';
import { isConfigKey, isVariable } from '../../../src/roles/settings/names.js';
import { HANDED_OVER, REFUSED } from '../../../src/roles/settings/restricted.js';
import { folderWith } from '../../support/scenario.js';

function read(config: string, env = {}) {
  const cwd = folderWith({ 'ansible.cfg': config, 'yes/plugin.py': '', 'empty/README': '' });
  const paths = { rolesPath: [], collectionsPath: [], libraryPath: [], filterPluginsPath: [] };
  return readConfiguration({ ...paths, cwd, env, configFile: join(cwd, 'ansible.cfg') });
}

function readWith(name: string, value: string) {
  const [section, key] = name.split('.');
  return isConfigKey(name) ? read(`[${section}]\n${key} = ${value}\n`) : read('', { [name]: value });
}

/** Each way but variables, with a value that the row does not let through. */
const waysOf = (rows: typeof HANDED_OVER) =>
  rows.flatMap(({ names, unless }) =>
    names
      .filter((name) => !isVariable(name))
      .map((name) => [name, unless === 'true' ? 'no' : unless.includes('%') ? '{file}' : 'yes']),
  );

test('every setting that is handed over is, from ansible.cfg and from the environment', () => {
  const missed = waysOf(HANDED_OVER).filter(
    ([name, value]) => !readWith(name, value).refusal?.message.includes(`${name.replace(/.*\./, '')} = ${value}`),
  );
  expect(missed).toEqual([]);
});

test.each(waysOf(REFUSED))('%s is refused', (name, value) => {
  expect(() => readWith(name, value)).toThrow(expect.objectContaining({ kind: 'input', fix: expect.any(String) }));
});

test('a default that is written out, and a folder without plugins, stay on the embedded executor', () => {
  const config = `[defaults]
strategy = ansible.builtin.linear
action_plugins = empty:missing
transport = smart
poll_interval = 5
keep_remote_files = False
system_tmpdirs = /var/tmp, /tmp
executable = "/bin/sh"
fact_caching = community.general.redis
`;
  expect(read(config).refusal).toBeUndefined();
});

test('the file is read as Ansible reads it', () => {
  expect(read('[defaults]\nforks = 7 ; seven\n').forks).toBe(7);
  expect(read('[defaults]\nforks = 7 # seven\n').refusal).toMatchObject({ location: { line: 2 } });
  expect(read('[privilege_escalation]\nbecome = yes # so\n').keywordDefaults.has('become')).toBe(false);
  expect(read('[defaults]\nstrategy = free\n', { ANSIBLE_STRATEGY: 'linear' }).refusal).toBeUndefined();
  expect(() => read('[defaults]\nforks = 1\nFORKS = 2\n')).toThrow(/Duplicate option 'forks' on line 3/);
});
