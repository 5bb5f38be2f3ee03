import type { ReporterFactory } from './reporter.js';

export const jsonReporter: ReporterFactory = (output) => ({
  finish(report) {
    // Escaped, so that a report printed in a CI log can neither start a workflow command nor steer a terminal.
    const text = JSON.stringify(report, null, 2).replace(
      /#(?=#\[)|[\x7f-\x9f\u2028\u2029]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    output.write(`${text}\n`);
  },
});
