import { didYouMean, nearestName, UnsupportedError } from '../../../model/errors.js';
import type { Cursor } from '../../../yaml/schema/cursor.js';
import { mappingOf } from '../mapping.js';
import type { Notes } from '../notes.js';
import { KEYS, rowOf, rowsBelow } from './table.js';

const LISTS = /^platforms(\.(networks|docker_networks|mounts))?$/;

/** For what Molecule does and Rolecall does not. */
export function refusal(at: Cursor, what: string, fix: string): UnsupportedError {
  return new UnsupportedError(`${what} is not supported.`, { location: at.keyLocation, fix });
}

function namesUnder(prefix: string): string[] {
  const below = KEYS.flatMap(({ keys }) => keys.filter((key) => key.startsWith(prefix) && !/^--|\*$/.test(key)));
  return [...new Set(below.map((key) => key.slice(prefix.length).replace(/\..*/, '')))];
}

const isEmpty = (at: Cursor): boolean =>
  !at.given || at.raw === '' || (at.isMapping ? at.dict.size === 0 : at.items().length === 0);

/** Refuses each key of a section that is neither honoured nor harmless. `path` is empty for the whole file. */
export function checkKeys(section: Cursor, path: string, notes: Notes): void {
  if (section.given && !section.isMapping)
    throw section.error(`"${path || 'molecule.yml'}" must be a mapping.`, 'Write it as keys with values.');
  const prefix = path && `${path}.`;
  const known = namesUnder(prefix);
  for (const [name, at] of section.entries()) {
    const key = prefix + name;
    // A name with a dot before it only holds an anchor.
    if (isEmpty(at) || name.startsWith('.')) continue;
    if (rowsBelow(key).length > 0) {
      for (const item of LISTS.test(key) ? at.items() : [at]) checkKeys(item, key, notes);
      continue;
    }
    const row = rowOf(key);
    if (!row) throw refusal(at, `Molecule's "${key}"`, didYouMean(name, known) ?? 'Remove it.');
    if (row.class === 'refused' && !row.unless?.allows(at))
      throw refusal(at, `Molecule's "${key}${row.unless ? `: ${at.text}` : ''}"`, row.says.replaceAll('`', '"'));
    const meant = known.includes(name) || name.startsWith('x-') ? undefined : nearestName(name, known);
    if (meant) notes.add(at.keyLocation, `Molecule does not read "${key}". Did you mean "${meant}"?`);
  }
}

/** A platform without the keys that only the other driver reads. */
export function asDriverReads(platform: Cursor, driver: string): Cursor {
  const other = { docker: 'podman', podman: 'docker' }[driver];
  if (other === undefined || !platform.isMapping) return platform;
  const isRead = (key: string): boolean => (rowsBelow(key)[0] ?? rowOf(key))?.driver !== other;
  return mappingOf(
    platform,
    platform.entries().filter(([name]) => isRead(`platforms.${name}`)),
  );
}
