import type { Host } from '../../../../../host/host.js';
import { ModuleFailure } from '../../define.js';
import { type Account, findGroup, type Group, loginSetting, option } from './database.js';
import type { UserArguments } from './user-arguments.js';

const DAY = 86_400;

const flag = (name: string, isSet: boolean): string[] => (isSet ? [name] : []);

/** The wanted value, when it is not what is there. */
const changedTo = <T>(desired: T | undefined, current: T): T | undefined => (desired === current ? undefined : desired);

async function requireGroup(host: Host, name: string): Promise<Group> {
  const found = await findGroup(host, name, { orId: true });
  if (!found) throw new ModuleFailure(`Group ${name} does not exist`);
  return found;
}

async function desiredGroups(host: Host, { groups = [] }: UserArguments): Promise<string[]> {
  const names = groups.flatMap((entry) => entry.split(',')).map((name) => name.trim());
  const found = new Set<string>();
  for (const name of names) if (name !== '') found.add((await requireGroup(host, name)).name);
  return [...found];
}

function expiryOption(expires: number | undefined, currentDay?: number): string[] {
  if (expires === undefined) return [];
  const day = Math.max(-1, Math.floor(expires / DAY));
  if (day === currentDay) return [];
  return ['-e', day < 0 ? '' : new Date(expires * 1000).toISOString().slice(0, 10)];
}

function passwordOption({ password, password_lock: lock }: UserArguments): string[] {
  return password === undefined ? [] : ['-p', lock ? `!${password}` : password];
}

function lockOrPasswordOption(args: UserArguments, current: string): string[] {
  const unlocked = (hash: string) => hash.replace(/^!+/, '');
  if (
    args.update_password === 'always' &&
    args.password !== undefined &&
    unlocked(args.password) !== unlocked(current)
  ) {
    return passwordOption(args);
  }
  if (changedTo(args.password_lock, current.startsWith('!')) === undefined) return [];
  return [args.password_lock ? '-L' : '-U'];
}

export async function useraddOptions(host: Host, args: UserArguments): Promise<string[]> {
  if (args.group !== undefined) await requireGroup(host, args.group);
  const groups = await desiredGroups(host, args);
  const nameIsTaken = args.group === undefined && (await findGroup(host, args.name, { orId: true })) !== undefined;
  return [
    ...option('-u', args.uid),
    ...flag('-o', args.uid !== undefined && args.non_unique),
    ...option('-Z', args.seuser),
    ...option('-g', args.group),
    ...flag('-N', nameIsTaken),
    ...option('-G', groups.join(',') || undefined),
    ...option('-c', args.comment),
    ...option('-d', args.home),
    ...option('-s', args.shell),
    ...expiryOption(args.expires),
    ...option('-f', args.password_expire_account_disable),
    ...passwordOption(args),
    ...(args.create_home ? ['-m', ...option('-k', args.skeleton), ...loginSetting('UMASK', args.umask)] : ['-M']),
    ...flag('-r', args.system),
    ...loginSetting('UID_MIN', args.uid_min),
    ...loginSetting('UID_MAX', args.uid_max),
  ];
}

async function membershipOptions(host: Host, args: UserArguments, current: string[]): Promise<string[]> {
  if (args.groups === undefined) return [];
  const desired = await desiredGroups(host, args);
  const joins = desired.some((name) => !current.includes(name));
  const leaves = !args.append && current.some((name) => !desired.includes(name));
  return joins || leaves ? [...flag('-a', args.append), '-G', desired.join(',')] : [];
}

/** Empty when the account is as it should be. */
export async function usermodOptions(host: Host, args: UserArguments, account: Account): Promise<string[]> {
  const uid = changedTo(args.uid, account.uid);
  const home = changedTo(args.home, account.home);
  const primary = args.group === undefined ? undefined : await requireGroup(host, args.group);
  return [
    ...option('-u', uid),
    ...flag('-o', uid !== undefined && args.non_unique),
    ...option('-g', changedTo(primary?.gid, account.gid)),
    ...(await membershipOptions(host, args, account.groups)),
    ...option('-c', changedTo(args.comment, account.comment)),
    ...option('-d', home),
    ...flag('-m', home !== undefined && args.move_home),
    ...option('-s', changedTo(args.shell, account.shell)),
    ...expiryOption(args.expires, account.expiryDay),
    ...option('-f', args.password_expire_account_disable),
    ...lockOrPasswordOption(args, account.password),
  ];
}

export function chageOptions(args: UserArguments, account: Account): string[] {
  return [
    ...option('-m', changedTo(args.password_expire_min, account.minimumDays)),
    ...option('-M', changedTo(args.password_expire_max, account.maximumDays)),
    ...option('-W', changedTo(args.password_expire_warn, account.warningDays)),
  ];
}
