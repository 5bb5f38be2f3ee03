import { basename, dirname, sep } from 'node:path';
import { foldersAbove } from '../../roles/galaxy.js';
import type { Discovered } from '../discover.js';
import { type Found, moleculePlaceOf, TEST_FOLDERS } from './folders.js';

/** The name that its place gives a scenario. A key in its file may give it another. */
export function nameByPlace({ kind, path }: Found): string {
  return kind === 'molecule' ? moleculePlaceOf(path).name : basename(path).replace(/\.ya?ml$/i, '');
}

/** The role, collection or repository that a scenario is of. */
function ownerOf({ kind, path }: Found): string {
  const besideFile = basename(dirname(path)) === 'scenarios' ? dirname(dirname(path)) : dirname(path);
  const holder = kind === 'molecule' ? moleculePlaceOf(path).projectDir : besideFile;
  const tests = foldersAbove(holder, 2).find((folder) => TEST_FOLDERS.includes(basename(folder)));
  return tests === undefined ? holder : dirname(tests);
}

/** What may stand before a scenario's name, shortest first: nothing, `web/`, `roles/web/` and so on. */
export function prefixesOf(found: Found): string[] {
  const folders = ownerOf(found).split(sep).filter(Boolean);
  return ['', ...folders.map((_, index) => `${folders.slice(-1 - index).join('/')}/`)];
}

/** For each scenario, what must stand before its name to say which role it is of. */
export function namePrefixes(all: Discovered[], cwd: string): Map<Discovered, string> {
  const scenarios = all
    .filter(({ kind }) => kind !== 'role')
    .map((found) => ({ found, name: nameByPlace(found), owner: ownerOf(found), prefixes: prefixesOf(found) }));
  const anyAlike = scenarios.some((one) =>
    scenarios.some(({ name, owner }) => name === one.name && owner !== one.owner),
  );
  return new Map(
    scenarios.map(({ found, owner, prefixes }) => {
      const isOwn = (prefix: string): boolean =>
        scenarios.every((other) => other.owner === owner || !other.prefixes.includes(prefix));
      const needsOne = (found.isSearched || anyAlike) && owner !== cwd;
      return [found, needsOne ? (prefixes.slice(1).find(isOwn) ?? '') : ''];
    }),
  );
}
