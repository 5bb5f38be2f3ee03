import { dirname } from 'node:path';
import { toJson } from '../../../jinja/convert.js';
import type { RawDict } from '../../../jinja/values.js';
import { dictOf } from '../modules/control/define.js';
import { descend, mergeVars, narrow, varsOf } from '../playbook/context.js';
import { mappingAt } from '../playbook/keywords.js';
import type { Context, Step, Task } from '../playbook/model.js';
import { findTasksFile } from '../playbook/search-path.js';
import { isFile } from '../playbook/sources.js';
import { includeRole, loadTasksFile } from '../playbook/steps.js';
import type { RunHost } from './host.js';
import type { Inclusion } from './item.js';
import type { TaskOutcome } from './loop.js';
import { isSet, type Result } from './result.js';
import type { Run } from './run.js';
import { selectSteps } from './tags.js';

/** A file or role that some hosts include with the same loop item. */
export interface Included {
  steps: Step[];
  hosts: RunHost[];
}

/** The include's own keywords stay behind. Its variables go along, and `apply` stands in for a block. */
export function includedContext({ outer, context, node, action }: Task, loopVariables: RawDict = new Map()): Context {
  const includeParams = mergeVars(outer.includeParams, varsOf(node), loopVariables);
  return narrow(
    { ...outer, vars: context.vars, collections: context.collections, includeParams },
    mappingAt(action.args, 'apply'),
  );
}

function missingFile(name: string, path: string): Result {
  const reason = `Could not find or access '${path}' on the Ansible Controller: Unable to retrieve file contents.
Could not find or access '${path}' on the Ansible Controller.
If you are using a module and expect the file to exist on the remote, see the remote_src option: [Errno 2] No such file or directory: '${path}'`;
  return dictOf({ include: name, changed: false, failed: true, reason });
}

/** Gathers what the hosts of one include task ask for, and loads each thing once. */
export class Includes {
  private readonly byKey = new Map<string, Included[]>();
  readonly all: Included[] = [];

  constructor(
    private readonly run: Run,
    private readonly task: Task,
  ) {}

  /** The outcome as it stands after loading: a failure, if a file is missing. */
  add(host: RunHost, outcome: TaskOutcome): TaskOutcome {
    if (isSet(outcome.result, 'failed')) return outcome;
    for (const { inclusion } of outcome.items) {
      if (!inclusion || !('file' in inclusion)) continue;
      const path = findTasksFile(this.task.context, inclusion.file, true);
      if (isFile(path)) continue;
      const result = missingFile(inclusion.file, path);
      return { result, items: [{ result, noLog: false, ignoreErrors: false }] };
    }
    for (const { inclusion, loopVariables } of outcome.items) if (inclusion) this.join(host, inclusion, loopVariables);
    return outcome;
  }

  private join(host: RunHost, inclusion: Inclusion, loopVariables: RawDict | undefined): void {
    const what = 'file' in inclusion ? inclusion.file : [inclusion.role.name, inclusion.role.include?.from];
    const key = JSON.stringify([
      what,
      [...(loopVariables ?? [])].filter(([name]) => name !== 'ansible_loop').map(([, value]) => toJson(value)),
    ]);
    const alike = this.byKey.get(key) ?? [];
    let included = alike.find(({ hosts }) => !hosts.includes(host));
    if (!included) {
      included = { steps: this.load(inclusion, includedContext(this.task, loopVariables)), hosts: [] };
      alike.push(included);
      this.byKey.set(key, alike);
      this.all.push(included);
    }
    included.hosts.push(host);
  }

  private load(inclusion: Inclusion, context: Context): Step[] {
    const { run, task } = this;
    if ('role' in inclusion)
      return selectSteps(run, includeRole(run.loader, inclusion.role, context, inclusion.role.public ?? false));
    const file = findTasksFile(task.context, inclusion.file, true);
    const steps = loadTasksFile(run.loader, file, descend(context, dirname(file), task.node));
    return context.handler ? steps : selectSteps(run, steps);
  }
}
