import type { Test } from '../plugin.js';
import { ansibleTests } from './ansible/index.js';
import { jinjaTests } from './jinja.js';

/** By short name. */
export const tests: ReadonlyMap<string, Test> = new Map([...Object.entries(jinjaTests), ...ansibleTests]);
