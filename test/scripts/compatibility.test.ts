import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withMoleculeKeys } from '../../scripts/compatibility/molecule-keys.js';
import { compatibilityPage } from '../../scripts/compatibility/page.js';
import { packageFile } from '../../src/local/package-files.js';

test('docs/compatibility.md is current', async () => {
  const page = readFileSync(packageFile('docs', 'compatibility.md'), 'utf8');
  expect(page, 'Run "npm run compatibility".').toBe(await compatibilityPage());
});

test('the table of keys in docs/molecule.md is current', () => {
  const page = readFileSync(packageFile('docs', 'molecule.md'), 'utf8');
  expect(page).toContain('| `shared_state` | honoured |');
  expect(page, 'Run "npm run compatibility".').toBe(withMoleculeKeys(page));
});
