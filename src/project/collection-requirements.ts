import { dirname, join } from 'node:path';
import { namesIn, statOf } from '../local/paths.js';
import { InputError } from '../model/errors.js';
import { collectionFolder } from '../roles/find-role.js';
import { type Collection, collectionAt } from '../roles/galaxy.js';
import { type InstallOptions, installRequirement } from './install-requirement.js';
import { type Requirement, titleOf } from './requirements.js';
import { inRange } from './version-range.js';

function collectionsUnder(folder: string, depth: number): Collection[] {
  const own = collectionAt(folder);
  if (own || depth === 0) return own ? [own] : [];
  return namesIn(folder).flatMap((name) => collectionsUnder(join(folder, name), depth - 1));
}

function needsOf({ dependencies }: Collection): Requirement[] {
  return dependencies.entries().map(([name, range]) => ({
    name,
    kind: /^\w+\.\w+$/.test(name) ? 'galaxy' : 'git',
    source: name.replace(/^git\+/, ''),
    version: range.optionalText,
    location: range.location,
  }));
}

/** Finds or installs collections, and in turn those that they need. */
export class CollectionResolver {
  readonly found = new Map<string, Collection>();
  /** Those that are the user's own or come from a source that they named: no range replaces them. */
  private readonly fixed = new Set<string>();
  private readonly asked = new Map<string, Requirement[]>();

  constructor(
    private readonly searchPath: string[],
    private readonly options: InstallOptions,
  ) {}

  async resolve(own: Collection | undefined, listed: Requirement[]): Promise<void> {
    const byName = (requirement: Requirement): number => Number(requirement.kind === 'galaxy');
    const waiting = listed.toSorted((a, b) => byName(a) - byName(b));
    const take = (collection: Collection, isFixed: boolean): void => {
      if (this.fixed.has(collection.name)) return;
      if (isFixed) this.fixed.add(collection.name);
      this.found.set(collection.name, collection);
      waiting.push(...needsOf(collection));
    };
    if (own) take(own, true);
    for (const requirement of waiting) {
      const earlier = this.asked.get(requirement.source) ?? [];
      if (earlier.some(({ version }) => version === requirement.version)) continue;
      this.asked.set(requirement.source, [...earlier, requirement]);
      const isNamed = requirement.kind === 'galaxy';
      for (const each of await (isNamed ? this.named(requirement) : this.fromSource(requirement))) take(each, !isNamed);
    }
  }

  private async named(requirement: Requirement): Promise<Collection[]> {
    const { name } = requirement;
    const chosen = this.found.get(name);
    if (chosen && inRange(chosen.version, requirement.version)) return [];
    if (this.fixed.has(name)) {
      const message = `${titleOf(requirement)} is asked for here, but ${chosen?.dir} has ${chosen?.version} and is used.`;
      this.options.warn({ message, location: requirement.location });
      return [];
    }
    const ranges = (this.asked.get(name) ?? []).flatMap(({ version }) => (version && version !== '*' ? [version] : []));
    const requested = { ...requirement, version: ranges.join(',') || undefined };
    const installed = await this.installed(requested);
    if (!installed) return this.download(requested);
    // Whoever installed it has installed what it needs.
    this.found.set(name, installed);
    return [];
  }

  private async installed({ name, version }: Requirement): Promise<Collection | undefined> {
    const under = (root: string): Collection[] => {
      const dir = collectionFolder(root, name);
      const collection = statOf(dir) && { ...collectionAt(dir), name, dir };
      return collection && inRange(collection.version, version) ? [collection as Collection] : [];
    };
    const [onPath] = this.searchPath.flatMap(under);
    const ansible = onPath ? undefined : await this.options.ansible();
    return onPath ?? (ansible && under(dirname(ansible.packageDir))[0]);
  }

  private async fromSource(requirement: Requirement): Promise<Collection[]> {
    const { kind, source, location } = requirement;
    if (kind !== 'folder') return this.download(requirement);
    const collections = collectionsUnder(source, 1);
    if (collections.length > 0) return collections;
    throw new InputError(`There is no collection in ${source}.`, {
      location,
      fix: 'Name a folder that has a galaxy.yml with a namespace and a name.',
    });
  }

  private async download(requirement: Requirement): Promise<Collection[]> {
    const { options } = this;
    // Its modules need Ansible too, and a task that uses one says so. The role may well run without.
    const lenient = options.lenient || !(await options.ansible());
    const folder = await installRequirement('collections', requirement, { ...options, lenient }, async (draft) =>
      (await import('./download/galaxy.js')).installCollection(requirement, draft, options),
    );
    return folder === undefined ? [] : collectionsUnder(join(folder, 'ansible_collections'), 2);
  }
}
