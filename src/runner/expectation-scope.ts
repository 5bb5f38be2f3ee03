import { dirname } from 'node:path';
import { gatherFacts } from '../executor/embedded/facts/index.js';
import { scopeAfterRole } from '../executor/embedded/play/scope-after-role.js';
import type { Inventory } from '../executor/executor.js';
import type { Host } from '../host/host.js';
import type { Templar } from '../jinja/plugin.js';
import { createTemplar } from '../jinja/templar.js';
import type { Follows } from '../model/follows.js';
import { isJsonObject, type Json } from '../model/json.js';
import type { RunResult } from '../model/results.js';
import { toValue } from '../python/convert.js';
import { type Raw, type RawDict, trust } from '../python/values.js';
import type { Project } from '../roles/project.js';
import { vaultDecrypter } from '../yaml/vault.js';
import type { Job } from './plan.js';
import { playVars } from './playbooks.js';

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

/** What expectations see, the same on both executors: all facts, and the variables of a task at the end of the role. */
export async function expectationTemplar(
  job: Job,
  { project, follows }: { project: Project; follows: Follows },
  inventory: Inventory,
  { name, host }: { name: string; host: Host },
  runs: RunResult[],
): Promise<Templar> {
  const { role, playbook, dir, extraVars } = job.scenario;
  const facts = await gatherFacts(host, { follows });
  const injected: RawDict = new Map(
    Array.from(facts, ([fact, value]) => [`ansible_${String(fact).replace(/^ansible_/, '')}`, value]),
  );
  const play =
    playbook === undefined
      ? { playDir: dir, playVars: playVars(job) }
      : { playDir: dirname(playbook), playVars: new Map() };
  const scope = scopeAfterRole({ ...play, project, inventory, extraVars, follows, role }, name, {
    facts: injected.set('ansible_facts', facts),
    included: setDuring(runs, name, 'include_vars'),
    assigned: setDuring(runs, name, 'set_fact'),
  });
  return createTemplar(scope, {
    follows,
    searchPath: role === undefined ? [dir] : [dir, role],
    env: { ...process.env, ...project.env },
    decrypt: vaultDecrypter(project.vaultPasswordFile),
  });
}
