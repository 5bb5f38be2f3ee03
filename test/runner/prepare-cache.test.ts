/** @module-tag live */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { connectDocker } from '../../src/host/docker/engine/connect.js';
import { expireImages } from '../../src/host/docker/images/index.js';
import { digestOfInputs } from '../../src/runner/prepare-cache/inputs.js';
import { LIFETIME_MS } from '../../src/runner/prepare-cache/store.js';
import { loadScenario } from '../../src/scenario/load.js';
import { folderWith, offline, runFolder, writeFiles } from '../support/scenario.js';

let cache: string;
const records = () =>
  readdirSync(cache, { recursive: true, encoding: 'utf8' }).filter((name) => /^prepare\/.*json$/.test(name));

beforeEach(() => {
  cache = folderWith({});
  vi.stubEnv('ROLECALL_CACHE_DIR', cache);
});

afterEach(async () => {
  const docker = await connectDocker();
  for (const name of records()) await expireImages(docker, { 'rolecall.prepared': name.slice(8, -5) });
  vi.unstubAllEnvs();
});

function roleWith(prepare: string) {
  return folderWith({
    'tasks/main.yml': '- { command: cat /etc/stamp, changed_when: false }\n',
    'scenarios/seed.txt': 'one',
    'scenarios/default.yml': offline(`gather_facts: false\nexpect: { idempotent: false }\nprepare:\n${prepare}`),
  });
}

const STAMP = '  - shell: cat /proc/sys/kernel/random/uuid > /etc/stamp\n';

async function run(cwd: string, options = {}) {
  const [result] = (await runFolder(cwd, options)).results;
  expect(result.status).toBe('passed');
  return { stamp: result.runs[1].tasks[0].result.stdout, cached: result.runs[0].cached ?? false };
}

it('prepares anew for another user, however that is named', async () => {
  const cwd = roleWith('  - { shell: echo $SUDO_USER > /etc/stamp, become: true }\n');
  const scenario = readFileSync(join(cwd, 'scenarios/default.yml'), 'utf8');
  const under = (files: Record<string, string>) => {
    writeFiles(cwd, files);
    return run(cwd);
  };
  expect(await under({ 'scenarios/default.yml': `${scenario}user: ann` })).toEqual({ stamp: 'ann', cached: false });
  expect(await run(cwd)).toEqual({ stamp: 'ann', cached: true });
  expect(await under({ 'scenarios/default.yml': scenario, 'ansible.cfg': '[defaults]\n' })).toMatchObject({
    cached: false,
  });
  expect(await under({ 'ansible.cfg': '[defaults]\nremote_user = root\n' })).toMatchObject({ cached: false });
  expect(await under({ 'scenarios/default.yml': `${scenario}user: bob` })).toEqual({ stamp: 'bob', cached: false });
});

it('reuses the prepared state until a file changes, it expires or the cache is turned off', async () => {
  const cwd = roleWith(`${STAMP}  - copy: { src: seed.txt, dest: /etc/seed }\n`);
  const first = await run(cwd);
  expect(await run(cwd)).toEqual({ stamp: first.stamp, cached: true });
  expect((await run(cwd, { cache: false })).stamp).not.toBe(first.stamp);

  const record = join(cache, records()[0]);
  writeFileSync(
    record,
    JSON.stringify({ ...JSON.parse(readFileSync(record, 'utf8')), savedAt: Date.now() - LIFETIME_MS }),
  );
  expect((await run(cwd)).cached).toBe(false);

  writeFiles(cwd, { 'scenarios/seed.txt': 'two' });
  expect((await run(cwd)).cached).toBe(false);
});

it.each([
  ['a process', '  - shell: setsid sleep 600 >/dev/null 2>&1 &\n'],
  ['a line in /etc/hosts', '  - shell: echo 127.0.0.9 db >> /etc/hosts\n'],
])('stores nothing when prepare leaves %s, which an image would lose', async (_what, task) => {
  await run(roleWith(STAMP + task));
  expect(records()).toEqual([]);
});

describe('the key', () => {
  const digest = (cwd: string) => {
    const scenario = loadScenario(join(cwd, 'scenarios/default.yml'));
    return digestOfInputs(scenario.prepare ?? { tasks: [] }, scenario, [scenario.vars]);
  };

  it('follows files through includes and free-form arguments, and ignores the role', () => {
    const cwd = roleWith('  - import_tasks: more/tasks.yml\n');
    writeFiles(cwd, {
      'scenarios/more/tasks.yml': '- script: ../run.sh now\n- copy: src=beside dest=/b\n',
      'run.sh': 'a',
      'scenarios/more/beside': 'a',
    });
    const digests = [digest(cwd)];
    for (const file of ['run.sh', 'scenarios/more/beside', 'tasks/main.yml']) {
      writeFiles(cwd, { [file]: '[]' });
      digests.push(digest(cwd));
    }
    expect(digests.map((each) => digests.indexOf(each))).toEqual([0, 1, 2, 2]);
  });

  it.each([
    `debug: { msg: "{{ lookup('env', 'HOME') }}" }`,
    'copy: { src: "{{ name }}.conf", dest: /a }',
    'copy: src={{ name }}.conf dest=/a',
    '{ command: date, delegate_to: localhost }',
    'include_role: { name: other }',
    '{ debug: {}, with_fileglob: "*" }',
  ])('does not exist for %s', (task) => {
    expect(digest(roleWith(`  - ${task}\n`))).toBeUndefined();
  });
});
