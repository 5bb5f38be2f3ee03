/** @module-tag live */
import { expect, test } from 'vitest';
import { rolecall } from '../../support/cli.js';
import { folderWith } from '../../support/scenario.js';
import { countsOf, loadCases, loadRecords } from './cases.js';

const records = loadRecords();

test.each(loadCases())('as Molecule: $name', async ({ name, args, files, fingerprint }) => {
  const { stdout, all, exitCode } = await rolecall(folderWith(files), [...args, '--jobs', '1', '--reporter', 'json']);
  expect(stdout, all).toMatch(/^\{/);
  const { results } = JSON.parse(stdout);
  const steps = results.flatMap(({ runs }) =>
    runs.map(({ phase, recap }) => ({
      step: phase,
      recap: Object.fromEntries(Object.entries(recap).map(([host, counts]) => [host, countsOf(counts)])),
    })),
  );
  const causes = results.flatMap(({ error, checks }) => [error, ...checks.filter(({ passed }) => !passed)]);
  expect({ fingerprint, exitCode, steps }, JSON.stringify(causes)).toEqual(records[name]);
});
