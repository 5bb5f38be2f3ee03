import type { Host } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';

const SCRIPT = 'src/executor/embedded/modules/system/accounts/database.py';

/** A number of days that is not set is -1. */
export interface Account {
  uid: number;
  gid: number;
  comment: string;
  home: string;
  shell: string;
  /** The groups that list it as a member. */
  groups: string[];
  password: string;
  minimumDays: number;
  maximumDays: number;
  warningDays: number;
  inactiveDays: number;
  expiryDay: number;
}

export interface Group {
  name: string;
  gid: number;
}

export async function findUser(host: Host, name: string): Promise<Account | undefined> {
  return (await host.call<Account | null>(SCRIPT, 'find_user', { name })) ?? undefined;
}

export async function findGroup(host: Host, name: string, { orId = false } = {}): Promise<Group | undefined> {
  return (await host.call<Group | null>(SCRIPT, 'find_group', { name, or_id: orId })) ?? undefined;
}

/** BusyBox and libuser have other commands, which only the real modules drive. */
export async function requireShadowUtilities(host: Host, { local }: { local: boolean | undefined }): Promise<void> {
  if (local) throw new UnsupportedError('Accounts cannot be managed with `local: true`');
  if (await host.stat('/etc/alpine-release')) throw new UnsupportedError("Alpine's accounts cannot be managed");
}

/** `[flag, value]`, or nothing when there is no value. */
export function option(flag: string, value: string | number | undefined): string[] {
  return value === undefined ? [] : [flag, String(value)];
}

/** Overrides a setting of /etc/login.defs for one command. */
export function loginSetting(name: string, value: string | number | undefined): string[] {
  return value === undefined ? [] : ['-K', `${name}=${value}`];
}
