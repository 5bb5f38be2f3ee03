import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import type { ContainerSpec } from '../../host/docker/containers/environment.js';
import { inspectImage } from '../../host/docker/images/index.js';
import type { Host } from '../../host/host.js';
import { packageVersion } from '../../local/package-files.js';
import { messageOf } from '../../model/errors.js';
import type { RunResult } from '../../model/results.js';
import { readConfiguration } from '../../roles/settings/configuration.js';
import type { JobContext, JobHosts } from '../job-hosts.js';
import { hostVars, inventoryGroups, remoteUserOf } from '../playbooks.js';
import { digestOfInputs } from './inputs.js';
import { findPrepared, savePrepared } from './store.js';

export interface PrepareCache {
  /** What to start: the prepared image, when there is one. */
  containers: ContainerSpec[];
  /** Gives the stored run, or else makes it and stores the result. */
  through(jobHosts: JobHosts, prepare: () => Promise<RunResult>): Promise<RunResult>;
}

async function keyOf(setting: JobContext, spec: ContainerSpec): Promise<string | undefined> {
  const { job, resources, engine, log, analysis } = setting;
  const { prepare, extraVars, network, become, skipTags, env, http, hosts } = job.scenario;
  const groupVars = [...inventoryGroups(job)].map(([name, { vars, children }]) => [name, vars, children]);
  const inputs = prepare && digestOfInputs(prepare, job.scenario, [hostVars(job, spec.name), groupVars, extraVars]);
  if (inputs === undefined) return undefined;
  const answers = http.map(({ body, ...answer }) => {
    if (!('file' in body)) return [answer, Buffer.from(body).toString('base64')];
    const { size, mtimeMs } = statSync(body.file);
    return [answer, body.file, size, mtimeMs];
  });
  const image = await inspectImage(await resources.docker(), spec.image);
  const runner = [packageVersion(), engine, log.ansibleVersion, job.identity.ansible, analysis.project];
  const { given, factsLast } = readConfiguration(analysis.project);
  // Cached facts outlive prepare, and are no part of an image.
  if (factsLast !== undefined) return undefined;
  const settings = [remoteUserOf(job), given.names.toSorted().map((name) => [name, given.find([name])?.text])];
  const surroundings = [
    settings,
    job.scenario.byPhase,
    image?.Id,
    spec,
    hosts[0]?.groups,
    network,
    become,
    skipTags,
    env,
    answers,
  ];
  const text = JSON.stringify([job.scenario.file, inputs, runner, surroundings]);
  // That folder is new in each run.
  const { ephemeral } = job.scenario;
  return createHash('sha256')
    .update(ephemeral?.isUsed === false ? text.replaceAll(ephemeral.dir, '') : text)
    .digest('hex')
    .slice(0, 32);
}

async function liveState(host: Host): Promise<string> {
  return JSON.stringify(
    await host.call('src/runner/prepare-cache/live_state.py', 'describe', { machine: host.kind === 'machine' }),
  );
}

/**
 * Undefined where an image could not stand for the state after `prepare`: several hosts know each other's addresses,
 * and what is mounted or lies in a sidecar is no part of an image.
 */
export async function openPrepareCache(
  setting: JobContext,
  containers: ContainerSpec[],
): Promise<PrepareCache | undefined> {
  const [spec, ...others] = containers;
  const steps = setting.job.scenario.sequence;
  const preparesFirstAndOnce =
    !steps || (steps.findLastIndex(({ step }) => step === 'prepare') === 0 && !steps[0]?.playbook);
  const { binds, tmpfs, volumes } = spec?.extras ?? {};
  const reachesBeyondDisk = [others, binds, tmpfs, volumes, setting.job.scenario.sidecars].some((list) => list?.length);
  if (!spec || reachesBeyondDisk || !preparesFirstAndOnce) return undefined;
  const docker = await setting.resources.docker();
  if (
    Object.keys((await inspectImage(docker, spec.image))?.Config.Volumes ?? {}).some(
      (path) => !/^\/(sys|run|tmp)\b/.test(path),
    )
  )
    return undefined;
  const key = await keyOf(setting, spec);
  if (key === undefined) return undefined;

  const found = await findPrepared(docker, key);
  if (found) {
    const run = { ...found.run, cached: true, durationMs: 0 };
    const through = async (): Promise<RunResult> => {
      setting.log.runs.push(run);
      for (const deprecation of found.deprecations ?? []) setting.log.deprecate(deprecation);
      return run;
    };
    return { containers: [{ ...spec, image: found.image }], through };
  }
  return {
    containers,
    async through(jobHosts, prepare) {
      const [started] = jobHosts.environment.containers;
      const [{ host } = {}] = jobHosts.hosts;
      if (!started || !host) return prepare();
      const before = await liveState(host);
      const run = await prepare();
      // A process, a mount or an edit of /etc/hosts would be missing from the image.
      if (!run.succeeded || (await liveState(host)) !== before) return run;
      await savePrepared(docker, key, started, { run, deprecations: setting.log.deprecations }).catch(
        (error: unknown) => {
          setting.signal.throwIfAborted();
          setting.log.warn({ message: `The state after prepare could not be cached: ${messageOf(error)}` });
        },
      );
      return run;
    },
  };
}
