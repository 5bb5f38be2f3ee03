import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { ContainerSpec } from '../../host/docker/containers/environment.js';
import { listKeptContainers, type OurContainer, removeLeftovers } from '../../host/docker/containers/leftovers.js';
import type { Docker } from '../../host/docker/engine/connect.js';
import { LABELS } from '../../host/docker/labels.js';
import { digestOf } from '../../local/seal.js';
import { toJson } from '../../python/convert.js';
import { containersDigest } from '../../runner/checkpoints/key.js';
import type { JobContext } from '../../runner/job-context.js';
import { JOB_LABELS } from '../../runner/job-labels.js';
import type { Scenario } from '../../scenario/scenario.js';
import { forgetHistory } from './history.js';

const KEPT_LABELS = {
  scenario: 'rolecall.kept-for',
  ansible: 'rolecall.kept-ansible',
  containers: 'rolecall.kept-containers',
  prepare: 'rolecall.kept-prepare',
} as const;

/** The name may start with the role's, which depends on the working folder. */
const scenarioLabel = ({ file, name }: Scenario): Record<string, string> => ({
  [KEPT_LABELS.scenario]: digestOf(file, basename(name)).slice(0, 24),
});

function prepareText({ prepare }: Scenario): unknown {
  if (!prepare) return null;
  return 'file' in prepare
    ? readFileSync(prepare.file, 'utf8')
    : toJson('tasks' in prepare ? prepare.tasks : prepare.plays);
}

/** The containers that `converge` keeps for these scenarios, sidecars too. With `targets`, only theirs. */
export async function listKept(docker: Docker, scenarios: Scenario[], targets: string[] = []): Promise<OurContainer[]> {
  const all = await Promise.all(scenarios.map((scenario) => listKeptContainers(docker, scenarioLabel(scenario))));
  const isNamed = (target = ''): boolean => targets.some((name) => target === name || target.startsWith(`${name}:`));
  return all.flat().filter(({ labels }) => targets.length === 0 || isNamed(labels[JOB_LABELS.target]));
}

/** With their networks and volumes. */
export async function removeKept(docker: Docker, containers: OurContainer[]): Promise<void> {
  const runs = [...new Set(containers.map(({ run }) => run))];
  await Promise.all(
    runs.map((run) => removeLeftovers(docker, { kept: true, force: true, labels: { [LABELS.run]: run } })),
  );
  await Promise.all(runs.map(forgetHistory));
}

export interface KeptHosts {
  /** For new containers. */
  labels: Record<string, string>;
  found: OurContainer[];
  areRunning: boolean;
  /** Why those that were found no longer fit the scenario. */
  staleBecause: string | undefined;
}

export async function findKeptHosts(setting: JobContext, specs: ContainerSpec[]): Promise<KeptHosts> {
  const { job, resources } = setting;
  const ofJob = { ...scenarioLabel(job.scenario), [JOB_LABELS.target]: job.identity.target };
  const labels: Record<string, string> = {
    ...ofJob,
    [KEPT_LABELS.ansible]: job.identity.ansible ?? 'any',
    [KEPT_LABELS.containers]: (await containersDigest(setting, specs)).slice(0, 24),
    [KEPT_LABELS.prepare]: digestOf(prepareText(job.scenario)).slice(0, 24),
  };
  const found = (await listKeptContainers(await resources.docker(), ofJob)).filter(
    (container) => container.labels[KEPT_LABELS.ansible] === labels[KEPT_LABELS.ansible],
  );
  const differs = (label: string): boolean => found.some((container) => container.labels[label] !== labels[label]);
  const areRunning =
    found.length === specs.length + (job.scenario.sidecars?.length ?? 0) &&
    found.every(({ running, run }) => running && run === found[0]?.run);
  const reasons = [
    differs(KEPT_LABELS.containers) && 'its image or settings have changed',
    differs(KEPT_LABELS.prepare) && 'prepare has changed',
    found.length > 0 && !areRunning && 'a container has stopped',
  ];
  return { labels, found, areRunning, staleBecause: reasons.find(Boolean) || undefined };
}
