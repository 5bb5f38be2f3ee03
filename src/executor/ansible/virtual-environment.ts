import { join } from 'node:path';
import { EnvironmentError, InputError } from '../../model/errors.js';
import { programOnPath } from './inspect.js';
import { lastWords, runInGroup } from './process-group.js';

interface VersionRequest {
  version: string;
  /** 19, for 2.19.4. */
  minor: number;
}

/** The minor versions of Python 3 that a release runs on. Every second release moves the window of three up by one. */
export function pythonRange(minor: number): { oldest: number; newest: number } {
  const oldest = 10 + Math.floor((minor - 16) / 2);
  return { oldest, newest: oldest + 2 };
}

/** Makes a virtual environment that holds one ansible-core, with uv where there is one. */
export async function buildEnvironment(
  folder: string,
  requested: VersionRequest,
  { progress, signal }: InstallOptions,
): Promise<void> {
  const { version } = requested;
  const python = await suitablePython(requested, signal);
  const requirement = `ansible-core==${version.split('.').length === 2 ? `${version}.*` : version}`;
  const inside = join(folder, 'bin', 'python');
  const uv = programOnPath('uv');
  const steps: [string, ...string[]][] = uv
    ? [
        [uv, 'venv', '--quiet', '--no-project', '--python', python, folder],
        [uv, 'pip', 'install', '--quiet', '--compile-bytecode', '--python', inside, requirement],
      ]
    : [
        [python, '-m', 'venv', folder],
        [inside, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '--no-input', requirement],
      ];

  progress?.(`Installing ansible-core ${version} with ${uv ? 'uv' : 'pip'}`);
  for (const [program, ...args] of steps) {
    const { exitCode, output } = await runInGroup(program, args, { signal });
    if (exitCode !== 0) throw installError(version, output);
  }
}

async function suitablePython({ version, minor }: VersionRequest, signal: AbortSignal | undefined): Promise<string> {
  const { oldest, newest } = pythonRange(minor);
  const names = ['python3', ...[newest, newest - 1, oldest].map((number) => `python3.${number}`)];
  const seen: string[] = [];
  for (const program of names.flatMap((name) => programOnPath(name) ?? [])) {
    const { exitCode, output } = await runInGroup(program, ['--version'], { signal });
    const number = Number(/^Python 3\.(\d+)/.exec(output)?.[1]);
    if (exitCode !== 0 || Number.isNaN(number)) continue;
    if (number >= oldest && number <= newest) return program;
    seen.push(`3.${number}`);
  }
  const uv = programOnPath('uv');
  if (uv) {
    const { exitCode, output } = await runInGroup(
      uv,
      ['python', 'find', '--no-project', `>=3.${oldest},<3.${newest + 1}`],
      { signal },
    );
    if (exitCode === 0) return lastWords(output, 1);
  }
  throw new EnvironmentError(
    `ansible-core ${version} needs Python 3.${oldest} to 3.${newest}, and this machine has ${seen.join(', ') || 'no Python 3'} on PATH.`,
    { fix: `Put python3.${newest} on PATH (uv python install 3.${newest} does), or choose another Ansible version.` },
  );
}

function installError(version: string, output: string): Error {
  if (
    /from versions: \d|there is no version of ansible-core|only (the following versions of )?ansible-core/.test(output)
  ) {
    return new InputError(`There is no ansible-core ${version} to install.`, {
      fix: 'Name a released version, such as 2.19.',
    });
  }
  return new EnvironmentError(`Could not install ansible-core ${version}: ${lastWords(output)}`, {
    fix: /ensurepip/.test(output)
      ? "Install uv, or your system's python3-venv package."
      : 'Check that pip or uv can reach its package index.',
  });
}

export interface InstallOptions {
  progress?: ((message: string) => void) | undefined;
  signal?: AbortSignal | undefined;
}
