import type { Host } from '../../host/host.js';
import { peek } from '../../host/state/disk/text.js';
import { accountsOf } from '../../host/state/index.js';
import { installedPackages } from '../../host/state/packages/installed.js';
import { readServices } from '../../host/state/services.js';
import type { TaskRecord } from '../../model/events.js';
import { isJsonObject, type JsonObject } from '../../model/json.js';
import { PACKAGE_MODULE } from '../../roles/tasks/module-names.js';

const MOST_PATHS_OF_A_TASK = 20;

/** What a host says about one thing, in the words of `expect`. The field that matters most comes first. */
export interface Effect {
  section: 'files' | 'symlinks' | 'packages' | 'users' | 'groups' | 'services';
  subject: string;
  fields: Record<string, string | boolean | string[]>;
}

function changedResults({ result }: TaskRecord): JsonObject[] {
  return (Array.isArray(result.results) ? result.results.filter(isJsonObject) : [result]).filter(
    (each) => each.changed,
  );
}

function pathsOf(task: TaskRecord): string[] {
  const named = [
    ...changedResults(task).flatMap(({ dest, path }) => [dest, path]),
    ...(task.diffs ?? []).map(({ path }) => path),
  ];
  return named
    .filter((path): path is string => typeof path === 'string' && path.startsWith('/'))
    .slice(0, MOST_PATHS_OF_A_TASK);
}

async function pathEffects(host: Host, subject: string): Promise<Effect[]> {
  const stat = await host.stat(subject).catch(() => undefined);
  if (!stat) return [{ section: 'files', subject, fields: { exists: false } }];
  if (stat.linkTarget !== undefined) {
    const fields = {
      target: stat.linkTarget,
      ...(!(await host.stat(subject, { follow: true })) && { dangling: true }),
    };
    return [{ section: 'symlinks', subject, fields }];
  }
  const fields = {
    exists: true,
    mode: stat.mode.toString(8).padStart(4, '0'),
    owner: stat.owner ?? String(stat.uid),
    group: stat.group ?? String(stat.gid),
    lines: ((await peek(host, subject)) ?? '').split('\n').map((line) => line.trim()),
  };
  return [{ section: 'files', subject, fields }];
}

async function accountEffects(host: Host, tasks: TaskRecord[]): Promise<Effect[]> {
  const namedBy = (module: string): string[] =>
    tasks
      .filter((task) => task.module === `ansible.builtin.${module}`)
      .flatMap((task) => changedResults(task).flatMap(({ name }) => (typeof name === 'string' ? name : [])));
  const [userNames, groupNames] = [namedBy('user'), namedBy('group')];
  if (userNames.length + groupNames.length === 0) return [];
  const { users, groups } = await accountsOf(host);
  return [
    ...userNames.map((subject): Effect => {
      const user = users.get(subject);
      return { section: 'users', subject, fields: { exists: user !== undefined, ...user } };
    }),
    ...groupNames.map((subject): Effect => ({ section: 'groups', subject, fields: { exists: groups.has(subject) } })),
  ];
}

async function serviceEffects(host: Host, tasks: TaskRecord[]): Promise<Effect[]> {
  const units = tasks.flatMap(({ unit }) => (unit && /^[^.]*(\.service)?$/.test(unit) ? unit.split('.', 1) : []));
  const services = units.length > 0 ? await readServices(host) : undefined;
  return units.map((subject) => ({
    section: 'services',
    subject,
    fields: { running: false, enabled: false, ...services?.get(subject) },
  }));
}

async function packageEffects(host: Host, tasks: TaskRecord[]): Promise<Effect[]> {
  if (!tasks.some(({ module }) => PACKAGE_MODULE.test(module))) return [];
  const { packages } = await installedPackages(host);
  return packages.map(({ name }) => ({ section: 'packages', subject: name, fields: { installed: true } }));
}

/** The present state of what these tasks say they changed. */
export async function readEffects(host: Host, tasks: TaskRecord[]): Promise<Effect[]> {
  const paths = [...new Set(tasks.flatMap(pathsOf))];
  const found = await Promise.all([
    ...paths.map((path) => pathEffects(host, path)),
    accountEffects(host, tasks),
    serviceEffects(host, tasks),
    packageEffects(host, tasks),
  ]);
  return found.flat();
}
