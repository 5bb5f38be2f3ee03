/** @module-tag live */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { preflight } from '../../src/api/index.js';
import { loadScenarios } from '../../src/scenario/load-all.js';
import { rolecall } from '../support/cli.js';
import { failedChecks, folderWith, offline, runRole } from '../support/scenario.js';

// These are deprecated in every followed version, so the tests hold whichever Ansible is at hand.
const OWN = `
  - debug: { msg: "{{ play_hosts }}" }
  - debug: { msg: "{{ play_hosts | length }} {{ secret | bool }}" }
    no_log: true`;
const DEPENDENT = {
  'meta/main.yml': 'dependencies: [other]',
  'roles/other/tasks/main.yml': '- debug: { msg: "{{ play_hosts }}" }',
  'defaults/main.yml': 'secret: hunter-two',
};
const AROUND = `
  gather_facts: false
  prepare:
    - debug: { msg: "{{ play_hosts }}" }
  expect:
    commands:
      "true": { when: "not ('perhaps' | bool)" }
  `;
const placesOf = (deprecations = []) =>
  deprecations.map(({ location, kind, owner }) => `${location.file}:${location.line} ${kind} ${owner}`).sort();

test('both executors report the same uses, each once and with its owner, and none of an expectation', async () => {
  const scenario = `${AROUND}ansible_cfg: { defaults: { deprecation_warnings: false, ansible_managed: Ours } }`;
  const result = await runRole({ ...DEPENDENT, 'tasks/main.yml': OWN }, scenario, { engine: 'both' });
  expect(failedChecks(result)).toEqual([]);
  expect(result.checks).toContainEqual(expect.objectContaining({ kind: 'engines', subject: 'deprecations' }));
  expect(placesOf(result.deprecations)).toEqual([
    'roles/other/tasks/main.yml:1 play-hosts dependency',
    'scenarios/default.yml:5 play-hosts scenario',
    'scenarios/default.yml:9 ansible-managed-setting scenario',
    'tasks/main.yml:1 play-hosts role',
    'tasks/main.yml:2 bool-of-other-value role',
    'tasks/main.yml:2 play-hosts role',
  ]);
});

test('warn folds each kind to a line, and fail gives exit 1 and annotations that merge keeps', async () => {
  const cwd = folderWith({ ...DEPENDENT, 'tasks/main.yml': OWN, 'scenarios/default.yml': offline(AROUND) });
  const warned = await rolecall(cwd, ['test']);
  expect(warned.exitCode).toBe(0);
  expect(warned.stdout.split('\n').filter((line) => line.includes('play_hosts'))).toEqual([
    'WARN  Deprecated: The variable play_hosts (to be removed in ansible-core 2.23), 4 uses, first at tasks/main.yml:1: Write ansible_play_batch.',
  ]);

  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: cwd, GITHUB_STEP_SUMMARY: join(cwd, 'summary.md') };
  const reporters = ['pretty', 'json=one.json', 'junit=junit.xml', 'html=page.html'].flatMap((each) => [
    '--reporter',
    each,
  ]);
  const failed = await rolecall(cwd, ['test', '-v', '--deprecations', 'fail', ...reporters], { env });
  expect(failed.exitCode).toBe(1);
  expect(failed.stdout).toContain('::error file=tasks/main.yml,line=1,title=Deprecated::The variable play_hosts');
  expect(failed.stdout).toContain('::warning file=roles/other/tasks/main.yml,line=1,title=Deprecated::');
  expect(failed.stdout).toContain('--deprecations fail');
  for (const text of [
    failed.all,
    ...['summary.md', 'junit.xml', 'page.html'].map((name) => readFileSync(join(cwd, name), 'utf8')),
  ]) {
    expect(text).toContain('roles/other/tasks/main.yml:1 (a dependency): Write ansible_play_batch.');
    expect(text).not.toContain('hunter-two');
  }

  await rolecall(cwd, ['merge', 'one.json', '--reporter', 'json=merged.json']);
  const [one, merged] = ['one.json', 'merged.json'].map(
    (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8')).results[0],
  );
  expect(placesOf(one.deprecations)).toContain('scenarios/default.yml:5 play-hosts scenario');
  expect(merged.deprecations).toEqual(one.deprecations);
});

test('under fail, those of a dependency or the scenario stay warnings', async () => {
  const result = await runRole({ ...DEPENDENT, 'tasks/main.yml': '- debug:' }, `${AROUND}deprecations: fail`);
  expect([result.status, result.deprecations.length]).toEqual(['passed', 2]);
});

test('off reports none, and the option outranks the key', async () => {
  const files = { ...DEPENDENT, 'tasks/main.yml': OWN };
  expect(await runRole(files, 'gather_facts: false\ndeprecations: off')).not.toHaveProperty('deprecations');
  const result = await runRole(files, 'gather_facts: false\ndeprecations: off', { deprecations: 'fail' });
  expect(failedChecks(result).filter((check) => check.startsWith('deprecation '))).toHaveLength(2);
});

test("preflight counts the role's own", async () => {
  const cwd = folderWith({ ...DEPENDENT, 'tasks/main.yml': OWN, 'scenarios/default.yml': offline(AROUND) });
  const { results } = await preflight(await loadScenarios([], { cwd }), { cwd });
  expect(results.at(-1).checks.find(({ kind }) => kind === 'deprecations')).toMatchObject({
    passed: true,
    actual: expect.stringMatching(/^3 uses of 2 kinds under ansible-core 2\.\d+/),
  });
});
