/** @module-tag live */
import { mkdtempSync, rmSync } from 'node:fs';

import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { commitAll } from './support/git.js';
import { DEBIAN_12 } from './support/images.js';
import { CHECKOUT, copyCheckout, install, pack } from './support/packed.js';
import { offline, writeFiles } from './support/scenario.js';

const INSTALL_MS = 600_000;
let scratch: string;
let clone: string;

beforeAll(() => {
  scratch = mkdtempSync(join(tmpdir(), 'rolecall-package-'));
  clone = join(scratch, 'clone');
  copyCheckout(clone);
  commitAll(clone, 'copy');
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

it.each([
  ['npm pack', () => pack(clone, scratch)],
  ['a git URL', async () => `git+file://${clone}`],
])(
  'installs from %s, and runs a scenario on both engines',
  async (source, specifier) => {
    const cwd = join(scratch, source);
    writeFiles(cwd, {
      'tasks/main.yml': `
        - get_url: { url: https://files.example.test/a, dest: /etc/a }
        - community.general.ini_file: { path: /etc/a.ini, section: a, option: b, value: c, mode: "0644" }`,
      'scenarios/own.yml': offline(
        'http: { https://files.example.test/a: { body: a } }\nexpect: { users: { root: true } }',
      ),
      'typed.ts':
        "import { loadScenarios, runScenarios } from 'rolecall';\nconst passed: string = (await runScenarios(await loadScenarios())).passed;\n",
    });
    await install(await specifier(), cwd);
    const installed = (...args: string[]) =>
      execa(join(cwd, 'node_modules/.bin/rolecall'), args, { cwd, reject: false, all: true });

    const both = await installed('test', '--engine', 'both');
    expect(both.exitCode, both.all).toBe(0);
    // Each of these reads files that the package must hold: the families' Dockerfiles, and the schema.
    expect((await installed('doctor')).stdout).toMatch(/^(ok|note) +images/m);
    expect((await installed('init', '--image', DEBIAN_12)).exitCode).toBe(0);

    const script = "const { loadScenarios } = await import('rolecall'); console.log((await loadScenarios()).length)";
    expect((await execa(process.execPath, ['--input-type=module', '--eval', script], { cwd })).stdout).toBe('2');
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'esnext', 'typed.ts'];
    const types = await execa(join(CHECKOUT, 'node_modules/.bin/tsc'), flags, { cwd, reject: false });
    expect(types.stdout).toMatch(/^typed.ts\(2,7\).*'boolean' is not assignable to type 'string'\.$/);
  },
  INSTALL_MS,
);
