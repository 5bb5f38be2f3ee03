import type { Command } from 'commander';
import { optionsOf, type RunFlags, withReporterFlag, withRunFlags } from '../flags.js';
import { abortOnSignals } from '../interruption.js';

export function compareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('show what differs from a git ref, and test the upgrade from it')
    .argument('<ref>', 'a tag, branch or commit')
    .argument('[paths...]', 'scenario files or role folders');
  withReporterFlag(withRunFlags(command))
    .option('--fail-on-change', 'count any difference as a regression')
    .action(async (ref: string, paths: string[], flags: RunFlags) => {
      const options = { ...optionsOf(flags), signal: abortOnSignals() };
      const [{ loadScenarios }, { compareWithRef }, { runAndReport }] = await Promise.all([
        import('../../scenario/load-all.js'),
        import('../../workflows/compare/index.js'),
        import('../run-and-report.js'),
      ]);
      const scenarios = await loadScenarios(paths, options);
      process.exitCode = await runAndReport(scenarios, options, (all, how) => compareWithRef(all, ref, how));
    });
}
