import type { Command } from 'commander';

export function shellCommand(program: Command): void {
  program
    .command('shell')
    .description('enter a container that --keep left')
    .argument('[name]', 'its name, scenario, target or host (default: the newest)')
    .argument('[command...]', 'run this in place of a shell; put -- before it')
    .action(async (name: string | undefined, command: string[]) => {
      const [{ connectDocker }, { findKept }, { openShell }] = await Promise.all([
        import('../../host/docker/engine/connect.js'),
        import('../../runner/kept-containers.js'),
        import('../../host/docker/containers/shell.js'),
      ]);
      // In `rolecall shell -- ls`, the first word after the dashes is no name.
      const unnamed = name !== undefined && process.argv[process.argv.indexOf('--') - 1] === 'shell';
      const words = unnamed ? [name, ...command] : command;
      const docker = await connectDocker();
      const container = await findKept(docker, unnamed ? undefined : name);
      if (process.stdin.isTTY && words.length === 0) process.stderr.write(`Entering ${container}\n`);
      process.exitCode = await openShell(docker, container, { command: words.length > 0 ? words : undefined });
    });
}
