/** @module-tag live */
import { afterAll, expect, test } from 'vitest';
import { differingCases } from './packages/compare.js';
import { BACK_ENDS, generateBatches, playOf } from './packages/generate.js';
import { ParityRunner } from './runner/index.js';

// The first few cases of `npm run parity:packages`.
const runner = new ParityRunner();
afterAll(() => runner.close());

test.each(Object.entries(BACK_ENDS))('generated %s tasks do what they do under real Ansible', async (_, backEnd) => {
  const [batch] = generateBatches(backEnd, 1, 8);
  const expected = await runner.run(batch.play, 'ansible');

  expect(differingCases(batch, expected, await runner.run(batch.play, 'embedded'))).toEqual([]);
  expect(runner.borrowed).toEqual([]);
});

test.each([
  ['apt', 'ubuntu', 'orphans', { name: 'rolecall-virtual=1.0', state: 'latest' }],
  ['apt', 'debian12', 'pinned', { deb: '/srv/repo/rolecall-demo_2.0-1_all.deb', default_release: 'missing' }],
  ['dnf4', 'rpm-repositories', 'by-rpm', { name: 'rolecall-demo', state: 'present', update_only: true }],
  ['dnf4', 'rpm-repositories', 'old', { name: 'rolecall-demo-3.0', state: 'latest', skip_broken: true }],
  ['dnf5', 'fedora', 'old', { name: 'rolecall-[lt]*', state: 'installed', nobest: false }],
])("%s on %s, from %s, has Ansible's result for %j", async (name, image, start, args) => {
  const cases = [{ start, module: name.replace(/\d/, ''), args, check: false }];
  const batch = { cases, play: playOf(BACK_ENDS[name], image, cases) };
  const expected = await runner.run(batch.play, 'ansible');
  expect(differingCases(batch, expected, await runner.run(batch.play, 'embedded'))).toEqual([]);
});
