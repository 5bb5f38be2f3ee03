import type { TaskRecord } from '../../model/events.js';
import { isJsonObject, type Json, type JsonObject } from '../../model/json.js';
import { isAboutNow, type Replacements, scrubText } from './scrub.js';

/** What Ansible says about how it ran a task, not about the host. */
const COMMENTARY = new Set([
  'invocation',
  'exception',
  'failed_when_suppressed_exception',
  'warnings',
  'deprecations',
  'discovered_interpreter_python',
  'ansible_parsed',
]);

/** Keys whose values differ by nature, each in the objects that have the marking key. That they are there is compared. */
const VARYING: Record<string, string[]> = {
  delta: ['start', 'end', 'delta'],
  inode: ['atime', 'mtime', 'ctime', 'inode', 'dev', 'version', 'blocks', 'block_size', 'attr_flags', 'attributes'],
  elapsed: ['elapsed'],
  cache_update_time: ['cache_update_time'],
  user_input: ['start', 'stop', 'delta', 'stdout'],
};

/** The facts that belong to the image. The others describe the machine, the moment or the single container. */
const STEADY_FACT =
  /^ansible_(distribution(_major_version|_release|_file_variety)?|os_family|pkg_mgr|service_mgr|system|user_(id|uid|gid|dir|shell)|local)$/;
const STEADY_UNIT_PROPERTIES = ['Id', 'LoadState', 'ActiveState', 'UnitFileState'];

const PACKAGE_MODULE = /\.(apt|dnf5?|yum|package|pip)$/;
/** The lines of a package manager's output that say what it did, without versions. */
const PACKAGE_ACTION =
  /^(Setting up|Removing|Purging configuration files for|Inst|Remv|Purg) [^\s:]+(?=[:\s]\S*\s*[([])|^E: .*/gm;

/** A task's result without what must differ between two runs on fresh containers. */
export function normaliseResult(
  task: Pick<TaskRecord, 'module' | 'result'>,
  replacements: Replacements = [],
): JsonObject {
  if ('censored' in task.result) return { censored: true, changed: task.result.changed === true };
  const isPackageTask = PACKAGE_MODULE.test(task.module);
  const isFactTask = /^ansible\.\w+\.(setup|gather_facts)$/.test(task.module);

  const value = (json: Json): Json => {
    if (typeof json === 'string') return scrubText(json, replacements);
    if (typeof json === 'number') return isAboutNow(json * 1000) ? '<now>' : json;
    if (Array.isArray(json)) return json.map(value);
    return isJsonObject(json) ? object(json) : json;
  };

  const object = (given: JsonObject): JsonObject => {
    const source = { ...given };
    for (const [marker, keys] of Object.entries(VARYING)) {
      if (given[marker] === undefined) continue;
      for (const key of keys) if (source[key] !== undefined && source[key] !== null) source[key] = '<varies>';
    }
    if (given.inode !== undefined && given.isdir === true) source.size = source.nlink = '<varies>';
    if (given.state === 'directory' && given.size !== undefined) source.size = '<varies>';
    if (isJsonObject(given.status) && 'LoadState' in given.status) {
      source.status = pick(given.status, (key) => STEADY_UNIT_PROPERTIES.includes(key));
    }
    if (isJsonObject(given.ansible_facts)) {
      const facts = pick(given.ansible_facts, (key) => !COMMENTARY.has(key) && (!isFactTask || STEADY_FACT.test(key)));
      source.ansible_facts = Object.keys(facts).length > 0 ? facts : undefined;
    }
    if (isPackageTask) quietPackageManager(source);
    const entries = Object.entries(source).flatMap(([key, item]) =>
      item === undefined || COMMENTARY.has(key) ? [] : [[scrubText(key, replacements), value(item)] as const],
    );
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  };

  return object(task.result);
}

function pick(source: JsonObject, keep: (key: string) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(source).filter(([key]) => keep(key)));
}

function quietPackageManager(result: JsonObject): void {
  // apt repeats its output as the message of an upgrade.
  const streams = result.msg === result.stdout ? ['stdout', 'stderr', 'msg'] : ['stdout', 'stderr'];
  for (const stream of streams) {
    const text = result[stream];
    if (typeof text === 'string') result[stream] = (text.match(PACKAGE_ACTION) ?? []).join('\n');
    if (result[`${stream}_lines`] !== undefined) result[`${stream}_lines`] = '<varies>';
  }
  // dnf lists a transaction from a set, in no fixed order.
  if (Array.isArray(result.results) && result.results.every((line) => typeof line === 'string')) {
    result.results = result.results.toSorted();
  }
}
