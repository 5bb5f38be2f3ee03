import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/local/package-files.js';
import { scenarioJsonSchema } from '../../src/scenario/json-schema.js';

test('the JSON Schema is current (npx tsx scripts/write-schema.ts)', () => {
  expect(readFileSync(packageFile('schema/scenario.schema.json'), 'utf8')).toBe(scenarioJsonSchema());
});

test('every key has a description', () => {
  const described = new Map<string, boolean>();
  JSON.parse(scenarioJsonSchema(), (key, value) => {
    if (key !== 'properties') return value;
    for (const name of Object.keys(value))
      described.set(name, described.get(name) !== false && 'description' in value[name]);
    return value;
  });
  expect(described.get('within')).toBe(true);
  expect([...described].filter(([, has]) => !has)).toEqual([]);
});
