import type { Host } from '../../host/host.js';
import { isJsonObject, type Json, type JsonObject } from '../../model/json.js';
import { toValue } from '../../python/convert.js';
import { type Raw, trust } from '../../python/values.js';
import type { JobHosts } from '../job-hosts.js';
import { JobLog } from '../job-log.js';

interface ModuleOptions {
  check?: boolean;
  become?: boolean;
  become_user?: string;
  become_method?: string;
  extra_vars?: JsonObject;
}

/** What testinfra would have asked of `docker exec`, `ansible-inventory` and `ansible`. */
export type HostRequest =
  | { operation: 'inventory' }
  | { operation: 'variables'; host: string }
  | { operation: 'run'; host: string; user: string | null; command: string }
  | { operation: 'module'; host: string; module: string; args: string | null; options: ModuleOptions };

/** In the form of `ansible-inventory --list`. */
function inventoryOf({ setting }: JobHosts): JsonObject {
  const { hosts, groups } = setting.job.scenario;
  const names = new Set(['all', ...groups.keys(), ...hosts.flatMap((host) => host.groups)]);
  const entries = Array.from(names, (group) => {
    const members = hosts.filter((host) => group === 'all' || host.groups.includes(group)).map((host) => host.name);
    return [group, { hosts: members, children: groups.get(group)?.children ?? [] }];
  });
  const hostvars = Object.fromEntries(hosts.map(({ name }) => [name, { ansible_connection: 'docker' }]));
  return { ...Object.fromEntries(entries), _meta: { hostvars } };
}

function hostNamed(jobHosts: JobHosts, name: string): Host {
  const found = jobHosts.hosts.find((each) => each.name === name);
  if (!found) throw new Error(`${name} is not one of this scenario's containers`);
  return found.host;
}

/** One task on the job's own engine. It is part of a test, so it stays out of the job's runs. */
async function runTask(
  jobHosts: JobHosts,
  host: string,
  module: string,
  args: string | null,
  options: ModuleOptions,
): Promise<JsonObject> {
  const { job, analysis } = jobHosts.setting;
  const { check = true, become = false, become_user, become_method, extra_vars = {} } = options;
  const keywords = Object.entries({ become, become_user, become_method }).filter(([, value]) => value !== undefined);
  const play = new Map<string, Raw>([
    ['hosts', host],
    ['gather_facts', false],
    ['vars', toValue(extra_vars)],
    ...(keywords as [string, Raw][]),
    ['tasks', [new Map([[module, args ? trust(args) : null]])]],
  ]);
  const aside = jobHosts.reuseFor({ job, analysis, log: new JobLog() });
  const run = await aside.run('verify', { plays: [play], dir: analysis.project.cwd }, { checkMode: check });
  const [task] = run.tasks;
  if (!task) throw new Error(run.abort?.message ?? `${module} did not run on ${host}`);
  if (task.status === 'skipped') return { ...task.result, failed: true, skipped: true };
  const { failed, ...result } = task.result;
  return failed ? task.result : result;
}

export async function serveTestinfra(request: HostRequest, jobHosts: JobHosts): Promise<Json> {
  if (request.operation === 'inventory') return inventoryOf(jobHosts);
  const host = hostNamed(jobHosts, request.host);
  if (request.operation === 'module')
    return runTask(jobHosts, request.host, request.module, request.args, request.options);
  if (request.operation === 'variables') {
    const all = 'hostvars[inventory_hostname]';
    const { [all]: variables } = await runTask(jobHosts, request.host, 'debug', `var=${all}`, {});
    if (isJsonObject(variables)) return variables;
    throw new Error(`The variables of ${request.host} cannot be worked out: ${String(variables)}`);
  }
  const { command, user } = request;
  const asUser = host.view({ login: user ?? host.imageUser });
  const { rc, stdoutBytes, stderrBytes } = await asUser.run(['/bin/sh', '-c', command]);
  return { rc: rc < 0 ? 128 - rc : rc, stdout: stdoutBytes.toString('base64'), stderr: stderrBytes.toString('base64') };
}
