import { EXIT_CODES } from '../model/errors.js';
import { problemLines } from '../report/pretty/problem.js';
import { styleOf } from '../report/pretty/style.js';
import { describeError } from '../runner/describe-error.js';
import { locatedError } from '../runner/relative-paths.js';
import { terminalOutput } from './output.js';

/** Tells the user, and gives the exit code. */
export function printError(error: unknown): number {
  const problem = locatedError(describeError(error), process.cwd());
  const output = terminalOutput(process.stderr);
  const style = styleOf(output);
  output.write(`${style.colors.red('error:')} ${problemLines(problem, style).join('\n')}\n`);
  return EXIT_CODES[problem.kind];
}
