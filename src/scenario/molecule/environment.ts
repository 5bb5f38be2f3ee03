import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { toValue } from '../../python/convert.js';
import type { Raw, RawDict } from '../../python/values.js';
import { dumpYaml } from '../../yaml/dump.js';
import type { Cursor } from '../../yaml/schema/cursor.js';
import type { MoleculePlace } from '../find/folders.js';
import { asData } from './mapping.js';

const steps = (names: string): string[] => names.split(' ');

/** What `molecule_yml` has where the scenario says nothing. */
export function moleculeDefaults(name: string): Raw {
  const playbooks = steps('cleanup converge create destroy prepare side_effect verify').map((step) => [
    step,
    `${step}.yml`,
  ]);
  return toValue({
    ansible: {
      cfg: {},
      env: {},
      executor: { args: { ansible_navigator: [], ansible_playbook: [] }, backend: 'ansible-playbook' },
      playbooks: Object.fromEntries(playbooks),
    },
    dependency: { command: null, enabled: true, env: {}, name: 'galaxy', options: {} },
    driver: {
      name: 'default',
      options: { managed: true },
      provider: { name: null },
      safe_files: [],
      ssh_connection_options: [],
    },
    platforms: [],
    prerun: true,
    provisioner: {
      children: {},
      connection_options: {},
      inventory: { group_vars: {}, host_vars: {}, hosts: {}, links: {} },
      log: true,
      name: 'ansible',
      options: {},
    },
    role_name_check: 0,
    scenario: {
      check_sequence: steps('dependency cleanup destroy create prepare converge check cleanup destroy'),
      cleanup_sequence: steps('cleanup'),
      converge_sequence: steps('dependency create prepare converge'),
      create_sequence: steps('dependency create prepare'),
      destroy_sequence: steps('dependency cleanup destroy'),
      name,
      test_sequence: steps(
        'dependency cleanup destroy syntax create prepare converge idempotence side_effect verify cleanup destroy',
      ),
    },
    shared_state: false,
    verifier: { additional_files_or_dirs: [], enabled: true, env: {}, name: 'ansible', options: {} },
  });
}

export const inventoryFileIn = (ephemeralDir: string): string =>
  join(ephemeralDir, 'inventory', 'ansible_inventory.yml');

/** The `MOLECULE_*` variables. `root` is the scenario with its defaults. */
export function moleculeEnvironment(
  root: Cursor,
  { name, dir, projectDir }: MoleculePlace,
  ephemeralDir: string,
  envFile: string,
): Record<string, string> {
  const nameOf = (section: string): string => root.get(section).get('name').text;
  return {
    MOLECULE_DEBUG: 'False',
    MOLECULE_DEPENDENCY_NAME: nameOf('dependency'),
    MOLECULE_DRIVER_NAME: nameOf('driver'),
    MOLECULE_ENV_FILE: envFile,
    MOLECULE_EPHEMERAL_DIRECTORY: ephemeralDir,
    MOLECULE_FILE: join(ephemeralDir, 'molecule.yml'),
    MOLECULE_INSTANCE_CONFIG: join(ephemeralDir, 'instance_config.yml'),
    MOLECULE_INVENTORY_FILE: inventoryFileIn(ephemeralDir),
    MOLECULE_PROJECT_DIRECTORY: projectDir,
    MOLECULE_PROVISIONER_NAME: nameOf('provisioner'),
    MOLECULE_SCENARIO_DIRECTORY: dir,
    MOLECULE_SCENARIO_NAME: name,
    MOLECULE_STATE_FILE: join(ephemeralDir, 'state.yml'),
    MOLECULE_VERIFIER_NAME: nameOf('verifier'),
    MOLECULE_VERIFIER_TEST_DIRECTORY: resolve(dir, root.get('verifier').get('directory').optionalText ?? 'tests'),
  };
}

/** The variables that Molecule gives every host. It writes the file that one of them names. */
export function moleculeVariables(whole: Cursor, env: Record<string, string>): RawDict {
  const data = asData(whole.raw);
  writeFileSync(String(env.MOLECULE_FILE), dumpYaml(data));
  const fromEnv = steps('ephemeral_directory file instance_config scenario_directory').map((name): [string, Raw] => [
    `molecule_${name}`,
    String(env[`MOLECULE_${name.toUpperCase()}`]),
  ]);
  const noLog = process.env.MOLECULE_NO_LOG || whole.get('provisioner').get('log').raw === false;
  return new Map([...fromEnv, ['molecule_no_log', noLog], ['molecule_yml', data]]);
}
