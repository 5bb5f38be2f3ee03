import { quoteShellWord } from '../python/shell-words.js';
import { jobLabel, oneLine } from '../report/text.js';
import type { PlanOptions } from '../runner/options.js';
import { type Job, planJobs } from '../runner/plan.js';
import { relativePath } from '../runner/relative-paths.js';
import { jobArguments, machineFlag } from '../runner/rerun.js';
import type { LoadOptions } from '../scenario/load-all.js';
import type { Scenario } from '../scenario/scenario.js';

type Options = PlanOptions & LoadOptions;

/** One job of a GitHub matrix. docs/ci.md describes the fields. */
export type MatrixEntry = Record<string, string | number>;

function flag(name: string, values: (string | undefined)[] = []): string[] {
  return values.flatMap((value) => (value === undefined ? [] : [name, value]));
}

function switches({ faults, mutate, allowPrivileged, allowHostMounts }: Options): string[] {
  const given = {
    '--faults': faults,
    '--mutate': mutate,
    '--allow-privileged': allowPrivileged,
    '--allow-host-mounts': allowHostMounts,
  };
  return Object.entries(given).flatMap(([name, on]) => (on ? name : []));
}

function runnable(words: string[]): MatrixEntry {
  const args = words.map(quoteShellWord).join(' ');
  return { args, command: `rolecall test ${args}` };
}

function jobEntry({ identity, scenario }: Job, options: Options): MatrixEntry {
  // A target that only other scenarios have would be an error for this one alone.
  const targets = options.targets?.filter((requested) =>
    scenario.targets.some(({ name }) => name === requested || name.startsWith(`${requested}:`)),
  );
  const words = jobArguments(identity, { ...options, targets });
  return {
    name: oneLine(jobLabel(identity)),
    scenario: identity.scenario,
    file: relativePath(process.cwd(), identity.scenarioFile),
    target: identity.target,
    ansible: identity.ansible ?? '',
    engine: identity.engine,
    ...runnable([...words, ...switches(options).filter((name) => !words.includes(name))]),
  };
}

function shardEntries(jobs: number, total: number, paths: string[], options: Options): MatrixEntry[] {
  const words = [
    ...paths
      .map((path) => relativePath(process.cwd(), path))
      .map((path) => (path.startsWith('-') ? `./${path}` : path)),
    ...flag('--scenario-name', options.scenarioNames),
    ...flag('--exclude', options.exclude),
    ...flag('--base-config', options.baseConfigs),
    ...flag('--env-file', [options.envFile]),
    ...flag('--target', options.targets),
    ...flag('--image', options.images),
    ...flag('--network', [options.network]),
    ...machineFlag(options),
    ...flag('--engine', [options.engine]),
    ...flag('--ansible', options.ansible),
    ...flag('--deprecations', [options.deprecations]),
    ...flag('--tags', options.tags),
    ...flag('--skip-tags', options.skipTags),
    ...flag('--vault-password-file', [options.vaultPasswordFile]),
    ...switches(options),
  ];
  return Array.from({ length: total }, (_, at) => {
    const shard = `${at + 1}/${total}`;
    return {
      name: `shard ${shard}`,
      shard,
      jobs: Math.ceil((jobs - at) / total),
      ...runnable([...words, '--shard', shard]),
    };
  });
}

/** An entry for each scenario, target and Ansible version, with its faults and mutants; past `most`, that many shards. */
export function matrixEntries(scenarios: Scenario[], paths: string[], options: Options, most: number): MatrixEntry[] {
  const jobs = planJobs(scenarios, options);
  const plain = jobs.filter(({ original }) => !original);
  const entries =
    plain.length > most ? shardEntries(jobs.length, most, paths, options) : plain.map((job) => jobEntry(job, options));
  return entries.map((entry, at) => ({ id: at + 1, ...entry }));
}

/** One line, as GITHUB_OUTPUT needs, with nothing in it that a terminal or a runner would act on. */
export function matrixJson(include: MatrixEntry[]): string {
  return JSON.stringify({ include }).replace(
    /#(?=#\[)|[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
