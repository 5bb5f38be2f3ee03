import { FACT_GROUPS } from './collectors.js';

export class BadSubsetError extends Error {}

const GROUP_OF_NAME = new Map(
  [...FACT_GROUPS].flatMap(([group, { aliases = [] }]) => [group, ...aliases].map((name) => [name, group] as const)),
);
const ALL = [...GROUP_OF_NAME.keys()];
const MINIMAL = ALL.filter((name) => FACT_GROUPS.get(name)?.minimal);

function namesLeftOutBy(name: string): string[] {
  if (name === 'min') return MINIMAL;
  if (name === 'all') return ALL.filter((other) => !MINIMAL.includes(other));
  return [name, ...(FACT_GROUPS.get(name)?.aliases ?? [])];
}

/** The groups of facts that a `gather_subset` asks for. A name that is asked for outright outweighs any `!`. */
export function groupsToGather(subset: readonly string[]): Set<string> {
  const named = subset.filter((name) => !name.startsWith('!') && name !== 'all' && name !== 'min');
  const unknown = named.find((name) => !GROUP_OF_NAME.has(name));
  if (unknown !== undefined) {
    const allowed = ['all', ...[...ALL].sort()].join(', ');
    throw new BadSubsetError(`Bad subset '${unknown}' given to Ansible. gather_subset options allowed: ${allowed}`);
  }
  const leftOut = new Set(
    subset.filter((name) => name.startsWith('!')).flatMap((name) => namesLeftOutBy(name.slice(1))),
  );
  const implied = subset.length === 0 || subset.includes('all') ? ALL : MINIMAL;
  const names = [...implied.filter((name) => !leftOut.has(name)), ...named];
  const groups = names.flatMap((name) => GROUP_OF_NAME.get(name) ?? []);
  return new Set(groups.flatMap((group) => [group, ...(FACT_GROUPS.get(group)?.brings ?? [])]));
}
