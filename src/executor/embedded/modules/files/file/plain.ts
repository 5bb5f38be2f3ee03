import { ModuleFailure, type ModuleResult } from '../../define.js';
import { orFail } from '../os-errors.js';
import { stateOf, withPathInfo } from '../path-info.js';
import { SCRIPTS } from '../scripts.js';
import { applyAttributesAndTimes, type FileJob, followed, stateChange } from './job.js';

export async function ensureAbsent({ context, path, stat }: FileJob): Promise<ModuleResult> {
  if (stat === undefined) return { path, changed: false, state: 'absent' };
  const { host, checkMode } = context;
  if (!checkMode && stat.type === 'directory') {
    await orFail(host.system('shutil.rmtree', [path]), (error) => `rmtree failed: ${error.message}`);
  } else if (!checkMode) {
    await orFail(host.system('os.unlink', [path]), 'Unlinking failed.', { path });
  }
  stateChange(stateOf(stat), 'absent').show(context, path);
  return { path, changed: true, state: 'absent' };
}

export async function ensureFile(given: FileJob): Promise<ModuleResult> {
  const job = await followed(given);
  const { path } = job;
  const state = stateOf(job.stat);
  if (state !== 'file' && state !== 'hard') {
    throw new ModuleFailure(`file (${path}) is ${state}, cannot continue`, { path, state });
  }
  return { path, changed: await applyAttributesAndTimes(job) };
}

export async function touch(job: FileJob): Promise<ModuleResult> {
  const { context, path } = job;
  if (job.stat) return { dest: path, changed: await applyAttributesAndTimes(await followed(job)) };
  const changes = stateChange('absent', 'touch');
  if (context.checkMode) {
    changes.show(context, path);
    return { dest: path, changed: true };
  }
  await orFail(context.host.call(SCRIPTS.place, 'create_empty', { path }), 'Error, could not touch target.', { path });
  try {
    return { dest: path, changed: await applyAttributesAndTimes(job, changes) };
  } catch (error) {
    if (!(error instanceof ModuleFailure)) throw error;
    // A file that could not get its owner or mode is described, but not left behind.
    const result = await withPathInfo(context.host, error.result);
    await context.host.system('os.unlink', [path]);
    throw new ModuleFailure(error.message, result);
  }
}
