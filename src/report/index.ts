import type { ReporterFactory } from './reporter.js';

/** Each is imported only when it is asked for. */
export const REPORTERS: Readonly<Record<string, () => Promise<ReporterFactory>>> = {
  pretty: async () => (await import('./pretty/index.js')).prettyReporter,
  json: async () => (await import('./json.js')).jsonReporter,
  junit: async () => (await import('./junit.js')).junitReporter,
  github: async () => (await import('./github/index.js')).githubReporter,
  html: async () => (await import('./html/index.js')).htmlReporter,
  lcov: async () => (await import('./lcov.js')).lcovReporter,
};
