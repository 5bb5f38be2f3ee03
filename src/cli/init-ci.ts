import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { writeFileAtomically } from '../local/cache.js';
import { EXIT_CODES, InputError, messageOf, RolecallError } from '../model/errors.js';
import { oneLine } from '../report/text.js';
import { planJobs } from '../runner/plan.js';
import { discover } from '../scenario/discover.js';
import { loadScenarios } from '../scenario/load-all.js';
import type { Scenario } from '../scenario/scenario.js';
import { chooseCiAnsible } from '../workflows/init/ci-ansible.js';
import { workflowText } from '../workflows/init/github-workflow.js';
import { GITLAB_MARK, pipelineText } from '../workflows/init/gitlab-pipeline.js';
import type { InitFlags } from './flags.js';
import { initRole } from './init.js';
import { printLines } from './output.js';

export interface CiFlags {
  github?: boolean;
  gitlab?: boolean;
  rolecallSource?: string;
}

const MOST_SHARDS = 8;

/** GitHub's workflow installs with npm, and GitLab's pipeline with pip. */
const SYSTEMS = {
  github: {
    // A URL, git's `user@host:path`, npm's `github:owner/name`, or a tarball's path.
    source: /^([a-z+]+:\S+|\S+@\S+:\S+|\.{0,2}\/.*\.(tgz|tar\.gz))$/,
    archive: 'tarball',
    example: './vendor/rolecall.tgz',
    variable: 'repository variable',
  },
  gitlab: {
    source: /^([a-z+]+:\/\/\S+|\.{0,2}\/.*\.whl)$/,
    archive: 'wheel',
    example: './vendor/rolecall-0.1.0-py3-none-any.whl',
    variable: 'CI/CD variable',
  },
};

/** CI systems read their files only at the top of a repository. */
function repositoryOf(folder: string): string {
  for (let at = folder; at !== dirname(at); at = dirname(at)) if (existsSync(join(at, '.git'))) return at;
  return folder;
}

function systemOf({ github, gitlab, rolecallSource: source }: CiFlags): (typeof SYSTEMS)['github'] {
  if (!github && !gitlab)
    throw new InputError('--rolecall-source is for a CI file.', { fix: 'Add --github or --gitlab.' });
  const system = gitlab ? SYSTEMS.gitlab : SYSTEMS.github;
  // A bare name would install whichever stranger's package has it.
  if (source !== undefined && (!system.source.test(source) || source.includes('${{'))) {
    throw new InputError(`--rolecall-source ${source} is neither a URL nor the path of a ${system.archive}.`, {
      fix: `Give git+https://HOST/PATH.git#TAG, or a file in the repository such as ${system.example}.`,
    });
  }
  return system;
}

/** A pipeline that is there already, and is not this role's, gets a file to include. */
function gitlabFile(repository: string, name: string): string {
  const main = join(repository, '.gitlab-ci.yml');
  const isFree = !existsSync(main) || readFileSync(main, 'utf8').startsWith(`${GITLAB_MARK}\n.${name}:`);
  return isFree ? main : join(repository, '.gitlab', `${name}.yml`);
}

/** A scenario that does not load here may do so in CI, which sets its variables. */
function loadIfPossible(folder: string): Promise<Scenario[]> {
  return loadScenarios([folder]).catch((error: unknown) => {
    if (error instanceof RolecallError) return [];
    throw error;
  });
}

/** Writes a CI file, and a scenario too if there is none or the flags ask for one. Gives the exit code. */
export async function initCi(folder: string, flags: InitFlags & CiFlags): Promise<number> {
  const { archive, variable } = systemOf(flags);
  const { github: _github, gitlab, rolecallSource: source, force, name: scenarioName, ...ofScenario } = flags;
  const hasScenarios = discover([folder], process.cwd()).some(({ kind }) => kind !== 'role');
  const repository = repositoryOf(resolve(folder));
  const inside = relative(repository, resolve(folder)).split(sep).join('/');
  const name = ['rolecall', ...inside.split(/[^\w.]+/).filter(Boolean)].join('-');
  const file = gitlab ? gitlabFile(repository, name) : join(repository, '.github', 'workflows', `${name}.yml`);
  const shown = relative('.', file);
  if (existsSync(file) && !force)
    throw new InputError(`${shown} is already there.`, { fix: 'Replace it with --force.' });

  if (!hasScenarios || scenarioName !== 'default' || Object.keys(ofScenario).length > 0) {
    const code = await initRole(folder, flags);
    if (code !== EXIT_CODES.passed) return code;
  }
  const scenarios = await loadIfPossible(folder);
  const setting = {
    folder: inside || '.',
    ansible: await chooseCiAnsible(scenarios.flatMap(({ ansible }) => ansible)),
  };
  const shards = scenarios.length > 0 ? Math.min(planJobs(scenarios).length, MOST_SHARDS) : 1;
  const text = gitlab
    ? // npm names a tag after "#", and pip after "@".
      pipelineText({ ...setting, name, shards, source: source?.replace(/^(git\+.*)#([^=]+)$/, '$1@$2') })
    : workflowText({ ...setting, source });
  await writeFileAtomically(file, text).catch((error: unknown) => {
    throw new InputError(`Cannot write ${shown}: ${messageOf(error)}.`, { cause: error });
  });
  const included = gitlab && dirname(file) !== repository;
  printLines([
    `Wrote ${oneLine(shown)}.`,
    ...(included ? [`Add it to .gitlab-ci.yml:  include: [{ local: .gitlab/${name}.yml }]`] : []),
    ...(source === undefined
      ? [
          `Rolecall is in no package registry, so CI must be told where to get it. Set the ${variable}`,
          `ROLECALL_SOURCE to a git URL or a ${archive} of Rolecall.`,
        ]
      : []),
  ]);
  return EXIT_CODES.passed;
}
