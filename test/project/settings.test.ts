import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSettings } from '../../src/project/settings.js';
import { loadScenario } from '../../src/scenario/load.js';
import { folderWith } from '../support/scenario.js';

test('a vault password file that is missing stops the job, as it stops Ansible, unless the setting is not in force', async () => {
  const read = (scenario: string, files = {}) => {
    const role = folderWith({
      'tasks/main.yml': '- debug:',
      'ansible.cfg': '[defaults]\nvault_password_file = key\n',
      'scenarios/a.yml': `targets: [debian]\n${scenario}`,
      ...files,
    });
    return readSettings(loadScenario(join(role, 'scenarios/a.yml')), [role]);
  };
  await expect(read('')).rejects.toMatchObject({ kind: 'input', location: { line: 2 } });
  expect((await read('', { key: 'x' })).project.vaultPasswordFile).toMatch(/role\/key$/);
  expect((await read('ansible_cfg: { defaults: { forks: 2 } }')).project.vaultPasswordFile).toBeUndefined();
});
