import { readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { RolecallError } from '../../model/errors.js';
import type { BlockSection } from '../../model/events.js';
import { hasTemplateSyntax, type Raw, type RawDict, sourceText } from '../../python/values.js';
import { loadYamlFile } from '../../yaml/load.js';
import { locationsOf } from '../../yaml/locations.js';
import { collectionAround } from '../galaxy.js';
import { type Action, actionOf, includeArgument, shortName } from './actions.js';
import type { Outline, OutlineNode } from './outline.js';

export interface OutlineSources {
  /** Role folders, the role under test first. */
  roles: string[];
  playbooks: string[];
  rolesPath?: string[];
  collectionsPath?: string[];
}

interface Setting extends Pick<OutlineNode, 'owner' | 'blocks'> {
  kind: 'task' | 'handler';
}

const SECTIONS: BlockSection[] = ['block', 'rescue', 'always'];

/** Reads tasks without running or judging them: what is wrong with a file is for the engine to say. */
export function outlineOf(sources: OutlineSources): Outline {
  const { nodes, complete } = read(sources);
  return { nodes, complete };
}

/** The folders of the roles that the sources use, as far as they can be found. */
export function rolesReached(sources: OutlineSources): string[] {
  return read(sources).roles;
}

function read(sources: OutlineSources): OutlineReader {
  const reader = new OutlineReader(sources);
  for (const role of sources.roles) reader.role(resolve(role), []);
  for (const playbook of sources.playbooks) reader.playbook(resolve(playbook));
  return reader;
}

function typeOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

function listOf(raw: Raw | undefined): Raw[] {
  if (raw === undefined || raw === null) return [];
  return Array.isArray(raw) ? raw : [raw];
}

function yamlFilesUnder(folder: string, above: string[] = []): string[] {
  if (typeOf(folder) !== 'folder') return [];
  const real = realpathSync(folder);
  if (above.includes(real)) return [];
  const names = readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .sort();
  const mainFirst = names.sort((a, b) => Number(b.startsWith('main.')) - Number(a.startsWith('main.')));
  return mainFirst.flatMap((name) => {
    const path = join(folder, name);
    if (typeOf(path) === 'folder') return yamlFilesUnder(path, [...above, real]);
    return /\.(ya?ml|json)$|^main$/.test(name) ? [path] : [];
  });
}

class OutlineReader {
  readonly nodes: OutlineNode[] = [];
  readonly roles: string[] = [];
  complete = true;
  private readonly seen = new Set<string>();

  constructor(private readonly sources: OutlineSources) {}

  role(folder: string, blocks: Setting['blocks']): void {
    if (!this.isNew(folder)) return;
    this.roles.push(folder);
    const owner = { role: folder };
    for (const kind of ['task', 'handler'] as const) {
      for (const file of yamlFilesUnder(join(folder, `${kind}s`)))
        this.taskFile(file, { kind, owner, blocks: kind === 'task' ? blocks : [] });
    }
    const file = ['main.yml', 'main.yaml'].map((name) => join(folder, 'meta', name)).find(typeOf);
    const meta = file && this.load(file);
    if (meta instanceof Map) for (const entry of listOf(meta.get('dependencies'))) this.roleEntry(entry, owner);
  }

  playbook(file: string): void {
    if (!this.isNew(file)) return;
    const owner = { playbook: file };
    for (const play of listOf(this.load(file))) {
      if (!(play instanceof Map)) continue;
      const imported = sourceText(play.get('import_playbook') ?? play.get('ansible.builtin.import_playbook'));
      if (imported !== undefined) this.playbook(resolve(dirname(file), imported));
      for (const entry of listOf(play.get('roles'))) this.roleEntry(entry, owner);
      for (const part of ['pre_tasks', 'tasks', 'post_tasks', 'handlers'])
        this.taskList(play.get(part), { kind: part === 'handlers' ? 'handler' : 'task', owner, blocks: [] });
    }
  }

  private isNew(path: string): boolean {
    return this.seen.size < this.seen.add(path).size;
  }

  private load(file: string): Raw {
    try {
      return loadYamlFile(file, { trusted: false });
    } catch (error) {
      if (!(error instanceof RolecallError)) throw error;
      this.complete = false;
      return null;
    }
  }

  private roleEntry(entry: Raw, from: Setting['owner'], blocks: Setting['blocks'] = []): void {
    const name = sourceText(
      entry instanceof Map ? (entry.get('role') ?? entry.get('name') ?? entry.get('src')) : entry,
    );
    const folder = name === undefined ? undefined : this.findRole(name, from);
    if (folder === undefined) this.complete = false;
    else this.role(folder, blocks);
  }

  private findRole(name: string, from: Setting['owner']): string | undefined {
    if (hasTemplateSyntax(name)) return undefined;
    const { rolesPath = [], collectionsPath = [] } = this.sources;
    const beside = dirname('role' in from ? from.role : from.playbook);
    const [, namespace, collection, role] = /^(\w+)\.(\w+)\.([\w.]+)$/.exec(name) ?? [];
    const inCollections = collectionsPath.flatMap((root) =>
      namespace && collection && role
        ? [root, join(root, 'ansible_collections')].map((top) => join(top, namespace, collection, 'roles', role))
        : [],
    );
    const around = role === undefined ? undefined : collectionAround(beside);
    const inOwn = role && around?.name === `${namespace}.${collection}` ? [join(around.dir, 'roles', role)] : [];
    const onPath = [join(beside, 'roles'), ...rolesPath, beside].map((root) => resolve(root, name));
    const linked = [...inOwn, ...inCollections, ...onPath].find((path) => typeOf(path) === 'folder');
    if (linked === undefined) return undefined;
    // A role may be known by a link, under its Galaxy name.
    const found = realpathSync(linked);
    return this.sources.roles.find((own) => typeOf(own) && realpathSync(own) === found) ?? found;
  }

  private taskFile(file: string, setting: Setting): void {
    if (this.isNew(file)) this.taskList(this.load(file), setting);
  }

  private taskList(list: Raw | undefined, setting: Setting): void {
    for (const entry of Array.isArray(list) ? list : []) if (entry instanceof Map) this.entry(entry, setting);
  }

  private entry(entry: RawDict, setting: Setting): void {
    const place = locationsOf(entry);
    if (!place) return;
    const isBlock = SECTIONS.some((section) => entry.has(section));
    const action = isBlock ? undefined : actionOf(entry);
    const name = entry.get('name');
    const node: OutlineNode = {
      ...setting,
      ...(isBlock && { kind: 'block' }),
      ...(name !== undefined && name !== null && name !== '' && { name: String(name) }),
      ...(action && { action: action.name }),
      location: place.start,
      endLine: place.endLine,
      when: listOf(entry.get('when')).map(String),
      sections: SECTIONS.filter((section) => listOf(entry.get(section)).length > 0),
    };
    this.nodes.push(node);
    for (const section of node.sections)
      this.taskList(entry.get(section), { ...setting, blocks: [...setting.blocks, { block: node, section }] });
    if (action) this.follow(action, place.start.file, setting);
  }

  private follow(action: Action, from: string, setting: Setting): void {
    const { owner } = setting;
    const short = shortName(action.name);
    if (short === 'include_role' || short === 'import_role') {
      this.roleEntry(includeArgument(action, 'name') ?? includeArgument(action, 'role') ?? null, owner, setting.blocks);
    } else if (short === 'include_tasks' || short === 'import_tasks') {
      const name = includeArgument(action, 'file');
      if (name === undefined || hasTemplateSyntax(name)) {
        // A role's own files are all read anyway.
        if ('playbook' in owner) this.complete = false;
        return;
      }
      const home = 'role' in owner ? owner.role : dirname(owner.playbook);
      const folders = [dirname(from), join(home, `${setting.kind}s`), join(home, 'tasks'), home];
      const file = folders.map((folder) => resolve(folder, name)).find((path) => typeOf(path) === 'file');
      if (file === undefined) this.complete = false;
      else this.taskFile(file, setting);
    }
  }
}
