import { compileRegex, fnmatch } from '../../../jinja/regex/index.js';
import type { RunHost } from './host.js';
import type { RunInventory } from './inventory.js';

function splitPattern(pattern: string): string[] {
  const parts = pattern.includes(',')
    ? pattern.split(',')
    : pattern === '::1'
      ? [pattern]
      : (pattern.match(/(?:[^\s:[\]]|\[[^\]]*\])+/g) ?? []);
  return parts.map((part) => part.trim()).filter(Boolean);
}

function matchName(inventory: RunInventory, pattern: string, warn: (pattern: string) => void): RunHost[] {
  const matches = (name: string): boolean =>
    pattern.startsWith('~') ? Boolean(compileRegex(pattern.slice(1)).match(name)) : fnmatch(name, pattern);
  const groups = [...inventory.members].filter(([name]) => matches(name));
  const names = groups.flatMap(([, members]) => members);
  if (groups.length === 0 || /^~|[.?*[]/.test(pattern)) names.push(...[...inventory.hosts.keys()].filter(matches));
  const hosts = (names.length > 0 ? [...new Set(names)] : [pattern]).flatMap((name) => inventory.find(name) ?? []);
  if (hosts.length === 0 && groups.length === 0) warn(pattern);
  return hosts;
}

/** A name or glob, perhaps with `[0]` or `[1:3]` after it. A range includes its end. */
function matchOne(inventory: RunInventory, pattern: string, warn: (pattern: string) => void): RunHost[] {
  const [, name, index, from, to] =
    (pattern.startsWith('~') ? null : /^(.+)\[(?:(-?\d+)|(\d*)[:-](\d*))\]$/.exec(pattern)) ?? [];
  const hosts = matchName(inventory, name ?? pattern, warn);
  if (name === undefined) return hosts;
  if (index !== undefined) return [hosts.at(Number(index)) ?? []].flat();
  return hosts.slice(Number(from), to ? Number(to) + 1 : undefined);
}

/** Unions first, then each `&`, then each `!`, wherever they stand. */
export function matchHosts(
  inventory: RunInventory,
  patterns: readonly string[],
  warn: (pattern: string) => void,
): RunHost[] {
  const terms = patterns.flatMap(splitPattern);
  const unions = terms.filter((term) => !/^[&!]/.test(term));
  const hosts = new Set(
    (unions.length > 0 ? unions : ['all']).flatMap(
      (term) => inventory.hosts.get(term) ?? matchOne(inventory, term, warn),
    ),
  );
  for (const term of terms.filter((other) => !unions.includes(other))) {
    const named = new Set(matchOne(inventory, term.slice(1), warn));
    for (const host of hosts) if (named.has(host) === term.startsWith('!')) hosts.delete(host);
  }
  return [...hosts];
}
