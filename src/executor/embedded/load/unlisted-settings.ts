import type { UnsupportedError } from '../../../model/errors.js';
import { followsFor } from '../../../model/follows.js';
import { classOf } from '../../../roles/settings/classes.js';
import { handOver } from '../../../roles/settings/configuration.js';
import type { GivenSettings } from '../../../roles/settings/given.js';
import type { AnsibleInstall } from '../../executor.js';

/** A name in no table means nothing to the Ansible that the tables were made from. Any other is asked if it knows it. */
export async function unlistedSetting(
  given: GivenSettings,
  install: AnsibleInstall | undefined,
): Promise<UnsupportedError | undefined> {
  if (install === undefined || followsFor(install.version)) return undefined;
  const unlisted = given.names.filter((name) => name !== 'ANSIBLE_CONFIG' && classOf(name) === undefined);
  if (unlisted.length === 0) return undefined;
  const known = await (await import('../../ansible/setting-names.js')).settingNamesOf(install);
  const found = given.find(unlisted.filter((name) => known.includes(name)));
  return found && handOver(found);
}
