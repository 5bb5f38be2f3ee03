import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pyRepr } from '../../src/python/repr.js';
import type { Raw, Value } from '../../src/python/values.js';
import { parseOnFastPath } from '../../src/yaml/fast-path.js';
import { parseYaml } from '../../src/yaml/load.js';
import { locationsOf } from '../../src/yaml/locations.js';
import { FAST_PATH_FILES, withSlip } from './support/samples.js';

function places(raw: Raw): unknown {
  const found = locationsOf(raw);
  if (!found || !(raw instanceof Map || Array.isArray(raw))) return null;
  return [found.start, [...found.keys.values()], [...found.values.values()], Array.from(raw.values(), places)];
}

function reading(text: string): string {
  const raw = parseYaml(text, { file: 'a.yml' });
  return JSON.stringify([pyRepr(raw as Value), places(raw)]);
}

test('the fast path gives the values and places that the general parser gives', () => {
  expect(FAST_PATH_FILES.map(parseOnFastPath)).not.toContain(undefined);
  const texts = fc
    .sample(withSlip(FAST_PATH_FILES), { seed: 19, numRuns: 1500 })
    .filter((text) => text.endsWith('\n') && parseOnFastPath(text));
  expect(texts.length).toBeGreaterThan(300);
  // An end marker sends a text to the general parser.
  expect(texts.filter((text) => reading(text) !== reading(`${text}...\n`))).toEqual([]);
});

test('an entry ends on its last line of content', () => {
  const tasks = parseYaml('- a: |\n    b\n\n# c\n- d:\n    e: 1\n\n', { file: 'a.yml' }) as Raw[];
  expect(tasks.map((task) => locationsOf(task)?.endLine)).toEqual([2, 6]);
});
