import type { JobIdentity } from '../model/results.js';
import { quoteShellWord } from '../python/shell-words.js';
import type { PlanOptions } from './options.js';
import { relativePath } from './relative-paths.js';

export function machineFlag({ machine }: PlanOptions): string[] {
  return machine === undefined ? [] : [machine ? '--machine' : '--no-machine'];
}

/** The arguments of `rolecall test` that run this job alone. */
export function jobArguments(job: JobIdentity, options: PlanOptions): string[] {
  const flag = (name: string, values: (string | undefined)[] = []): string[] =>
    values.flatMap((value) => (value === undefined ? [] : [name, value]));
  const onImage = (options.images ?? []).length > 0;
  const path = relativePath(options.cwd ?? process.cwd(), job.scenarioFile);
  return [
    path.startsWith('-') ? `./${path}` : path,
    // The name may say which role the scenario is of, which its file alone would not.
    ...flag('--scenario-name', job.scenario.includes('/') ? [job.scenario] : []),
    ...flag('--base-config', options.baseConfigs),
    ...flag('--env-file', [options.envFile]),
    ...(onImage ? ['--image', job.target, ...flag('--target', options.targets)] : ['--target', job.target]),
    ...flag('--network', [options.network]),
    ...machineFlag(options),
    ...flag('--engine', [options.engine]),
    ...flag('--ansible', [job.ansible]),
    ...flag('--deprecations', [options.deprecations]),
    ...flag('--tags', options.tags),
    ...flag('--skip-tags', options.skipTags),
    ...flag('--vault-password-file', [options.vaultPasswordFile]),
    ...(options.allowPrivileged ? ['--allow-privileged'] : []),
    ...(options.allowHostMounts ? ['--allow-host-mounts'] : []),
    ...(job.fault ? ['--faults'] : []),
    ...(job.mutant ? ['--mutate'] : []),
  ];
}

export function rerunCommand(job: JobIdentity, options: PlanOptions): string {
  return ['rolecall', 'test', ...jobArguments(job, options).map(quoteShellWord)].join(' ');
}
