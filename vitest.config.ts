import { delimiter, resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    tags: [{ name: 'live', description: 'Needs what scripts/setup.sh installs: an engine, Ansible or a program.' }],
    // The reference Ansible comes first on PATH, and the user's own cache is left alone.
    env: { PATH: resolve('.venv/bin') + delimiter + process.env.PATH, ROLECALL_CACHE_DIR: resolve('.cache/rolecall') },
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Most tests wait on containers, so more workers than cores still pay.
    maxWorkers: 3,
  },
});
