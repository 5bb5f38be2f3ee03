import { existsSync, readFileSync, statSync } from 'node:fs';
import type { ContainerSpec } from '../../host/docker/containers/environment.js';
import { inspectImage } from '../../host/docker/images/index.js';
import { packageFile, packageVersion } from '../../local/package-files.js';
import { digestOf } from '../../local/seal.js';
import { readConfiguration } from '../../roles/settings/configuration.js';
import type { Scenario } from '../../scenario/scenario.js';
import { type JobContext, sidecarsOf } from '../job-context.js';
import { hostVars, inventoryGroups, remoteUserOf } from '../playbooks.js';
import { digestOfInputs } from './playbook-digest.js';

/** Molecule's folder is new in each run. Unless the scenario uses it, that makes no difference. */
export function withoutEphemeralFolder(text: string, { ephemeral }: Scenario): string {
  return ephemeral?.isUsed === false ? text.replaceAll(ephemeral.dir, '') : text;
}

/** Changes with the images and settings that a job's containers are made from. */
export async function containersDigest(setting: JobContext, specs: ContainerSpec[]): Promise<string> {
  const { job, resources } = setting;
  const { network, existingNetwork } = job.scenario;
  const sidecars = await sidecarsOf(setting);
  const docker = await resources.docker();
  const images = await Promise.all([...specs, ...sidecars].map(({ image }) => inspectImage(docker, image)));
  const text = JSON.stringify([specs, sidecars, images.map((image) => image?.Id), network, existingNetwork]);
  return digestOf(withoutEphemeralFolder(text, job.scenario));
}

function httpAnswersDigest({ http }: Scenario): string {
  return digestOf(
    http.map(({ body, ...answer }) => {
      if (!('file' in body)) return [answer, Buffer.from(body).toString('base64')];
      const { size, mtimeMs } = statSync(body.file);
      return [answer, body.file, size, mtimeMs];
    }),
  );
}

/** Installs from git share a version number. The launcher holds a digest of the bundle. */
function buildOfRolecall(): string {
  const launcher = packageFile('dist', 'cli.js');
  return packageVersion() + (existsSync(launcher) ? readFileSync(launcher, 'utf8') : '');
}

/** What all of a job's tasks depend on, and so is in none of their inputs. */
export async function jobKey(setting: JobContext, specs: ContainerSpec[]): Promise<string> {
  const { job, engine, log, analysis, resources } = setting;
  const { follows, borrowsFrom } = analysis.version;
  const { given } = readConfiguration(analysis.project);
  const ansible = log.ansibleVersion ?? (await resources.ansibleAtHand(borrowsFrom))?.version;
  const text = JSON.stringify([
    [buildOfRolecall(), engine, follows.version, ansible],
    [job.scenario.file, analysis.project, job.scenario.byPhase, remoteUserOf(job)],
    given.names.toSorted().map((name) => [name, given.find([name])?.text]),
    [await containersDigest(setting, specs), httpAnswersDigest(job.scenario)],
  ]);
  return digestOf(withoutEphemeralFolder(text, job.scenario)).slice(0, 32);
}

/** Real Ansible's tasks are not logged one by one, so its `prepare` counts as one call. Undefined if it cannot. */
export function inputOfPrepare({ job, analysis }: JobContext): string | undefined {
  const { prepare, hosts, extraVars, become, skipTags, env, sequence } = job.scenario;
  // Cached facts outlive prepare, and are no part of an image.
  if (!prepare || sequence?.[0]?.playbook || readConfiguration(analysis.project).factsLast !== undefined)
    return undefined;
  const groups = [...inventoryGroups(job)].map(([name, { vars, children }]) => [name, vars, children]);
  const variables = [...hosts.map(({ name, groups: own }) => [own, hostVars(job, name)]), groups, extraVars];
  const files = hosts.length === 1 ? digestOfInputs(prepare, job.scenario, variables) : undefined;
  return files && JSON.stringify([files, become, skipTags, env]);
}
