import { type Command, Option } from 'commander';
import { NETWORK_MODES } from '../../model/target.js';
import type { InitFlags } from '../flags.js';
import { ansibleVersion, repeated } from '../flags.js';
import type { CiFlags } from '../init-ci.js';

export function initCommand(program: Command): void {
  program
    .command('init')
    .description('write a scenario for a role')
    .argument('[role]', "the role's folder", '.')
    .option('--name <name>', "the scenario file's name", 'default')
    .option('--record', 'run the role, and write expectations from what it did')
    .addOption(
      new Option('--from-molecule', 'convert each Molecule scenario into a scenario file').conflicts([
        'record',
        'name',
        'ansible',
      ]),
    )
    .option('--image <ref>', "use this image as a target, in place of the role's platforms (repeatable)", repeated)
    .option('--target <name>', 'record on this target only (repeatable)', repeated)
    .addOption(new Option('--network <mode>', "the scenario's network").choices(NETWORK_MODES))
    .option('--ansible <version>', "the scenario's ansible-core, in place of the newest (repeatable)", ansibleVersion)
    .option('--github', 'write a GitHub Actions workflow too')
    .addOption(new Option('--gitlab', 'write a GitLab pipeline too').conflicts('github'))
    .option('--rolecall-source <url>', 'the git URL or the file from which CI installs Rolecall')
    .option('--force', 'replace files that are already there')
    .action(async (role: string, flags: InitFlags & CiFlags) => {
      const forCi = flags.github || flags.gitlab || flags.rolecallSource !== undefined;
      const init = forCi ? (await import('../init-ci.js')).initCi : (await import('../init.js')).initRole;
      process.exitCode = await init(role, flags);
    });
}
