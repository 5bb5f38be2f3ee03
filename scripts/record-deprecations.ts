// Records what each followed version of Ansible deprecates, for test/deprecations/. Arguments: versions; default all.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { createAnsibleExecutor } from '../src/executor/ansible/executor.js';
import { installAnsible } from '../src/executor/ansible/install.js';
import type { AnsibleInstall } from '../src/executor/executor.js';
import { DEFAULT_FOLLOWS, FOLLOWED_VERSIONS } from '../src/model/follows.js';
import { CASES, recordFile, reportedBy, type VersionRecord, withScratch } from '../test/deprecations/cases.js';
import { referenceAnsible } from '../test/support/ansible.js';

interface Setting {
  deprecated?: { version: string };
  ini?: { section: string; key: string }[];
  env?: { name: string }[];
}

const options = {
  cwd: CASES,
  stdin: 'ignore',
  env: { LC_ALL: 'C.UTF-8', ANSIBLE_NOCOLOR: '1', PYTHONDONTWRITEBYTECODE: '1' },
} as const;

function printedBy({ binDir }: AnsibleInstall): Promise<string[]> {
  return withScratch(async (scratch) => {
    const { stderr } = await execa(
      join(binDir, 'ansible-playbook'),
      ['playbook.yml', '-e', `scratch=${scratch}`],
      options,
    );
    const warnings = stderr.matchAll(
      /^\[DEPRECATION WARNING\]: (.*(?:\nAlternatives.*)?)\n(?:Origin: (\/.*?(?::\d+)?)(?::\d+)?$)?/gm,
    );
    return Array.from(warnings, ([, words = '', origin = '-']) =>
      `${origin} ${words}`.replaceAll(`${CASES}/`, '').replaceAll(scratch, 'SCRATCH'),
    );
  });
}

async function settingsOf({ binDir }: AnsibleInstall): Promise<VersionRecord['settings']> {
  const { stdout } = await execa(join(binDir, 'ansible-config'), ['list', '-t', 'base', '--format', 'json'], options);
  const settings = Object.entries(JSON.parse(stdout) as Record<string, Setting>);
  return Object.fromEntries(
    settings.flatMap(([name, { deprecated, ini = [], env = [] }]) => {
      const names = [...ini.map(({ section, key }) => `${section}.${key}`), ...env.map((each) => each.name)];
      return deprecated ? [[name, [...names, deprecated.version]]] : [];
    }),
  );
}

const asked = process.argv.slice(2);
for (const version of FOLLOWED_VERSIONS.filter((each) => asked.length === 0 || asked.includes(each))) {
  const install = version === DEFAULT_FOLLOWS.version ? await referenceAnsible() : await installAnsible(version);
  const record: VersionRecord = {
    printed: await printedBy(install),
    reported: await reportedBy(createAnsibleExecutor(install), { ANSIBLE_DEPRECATION_WARNINGS: 'false' }),
    settings: await settingsOf(install),
  };
  mkdirSync(dirname(recordFile(version)), { recursive: true });
  writeFileSync(recordFile(version), `${JSON.stringify(record, null, 1)}\n`);
  console.log(`${version}: ${record.printed.length} printed, ${record.reported.length} reported`);
}
