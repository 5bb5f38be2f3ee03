import { comparable } from '../../executor/compare/disks.js';
import type { Host } from '../../host/host.js';
import { changesBetween, type DiskChange, type DiskSnapshot, describeChange } from '../../host/state/disk/index.js';
import { type Account, type HostState, readHostState } from '../../host/state/index.js';
import type { ServiceState } from '../../host/state/services.js';
import type { Difference } from '../../model/results.js';
import { described, keyedDifferences } from './keyed.js';
import { RANDOM_CONTENT } from './random-content.js';

export interface ComparableState extends HostState {
  /** The paths that packages brought. */
  packaged: Set<string>;
}

/** Told as packages, users and groups instead. */
const BOOKKEEPING =
  /^\/(var\/lib\/(dpkg|apt|systemd\/deb-systemd-[^/]*)(\/|$)|etc\/((passwd|group|g?shadow|subuid|subgid)-?|ld\.so\.cache)$)/;

async function packagedPaths(host: Host): Promise<Set<string>> {
  const onDebian = await host.stat('/etc/debian_version');
  const argv = onDebian
    ? ['dpkg-query', '--show', '--showformat', '${db-fsys:Files}']
    : ['rpm', '--query', '--all', '--list'];
  const paths = (await host.run(argv)).stdout.split('\n').map((line) => line.trim());
  // Packages may still say /bin and /lib, which are links into /usr.
  return new Set(paths.flatMap((path) => (/^\/(s?bin|lib)/.test(path) ? [path, `/usr${path}`] : [path])));
}

export async function readComparableState(host: Host): Promise<ComparableState> {
  const [state, packaged] = await Promise.all([readHostState(host), packagedPaths(host)]);
  const disk: DiskSnapshot = new Map(
    [...comparable(state, RANDOM_CONTENT)].filter(([path]) => !BOOKKEEPING.test(path)),
  );
  return { ...state, disk, packaged };
}

const describeAccount = ({ uid, group, home, shell, groups }: Account): string =>
  `uid ${uid}, groups ${[group, ...groups].join(',')}, home ${home}, shell ${shell}`;

const describeService = ({ running, enabled }: ServiceState): string =>
  `${running ? 'running' : 'stopped'}, ${enabled ? 'enabled' : 'not enabled'}`;

function pathDifference(change: DiskChange, showContent: boolean): Difference {
  const { path, before, after } = change;
  const { note = '', ...text } = describeChange(change);
  const edited = before && after && text.before !== undefined;
  return {
    area: (after ?? before)?.type === 'link' ? 'link' : 'file',
    subject: path,
    change: before && after ? 'changed' : before ? 'removed' : 'added',
    detail: note.replace(/^(added|removed): /, ''),
    ...(edited && showContent && { diff: { before: text.before ?? '', after: text.after ?? '' } }),
  };
}

/** Files that came, went or changed with a package are told as that package. Its settings under /etc are the role's business. */
function pathDifferences(old: ComparableState, now: ComparableState, showContent: boolean): Difference[] {
  const packagesDiffer = keyedDifferences('package', old.packages, now.packages).length > 0;
  const isPackagesDoing = ({ path }: DiskChange): boolean =>
    old.packaged.has(path) !== now.packaged.has(path) ||
    (packagesDiffer && now.packaged.has(path) && !path.startsWith('/etc/'));
  // Two containers never wrote a file at the same moment, so times say nothing here.
  const timeless = (disk: DiskSnapshot): DiskSnapshot =>
    new Map(Array.from(disk, ([path, entry]) => [path, { ...entry, mtime: 0 }]));
  const changes = changesBetween(timeless(old.disk), timeless(now.disk));
  return changes.filter((change) => !isPackagesDoing(change)).map((change) => pathDifference(change, showContent));
}

export function hostDifferences(old: ComparableState, now: ComparableState, showContent: boolean): Difference[] {
  return [
    ...keyedDifferences('package', old.packages, now.packages),
    ...keyedDifferences('user', described(old.users, describeAccount), described(now.users, describeAccount)),
    ...keyedDifferences(
      'group',
      described(old.groups, (gid) => `gid ${gid}`),
      described(now.groups, (gid) => `gid ${gid}`),
    ),
    ...keyedDifferences('service', described(old.services, describeService), described(now.services, describeService)),
    ...pathDifferences(old, now, showContent),
  ];
}

/** What the old role made, the new one does not, and an upgrade does not clear away. */
export function leftBehind(old: ComparableState, fresh: ComparableState, upgraded: ComparableState): Difference[] {
  const keyOf = ({ area, subject }: Difference): string => `${area} ${subject}`;
  const onlyIn = (state: ComparableState): Difference[] =>
    hostDifferences(state, fresh, false).filter(({ change }) => change === 'removed');
  const fromOld = new Set(onlyIn(old).map(keyOf));
  return onlyIn(upgraded)
    .filter((each) => fromOld.has(keyOf(each)))
    .map((each) => ({ ...each, change: 'left behind' }));
}
