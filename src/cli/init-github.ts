import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { writeFileAtomically } from '../local/cache.js';
import { EXIT_CODES, InputError, messageOf } from '../model/errors.js';
import { oneLine } from '../report/text.js';
import { discover } from '../scenario/discover.js';
import { workflowText } from '../workflows/init/github-workflow.js';
import type { InitFlags } from './flags.js';
import { initRole } from './init.js';
import { printLines } from './output.js';

export interface GithubFlags {
  github?: boolean;
  rolecallSource?: string;
}

/** A URL, git's `user@host:path`, npm's `github:owner/name`, or a tarball's path. */
const SOURCE = /^([a-z+]+:\S+|\S+@\S+:\S+|\.{0,2}\/.*\.(tgz|tar\.gz))$/;

const ASK_FOR_SOURCE = [
  'Rolecall is not on npm, so the workflow must be told where to get it. Set the repository variable',
  'ROLECALL_SOURCE to a git URL or a tarball of Rolecall, or write that in its place in the workflow.',
];

/** GitHub reads workflows only at the top of a repository. */
function repositoryOf(folder: string): string {
  for (let at = folder; at !== dirname(at); at = dirname(at)) if (existsSync(join(at, '.git'))) return at;
  return folder;
}

function checkFlags({ github, rolecallSource: source }: GithubFlags): void {
  if (!github) throw new InputError('--rolecall-source is for the workflow of --github.', { fix: 'Add --github.' });
  // A bare name would install whichever stranger's package has it on npm.
  if (source !== undefined && (!SOURCE.test(source) || source.includes('${{'))) {
    throw new InputError(`--rolecall-source ${source} is neither a URL nor the path of a tarball.`, {
      fix: 'Give git+https://HOST/PATH.git#TAG, or a file in the repository such as ./vendor/rolecall.tgz.',
    });
  }
}

/** Writes a workflow, and a scenario too if there is none or the flags ask for one. Gives the exit code. */
export async function initGithub(folder: string, flags: InitFlags & GithubFlags): Promise<number> {
  checkFlags(flags);
  const hasScenarios = discover([folder], process.cwd()).some(({ kind }) => kind !== 'role');
  const repository = repositoryOf(resolve(folder));
  const inside = relative(repository, resolve(folder)).split(sep).join('/');
  const name = ['rolecall', ...inside.split(/[^\w.]+/).filter(Boolean)].join('-');
  const file = join(repository, '.github', 'workflows', `${name}.yml`);
  const shown = relative('.', file);
  if (existsSync(file) && !flags.force) {
    throw new InputError(`${shown} is already there.`, { fix: 'Replace it with --force.' });
  }

  const { github: _github, rolecallSource: source, force: _force, name: scenarioName, ...ofScenario } = flags;
  if (!hasScenarios || scenarioName !== 'default' || Object.keys(ofScenario).length > 0) {
    const code = await initRole(folder, flags);
    if (code !== EXIT_CODES.passed) return code;
  }
  await writeFileAtomically(file, workflowText({ folder: inside || '.', source })).catch((error: unknown) => {
    throw new InputError(`Cannot write ${shown}: ${messageOf(error)}.`, { cause: error });
  });
  printLines([`Wrote ${oneLine(shown)}.`, ...(source === undefined ? ASK_FOR_SOURCE : [])]);
  return EXIT_CODES.passed;
}
