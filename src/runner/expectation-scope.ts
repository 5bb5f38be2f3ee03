import { dirname } from 'node:path';
import { gatherFacts } from '../executor/embedded/facts/index.js';
import { roleVariables } from '../executor/embedded/load/role-variables.js';
import type { Host } from '../host/host.js';
import type { Templar } from '../jinja/plugin.js';
import { createTemplar, mapScope } from '../jinja/templar.js';
import { isJsonObject, type Json } from '../model/json.js';
import type { RunResult } from '../model/results.js';
import { toValue } from '../python/convert.js';
import { type Raw, type RawDict, trust } from '../python/values.js';
import type { Project } from '../roles/project.js';
import { vaultDecrypter } from '../yaml/vault.js';
import type { Job } from './plan.js';
import { hostVars, inventoryGroups } from './playbooks.js';

function trusted(json: Json): Raw {
  if (typeof json === 'string') return trust(json);
  if (Array.isArray(json)) return json.map(trusted);
  return isJsonObject(json)
    ? new Map(Object.entries(json).map(([key, value]) => [key, trusted(value ?? null)]))
    : toValue(json);
}

/** What `include_vars` or `set_fact` gave the host while it converged. Only the former comes from the role's own files. */
function setDuring(runs: RunResult[], host: string, module: 'include_vars' | 'set_fact'): RawDict {
  const convert = module === 'include_vars' ? trusted : toValue;
  const tasks = runs.find((run) => run.phase === 'converge')?.tasks ?? [];
  const results = tasks
    .filter((task) => task.host === host && task.module === `ansible.builtin.${module}`)
    .flatMap(({ result }) => (Array.isArray(result.results) ? result.results : [result]));
  const entries = results.flatMap((result) =>
    isJsonObject(result) && isJsonObject(result.ansible_facts) ? Object.entries(result.ansible_facts) : [],
  );
  return new Map(entries.map(([name, value]) => [name, convert(value ?? null)]));
}

/** What expectations see, the same on both engines: all facts, the scenario's variables and the role's, in Ansible's order. */
export async function expectationTemplar(
  job: Job,
  project: Project,
  name: string,
  host: Host,
  runs: RunResult[],
): Promise<Templar> {
  const { role, playbook, dir, hosts, extraVars } = job.scenario;
  const facts = await gatherFacts(host);
  const { defaults, vars } =
    role === undefined ? { defaults: new Map(), vars: new Map() } : roleVariables(role, project);
  const groupNames = hosts.find((each) => each.name === name)?.groups ?? [];
  const groups = inventoryGroups(job);
  const magic = new Map<string, Raw>([
    ['ansible_facts', facts],
    ['inventory_hostname', name],
    ['group_names', groupNames.toSorted()],
    ['playbook_dir', playbook === undefined ? dir : dirname(playbook)],
    ...(role === undefined ? [] : [['role_path', role] as const]),
  ]);
  const scope = mapScope(
    defaults,
    ...['all', ...groupNames.toSorted()].map((group) => groups.get(group)?.vars ?? new Map()),
    hostVars(job, name),
    new Map(Array.from(facts, ([fact, value]) => [`ansible_${String(fact).replace(/^ansible_/, '')}`, value])),
    vars,
    setDuring(runs, name, 'include_vars'),
    setDuring(runs, name, 'set_fact'),
    extraVars,
    magic,
  );
  return createTemplar(scope, {
    searchPath: role === undefined ? [dir] : [dir, role],
    env: { ...process.env, ...project.env },
    decrypt: vaultDecrypter(project.vaultPasswordFile),
  });
}
