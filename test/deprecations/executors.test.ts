/** @module-tag live */
import { expect, test } from 'vitest';
import { createAnsibleExecutor } from '../../src/executor/ansible/executor.js';
import { createEmbeddedExecutor } from '../../src/executor/embedded/executor.js';
import { DEFAULT_FOLLOWS, FOLLOWED_VERSIONS, followsFor } from '../../src/model/follows.js';
import { referenceAnsible } from '../support/ansible.js';
import { recordOf, reportedBy } from './cases.js';

// The role's own plugins say the same under every version, so the one Ansible that is installed lends them.
const following = (version: (typeof FOLLOWED_VERSIONS)[number]) =>
  createEmbeddedExecutor({ follows: followsFor(version), ansible: referenceAnsible });

test.each(FOLLOWED_VERSIONS)(
  'the embedded executor reports what ansible-core %s does',
  { timeout: 300_000 },
  async (version) => {
    expect(await reportedBy(following(version), { ANSIBLE_DEPRECATION_WARNINGS: 'false' })).toEqual(
      recordOf(version).reported,
    );
  },
);

test('facts are not deprecated for one who has set inject_facts_as_vars', { timeout: 300_000 }, async () => {
  const others = recordOf('2.22').reported.filter((line) => !line.includes(' top-level-fact '));
  expect(await reportedBy(following('2.22'), { ANSIBLE_INJECT_FACT_VARS: 'true' })).toEqual(others);
});

test('real Ansible still reports what is recorded', { timeout: 600_000 }, async () => {
  const executor = createAnsibleExecutor(await referenceAnsible());
  expect(await reportedBy(executor)).toEqual(recordOf(DEFAULT_FOLLOWS.version).reported);
});
