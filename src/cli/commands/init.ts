import { type Command, Option } from 'commander';
import { NETWORK_MODES } from '../../model/target.js';
import type { InitFlags } from '../flags.js';
import { ansibleVersion, repeated } from '../flags.js';
import type { GithubFlags } from '../init-github.js';

export function initCommand(program: Command): void {
  program
    .command('init')
    .description('write a scenario for a role')
    .argument('[role]', "the role's folder", '.')
    .option('--name <name>', "the scenario file's name", 'default')
    .option('--record', 'run the role, and write expectations from what it did')
    .addOption(
      new Option('--from-molecule', 'write the equal of each Molecule scenario').conflicts([
        'record',
        'name',
        'ansible',
      ]),
    )
    .option('--image <ref>', "as a target, in place of the role's platforms (repeatable)", repeated)
    .option('--target <name>', 'record on this target only (repeatable)', repeated)
    .addOption(new Option('--network <mode>', "the scenario's network").choices(NETWORK_MODES))
    .option('--ansible <version>', "the scenario's ansible-core, in place of the newest (repeatable)", ansibleVersion)
    .option('--github', 'write a GitHub Actions workflow too')
    .option('--rolecall-source <url>', 'the git URL or tarball from which the workflow installs Rolecall')
    .option('--force', 'replace files that are already there')
    .action(async (role: string, flags: InitFlags & GithubFlags) => {
      const forGithub = flags.github || flags.rolecallSource !== undefined;
      const init = forGithub ? (await import('../init-github.js')).initGithub : (await import('../init.js')).initRole;
      process.exitCode = await init(role, flags);
    });
}
