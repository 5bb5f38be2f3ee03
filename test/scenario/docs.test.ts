import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { validateExpectations } from '../../src/checks/index.js';
import { KINDS, SINGLES } from '../../src/checks/kinds/index.js';
import { packageFile } from '../../src/local/package-files.js';
import { loadScenario } from '../../src/scenario/load.js';
import { scenarioSchema } from '../../src/scenario/schema.js';
import { writeTree } from './tree.js';

const page = (name: string) => readFileSync(packageFile('docs', name), 'utf8');

test.each(['scenarios.md', 'expectations.md'])('each example in %s is a valid scenario', (name) => {
  const examples = Array.from(page(name).matchAll(/```yaml\n(.*?)```/gs), ([, text]) => text);
  expect(examples.length).toBeGreaterThan(3);
  for (const text of examples) {
    const scenario = loadScenario(
      join(writeTree({ 'tasks/main.yml': '', 'scenarios/a.yml': text }), 'scenarios/a.yml'),
    );
    validateExpectations(scenario.expect, { nodes: [], complete: false });
  }
});

test('each key is documented', () => {
  const missing = (name: string, keys: string[]) => keys.filter((key) => !page(name).includes(`\`${key}\``));
  const forms = Object.entries({ ...SINGLES, ...KINDS });
  expect(missing('scenarios.md', Object.keys(scenarioSchema.shape))).toEqual([]);
  expect(
    missing(
      'expectations.md',
      forms.flatMap(([section, form]) => [section, ...Object.keys(form.fields)]),
    ),
  ).toEqual([]);
});
