/** @module-tag live */
import { afterAll, expect, test } from 'vitest';
import { differingCases } from './packages/compare.js';
import { BACK_ENDS, generateBatches } from './packages/generate.js';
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
