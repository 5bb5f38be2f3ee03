import { resolve } from 'node:path';
import { nearestFollowed, versionsFrom } from '../executor/ansible/versions.js';
import { didYouMean, InputError } from '../model/errors.js';
import { followsFor } from '../model/follows.js';
import type { JobIdentity } from '../model/results.js';
import { roleMeta } from '../roles/role-files.js';
import type { Scenario, Target } from '../scenario/scenario.js';
import { faultsOf } from './faults.js';
import { mutantsOf } from './mutants/plan.js';
import type { PlanOptions } from './options.js';

export interface Job {
  identity: JobIdentity;
  /** With the options applied. */
  scenario: Scenario;
  target: Target;
  /** The user named the executor, so the job may not go to the other. */
  executorIsChosen: boolean;
  /** For a fault or a mutant, the job that runs the role as it is. Another shard may have it. */
  original?: Job;
}

type Variant = Pick<JobIdentity, 'engine' | 'ansible'>;

/** Scenarios by targets by Ansible versions, in an order that is the same on every machine. */
export function planJobs(scenarios: Scenario[], options: PlanOptions = {}): Job[] {
  checkTargetNames(scenarios, options.targets ?? []);
  const jobs = scenarios.flatMap((loaded) => {
    const scenario = withOptions(loaded, options);
    const faults = options.faults ? faultsOf(scenario) : [];
    const mutants = options.mutate ? mutantsOf(scenario) : [];
    return targetsOf(scenario, options).flatMap((target) =>
      variantsOf(scenario, options).flatMap((variant) => {
        const identity = { scenario: scenario.name, scenarioFile: scenario.file, target: target.name, ...variant };
        const original: Job = { identity, scenario, target, executorIsChosen: options.engine !== undefined };
        // The first run has shown that the executors agree.
        const engine = identity.engine === 'both' ? 'embedded' : identity.engine;
        const others = [
          ...faults.map((fault) => ({ ...identity, fault })),
          ...mutants.map((mutant) => ({ ...identity, engine, mutant })),
        ];
        return [original, ...others.map((each) => ({ ...original, identity: each, original }))];
      }),
    );
  });
  if (jobs.length === 0)
    throw new InputError('There is nothing to run.', { fix: 'Name a scenario file or a role folder.' });
  return options.shard ? shardOf(jobs, options.shard) : jobs;
}

function shardOf(jobs: Job[], { index, total }: NonNullable<PlanOptions['shard']>): Job[] {
  if (index > jobs.length) {
    throw new InputError(`Shard ${index}/${total} is empty: the plan has ${jobs.length} jobs.`, {
      fix: `Use at most ${jobs.length} shards.`,
    });
  }
  return jobs.filter((_, at) => at % total === index - 1);
}

function withOptions(scenario: Scenario, options: PlanOptions): Scenario {
  const { images = [], tags = [], skipTags = [], vaultPasswordFile } = options;
  const { machine } = options;
  const hosts = scenario.hosts.map(({ image, ...host }) => ({
    ...host,
    ...(image && images.length === 0 && { image }),
    ...(machine !== undefined && { machine }),
  }));
  return {
    ...scenario,
    // A role with no scenario has a note of the target that was chosen for it, which an image replaces.
    notes: images.length > 0 && scenario.file === scenario.role ? [] : scenario.notes,
    network: options.network ?? scenario.network,
    ...(options.deprecations && { deprecations: options.deprecations }),
    hosts,
    tags: tags.length > 0 ? tags : scenario.tags,
    skipTags: [...scenario.skipTags, ...skipTags],
    ...(vaultPasswordFile ? { vaultPasswordFile: resolve(options.cwd ?? '.', vaultPasswordFile) } : {}),
  };
}

/** `rocky` also picks `rocky:9`, unless a target has just that name. */
function pick(targets: Target[], name: string): Target[] {
  const exact = targets.filter((target) => target.name === name);
  return exact.length > 0 ? exact : targets.filter((target) => target.name.startsWith(`${name}:`));
}

function checkTargetNames(scenarios: Scenario[], requested: string[]): void {
  const targets = scenarios.flatMap((scenario) => scenario.targets);
  const names = [...new Set(targets.map((target) => target.name))];
  const unknown = requested.find((name) => pick(targets, name).length === 0);
  if (unknown === undefined) return;
  throw new InputError(`No scenario has a target named "${unknown}".`, {
    fix: didYouMean(unknown, names) ?? `The targets are: ${names.join(', ')}.`,
  });
}

function targetsOf(scenario: Scenario, { targets: requested = [], images = [] }: PlanOptions): Target[] {
  const picked = new Set(requested.flatMap((name) => pick(scenario.targets, name)));
  const targets = requested.length > 0 ? scenario.targets.filter((target) => picked.has(target)) : scenario.targets;
  const [first] = targets;
  if (images.length === 0 || !first) return targets;
  // The image stands for all the targets that it replaces, so it has only the variables that they share.
  const sharedVars = [...first.vars].filter(([name]) => targets.every((target) => target.vars.has(name)));
  const init = targets.some((target) => target.init === 'systemd') ? 'systemd' : 'none';
  const user = targets.every((target) => target.user === first.user) ? first.user : undefined;
  const isMachine = targets.some((target) => target.machine ?? target.init === 'systemd');
  const saysMachine = targets.some((target) => target.machine !== undefined);
  const shared = { init, ...(saysMachine && { machine: isMachine }), ...(user && { user }) } as const;
  return [...new Set(images)].map((image) => ({ name: image, image: { image }, vars: new Map(sharedVars), ...shared }));
}

/** `supported` stands for every version from the role's `min_ansible_version`. */
function versionsOf({ role }: Scenario, named: string[]): string[] {
  const least = (): string =>
    (role && roleMeta(role)?.get('galaxy_info').get('min_ansible_version').optionalText) || '0';
  return [...new Set(named.flatMap((version) => (version === 'supported' ? versionsFrom(least()) : [version])))];
}

/** A pass under a version must be that version's, so by default one that we do not follow goes to real Ansible. */
function variantsOf(scenario: Scenario, { engine, ansible: asked = [] }: PlanOptions): Variant[] {
  const named = versionsOf(scenario, asked.length > 0 ? asked : scenario.ansible);
  const other = asked.find((version) => version !== 'supported' && !followsFor(version));
  if (engine === 'embedded' && other !== undefined) {
    throw new InputError(
      `The nearest ansible-core that the embedded executor follows is ${nearestFollowed(other)}, not ${other}.`,
      {
        fix: `Leave out --engine embedded to run real Ansible ${other}.`,
      },
    );
  }
  const versions = engine === 'embedded' ? named.filter((version) => followsFor(version)) : named;
  if (versions.length === 0) return [{ engine: engine ?? 'embedded' }];
  return versions.map((ansible) => ({ engine: engine ?? (followsFor(ansible) ? 'embedded' : 'ansible'), ansible }));
}
