import type { Command } from 'commander';
import {
  optionsOf,
  percentage,
  type RunFlags,
  withReporterFlag,
  withRunFlags,
  withShardFlag,
  withVariantFlags,
} from '../flags.js';
import { abortOnSignals } from '../interruption.js';

interface TestFlags extends RunFlags {
  reporter?: string[];
  watch?: boolean;
  coverage?: boolean;
  minCoverage?: number;
  minMutationScore?: number;
  resume?: boolean;
}

export function testCommand(program: Command): void {
  const command = program
    .command('test')
    .description('apply roles in containers and check the result')
    .argument('[paths...]', 'scenario files or role folders (default: scenarios/ of this folder)');
  withReporterFlag(withShardFlag(withVariantFlags(withRunFlags(command))))
    .option('--coverage', 'show what never ran, and write coverage/lcov.info')
    .option('--min-coverage <percent>', 'fail below this coverage', percentage)
    .option('--min-mutation-score <percent>', 'run the mutants, and fail if fewer than this are caught', percentage)
    .option('--resume', 'start from the last checkpoint whose tasks are unchanged')
    .option('--watch', 'after each save, resume the scenarios that read the saved file')
    .action(async (paths: string[], flags: TestFlags) => {
      const options = { ...optionsOf(flags), signal: abortOnSignals() };
      const { loadScenarios } = await import('../../scenario/load-all.js');
      const load = (): ReturnType<typeof loadScenarios> => loadScenarios(paths, options);
      if (flags.watch) {
        const { watchScenarios } = await import('../watch.js');
        process.exitCode = await watchScenarios(load, { ...options, resume: true });
        return;
      }
      const scenarios = await load();
      const { runAndReport } = await import('../run-and-report.js');
      process.exitCode = await runAndReport(scenarios, options);
    });
}
