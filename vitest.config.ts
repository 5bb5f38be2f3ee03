import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Most tests wait on containers, so more workers than cores still pay.
    maxWorkers: 3,
  },
});
