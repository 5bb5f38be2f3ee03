import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import everything from './vitest.config.js';

// A live file may reach for the engine as it is imported, before a filter on tags could leave it out.
const include = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((name) => join('test', name))
  .filter((file) => file.endsWith('.test.ts') && !readFileSync(file, 'utf8').includes('@module-tag live'));

export default defineConfig({
  test: {
    ...everything.test,
    include,
    // With the engine and the reference Ansible out of reach, a test that lacks its tag fails on every machine.
    env: { DOCKER_HOST: 'unix:///nonexistent', ROLECALL_CACHE_DIR: everything.test?.env?.ROLECALL_CACHE_DIR },
  },
});
