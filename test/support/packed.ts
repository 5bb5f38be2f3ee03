import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { git } from './git.js';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** Packing rebuilds dist/, which other tests are running, so it is done in a copy. */
export function copyCheckout(copy: string): void {
  const files = git(CHECKOUT, 'ls-files', '--cached', '--others', '--exclude-standard', '--', ':!test').split('\n');
  for (const file of files.filter((each) => existsSync(join(CHECKOUT, each))))
    cpSync(join(CHECKOUT, file), join(copy, file));
}

/** Builds and packs a copy of the source with the checkout's tools, and gives the tarball's path. */
export async function pack(copy: string, destination: string): Promise<string> {
  symlinkSync(join(CHECKOUT, 'node_modules'), join(copy, 'node_modules'));
  const { stdout } = await execa('npm', ['pack', '--silent', '--pack-destination', destination], { cwd: copy });
  rmSync(join(copy, 'node_modules'));
  return join(destination, stdout.trim().split('\n').at(-1) ?? '');
}

/** Makes the folder a user's project that depends on this tarball or URL. */
export async function install(specifier: string, project: string): Promise<void> {
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  await execa('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', specifier], { cwd: project });
}
