/** @module-tag live */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { ciAnsibleFor } from '../src/workflows/init/ci-ansible.js';
import { workflowText } from '../src/workflows/init/github-workflow.js';
import { localRunner } from './support/actions.js';
import { commitAll } from './support/git.js';
import { DEBIAN_12 } from './support/images.js';
import { CHECKOUT, copyCheckout, install, pack } from './support/packed.js';
import { folderWith, offline, writeFiles } from './support/scenario.js';
import { nodeAndNpm } from './support/toolchains.js';

const INSTALL_MS = 600_000;
let scratch: string;
let clone: string;
let tarball: string;

beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), 'rolecall-package-'));
  clone = join(scratch, 'clone');
  copyCheckout(clone);
  commitAll(clone, 'copy');
  tarball = await pack(clone, scratch);
}, INSTALL_MS);

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

it.each([
  ['npm pack', async () => tarball],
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

it.each([
  [20, 10, 'a git URL'],
  [22, 11, "a tarball's URL"],
  [24, 12, 'a git URL'],
  [24, 12, "a tarball's URL"],
])(
  "on Node %d, the workflow's step has npm %d install %s, and the main job passes",
  async (node, npm, kind) => {
    const path = (await nodeAndNpm(folderWith({}), node, npm)) + delimiter + process.env.PATH;
    const server = createServer((_request, response) => response.end(readFileSync(tarball))).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await new Promise((resolve) => server.once('listening', resolve));
    const source =
      kind === 'a git URL' ? `git+file://${clone}` : `http://127.0.0.1:${server.address().port}/rolecall.tgz`;
    const workflow = parse(workflowText({ folder: '.', source, ansible: ciAnsibleFor('2.19') }));
    const cwd = folderWith({
      'tasks/main.yml': '- copy: { content: a, dest: /etc/a }\n- dpkg_selections: { name: sudo, selection: hold }',
      'scenarios/default.yml': offline(),
    });
    const { run, temp } = localRunner(cwd, workflow, path);
    const step = workflow.jobs.test.steps.find(({ name }) => name === 'Install Rolecall');
    const installed = await run({ ...step, env: { npm_config_prefer_offline: 'true' } });
    expect(installed.exitCode, installed.log).toBe(0);

    const ran = await run({ run: `node -v; npm -v; ${temp}/rolecall/node_modules/.bin/rolecall test` });
    expect(ran.exitCode, ran.log).toBe(0);
    expect(ran.log).toMatch(new RegExp(`^v${node}\\..*^${npm}\\..*1 passed`, 'ms'));
  },
  INSTALL_MS,
);
