import { toJson } from '../../../python/convert.js';
import type { RawDict } from '../../../python/values.js';
import { mergeVars } from '../../../roles/merge-vars.js';
import { mappingAt } from '../../../roles/tasks/keywords.js';
import { descend, narrow, varsOf } from '../load/context.js';
import type { Context, Task, TaskNode } from '../load/model.js';
import { findTasksFile } from '../load/search-path.js';
import { flattenHandlers, includeRole, loadTasksFile } from '../load/task-lists.js';
import type { Inclusion } from '../task/item.js';
import type { TaskOutcome } from '../task/loop.js';
import { isSet } from '../task/result.js';
import type { RunHost } from './host.js';
import { checkNamesAreInstalled } from './installed-names.js';
import { whyMissing } from './missing-include.js';
import type { Run } from './run.js';
import { selectNodes } from './tags.js';

/** A file or role that some hosts include with the same loop item. */
export interface Included {
  steps: TaskNode[];
  hosts: RunHost[];
}

/** The include's own keywords stay behind. Its variables go along, and `apply` stands in for a block. */
function includedContext({ outer, context, node, action }: Task, loopVariables: RawDict = new Map()): Context {
  const includeParams = mergeVars(outer.includeParams, varsOf(node), loopVariables);
  return narrow(
    { ...outer, vars: context.vars, collections: context.collections, includeParams },
    mappingAt(action.args, 'apply'),
  );
}

interface IncludeRequest {
  inclusion: Inclusion;
  loopVariables: RawDict | undefined;
  hosts: RunHost[];
}

/** Gathers what the hosts of one include task ask for, and loads each thing once. */
export class Includes {
  private readonly byKey = new Map<string, IncludeRequest[]>();
  private readonly requested: IncludeRequest[] = [];

  constructor(
    private readonly run: Run,
    private readonly task: Task,
  ) {}

  /** Turns the outcome into a failure if a file or role is missing. */
  add(host: RunHost, outcome: TaskOutcome): void {
    const { result, items } = outcome;
    if (isSet(result, 'failed')) return;
    for (const item of items) {
      const reason = item.inclusion && whyMissing(this.run.loader, this.task.context, item.inclusion);
      if (reason) {
        delete item.inclusion;
        const key = this.run.loader.follows.has('uniform-results') ? 'msg' : 'reason';
        result.set('changed', false).set('failed', true).set(key, reason);
        outcome.includeMissing = true;
      } else if (item.inclusion) this.join(host, item.inclusion, item.loopVariables);
    }
    if (outcome.includeMissing) for (const item of items) item.result.delete('include_args');
  }

  async load(): Promise<Included[]> {
    const { run, task } = this;
    const { handlers } = task.context.play;
    const included: Included[] = [];
    for (const { inclusion, loopVariables, hosts } of this.requested) {
      const known = handlers.length;
      const steps = this.stepsOf(inclusion, includedContext(task, loopVariables));
      await checkNamesAreInstalled(run.services, [...steps, ...handlers.slice(known).flat()], task.context);
      included.push({
        steps: task.context.handler ? flattenHandlers(run.loader, steps) : selectNodes(run, steps),
        hosts,
      });
    }
    return included;
  }

  private join(host: RunHost, inclusion: Inclusion, loopVariables: RawDict | undefined): void {
    const what = 'file' in inclusion ? inclusion.file : [inclusion.role.name, inclusion.role.include?.from];
    const key = JSON.stringify([
      what,
      [...(loopVariables ?? [])].filter(([name]) => name !== 'ansible_loop').map(([, value]) => toJson(value)),
    ]);
    const alike = this.byKey.get(key) ?? [];
    let requested = alike.find(({ hosts }) => !hosts.includes(host));
    if (!requested) {
      requested = { inclusion, loopVariables, hosts: [] };
      alike.push(requested);
      this.byKey.set(key, alike);
      this.requested.push(requested);
    }
    requested.hosts.push(host);
  }

  private stepsOf(inclusion: Inclusion, context: Context): TaskNode[] {
    const { run, task } = this;
    if ('role' in inclusion) return includeRole(run.loader, inclusion.role, context, inclusion.role.public ?? false);
    const file = findTasksFile(task.context, inclusion.file, true);
    return loadTasksFile(run.loader, file, descend(context, inclusion.file, task.node));
  }
}
