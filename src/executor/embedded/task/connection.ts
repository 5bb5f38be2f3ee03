import type { Become, Host } from '../../../host/host.js';
import type { Templar } from '../../../jinja/plugin.js';
import { UnsupportedError } from '../../../model/errors.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import { sourceText, type Value } from '../../../python/values.js';
import { withoutBuiltinPrefix } from '../../../roles/tasks/module-names.js';
import type { RunHost } from '../play/host.js';
import { taskScope } from '../play/variables.js';
import { explained } from './result.js';
import { asFlag, type TaskRun } from './task-run.js';

const USE_ANSIBLE = 'Remove it, or run with --engine ansible.';

/** Ways to reach a machine that all lead to the scenario's container here. */
const REMOTE_CONNECTION =
  /^(ssh|smart|paramiko(_ssh)?|(community\.\w+\.)?docker(_api)?|(containers\.podman\.)?podman)$/;

/** Where and as whom a task runs. Reading it fails the task if one of its keywords is wrong. */
export interface Route {
  /** The host that `delegate_to` names, or the task's own. */
  host: RunHost;
  /** The task's `environment`. */
  env: Record<string, string> | undefined;
  connect(signal: AbortSignal): Promise<Host>;
  /** `ansible_python_interpreter` */
  python(): string | undefined;
}

export function delegateOf(task: TaskRun): RunHost | undefined {
  for (const raw of task.task.context.settings.get('delegate_to') ?? []) {
    const value = task.templar.resolve(raw);
    if (value === undefined) continue;
    if (value === null || value === '')
      throw new TemplateError(`Empty hostname produced from delegate_to: "${sourceText(raw)}"`);
    const { inventory } = task.run;
    const name = pyStr(value);
    return (
      inventory.find(name) ??
      [...inventory.hosts.values()].find((host) => host.vars.get('ansible_host') === name) ??
      inventory.newHost(name, new Map())
    );
  }
  return undefined;
}

function environmentOf(task: TaskRun): Record<string, string> | undefined {
  const { environment } = task.task.context;
  if (environment.length === 0) return undefined;
  const entries = environment.flatMap((raw) => {
    let value: Value | undefined;
    try {
      value = explained("Error processing keyword 'environment'", () => task.templar.resolve(raw));
    } catch (error) {
      // The play's environment may well need the facts that this task gathers.
      const gathering = /^(setup|gather_facts)$/.test(task.task.action.builtin ?? '');
      if (!(gathering && error instanceof TemplateError && /ansible_facts|ansible_env|'env'/.test(error.message)))
        throw error;
    }
    if (value instanceof Map) return [...value];
    if (value !== undefined) task.warn(`could not parse environment value, skipping: ${pyStr(value)}`);
    return [];
  });
  return Object.fromEntries(entries.map(([name, value]) => [pyStr(name), pyStr(value)]));
}

/** A connection variable outranks the keyword of the same meaning. */
function reader(task: TaskRun, templar: Templar) {
  return <T>(keyword: string, variables: string[], convert: (value: Value) => T): T | undefined => {
    const fromKeyword = task.setting(keyword, convert);
    for (const name of variables) {
      const raw = templar.scope.get(name);
      const value = raw === undefined ? undefined : templar.resolve(raw);
      if (value !== undefined && value !== null) return convert(value);
    }
    return fromKeyword;
  };
}

export function routeOf(task: TaskRun, delegate: RunHost | undefined): Route {
  const host = delegate ?? task.host;
  const { context, location } = task.task;
  const templar = host === task.host ? task.templar : task.templarOver(taskScope(task.batch, host, context, location));
  const read = reader(task, templar);
  const connection = withoutBuiltinPrefix(read('connection', ['ansible_connection'], pyStr) ?? 'docker');
  const remoteUser = read('remote_user', ['ansible_user'], pyStr);
  const becomes = read('become', ['ansible_become'], asFlag);
  const user = read('become_user', becomes ? ['ansible_become_user'] : [], pyStr) || 'root';
  const method = withoutBuiltinPrefix(read('become_method', ['ansible_become_method'], pyStr) ?? 'sudo');
  const flags = read('become_flags', ['ansible_become_flags'], pyStr);
  const program = read('become_exe', ['ansible_become_exe'], pyStr);
  const env = environmentOf(task);

  function become(): Become | undefined {
    if (!becomes) return undefined;
    if (method !== 'sudo' && method !== 'su')
      throw new UnsupportedError(`become_method "${method}" is not supported.`, { fix: 'Use sudo or su.' });
    if (program !== undefined && program !== method)
      throw new UnsupportedError(`become_exe "${program}" is not supported.`, { fix: USE_ANSIBLE });
    return { user, method, ...(flags && { flags }) };
  }

  function machine(): Promise<Host> | Host {
    if (connection === 'local') return task.run.services.localhost(context.play.dir);
    if (!REMOTE_CONNECTION.test(connection))
      throw new UnsupportedError(`The connection "${connection}" is not supported.`, { fix: USE_ANSIBLE });
    const target = host.target ?? task.run.inventory.hosts.get(read('', ['ansible_host'], pyStr) ?? '')?.target;
    if (!target) {
      throw new UnsupportedError(`"${host.name}" is not a host of this scenario, so no module can run on it.`, {
        fix: 'Add it to the hosts of the scenario.',
      });
    }
    if (remoteUser !== undefined && remoteUser !== 'root') {
      task.run.loader.warn(
        `Containers are entered as root, not as "${remoteUser}" (remote_user or ansible_user).`,
        undefined,
      );
    }
    return target;
  }

  return {
    host,
    env,
    python: () => read('', ['ansible_python_interpreter'], pyStr),
    connect: async (signal) => (await machine()).view({ become: become(), env, signal }),
  };
}
