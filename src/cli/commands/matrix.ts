import { type Command, InvalidArgumentError } from 'commander';
import { EXIT_CODES } from '../../model/errors.js';
import { optionsOf, type PlanFlags, positiveInteger, withPlanFlags, withVariantFlags } from '../flags.js';
import { printLines } from '../output.js';

const GITHUB_LIMIT = 256;

function entryLimit(value: string): number {
  const limit = positiveInteger(value);
  if (limit > GITHUB_LIMIT) throw new InvalidArgumentError(`GitHub runs at most ${GITHUB_LIMIT} jobs of a matrix.`);
  return limit;
}

export function matrixCommand(program: Command): void {
  const command = program
    .command('matrix')
    .description("print the plan as JSON for GitHub Actions' strategy.matrix")
    .argument('[paths...]', 'scenario files or role folders');
  withVariantFlags(withPlanFlags(command))
    .option('--max-entries <n>', 'past this many entries, group the jobs into as many shards', entryLimit, GITHUB_LIMIT)
    .action(async (paths: string[], { maxEntries, ...flags }: PlanFlags & { maxEntries: number }) => {
      const [{ loadScenarios }, { matrixJson, matrixEntries }, { leftOutLines }] = await Promise.all([
        import('../../scenario/load-all.js'),
        import('../matrix-entries.js'),
        import('../plan-lines.js'),
      ]);
      const options = optionsOf(flags);
      const scenarios = await loadScenarios(paths, options);
      printLines([matrixJson(matrixEntries(scenarios, paths, options, maxEntries))]);
      for (const line of leftOutLines(scenarios)) process.stderr.write(`${line}\n`);
      process.exitCode = EXIT_CODES.passed;
    });
}
