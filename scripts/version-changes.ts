// Prints how each followed version's own documentation differs from that of the version before, for native modules,
// and fails if a version has a setting with no class.
import { join } from 'node:path';
import { execa } from 'execa';
import { settingNamesOf } from '../src/executor/ansible/setting-names.js';
import { differences, showValue } from '../src/executor/compare/differences.js';
import { controlActions, nativeModules } from '../src/executor/embedded/modules/index.js';
import type { AnsibleInstall } from '../src/executor/executor.js';
import { FOLLOWED_VERSIONS } from '../src/model/follows.js';
import type { JsonObject } from '../src/model/json.js';
import { classOf } from '../src/roles/settings/classes.js';
import { realAnsible } from '../test/parity/runner/installs.js';

const modules = [...(await nativeModules()).keys(), ...controlActions.keys()];

async function argumentsOf({ binDir }: AnsibleInstall): Promise<JsonObject> {
  const { stdout } = await execa(join(binDir, 'ansible-doc'), ['--json', ...modules], { stdin: 'ignore' });
  const documented = Object.entries<{ doc: { options?: Record<string, JsonObject> } }>(JSON.parse(stdout));
  return Object.fromEntries(
    documented.flatMap(([module, { doc }]) =>
      Object.entries(doc.options ?? {}).map(([name, { type, default: fallback, aliases, required, choices }]) => {
        const values = choices && (Array.isArray(choices) ? choices : Object.keys(choices));
        return [`${module}.${name}`, { type, default: fallback, aliases, required, choices: values }];
      }),
    ),
  );
}

let before: JsonObject | undefined;
for (const version of FOLLOWED_VERSIONS) {
  const install = await realAnsible(version);
  const now = await argumentsOf(install);
  for (const { path, expected, actual } of differences(before ?? now, now)) {
    console.log(`${version} ${path}: was ${showValue(expected)}, is ${showValue(actual)}`);
  }
  before = now;
  for (const name of await settingNamesOf(install)) {
    if (name === 'inventory_hostname' || classOf(name) !== undefined) continue;
    console.log(`${version} setting ${name} has no class in src/roles/settings/`);
    process.exitCode = 1;
  }
}
