import type { BlockSection } from '../../../model/events.js';
import type { Block, RoleRun, Task, TaskNode } from '../load/model.js';
import type { Position } from './apply-outcome.js';
import { handlersFor } from './handlers.js';
import type { RunHost } from './host.js';
import { runTask } from './lockstep.js';
import { runMeta } from './meta.js';
import type { Batch } from './run.js';

/** Takes the failure off the hosts that have one, so that they can run tasks again. */
function catchFailures(hosts: readonly RunHost[]): RunHost[] {
  const failing = hosts.filter(({ progress }) => progress.failing && !progress.ended);
  for (const host of failing) host.progress.failing = false;
  return failing;
}

/** Runs `work` for failed hosts too. They go on failing afterwards. */
export async function despiteFailures(hosts: readonly RunHost[], work: () => Promise<unknown>): Promise<void> {
  const failing = catchFailures(hosts);
  for (const { progress } of failing) progress.cleaningUp = true;
  await work();
  for (const { progress } of failing) progress.failing ||= progress.cleaningUp;
}

async function runBlock(batch: Batch, block: Block, hosts: RunHost[], outer: Position): Promise<void> {
  const { name, location } = block;
  const [hasRescue, hasAlways] = [block.rescue.length > 0, block.always.length > 0];
  /** Gives the hosts that may enter the next section. */
  async function run(section: BlockSection, on: RunHost[]): Promise<RunHost[]> {
    const position: Position = {
      blocks: location ? [...outer.blocks, { ...(name && { name }), ...location, section }] : outer.blocks,
      rescuable: outer.rescuable || (section === 'block' && hasRescue),
      cleansUp: outer.cleansUp || (section !== 'always' && hasAlways),
    };
    await runNodes(batch, block[section], on, position);
    return hosts.filter(({ progress }) => progress.failedTwiceIn !== position);
  }
  let next = await run('block', hosts);
  if (hasRescue) next = await run('rescue', catchFailures(next));
  if (hasAlways) await despiteFailures(next, () => run('always', next));
}

async function runRole(batch: Batch, { use, steps }: RoleRun, hosts: RunHost[], position: Position): Promise<void> {
  const due = hosts.filter(({ progress }) => use.allowDuplicates || !progress.rolesDone.has(use.identity));
  await runNodes(batch, steps, due, position);
  for (const host of due) {
    const { progress } = host;
    if (progress.leaving === use) progress.leaving = undefined;
    if (host.active && progress.rolesBegun.has(use.identity)) progress.rolesDone.add(use.identity);
  }
}

async function runAnyTask(batch: Batch, task: Task, hosts: RunHost[], position: Position): Promise<void> {
  if (task.action.builtin === 'meta')
    return flushHandlers(batch, runMeta(batch, task, hosts, position), position, true);
  for (const included of await runTask(batch, task, hosts, position)) {
    await runNodes(batch, included.steps, included.hosts, position);
  }
}

/** Runs the notified handlers, in the order in which they were defined. `asked` is for `meta: flush_handlers`. */
export async function flushHandlers(
  batch: Batch,
  hosts: readonly RunHost[],
  position: Position,
  asked = false,
): Promise<void> {
  for (const { progress } of hosts.filter((host) => host.active)) {
    for (const notification of progress.notifications) {
      for (const handler of handlersFor(batch, notification)) progress.dueHandlers.add(handler);
    }
    progress.notifications.clear();
  }
  const interrupted = hosts.some(({ progress }) => progress.interruptedHandler);
  if (hosts.every(({ progress }) => progress.dueHandlers.size === 0) && !(asked && interrupted)) return;
  const catchingUp = new Set(hosts.filter((host) => host.active && host.progress.interruptedHandler));
  for (const handler of batch.play.context.play.handlers.flat()) {
    const due = hosts.filter(
      (host) => host.active && !catchingUp.has(host) && host.progress.dueHandlers.delete(handler),
    );
    for (const host of catchingUp) {
      if (host.progress.interruptedHandler !== handler) continue;
      host.progress.interruptedHandler = undefined;
      catchingUp.delete(host);
    }
    if (due.length === 0) continue;
    await runNodes(batch, [handler], due, { ...position, blocks: [] });
    for (const { progress } of due) if (progress.failing) progress.interruptedHandler = handler;
  }
}

/** Takes hosts through steps in lockstep. A host that fails drops out until a `rescue` or `always` takes it. */
export async function runNodes(
  batch: Batch,
  steps: readonly TaskNode[],
  hosts: readonly RunHost[],
  position: Position,
): Promise<void> {
  for (const step of steps) {
    await batch.run.breathe();
    if (batch.run.loader.refusal) throw batch.run.loader.refusal;
    const active = hosts.filter((host) => host.active);
    if (active.length === 0) return;
    if (step.kind === 'task') await runAnyTask(batch, step, active, position);
    else if (step.kind === 'block') await runBlock(batch, step, active, position);
    else await runRole(batch, step, active, position);
  }
}
