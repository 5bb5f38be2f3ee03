import type { Command } from 'commander';
import {
  optionsOf,
  percentage,
  type RunFlags,
  withFaultsFlag,
  withReporterFlag,
  withRunFlags,
  withShardFlag,
} from '../flags.js';
import { abortOnSignals } from '../interruption.js';

interface TestFlags extends RunFlags {
  reporter?: string[];
  watch?: boolean;
  coverage?: boolean;
  minCoverage?: number;
}

export function testCommand(program: Command): void {
  const command = program
    .command('test')
    .description('apply roles in containers and check the result')
    .argument('[paths...]', 'scenario files or role folders (default: scenarios/ of this folder)');
  withReporterFlag(withShardFlag(withFaultsFlag(withRunFlags(command))))
    .option('--coverage', 'show what never ran, and write coverage/lcov.info')
    .option('--min-coverage <percent>', 'fail below this coverage', percentage)
    .option('--watch', 'rerun the affected scenarios on save')
    .action(async (paths: string[], flags: TestFlags) => {
      const options = { ...optionsOf(flags), signal: abortOnSignals() };
      const { loadScenarios } = await import('../../scenario/load-all.js');
      const load = (): ReturnType<typeof loadScenarios> => loadScenarios(paths, options);
      if (flags.watch) {
        const { watchScenarios } = await import('../watch.js');
        process.exitCode = await watchScenarios(load, options);
        return;
      }
      const scenarios = await load();
      const { runAndReport } = await import('../run-and-report.js');
      process.exitCode = await runAndReport(scenarios, options);
    });
}
