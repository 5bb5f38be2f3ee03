import { expect, test } from 'vitest';
import { compareDeprecations } from '../../src/executor/deprecations/compare.js';
import { ofKind } from '../../src/executor/deprecations/describe.js';
import { cachePath } from '../../src/local/cache.js';
import { ownerOf } from '../../src/runner/deprecations.js';
import { plainScenario } from '../../src/scenario/load.js';

const at = (file: string, line = 1) => ({ ...ofKind('play-hosts'), location: { file, line } });
const scenario = (dir: string, subject: object) => ({ ...plainScenario(`${dir}/default.yml`, dir, []), ...subject });
const IN_ROLE = scenario('/p/web/molecule/default', { role: '/p/web' });
const BESIDE = scenario('/p/scenarios', { role: '/p/scenarios/roles/web' });
const PLAYBOOK = scenario('/p/scenarios', { playbook: '/p/site.yml' });

test.each([
  ['/p/web/templates/a.j2', 'role', IN_ROLE],
  ['/p/web/molecule/default/converge.yml', 'scenario', IN_ROLE],
  ['/p/web/molecule/shared/verify.yml', 'scenario', IN_ROLE],
  ['/p/web/molecule/default/roles/db/tasks/main.yml', 'dependency', IN_ROLE],
  ['/p/web-two/tasks/main.yml', 'dependency', IN_ROLE],
  ['/p/scenarios/roles/web/tasks/main.yml', 'role', BESIDE],
  ['/p/scenarios/roles/db/tasks/main.yml', 'dependency', BESIDE],
  ['/p/scenarios/prepare/tasks.yml', 'scenario', BESIDE],
  ['/p/roles/db/tasks/main.yml', 'role', PLAYBOOK],
  ['/p/scenarios/default.yml', 'scenario', PLAYBOOK],
  [cachePath('roles/db/tasks/main.yml'), 'dependency', PLAYBOOK],
])("a deprecation in %s is the %s's", (file, owner, given) => {
  expect(ownerOf(at(file), given, true)).toBe(owner);
});

test('executors that name other lines differ', () => {
  const { passed, actual } = compareDeprecations([at('a.yml'), at('a.yml', 2)], [at('a.yml'), at('a.yml', 3)]);
  expect([passed, actual.split('\n')]).toEqual([
    false,
    [
      'only under real Ansible: The variable play_hosts at a.yml:3',
      'only embedded: The variable play_hosts at a.yml:2',
    ],
  ]);
});
