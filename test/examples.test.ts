/** @module-tag live */
import { expect, it } from 'vitest';
import type { FileCoverage } from '../src/api/index.js';
import { testScenarios } from '../src/api/vitest.js';
import { mergeCoverage } from '../src/report/coverage.js';
import { DEBIAN_12, DEBIAN_13, FEDORA_STANDIN, RPM_STANDIN, UBUNTU_STANDIN } from './support/images.js';

const coverage: FileCoverage[] = [];

testScenarios('scenarios', {
  images: [DEBIAN_13, RPM_STANDIN, FEDORA_STANDIN, UBUNTU_STANDIN],
  network: 'none',
  engine: 'embedded',
  coverage: true,
  onReport: (report) => coverage.push(...(report.coverage ?? [])),
});

testScenarios(['scenarios/cli-tools.yml', 'scenarios/web-server-rescued.yml'], {
  images: [DEBIAN_12],
  network: 'none',
  engine: 'both',
});

it('the examples reach every one of their rescues', () => {
  const rescues = mergeCoverage(coverage).flatMap(({ points }) => points.filter(({ kind }) => kind === 'rescue'));
  expect(rescues.map(({ name, hits }) => [name, hits > 0])).toEqual([
    ['Prefer Homebrew', true],
    ['Retire the branch', true],
    ['Set up time sync', true],
    ['Publish the site', true],
  ]);
});
