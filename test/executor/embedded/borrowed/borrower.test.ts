/** @module-tag live */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { BorrowedCall } from '../../../../src/executor/embedded/borrowed/borrower.js';
import { openBorrower } from '../../../../src/executor/embedded/borrowed/index.js';
import { ActionSkip } from '../../../../src/executor/embedded/modules/define.js';
import { createTemplar, mapScope } from '../../../../src/jinja/templar.js';
import { DEFAULT_FOLLOWS } from '../../../../src/model/follows.js';
import { type PlainObject, toDict, toJsonObject } from '../../../../src/python/convert.js';
import { ansibleUnderTest } from '../../../support/ansible.js';
import { projectWith } from '../../../support/playbook.js';
import { startTarget } from '../../../support/target.js';

// The native modules take nearly every valid argument, so a playbook seldom gets as far as these.
test("runs Ansible's own action plugins, and plugins that read variables", async () => {
  const dir = projectWith({
    'files/note': 'hello\n',
    'files/run.sh': '#!/bin/sh\necho "ran $1"\n',
    'lookup_plugins/read.py': `from ansible.plugins.lookup import LookupBase
class LookupModule(LookupBase):
    def run(self, terms, variables=None):
        return [variables[term] for term in terms]`,
  });
  const { host, environment } = await startTarget();
  const project = { rolesPath: [], collectionsPath: [], libraryPath: [], filterPluginsPath: [], cwd: dir, env: {} };
  const borrower = openBorrower(await ansibleUnderTest(), project);
  onTestFinished(async () => void (await Promise.all([borrower.close(), environment.remove()])));

  const search = { dirs: [dir], collections: [] };
  const templar = createTemplar(mapScope(new Map([['text', '{{ 1 }}']])), {
    searchPath: [dir],
    borrowed: borrower.plugins(search),
  });
  const run = async (name: string, args: PlainObject) => {
    const controller = { templar, facts: toDict({ pkg_mgr: 'apt' }), inventoryHostname: 'target', baseDir: dir };
    const call = {
      given: toDict(args),
      host,
      checkMode: false,
      diffMode: false,
      controller,
      signal: new AbortController().signal,
      follows: DEFAULT_FOLLOWS,
      showDiff() {},
      redact() {},
    };
    const module = await borrower.findModule(name, search);
    return module && toJsonObject(await module.run(call as unknown as BorrowedCall));
  };

  expect(templar.evaluate("query('read', 'text')")).toEqual(['{{ 1 }}']);
  expect(await run('copy', { src: 'note', dest: '/opt/note', mode: '0600' })).toMatchObject({
    changed: true,
    mode: '0600',
  });
  expect(await run('copy', { src: 'note', dest: '/opt/note' })).toMatchObject({ changed: false });
  await expect(run('copy', { src: 'absent', dest: '/opt/note' })).rejects.toThrow("Could not find or access 'absent'");
  expect(await run('fetch', { src: '/opt/note', dest: 'fetched', flat: true })).toMatchObject({ changed: true });
  expect(readFileSync(join(dir, 'fetched'), 'utf8')).toBe('hello\n');
  expect(await run('script', { _raw_params: 'run.sh once' })).toMatchObject({ rc: 0, stdout: 'ran once\n' });
  await expect(run('script', { _raw_params: 'run.sh', creates: '/opt' })).rejects.toThrow(ActionSkip);
  expect(await run('shell', { _raw_params: 'cat /opt/note | wc -l' })).toMatchObject({ stdout: '1' });
  expect(await run('package', { name: 'rolecall-demo' })).toMatchObject({ changed: true });
  expect(await host.list('/root/.ansible/tmp')).toEqual([]);
  expect(await run('no_such_module', {})).toBeUndefined();
});
