import type { BlockFrame } from '../../../model/events.js';
import { pyStr } from '../../../python/repr.js';
import type { Raw, RawDict, Value } from '../../../python/values.js';
import { asList } from '../../../roles/tasks/keywords.js';
import type { ItemOutcome } from '../task/item.js';
import type { TaskOutcome } from '../task/loop.js';
import { reportTask, type Verdict } from '../task/record.js';
import { registeredVariables } from '../task/register.js';
import { isSet, statusOf } from '../task/result.js';
import type { TaskRun } from '../task/task-run.js';
import { FailedTask } from './failed-task.js';
import { notify } from './handlers.js';
import type { RunHost } from './host.js';

/** Where a task stands among the blocks that are running. */
export interface Position {
  blocks: BlockFrame[];
  /** Whether a `rescue` would catch a failure here. */
  rescuable: boolean;
  /** Whether an `always`, or the flush of `force_handlers`, would still run after one. */
  cleansUp: boolean;
}

/** Fails a host for good: it may still run a `rescue` and the rest of this play, and takes part in no other. */
export function markLost({ progress }: RunHost): void {
  progress.failing = progress.removed = progress.lost = true;
}

function storeFacts(task: TaskRun, { result, factsFor, cacheable }: ItemOutcome, hosts: readonly RunHost[]): void {
  const facts = result.get('ansible_facts');
  const { builtin } = task.task.action;
  if (!(facts instanceof Map) || builtin === 'debug') return;
  for (const host of factsFor ? [factsFor] : hosts) {
    const variables = builtin === 'include_vars' ? host.included : builtin === 'set_fact' ? host.assigned : undefined;
    if (variables) for (const [name, value] of facts) variables.set(name, value);
    if (!variables || cacheable) host.facts.add(facts);
    if (builtin === 'gather_facts') host.facts.gathered = true;
  }
}

/** Carries out `add_host` and `group_by`, which count as changed only if the inventory did. */
function changeInventory(task: TaskRun, { result, groupKey }: ItemOutcome): void {
  const { inventory } = task.run;
  const names = (list: Raw | undefined): string[] => asList(list).map((name) => pyStr(name as Value));
  const added = result.get('add_host');
  const group = groupKey ?? result.get('add_group');
  const changes: boolean[] = [];
  if (task.task.action.builtin === 'add_host' && added instanceof Map) {
    const name = String(added.get('host_name'));
    changes.push(inventory.addHost(name, names(added.get('groups')), added.get('host_vars') as RawDict));
    // Ansible lists it among the play's hosts from now on, though it runs none of the play's tasks.
    const host = inventory.find(name);
    if (host && !task.batch.playHosts.includes(host)) task.batch.playHosts.push(host);
  } else if (task.task.action.builtin === 'group_by' && typeof group === 'string') {
    changes.push(
      inventory.join(task.host, group),
      ...names(result.get('parent_groups')).map((parent) => inventory.addChild(parent, group)),
    );
  }
  if (changes.includes(true) && !task.task.node.has('changed_when')) result.set('changed', true);
}

export interface OutcomeScope {
  name: string;
  position: Position;
  /** The hosts that get the result and its facts: the task's own, or under `run_once` the whole batch. */
  sharedWith: readonly RunHost[];
}

function applyFailure(
  task: TaskRun,
  { result, items, includeMissing }: TaskOutcome,
  { name, position }: OutcomeScope,
): Partial<Verdict> {
  const { run, host } = task;
  if (includeMissing) {
    for (const item of items) if (item.inclusion) run.count(host, 'ok');
    run.count(host, 'failed');
    markLost(host);
    return {};
  }
  if (items.every((item) => item.ignoreErrors || !isSet(item.result, 'failed'))) {
    run.count(host, 'ok');
    run.count(host, 'ignored');
    if (isSet(result, 'changed')) run.count(host, 'changed');
    return { ignored: true };
  }
  host.progress.failing = true;
  if (!position.rescuable) host.progress.removed = true;
  if (!position.rescuable && !position.cleansUp) markLost(host);
  run.count(host, position.rescuable ? 'rescued' : 'failed');
  if (!position.rescuable) return {};
  host.assigned
    .set('ansible_failed_task', new FailedTask(task.task, name, (raw) => task.templar.lazy(raw)))
    .set('ansible_failed_result', result);
  return { rescued: true };
}

/** Gives a task's outcome its effect on the run: variables, facts, handlers, the recap and the report. */
export function applyOutcome(task: TaskRun, outcome: TaskOutcome, scope: OutcomeScope): void {
  const { run, host } = task;
  const { result, items } = outcome;
  const { context } = task.task;
  let verdict: Partial<Verdict> = {};
  let announce: (() => void) | undefined;
  if (!result.has('changed') && !isSet(result, 'failed')) result.set('changed', false);
  const status = statusOf(result);
  if (status === 'failed') verdict = applyFailure(task, outcome, scope);
  else if (status === 'skipped') run.count(host, 'skipped');
  else {
    for (const item of items) {
      changeInventory(task, item);
      storeFacts(task, item, scope.sharedWith);
      if (isSet(item.result, 'changed')) result.set('changed', true);
    }
    const notified = isSet(result, 'changed') ? [...new Set(items.flatMap((item) => item.notify ?? []))] : [];
    if (notified.length > 0) [verdict, announce] = [{ notified }, notify(task, notified)];
    // An include counts once for each file or role that it brings in.
    const times = items.filter((item) => item.inclusion).length || 1;
    for (let time = 0; time < times; time++) run.count(host, 'ok');
    if (isSet(result, 'changed')) run.count(host, 'changed');
  }
  if (status !== 'skipped' && context.role) host.progress.rolesBegun.add(context.role.use.identity);
  for (const [name, value] of registeredVariables(task, result, items.at(-1)?.result)) {
    for (const other of scope.sharedWith) other.assigned.set(name, value);
  }
  reportTask(task, outcome, { name: scope.name, blocks: scope.position.blocks, ...verdict });
  announce?.();
}
