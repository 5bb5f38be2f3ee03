import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { jobLabel } from '../../src/report/text.js';
import type { PlanOptions } from '../../src/runner/options.js';
import { planJobs } from '../../src/runner/plan.js';
import { loadScenarios } from '../../src/scenario/load-all.js';
import { folderWith } from '../support/scenario.js';

function load() {
  const cwd = folderWith({
    'tasks/main.yml': '- debug: { msg: hi }\n',
    'scenarios/a.yml': 'targets: [ubuntu, "rocky:9", "rocky:10"]\n',
    'scenarios/b.yml': 'targets: [fedora]\nansible: [2.16, 2.19]\n',
  });
  return loadScenarios([], { cwd });
}

async function labels(options: PlanOptions) {
  return planJobs(await load(), options).map((job) => jobLabel(job.identity));
}

describe('the plan', () => {
  it('is scenarios by targets by Ansible versions, with only the followed ones on the embedded executor', async () => {
    expect(await labels({})).toEqual([
      'a > ubuntu',
      'a > rocky:9',
      'a > rocky:10',
      'b > fedora (ansible 2.16)',
      'b > fedora (2.19)',
    ]);
  });

  it.each([
    ['min_ansible_version: 2.20', ['2.20', '2.21', '2.22']],
    ['min_ansible_version: "2.18.3"', ['ansible 2.18', '2.19', '2.20', '2.21', '2.22']],
    ['min_ansible_version: 2.9', ['ansible 2.16', 'ansible 2.17', 'ansible 2.18', '2.19', '2.20', '2.21', '2.22']],
    ['author: nobody', ['ansible 2.16', 'ansible 2.17', 'ansible 2.18', '2.19', '2.20', '2.21', '2.22']],
  ])('takes "supported" from %s', async (info, versions) => {
    const cwd = folderWith({
      'tasks/main.yml': '- debug:',
      'meta/main.yml': `galaxy_info: { ${info} }`,
      'scenarios/a.yml': 'targets: [ubuntu]\nansible: supported',
    });
    const jobs = planJobs(await loadScenarios([], { cwd }));
    expect(jobs.map((job) => jobLabel(job.identity))).toEqual(versions.map((version) => `a > ubuntu (${version})`));
  });

  it('picks targets by name or by family', async () => {
    expect(await labels({ targets: ['rocky'] })).toEqual(['a > rocky:9', 'a > rocky:10']);
    expect(await labels({ targets: ['rocky:10', 'ubuntu'] })).toEqual(['a > ubuntu', 'a > rocky:10']);
    await expect(labels({ targets: ['ubunto'] })).rejects.toMatchObject({ fix: 'Did you mean "ubuntu"?' });
  });

  it('names an image as itself, never as the target that it replaces', async () => {
    expect(await labels({ images: ['mine:1'], engine: 'embedded' })).toEqual(['a > mine:1', 'b > mine:1 (2.19)']);
  });

  it('refuses to pass the embedded executor off as another version', async () => {
    await expect(labels({ engine: 'embedded', ansible: ['2.16'] })).rejects.toThrow('2.19, not 2.16');
  });

  it('puts every job in exactly one shard, and refuses an empty one', async () => {
    const scenarios = await load();
    const names = (options: PlanOptions) => planJobs(scenarios, options).map((job) => jobLabel(job.identity));
    const property = fc.property(fc.integer({ min: 1, max: 5 }), (total) => {
      const shards = Array.from({ length: total }, (_, at) => names({ shard: { index: at + 1, total } }));
      expect(shards.flat().sort()).toEqual(names({}).sort());
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
    expect(() => names({ shard: { index: 6, total: 6 } })).toThrow('Shard 6/6 is empty');
  });
});
