import { isIPv6 } from 'node:net';
import { TemplateError } from '../../python/errors.js';
import { compileRegex, fnmatch } from '../../python/regex/index.js';

export type Groups = ReadonlyMap<string, readonly string[]>;

function splitPattern(pattern: string): string[] {
  const parts =
    pattern.includes(',') || isIPv6(pattern) ? pattern.split(',') : (pattern.match(/(?:[^\s:[\]]|\[[^\]]*\])+/g) ?? []);
  return parts.map((part) => part.trim()).filter((part) => part !== '');
}

function named(pattern: string, groups: Groups): string[] {
  const matches = (name: string) =>
    pattern.startsWith('~') ? compileRegex(pattern.slice(1)).match(name) !== undefined : fnmatch(name, pattern);
  const matching = [...groups].filter(([name]) => matches(name));
  const hostsToo = matching.length === 0 || /^~|[.?*[]/.test(pattern);
  return [
    ...new Set([
      ...matching.flatMap(([, hosts]) => hosts),
      ...(hostsToo ? (groups.get('all') ?? []).filter(matches) : []),
    ]),
  ];
}

/** With a subscript, as in `web[0]`, or `web[1:3]`, which includes its end. */
function selected(pattern: string, groups: Groups): string[] {
  const [, name, index, from, to] = /^([^~].*)\[(?:(-?\d+)|(\d+)[:-](\d*))\]$/.exec(pattern) ?? [];
  if (name === undefined) return named(pattern, groups);
  const hosts = named(name, groups);
  if (index === undefined) return hosts.slice(Number(from), to ? Number(to) + 1 : undefined);
  const host = hosts.at(Number(index));
  if (host === undefined && hosts.length > 0)
    throw new TemplateError(`No hosts matched the subscripted pattern '${pattern}'`);
  return host === undefined ? [] : [host];
}

/** The hosts that a pattern such as `web:db:&live:!old` picks. `groups` must hold `all`. */
export function matchHostPattern(pattern: string | string[], groups: Groups): string[] {
  const parts = [pattern].flat().flatMap(splitPattern);
  const marked = (mark: string) =>
    parts.filter((part) => part.startsWith(mark)).map((part) => new Set(selected(part.slice(1), groups)));
  const plain = parts.filter((part) => !/^[&!]/.test(part));
  const [required, excluded] = [marked('&'), marked('!')];
  const hosts = new Set((plain.length > 0 ? plain : ['all']).flatMap((part) => selected(part, groups)));
  return [...hosts].filter((host) => required.every((set) => set.has(host)) && !excluded.some((set) => set.has(host)));
}
