import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { messageOf } from '../../errors.js';
import { packageVersion } from '../../package-files.js';
import type { RunResult } from '../../results.js';
import type { MachineSpec } from '../../target/environment.js';
import type { Host } from '../../target/host.js';
import { inspectImage } from '../../target/images.js';
import { hostVars, inventoryGroups } from '../plays.js';
import type { Stage, StageSetting } from '../stage.js';
import { digestOfInputs } from './inputs.js';
import { findPrepared, savePrepared } from './store.js';

export interface PrepareCache {
  /** What to start: the prepared image, when there is one. */
  machines: MachineSpec[];
  /** Gives the stored run, or else makes it and stores the result. */
  through(stage: Stage, prepare: () => Promise<RunResult>): Promise<RunResult>;
}

async function keyOf(setting: StageSetting, machine: MachineSpec): Promise<string | undefined> {
  const { job, services, engine, log, briefing } = setting;
  const { prepare, extraVars, network, become, skipTags, env, http, hosts } = job.scenario;
  const groupVars = [...inventoryGroups(job)].map(([name, { vars, children }]) => [name, vars, children]);
  const inputs = prepare && digestOfInputs(prepare, job.scenario, [hostVars(job, machine.name), groupVars, extraVars]);
  if (inputs === undefined) return undefined;
  const answers = http.map(({ body, ...answer }) => {
    if (!('file' in body)) return [answer, Buffer.from(body).toString('base64')];
    const { size, mtimeMs } = statSync(body.file);
    return [answer, body.file, size, mtimeMs];
  });
  const image = await inspectImage(await services.docker(), machine.image);
  const runner = [packageVersion(), engine, log.ansibleVersion, job.identity.ansible, briefing.project];
  const surroundings = [image?.Id, machine, hosts[0]?.groups, network, become, skipTags, env, answers];
  return createHash('sha256')
    .update(JSON.stringify([job.scenario.file, inputs, runner, surroundings]))
    .digest('hex')
    .slice(0, 32);
}

async function liveState(host: Host): Promise<string> {
  return JSON.stringify(await host.call('src/harness/prepare-cache/live_state.py', 'describe'));
}

/**
 * Undefined where an image could not stand for the state after `prepare`: several hosts know each other's addresses,
 * and what is mounted is no part of an image.
 */
export async function openPrepareCache(
  setting: StageSetting,
  machines: MachineSpec[],
): Promise<PrepareCache | undefined> {
  const [machine, ...others] = machines;
  const steps = setting.job.scenario.sequence;
  const preparesFirstAndOnce =
    !steps || (steps.findLastIndex(({ step }) => step === 'prepare') === 0 && !steps[0]?.playbook);
  if (
    !machine ||
    others.length > 0 ||
    machine.extras?.binds?.length ||
    machine.extras?.tmpfs?.length ||
    !preparesFirstAndOnce
  )
    return undefined;
  const docker = await setting.services.docker();
  if (
    Object.keys((await inspectImage(docker, machine.image))?.Config.Volumes ?? {}).some(
      (path) => !/^\/(sys|run|tmp)\b/.test(path),
    )
  )
    return undefined;
  const key = await keyOf(setting, machine);
  if (key === undefined) return undefined;

  const found = await findPrepared(docker, key);
  if (found) {
    const run = { ...found.run, cached: true, durationMs: 0 };
    const through = async (): Promise<RunResult> => {
      setting.log.runs.push(run);
      return run;
    };
    return { machines: [{ ...machine, image: found.image }], through };
  }
  return {
    machines,
    async through(stage, prepare) {
      const [started] = stage.environment.machines;
      const [{ host } = {}] = stage.hosts;
      if (!started || !host) return prepare();
      const before = await liveState(host);
      const run = await prepare();
      // A process, a mount or an edit of /etc/hosts would be missing from the image.
      if (!run.succeeded || (await liveState(host)) !== before) return run;
      await savePrepared(docker, key, started, run).catch((error: unknown) => {
        setting.signal.throwIfAborted();
        setting.log.warn({ message: `The state after prepare could not be cached: ${messageOf(error)}` });
      });
      return run;
    },
  };
}
