import type { ReporterFactory } from './reporter.js';

/** Each is imported only when it is asked for. */
export const REPORTERS: Readonly<Record<string, () => Promise<ReporterFactory>>> = {
  pretty: async () => (await import('./pretty/index.js')).prettyReporter,
  json: async () => (await import('./json.js')).jsonReporter,
  lcov: async () => (await import('./lcov.js')).lcovReporter,
};
