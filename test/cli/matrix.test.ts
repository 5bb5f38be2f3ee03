import { describe, expect, it } from 'vitest';
import { matrixEntries } from '../../src/cli/matrix-entries.js';
import { splitShellWords } from '../../src/python/shell-words.js';
import { planJobs } from '../../src/runner/plan.js';
import { loadScenarios } from '../../src/scenario/load-all.js';
import { rolecall } from '../support/cli.js';
import { folderWith } from '../support/scenario.js';

const ROLE = {
  'tasks/main.yml': '- block: [{ ping: }]\n  rescue: [{ ping: }]\n',
  "scenarios/it's one.yml": 'name: one\ntargets: [ubuntu, fedora]\nansible: ["2.16", "2.19"]\n',
  'scenarios/two.yml': 'name: two\ntargets: [rocky]\n',
};

async function matrix(cwd: string, ...args: string[]) {
  const { stdout, stderr, exitCode } = await rolecall(cwd, ['matrix', ...args], { env: { GITHUB_ACTIONS: 'true' } });
  expect([exitCode, stderr, stdout.split('\n').length]).toEqual([0, '', 1]);
  return JSON.parse(stdout).include;
}

const listed = async (cwd: string, { args }) => (await rolecall(cwd, ['list', ...splitShellWords(args)])).all;

describe('rolecall matrix', () => {
  it('gives an entry for each scenario, target and version, whose arguments choose just that', async () => {
    const cwd = folderWith(ROLE);
    const entries = await matrix(cwd);
    expect(entries.map(({ id, scenario, target, ansible }) => `${id} ${scenario} ${target} ${ansible}`)).toEqual([
      '1 one ubuntu 2.16',
      '2 one ubuntu 2.19',
      '3 one fedora 2.16',
      '4 one fedora 2.19',
      '5 two rocky ',
    ]);
    expect(await listed(cwd, entries[2])).toMatch(/^ {2}fedora \(ansible 2.16\)\n\n1 scenario, 1 job$/m);
    expect(entries[4].command).toBe('rolecall test scenarios/two.yml --target rocky');
  });

  it('carries flags on, and keeps faults with their entry', async () => {
    const cwd = folderWith(ROLE);
    const flags =
      '--image a/b:1 --target fedora --target rocky --engine both --network none --faults --allow-privileged';
    const entries = await matrix(cwd, ...flags.split(' '));
    expect(entries).toHaveLength(3);
    expect(entries[2].args.split(/ (?=--)/).sort()).toEqual(
      ['scenarios/two.yml', ...flags.replace(' --target fedora', '').split(/ (?=--)/)].sort(),
    );
    expect(await listed(cwd, entries[2])).toMatch(/a\/b:1 \(both\); 1 fault\n\n1 scenario, 2 jobs/);
  });

  it('groups more than 256 entries into shards that hold each job once', async () => {
    const cwd = folderWith(ROLE);
    const images = Array.from({ length: 257 }, (_, at) => `image:${at}`);
    const entries = await matrix(cwd, 'scenarios/two.yml', ...images.flatMap((image) => ['--image', image]));
    expect(entries.map(({ shard }) => shard)).toEqual(images.slice(1).map((_, at) => `${at + 1}/256`));
    expect(await listed(cwd, entries[0])).toContain('image:0, image:256\n');

    const scenarios = await loadScenarios(['scenarios/two.yml'], { cwd });
    const shards = entries.map(({ id }) => planJobs(scenarios, { images, shard: { index: id, total: 256 } }));
    expect(shards.map(({ length }) => length)).toEqual(entries.map(({ jobs }) => jobs));
    expect(
      shards
        .flat()
        .map(({ target }) => target.name)
        .sort(),
    ).toEqual(images.toSorted());
    expect(matrixEntries(scenarios, [], { images: images.slice(1) }, 256)[255].target).toBe('image:256');
  });

  it('prints no matrix when there is nothing to run', async () => {
    expect(await rolecall(folderWith({}), ['matrix'])).toMatchObject({ exitCode: 2, stdout: '' });
  });
});
