import type { DeprecationMode } from '../model/deprecation-modes.js';
import type { ExecutorName } from '../model/events.js';
import type { HarnessEvent } from '../model/results.js';
import type { NetworkMode } from '../model/target.js';

export const ENGINE_CHOICES = ['embedded', 'ansible', 'both'] as const;

/** What decides which jobs there are. */
export interface PlanOptions {
  /** Only these targets of the scenarios, by name. */
  targets?: string[] | undefined;
  /** Images to run on in place of the scenarios' targets. */
  images?: string[] | undefined;
  /** In place of the scenarios' network. */
  network?: NetworkMode | undefined;
  /** Makes every host a machine, or none, whatever the scenarios say. */
  machine?: boolean | undefined;
  /** Default: the embedded executor, which hands a job that it cannot do to real Ansible. */
  engine?: ExecutorName | 'both' | undefined;
  /** ansible-core versions, in place of the scenarios' own. */
  ansible?: string[] | undefined;
  /** In place of the scenarios' own. Default: `warn`. */
  deprecations?: DeprecationMode | undefined;
  /** In place of the scenarios' own. */
  tags?: string[] | undefined;
  /** Besides the scenarios' own. */
  skipTags?: string[] | undefined;
  vaultPasswordFile?: string | undefined;
  /** Lets Molecule platforms have the privileges that they ask for. Give it when loading too. */
  allowPrivileged?: boolean | undefined;
  /** Lets Molecule platforms mount folders of the host. Give it when loading too. */
  allowHostMounts?: boolean | undefined;
  /** The base configs that Molecule scenarios were loaded with, for the command that runs a job again. */
  baseConfigs?: string[] | undefined;
  /** The env file that they were loaded with, likewise. */
  envFile?: string | undefined;
  /** Adds a job for each task of each block that has a rescue, in which that task fails. */
  faults?: boolean | undefined;
  /** Adds a job for each task and each `notify` of the role, which is then left out. */
  mutate?: boolean | undefined;
  /** `index` counts from 1. */
  shard?: { index: number; total: number } | undefined;
  /** What paths in the report are relative to. Default: the working folder. */
  cwd?: string | undefined;
}

export interface RunOptions extends PlanOptions {
  /** How many jobs run at once. */
  jobs?: number | undefined;
  /** Leaves the containers running. */
  keep?: boolean | undefined;
  /** Starts no further job after a failure. */
  bail?: boolean | undefined;
  /** For each job, from when its images are ready. */
  timeoutMs?: number | undefined;
  /** False uses and stores neither checkpoints nor packages. */
  cache?: boolean | undefined;
  /** Starts each job from the last checkpoint whose tasks are unchanged. */
  resume?: boolean | undefined;
  coverage?: boolean | undefined;
  minCoverage?: number | undefined;
  minMutationScore?: number | undefined;
  /** Aborting removes the containers; the report then holds the jobs that had finished. */
  signal?: AbortSignal | undefined;
  onEvent?: ((event: HarnessEvent) => void) | undefined;
}
