import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { packageFile } from '../src/package-files.js';
import { commitAll, git } from './support/git.js';
import { DEBIAN_12 } from './support/images.js';
import { offline, writeFiles } from './support/scenario.js';

const INSTALL_MS = 600_000;
let scratch: string;
let clone: string;

// A copy, since packing rebuilds dist/, which other tests are running.
beforeAll(() => {
  scratch = mkdtempSync(join(tmpdir(), 'rolecall-package-'));
  clone = join(scratch, 'clone');
  const files = git(packageFile(), 'ls-files', '--cached', '--others', '--exclude-standard', '--', ':!test').split(
    '\n',
  );
  for (const file of files.filter((each) => existsSync(packageFile(each))))
    cpSync(packageFile(file), join(clone, file));
  commitAll(clone, 'copy');
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

async function packed(): Promise<string> {
  symlinkSync(packageFile('node_modules'), join(clone, 'node_modules'));
  const { stdout } = await execa('npm', ['pack', '--silent', '--pack-destination', scratch], { cwd: clone });
  rmSync(join(clone, 'node_modules'));
  return join(scratch, stdout.trim().split('\n').at(-1) ?? '');
}

it.each([
  ['npm pack', packed],
  ['a git URL', async () => `git+file://${clone}`],
])(
  'installs from %s, and runs a scenario on both engines',
  async (source, specifier) => {
    const cwd = join(scratch, source);
    mkdirSync(cwd);
    writeFiles(cwd, {
      'package.json': '{ "private": true, "type": "module" }',
      'tasks/main.yml': `
        - get_url: { url: https://files.example.test/a, dest: /etc/a }
        - community.general.ini_file: { path: /etc/a.ini, section: a, option: b, value: c, mode: "0644" }`,
      'scenarios/own.yml': offline(
        'http: { https://files.example.test/a: { body: a } }\nexpect: { users: { root: true } }',
      ),
      'typed.ts':
        "import { loadScenarios, runScenarios } from 'rolecall';\nconst passed: string = (await runScenarios(await loadScenarios())).passed;\n",
    });
    await execa('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', await specifier()], { cwd });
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
    const types = await execa(packageFile('node_modules/.bin/tsc'), flags, { cwd, reject: false });
    expect(types.stdout).toMatch(/^typed.ts\(2,7\).*'boolean' is not assignable to type 'string'\.$/);
  },
  INSTALL_MS,
);
