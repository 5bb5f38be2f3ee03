import { lstatSync, opendirSync, readFileSync, readlinkSync, type Stats, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { posix } from 'node:path';
import { fnmatch } from '../python/regex/index.js';
import type { TemplateHost } from './plugin.js';

// Paths on the controller, by the rules of Python's os.path, which differ from Node's at slashes and dots.

export function environmentOf(host: TemplateHost): Readonly<Record<string, string | undefined>> {
  return Object.assign(Object.create(null), host.env ?? process.env);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function dirName(path: string): string {
  const head = path.slice(0, path.lastIndexOf('/') + 1);
  return head.replace(/(?<=[^/])\/+$/, '');
}

export function joinPath(...parts: string[]): string {
  return parts.reduce((path, part) =>
    part.startsWith('/') ? part : path + (path === '' || path.endsWith('/') ? '' : '/') + part,
  );
}

export function normalPath(path: string): string {
  return (/^\/\/(?!\/)/.test(path) ? '/' : '') + posix.normalize(path).replace(/(?<=.)\/$/s, '');
}

/** Resolves links as far as they exist. */
export function realPath(path: string, following: string[] = []): string {
  let resolved = path.startsWith('/') ? '/' : process.cwd();
  for (const part of path.split('/')) {
    const next = posix.join(resolved, part);
    const isLink = !following.includes(next) && statOf(next, false)?.isSymbolicLink();
    resolved = isLink ? realPath(joinPath(resolved, readlinkSync(next)), [...following, next]) : next;
  }
  return resolved;
}

/** Undefined for whatever cannot be reached. */
export function statOf(path: string, follow = true): Stats | undefined {
  try {
    return (follow ? statSync : lstatSync)(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The fields of each local account. */
export function accounts(): string[][] {
  return statOf('/etc/passwd')
    ? readFileSync('/etc/passwd', 'utf8')
        .split('\n')
        .map((line) => line.split(':'))
    : [];
}

export function expandUser(path: string, host: TemplateHost = {}): string {
  const [tilde, user] = /^~([^/]*)/.exec(path) ?? [];
  if (tilde === undefined) return path;
  const home = user ? accounts().find(([name]) => name === user)?.[5] : (environmentOf(host).HOME ?? homedir());
  return home === undefined ? path : home.replace(/\/+$/, '') + path.slice(tilde.length) || '/';
}

export function expandVariables(path: string, host: TemplateHost = {}): string {
  return path.replace(
    /\$(?:(\w+)|\{([^}]*)\})/g,
    (whole, bare, braced) => environmentOf(host)[bare ?? braced] ?? whole,
  );
}

/** In the file system's order, as Python gives them. `readdirSync` would sort. */
function namesIn(folder: string): string[] {
  try {
    const listing = opendirSync(folder || '.');
    const names: string[] = [];
    for (let entry = listing.readSync(); entry; entry = listing.readSync()) names.push(entry.name);
    listing.closeSync();
    return names;
  } catch {
    return [];
  }
}

function glob(pattern: string): string[] {
  if (!/[*?[]/.test(pattern)) return statOf(pattern, false) ? [pattern] : [];
  const [folder, requested] = [dirName(pattern), baseName(pattern)];
  return (/[*?[]/.test(folder) ? glob(folder) : [folder]).flatMap((found) =>
    namesIn(found)
      .filter((name) => (requested.startsWith('.') || !name.startsWith('.')) && fnmatch(name, requested))
      .map((name) => joinPath(found, name)),
  );
}

export function globFiles(pattern: string): string[] {
  return glob(pattern).filter((path) => statOf(path)?.isFile());
}
