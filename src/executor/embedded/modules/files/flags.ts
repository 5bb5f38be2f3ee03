import type { Host } from '../../../../host/host.js';
import { ModuleFailure } from '../define.js';

/** The letters of `chattr`, by the names that `stat` reports. */
const FLAG_NAMES: Readonly<Record<string, string>> = {
  A: 'noatime',
  a: 'append',
  c: 'compressed',
  C: 'nocow',
  d: 'nodump',
  D: 'dirsync',
  e: 'extents',
  E: 'encrypted',
  h: 'blocksize',
  i: 'immutable',
  I: 'indexed',
  j: 'journalled',
  N: 'inline',
  s: 'zero',
  S: 'synchronous',
  t: 'notail',
  T: 'blockroot',
  u: 'undelete',
  X: 'compressedraw',
  Z: 'compresseddirty',
};

export function flagNames(letters: string): string[] {
  return [...letters].flatMap((letter) => FLAG_NAMES[letter] ?? []);
}

async function readFlags(host: Host, path: string): Promise<string> {
  const lsattr = await host.which('lsattr');
  if (lsattr === undefined) return '';
  const { rc, stdout } = await host.run([lsattr, '-d', path]);
  return rc === 0 ? (stdout.split(/\s/)[0] ?? '').replaceAll('-', '') : '';
}

/**
 * Applies `attributes`, such as `+i`. As in Ansible, it is a change unless the letters are exactly the file's own, and
 * taking letters away always is one.
 */
export async function applyFlags(
  host: Host,
  path: string,
  attributes: string,
  checkMode: boolean,
): Promise<{ before: string; after: string } | undefined> {
  const operator = /^[-+]/.exec(attributes)?.[0] ?? '=';
  const letters = operator === '=' ? attributes : attributes.slice(1);
  const before = await readFlags(host, path);
  if (before === letters && operator !== '-') return undefined;
  const chattr = await host.which('chattr');
  if (chattr === undefined) return undefined;
  if (!checkMode) {
    const { rc, stdout, stderr } = await host.run([chattr, operator + letters, path]);
    if (rc !== 0 || stderr !== '') {
      throw new ModuleFailure('chattr failed', { path, details: `Error while setting attributes: ${stdout}${stderr}` });
    }
  }
  return { before, after: operator + letters };
}
