/** @module-tag live */
import { chmodSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { findAnsible, installAnsible } from '../../../src/executor/ansible/install.js';
import { EnvironmentError, InputError, InterruptedError } from '../../../src/model/errors.js';
import { referenceAnsible } from '../../support/ansible.js';
import { projectWith } from '../../support/playbook.js';
import { REFERENCE_BIN } from '../../support/reference.js';

let cache: string;
beforeEach(() => {
  cache = projectWith({});
  vi.stubEnv('ROLECALL_CACHE_DIR', cache);
});
afterEach(() => vi.unstubAllEnvs());

function folderOfPrograms(programs: Record<string, string>): string {
  const bin = projectWith(
    Object.fromEntries(Object.entries(programs).map(([name, body]) => [name, `#!/bin/sh\n${body}\n`])),
  );
  for (const name of Object.keys(programs)) chmodSync(join(bin, name), 0o755);
  return bin;
}

/** A machine whose uv "installs" by linking to the reference Ansible, so that no test needs a package index. */
function machineWithUv(install: string): void {
  const uv = `for last; do :; done; if [ "$1" = venv ]; then mkdir -p "$last/bin"; else ${install}; fi`;
  vi.stubEnv('PATH', `${folderOfPrograms({ python3: 'echo Python 3.11.2', uv })}:/usr/bin:/bin`);
}
const LINK_REFERENCE = `ln -s ${REFERENCE_BIN}/ansible-playbook "$(dirname "$6")/"`;
const installed = () => readdirSync(join(cache, 'ansible')).filter((name) => name.startsWith('2.'));

test('finds the Ansible on a path, through a wrapper too', async () => {
  const install = await referenceAnsible();
  expect(install.version).toMatch(/^2\.19\./);
  expect(await referenceAnsible()).toEqual(install);
  const wrapper = folderOfPrograms({ 'ansible-playbook': `exec ${REFERENCE_BIN}/ansible-playbook "$@"` });
  expect(await findAnsible(wrapper)).toMatchObject({ version: install.version, binDir: wrapper });
  expect(await findAnsible(folderOfPrograms({ 'ansible-playbook': 'exit 1' }))).toBeUndefined();
});

test('runs at once share one installation, which is then found without PATH', async () => {
  machineWithUv(LINK_REFERENCE);
  expect(await findAnsible('')).toBeUndefined();
  const installs = await Promise.all([1, 2, 3].map(() => installAnsible('2.19')));
  expect(installs).toEqual([1, 2, 3].map(() => installs[0]));
  expect(installed()).toHaveLength(2);
  expect(await findAnsible('')).toEqual(installs[0]);
});

test('replaces an installation that no longer works', async () => {
  machineWithUv(LINK_REFERENCE);
  mkdirSync(join(cache, 'ansible'));
  symlinkSync('gone', join(cache, 'ansible/2.19'));
  expect((await installAnsible('2.19')).version).toMatch(/^2\.19\./);
});

test('an interrupted or failed installation leaves nothing', async () => {
  machineWithUv('sleep 300');
  const abort = new AbortController();
  const installing = installAnsible('2.19', { signal: abort.signal });
  await vi.waitUntil(() => readdirSync(cache).length > 0 && installed().length > 0, 30_000);
  abort.abort(new InterruptedError('stopped'));
  await expect(installing).rejects.toThrow(InterruptedError);

  machineWithUv('echo "error: no route to the index" >&2; exit 1');
  await expect(installAnsible('2.19')).rejects.toThrow(
    'Could not install ansible-core 2.19: error: no route to the index',
  );
  expect(installed()).toEqual([]);
});

test('says which Python a version needs', async () => {
  vi.stubEnv('PATH', folderOfPrograms({ python3: 'echo Python 3.11.2' }));
  const error = await installAnsible('2.20').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(EnvironmentError);
  expect(error.message).toBe('ansible-core 2.20 needs Python 3.12 to 3.14, and this machine has 3.11 on PATH.');
});

test.each(['latest', '2', '2.9', '9.1', '2.19; true', '../2.19'])('refuses the version %s', async (version) => {
  await expect(installAnsible(version)).rejects.toThrow(InputError);
});
