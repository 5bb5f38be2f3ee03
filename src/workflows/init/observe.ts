import { posix } from 'node:path';
import type { Host } from '../../host/host.js';
import { changesBetween, type DiskEntry } from '../../host/state/disk/index.js';
import type { HostState } from '../../host/state/index.js';
import { isJsonObject, type JsonObject } from '../../model/json.js';
import type { RunResult } from '../../model/results.js';

/** One expectation, as it would stand under `expect`. */
export interface Observation {
  section: 'packages' | 'groups' | 'users' | 'files' | 'symlinks' | 'services';
  subject: string;
  fields: Record<string, string | boolean>;
}

/** Packages put nothing here, so all that is new is the role's doing. */
const ROLE_TERRITORY = /^\/(usr\/local|opt|srv)\//;
const MOST_UNNAMED_PER_FOLDER = 10;

function pathsNamedBy(run: RunResult): Set<string> {
  const named = (result: JsonObject): unknown[] => [
    result.dest,
    result.path,
    ...(Array.isArray(result.results) ? result.results.filter(isJsonObject).flatMap(named) : []),
  ];
  const changed = run.tasks.filter((task) => task.status === 'changed');
  const paths = changed.flatMap((task) => [...named(task.result), ...(task.diffs ?? []).map((diff) => diff.path)]);
  return new Set(paths.filter((path) => typeof path === 'string').map((path) => posix.resolve('/', path)));
}

function describePath(subject: string, { type, mode, owner, group, linkTarget }: DiskEntry): Observation {
  if (linkTarget === undefined) {
    const fields = { ...(type !== 'file' && { type }), mode: mode.toString(8).padStart(4, '0'), owner, group };
    return { section: 'files', subject, fields };
  }
  return { section: 'symlinks', subject, fields: { target: linkTarget } };
}

async function observePaths(host: Host, before: HostState, after: HostState, run: RunResult): Promise<Observation[]> {
  const named = pathsNamedBy(run);
  const changes = changesBetween(before.disk, after.disk);
  const packagesChanged = [...after.packages].some(([name, version]) => before.packages.get(name) !== version);
  // With no package installed, new files elsewhere cannot be a package's either; homes hold what useradd copied.
  const unnamed = changes.filter(
    ({ path, before: old }) =>
      !named.has(path) && !old && (ROLE_TERRITORY.test(path) || (!packagesChanged && !/^\/home\/|-$|~$/.test(path))),
  );
  const rootOf = (path: string): string =>
    path
      .split('/')
      .slice(0, path.startsWith('/usr/local/') ? 5 : 3)
      .join('/');
  const sizes = new Map<string, number>();
  for (const { path } of unnamed) sizes.set(rootOf(path), (sizes.get(rootOf(path)) ?? 0) + 1);
  const few = unnamed.filter(
    ({ path }) => path === rootOf(path) || (sizes.get(rootOf(path)) ?? 0) <= MOST_UNNAMED_PER_FOLDER,
  );
  const requested = new Set([...named, ...few.map(({ path }) => path)]);
  const observations: Observation[] = [];
  for (const { path, after: now } of changes.filter((change) => requested.has(change.path))) {
    const observation: Observation = now
      ? describePath(path, now)
      : { section: 'files', subject: path, fields: { exists: false } };
    if (observation.section === 'symlinks' && !(await host.stat(path, { follow: true })))
      observation.fields.dangling = true;
    observations.push(observation);
  }
  return observations;
}

/** The packages that were asked for, as against those that came with them. Undefined when the manager does not say. */
async function askedForPackages(host: Host): Promise<Set<string> | undefined> {
  const onDebian = await host.stat('/etc/debian_version');
  const argv = onDebian
    ? ['apt-mark', 'showmanual']
    : ['dnf', '--quiet', '--cacheonly', 'repoquery', '--userinstalled', '--queryformat', '%{name}\n'];
  const answer = await host.run(argv).catch(() => undefined);
  return answer?.rc === 0 ? new Set(answer.stdout.split(/\s+/)) : undefined;
}

async function observePackages(host: Host, before: HostState, after: HostState): Promise<Observation[]> {
  const added = [...after.packages].filter(([name]) => !before.packages.has(name));
  const askedFor = added.length > 0 ? await askedForPackages(host) : undefined;
  const installed = added
    .filter(([name]) => askedFor?.has(name) ?? true)
    .map(([subject, version]): Observation => {
      const upstream = /^(?:\d+:)?(\d+(?:\.\d+)?)(?![\d.]*~)/.exec(version)?.[1];
      return { section: 'packages', subject, fields: upstream ? { version: `>=${upstream}` } : { installed: true } };
    });
  const removed = [...before.packages.keys()].filter((name) => !after.packages.has(name));
  return [
    ...installed,
    ...removed.map((subject): Observation => ({ section: 'packages', subject, fields: { installed: false } })),
  ];
}

/** What the run installed, linked, wrote and started. */
export async function observeChanges(
  host: Host,
  before: HostState,
  after: HostState,
  run: RunResult,
): Promise<Observation[]> {
  const madeBy = (module: string): unknown[] =>
    run.tasks
      .filter((task) => task.module === `ansible.builtin.${module}`)
      .flatMap(({ result }) => (Array.isArray(result.results) ? result.results.filter(isJsonObject) : [result]))
      .map((result) => result.name);
  const groups = [...after.groups.keys()].filter((name) => !before.groups.has(name) && madeBy('group').includes(name));
  const users = [...after.users].filter(([name]) => !before.users.has(name) && madeBy('user').includes(name));
  // systemd starts its own services, and dbus, on demand.
  const services = [...after.services].filter(
    ([name, state]) =>
      !/^(systemd-|dbus|user@)/.test(name) && JSON.stringify(state) !== JSON.stringify(before.services.get(name)),
  );
  return [
    ...(await observePackages(host, before, after)),
    ...groups.map((subject): Observation => ({ section: 'groups', subject, fields: { exists: true } })),
    ...users.map(
      ([subject, { group, home, shell }]): Observation => ({
        section: 'users',
        subject,
        fields: { group, home, shell },
      }),
    ),
    ...(await observePaths(host, before, after, run)),
    ...services.map(([subject, state]): Observation => ({ section: 'services', subject, fields: { ...state } })),
  ];
}
