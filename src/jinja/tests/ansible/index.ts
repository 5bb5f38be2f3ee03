import type { Test } from '../../plugin.js';
import { fileTests } from './files.js';
import { resultTests } from './results.js';
import { textTests } from './text.js';
import { valueTests } from './values.js';
import { version } from './version.js';

/** The tests that ansible.builtin adds to Jinja's. */
export const ansibleTests: ReadonlyMap<string, Test> = new Map(
  Object.entries({ ...fileTests, ...resultTests, ...textTests, ...valueTests, version, version_compare: version }),
);
