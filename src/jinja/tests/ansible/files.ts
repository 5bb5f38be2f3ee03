import { closeSync, openSync, readSync } from 'node:fs';
import { TemplateError } from '../../../python/errors.js';
import { REQUIRED } from '../../../python/signature.js';
import { isVault } from '../../../yaml/vault.js';
import { defineTest } from '../../define-plugin.js';
import { expectPath } from '../../filters/ansible/paths.js';
import { realPath, statOf } from '../../local-paths.js';
import type { Test } from '../../plugin.js';

function pathTest(holds: (path: string) => boolean | undefined): Test {
  return defineTest({}, (input) => holds(expectPath(input)) ?? false);
}

function identityOf(path: string): { dev: number; ino: number } {
  const stats = statOf(path);
  if (!stats) throw new TemplateError(`[Errno 2] No such file or directory: '${path}'`);
  return stats;
}

function isMount(path: string): boolean {
  const own = statOf(path, false);
  const parent = statOf(realPath(`${path}/..`));
  if (!own || !parent || own.isSymbolicLink()) return false;
  return own.dev !== parent.dev || own.ino === parent.ino;
}

function isVaultedFile(path: string): boolean {
  if (!statOf(path)?.isFile()) throw new TemplateError(`Cannot test if the file '${path}' is a vault.`);
  const start = Buffer.alloc(32);
  const descriptor = openSync(path, 'r');
  readSync(descriptor, start);
  closeSync(descriptor);
  return isVault(start);
}

const abs = pathTest((path) => path.startsWith('/'));
const directory = pathTest((path) => statOf(path)?.isDirectory());
const file = pathTest((path) => statOf(path)?.isFile());
const link = pathTest((path) => statOf(path, false)?.isSymbolicLink());
const mount = pathTest(isMount);
const sameFile = defineTest({ f2: REQUIRED }, (input, { f2 }) => {
  const [one, other] = [identityOf(expectPath(input)), identityOf(expectPath(f2))];
  return one.dev === other.dev && one.ino === other.ino;
});

export const fileTests: Record<string, Test> = {
  abs,
  is_abs: abs,
  directory,
  is_dir: directory,
  file,
  is_file: file,
  link,
  is_link: link,
  mount,
  is_mount: mount,
  same_file: sameFile,
  is_same_file: sameFile,
  exists: pathTest((path) => statOf(path) !== undefined),
  link_exists: pathTest((path) => statOf(path, false) !== undefined),
  vaulted_file: pathTest(isVaultedFile),
};
