/** @module-tag live */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { expressions, VARIABLES } from './expressions/support/generators.js';
import { ansibleOutcomes, differences, embeddedOutcomes } from './expressions/support/outcomes.js';
import { loadTopic } from './expressions/support/topics.js';

// To search further: EXPRESSION_SEED=7 EXPRESSION_RUNS=10000 npx vitest run expressions-generated
const seed = Number(process.env.EXPRESSION_SEED ?? 1);
const numRuns = Number(process.env.EXPRESSION_RUNS ?? 1200);

test('generated expressions give what real Ansible gives', () => {
  const folder = mkdtempSync(join(tmpdir(), 'rolecall-generated-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const cases = [...new Set(fc.sample(expressions, { seed, numRuns }))].map((source, index) =>
    index % 4 === 0 ? { template: `={{ ${source} }}` } : { expression: source },
  );
  const lines = cases.map((item) => `  - ${JSON.stringify(item)}`);
  writeFileSync(join(folder, 'generated.yml'), `vars:${VARIABLES}cases:\n${lines.join('\n')}\n`);
  const topic = loadTopic('generated', folder);

  const [expected] = ansibleOutcomes([topic]);

  expect(differences(topic, expected, embeddedOutcomes(topic))).toEqual([]);
  expect(expected.filter((outcome) => 'value' in outcome).length).toBeGreaterThan(cases.length / 2);
});
