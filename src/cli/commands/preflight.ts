import type { Command } from 'commander';
import { optionsOf, type RunFlags, repeated, withReporterFlag, withRunFlags } from '../flags.js';
import { abortOnSignals } from '../interruption.js';

export function preflightCommand(program: Command): void {
  const command = program
    .command('preflight')
    .description('run the scenarios, and check that the role is fit to publish')
    .argument('[paths...]', 'scenario files or role folders');
  withReporterFlag(withRunFlags(command))
    .option('--skip-platform <name>', 'a claimed platform that is tested elsewhere (repeatable)', repeated)
    .action(async (paths: string[], flags: RunFlags & { skipPlatform?: string[] }) => {
      const options = { ...optionsOf(flags), skipPlatforms: flags.skipPlatform, signal: abortOnSignals() };
      const [{ loadScenarios }, { preflight }, { runAndReport }] = await Promise.all([
        import('../../scenario/load-all.js'),
        import('../../workflows/preflight/index.js'),
        import('../run-and-report.js'),
      ]);
      process.exitCode = await runAndReport(await loadScenarios(paths, options), options, preflight);
    });
}
