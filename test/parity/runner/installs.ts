import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { installAnsible } from '../../../src/executor/ansible/install.js';
import type { AnsibleInstall } from '../../../src/executor/executor.js';
import { packageFile } from '../../../src/local/package-files.js';
import { DEFAULT_FOLLOWS, type FollowedVersion } from '../../../src/model/follows.js';
import { referenceAnsible } from '../../support/ansible.js';
import { REFERENCE_BIN } from '../../support/reference.js';

const LIBRARIES = ['jmespath', 'netaddr', 'passlib'];

/** The reference, or a later ansible-core with the collections and libraries that cases need, installed on first use. */
export async function realAnsible(version: FollowedVersion): Promise<AnsibleInstall> {
  if (version === DEFAULT_FOLLOWS.version) return referenceAnsible();
  // The libraries must not land in the cache that the developer's own runs use.
  process.env.ROLECALL_CACHE_DIR ||= packageFile('.cache', 'rolecall');
  const install = await installAnsible(version, { progress: console.error });
  if (!existsSync(join(dirname(install.packageDir), 'ansible_collections'))) {
    // The collections of ansible-core 2.19 are the package ansible 12, and the two count up together.
    const collections = `ansible==${Number(version.split('.')[1]) - 7}.*`;
    const pip = ['--python', install.python, 'install', '--quiet', '--no-compile', collections, ...LIBRARIES];
    await execa(join(REFERENCE_BIN, 'pip'), pip);
  }
  return install;
}
