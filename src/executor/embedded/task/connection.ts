import type { Become, Host } from '../../../host/host.js';
import { UnsupportedError } from '../../../model/errors.js';
import type { Follows } from '../../../model/follows.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import { sourceText, type Value } from '../../../python/values.js';
import { BECOME_OPTIONS, HONOURED } from '../../../roles/settings/honoured.js';
import { withoutBuiltinPrefix } from '../../../roles/tasks/module-names.js';
import type { RunHost } from '../play/host.js';
import { taskScope } from '../play/variables.js';
import { explained } from './result.js';
import { SettingReader } from './setting-reader.js';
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
  isLocal: boolean;
  follows: Follows;
  read: SettingReader;
  access(signal: AbortSignal): Promise<Access>;
  connect(signal: AbortSignal): Promise<Host>;
}

export interface Access {
  /** Undefined where nothing names one: root in a container, and oneself on this machine. */
  login: string | undefined;
  become: Become | undefined;
  /** Before `become` and `environment`. */
  loggedIn: Host;
  host: Host;
}

export function delegateOf(task: TaskRun): RunHost | undefined {
  for (const raw of task.task.context.settings.get('delegate_to') ?? []) {
    if (raw === '' && !task.run.loader.follows.has('no-empty-delegate')) return undefined;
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

function becomeOf(read: SettingReader, remoteUser: string | undefined, sameUserToo: boolean): Become | undefined {
  const method = withoutBuiltinPrefix(read.text(HONOURED.becomeMethod, 'become_method') || 'sudo');
  if (method !== 'sudo' && method !== 'su')
    throw new UnsupportedError(`become_method "${method}" is not supported.`, { fix: 'Use sudo or su.' });
  const names = BECOME_OPTIONS[method];
  const program = read.text(names.program, 'become_exe');
  if (program && program !== method)
    throw new UnsupportedError(`become_exe "${program}" is not supported.`, { fix: USE_ANSIBLE });
  const user = read.text(names.user, 'become_user') || 'root';
  if (user === remoteUser && !sameUserToo) return undefined;
  const [flags, password] = [read.text(names.flags, 'become_flags'), read.text(names.password)];
  return { user, method, ...(flags && { flags }), ...(password && { password }) };
}

/** The user that the task's keywords, the scenario or a setting name. A variable outranks it. */
function keywordUser(task: TaskRun): string | undefined {
  const { loader } = task.run;
  const named = task.setting('remote_user', pyStr) || loader.project.remoteUser;
  return named || loader.configuration.given.find(HONOURED.remoteUser)?.text || undefined;
}

/** Gives the task the variables that Ansible fills in from its connection. */
export function describeConnection(task: TaskRun, delegate: RunHost | undefined): void {
  const { connectionVariables } = task;
  connectionVariables.clear();
  connectionVariables.set('ansible_host', (delegate ?? task.host).name);
  try {
    const user = new SettingReader(task, task.templar).variable(HONOURED.remoteUser) ?? keywordUser(task);
    if (user !== undefined) connectionVariables.set('ansible_user', user).set('ansible_ssh_user', user);
  } catch (error) {
    // It fails the task later, unless that is skipped.
    if (!(error instanceof TemplateError)) throw error;
  }
}

export function routeOf(task: TaskRun, delegate: RunHost | undefined): Route {
  const host = delegate ?? task.host;
  const { context, location } = task.task;
  const templar = host === task.host ? task.templar : task.templarOver(taskScope(task.batch, host, context, location));
  const read = new SettingReader(task, templar);
  const connection = withoutBuiltinPrefix(read.text(['ansible_connection'], 'connection') ?? 'docker');
  const isLocal = connection === 'local';
  const userOfKeyword = keywordUser(task);
  const becomes = read.value(HONOURED.become, asFlag, 'become');
  // A keyword that cannot be worked out fails the task, whether or not it is used.
  for (const keyword of ['become_user', 'become_method', 'become_flags', 'become_exe']) task.setting(keyword, pyStr);
  const env = environmentOf(task);

  function machine(): Promise<Host> | Host {
    if (isLocal) return task.run.services.localhost(context.play.dir);
    if (!REMOTE_CONNECTION.test(connection))
      throw new UnsupportedError(`The connection "${connection}" is not supported.`, { fix: USE_ANSIBLE });
    const target = host.target ?? task.run.inventory.hosts.get(read.text(['ansible_host']) ?? '')?.target;
    if (target) return target;
    throw new UnsupportedError(`"${host.name}" is not a host of this scenario, so no module can run on it.`, {
      fix: 'Add it to the hosts of the scenario.',
    });
  }

  async function access(signal: AbortSignal): Promise<Access> {
    const target = await machine();
    read.checkVariables();
    const remoteUser = isLocal ? undefined : pyStr(read.variable(HONOURED.remoteUser) ?? '') || userOfKeyword;
    const login = remoteUser ?? target.imageUser;
    const become = becomes ? becomeOf(read, remoteUser, task.run.loader.configuration.becomesSameUser) : undefined;
    const loggedIn = target.view({ login, signal });
    return { login, become, loggedIn, host: loggedIn.view({ become, env }) };
  }

  return {
    host,
    env,
    isLocal,
    follows: task.run.loader.follows,
    read,
    access,
    connect: async (signal) => (await access(signal)).host,
  };
}
