import { defineConfig } from 'vitest/config';
import everything from './vitest.config.js';

// The guest is emulated, and so many times slower than this machine.
export default defineConfig({
  test: {
    include: ['test/hosts/*.guest.ts'],
    env: { ...everything.test?.env, ROLECALL_ENGINE_TIMEOUT: '300', DOCKER_HOST: 'unix:///nonexistent' },
    testTimeout: 900_000,
    hookTimeout: 600_000,
    maxWorkers: 1,
    reporters: ['verbose'],
  },
});
