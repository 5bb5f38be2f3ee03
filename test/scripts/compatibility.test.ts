import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compatibilityPage } from '../../scripts/compatibility/page.js';
import { packageFile } from '../../src/local/package-files.js';

test('docs/compatibility.md is current', async () => {
  const page = readFileSync(packageFile('docs', 'compatibility.md'), 'utf8');
  expect(page, 'Run "npm run compatibility".').toBe(await compatibilityPage());
});
