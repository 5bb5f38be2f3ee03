import { resolve } from 'node:path';
import { didYouMean, InputError } from '../model/errors.js';
import type { JobIdentity } from '../model/results.js';
import type { Scenario, Target } from '../scenario/scenario.js';
import { faultsOf } from './faults.js';
import type { PlanOptions } from './options.js';

/** The ansible-core release that the embedded executor equals. */
export const EMBEDDED_VERSION = '2.19';

export interface Job {
  identity: JobIdentity;
  /** With the options applied. */
  scenario: Scenario;
  target: Target;
}

type Variant = Pick<JobIdentity, 'engine' | 'ansible'>;

/** Scenarios by targets by Ansible versions, in an order that is the same on every machine. */
export function planJobs(scenarios: Scenario[], options: PlanOptions = {}): Job[] {
  checkTargetNames(scenarios, options.targets ?? []);
  const jobs = scenarios.flatMap((loaded) => {
    const scenario = withOptions(loaded, options);
    const faults = options.faults ? faultsOf(scenario) : [];
    return targetsOf(scenario, options).flatMap((target) =>
      variantsOf(scenario, options).flatMap((variant) => {
        const identity = { scenario: scenario.name, scenarioFile: scenario.file, target: target.name, ...variant };
        return [identity, ...faults.map((fault) => ({ ...identity, fault }))].map((each) => ({
          identity: each,
          scenario,
          target,
        }));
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
  return {
    ...scenario,
    // A role with no scenario has a note of the target that was chosen for it, which an image replaces.
    notes: images.length > 0 && scenario.file === scenario.role ? [] : scenario.notes,
    network: options.network ?? scenario.network,
    hosts: images.length > 0 ? scenario.hosts.map(({ image: _replaced, ...host }) => host) : scenario.hosts,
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
  return [...new Set(images)].map((image) => ({ name: image, image: { image }, init, vars: new Map(sharedVars) }));
}

function isEmbeddedVersion(version: string): boolean {
  return version === EMBEDDED_VERSION || version.startsWith(`${EMBEDDED_VERSION}.`);
}

/** A pass under a version must be that version's, so by default only 2.19 stays with the embedded executor. */
function variantsOf(scenario: Scenario, { engine, ansible: asked = [] }: PlanOptions): Variant[] {
  const versions = [...new Set(asked.length > 0 ? asked : scenario.ansible)];
  if (engine === 'embedded') {
    const other = asked.find((version) => !isEmbeddedVersion(version));
    if (other !== undefined) {
      throw new InputError(`The embedded executor equals ansible-core ${EMBEDDED_VERSION}, not ${other}.`, {
        fix: `Leave out --engine embedded to run real Ansible ${other}.`,
      });
    }
    const ansible = versions.find(isEmbeddedVersion);
    return [ansible === undefined ? { engine } : { engine, ansible }];
  }
  if (versions.length === 0) return [{ engine: engine ?? 'embedded' }];
  return versions.map((ansible) => ({
    engine: engine ?? (isEmbeddedVersion(ansible) ? 'embedded' : 'ansible'),
    ansible,
  }));
}
