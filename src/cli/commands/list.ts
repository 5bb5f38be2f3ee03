import type { Command } from 'commander';
import { EXIT_CODES } from '../../model/errors.js';
import { optionsOf, type PlanFlags, withPlanFlags, withShardFlag, withVariantFlags } from '../flags.js';
import { printLines } from '../output.js';

export function listCommand(program: Command): void {
  const command = program
    .command('list')
    .description('show the jobs that "rolecall test" would run')
    .argument('[paths...]', 'scenario files or role folders');
  withShardFlag(withVariantFlags(withPlanFlags(command))).action(async (paths: string[], flags: PlanFlags) => {
    const [{ loadScenarios }, { planJobs }, { planLines }] = await Promise.all([
      import('../../scenario/load-all.js'),
      import('../../runner/plan.js'),
      import('../plan-lines.js'),
    ]);
    const options = optionsOf(flags);
    printLines(planLines(planJobs(await loadScenarios(paths, options), options)));
    process.exitCode = EXIT_CODES.passed;
  });
}
