import type { Command } from 'commander';
import { optionsOf, type RunFlags, withJobFlags, withPlanFlags, withReporterFlag } from '../flags.js';
import { abortOnSignals } from '../interruption.js';

const PATHS = ['[paths...]', 'scenario files or role folders (default: the scenario named default)'] as const;

const STEPS = [
  ['converge', 'apply the role once on hosts that are kept, and make them if there are none'],
  ['idempotence', 'apply the role again on the kept hosts, and fail if a task changes'],
  ['verify', 'check the expectations and run the verifier on the kept hosts'],
] as const;

const keptOptions = (flags: RunFlags) => ({ ...optionsOf(flags), all: flags.all, signal: abortOnSignals() });

/** The commands for hosts that outlive a run. */
export function keptCommands(program: Command): void {
  for (const [name, description] of STEPS) {
    const command = withReporterFlag(
      withJobFlags(
        program
          .command(name)
          .description(description)
          .argument(...PATHS),
      ),
    );
    if (name === 'converge') command.option('--watch', 'apply the role again after each save');
    command.action(async (paths: string[], flags: RunFlags & { watch?: boolean }) => {
      const options = keptOptions(flags);
      process.exitCode = await (await import('../kept.js')).runKept(name, paths, options, flags.watch);
    });
  }

  const login = program.command('login').description('open a shell on a kept host; a command after -- runs instead');
  withPlanFlags(login.argument(...PATHS))
    .helpOption('--help')
    .option('-h, --host <name>', 'which of several hosts')
    .action(async (words: string[], flags: RunFlags & { host?: string }) => {
      const dashes = process.argv.indexOf('--');
      const command = dashes < 0 ? [] : process.argv.slice(dashes + 1);
      const paths = words.slice(0, words.length - command.length);
      const options = { ...optionsOf(flags), all: flags.all, signal: new AbortController().signal };
      process.exitCode = await (await import('../kept.js')).login(paths, options, flags.host, command);
    });

  const destroy = program.command('destroy').description('run cleanup on the kept hosts, and remove them');
  withJobFlags(destroy.argument(...PATHS)).action(async (paths: string[], flags: RunFlags) => {
    const options = keptOptions(flags);
    process.exitCode = await (await import('../kept.js')).destroy(paths, options);
  });
}
