import { findAnsible } from '../../src/executor/ansible/install.js';
import type { AnsibleInstall } from '../../src/executor/executor.js';
import { REFERENCE_BIN } from './reference.js';

export async function referenceAnsible(): Promise<AnsibleInstall> {
  const install = await findAnsible(REFERENCE_BIN);
  if (install === undefined) throw new Error(`No Ansible in ${REFERENCE_BIN}. Run scripts/setup.sh.`);
  return install;
}

/** The reference, unless ROLECALL_TEST_ANSIBLE_BIN names the bin folder of another ansible-core to try. */
export async function ansibleUnderTest(): Promise<AnsibleInstall> {
  const other = process.env.ROLECALL_TEST_ANSIBLE_BIN;
  const install = other ? await findAnsible(other) : await referenceAnsible();
  if (install === undefined) throw new Error(`No Ansible in ${other}.`);
  return install;
}
