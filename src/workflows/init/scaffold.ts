import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { stringify } from 'yaml';
import { NEWEST_VERSION } from '../../executor/ansible/versions.js';
import { writeFileAtomically } from '../../local/cache.js';
import { packageFile } from '../../local/package-files.js';
import { InputError } from '../../model/errors.js';
import type { NetworkMode } from '../../model/target.js';
import { withoutBuiltinPrefix } from '../../roles/tasks/module-names.js';
import { outlineOfScenario } from '../../runner/scenario-outline.js';
import { defaultScenario, targetsFromPlatforms } from '../../scenario/load.js';

const SCHEMA_FILE = 'scenario.schema.json';

export interface ScaffoldOptions {
  /** As the targets, in place of the role's platforms. */
  images?: string[] | undefined;
  network?: NetworkMode | undefined;
  ansible?: string[] | undefined;
}

const HINTS = `  # Also packages, files, services and more. "rolecall init --record" adds them from what the role does.
`;

/** A first scenario for a role: its platforms, and systemd if it manages a service. */
export function scaffoldText(
  role: string,
  { images = [], network, ansible = [NEWEST_VERSION] }: ScaffoldOptions,
): string {
  const scenario = defaultScenario(role);
  const claimed = targetsFromPlatforms(role);
  const families = (claimed.length > 0 ? claimed : scenario.targets).map((target) => target.name);
  const managesServices = outlineOfScenario(scenario).nodes.some(({ action = '' }) =>
    /^(service|systemd|systemd_service|service_facts)$/.test(withoutBuiltinPrefix(action)),
  );
  const settings = {
    name: basename(role),
    targets: images.length > 0 ? images.map((image) => ({ image })) : families,
    ansible: ansible.length === 1 ? ansible[0] : ansible,
    ...(managesServices && { init: 'systemd' }),
    ...(network && { network }),
    expect: { idempotent: true },
  };
  return stringify(settings, { version: '1.1' }) + HINTS;
}

/** Writes a scenario file, with the header and the copy of the schema that give editors completion. */
export async function writeScenario(file: string, text: string, force: boolean): Promise<void> {
  if (!force && existsSync(file)) {
    throw new InputError(`${basename(dirname(file))}/${basename(file)} is already there.`, {
      fix: 'Give another --name, or replace it with --force.',
    });
  }
  await writeFileAtomically(join(dirname(file), SCHEMA_FILE), await readFile(packageFile('schema', SCHEMA_FILE)));
  await writeFileAtomically(file, `# yaml-language-server: $schema=./${SCHEMA_FILE}\n${text}`);
}
