import { realpathSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { exists, isDirectory, isFile } from '../../local/paths.js';
import { RolecallError } from '../../model/errors.js';
import type { BlockSection } from '../../model/events.js';
import { hasTemplateSyntax, type Raw, type RawDict, sourceText } from '../../python/values.js';
import { loadYamlFile } from '../../yaml/load.js';
import { locationsOf } from '../../yaml/locations.js';
import { findRole, roleNameIn, rolesNamed } from '../find-role.js';
import { collectionAround } from '../galaxy.js';
import { metaFile, rolePart, yamlFilesAt } from '../role-files.js';
import { type Action, actionKey, includeTarget, readAction } from '../tasks/action.js';
import { asList } from '../tasks/keywords.js';
import { withoutBuiltinPrefix } from '../tasks/module-names.js';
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

const textOf = (raw: Raw): string => sourceText(raw) ?? String(raw);

/** Every file that an include could name, `main` first. */
function taskFiles(role: string, part: 'tasks' | 'handlers'): string[] {
  const main = rolePart(role, part);
  const all = isDirectory(join(role, part)) ? yamlFilesAt(join(role, part)) : [];
  return [...(main === undefined ? [] : [main]), ...all.filter((file) => extname(file) !== '')];
}

/** The collection under test is on no search path until its dependencies have been installed. */
function inOwnCollection(name: string, home: string): string | undefined {
  const [, collection, role] = /^(\w+\.\w+)\.([\w.]+)$/.exec(name) ?? [];
  const around = role === undefined ? undefined : collectionAround(home);
  return role && around && around.name === collection ? rolesNamed(role, [join(around.dir, 'roles')])[0] : undefined;
}

function actionOf(task: RawDict): Action | undefined {
  try {
    return readAction(task, actionKey(task));
  } catch (error) {
    if (error instanceof RolecallError) return undefined;
    throw error;
  }
}

class OutlineReader {
  readonly nodes: OutlineNode[] = [];
  readonly roles: string[] = [];
  complete = true;
  private readonly seen = new Set<string>();
  /** The folder of the playbook that is being read. */
  private playDir: string | undefined;

  constructor(private readonly sources: OutlineSources) {}

  role(folder: string, blocks: Setting['blocks']): void {
    if (!this.isNew(folder)) return;
    this.roles.push(folder);
    const owner = { role: folder };
    for (const kind of ['task', 'handler'] as const) {
      for (const file of taskFiles(folder, `${kind}s`))
        this.taskFile(file, { kind, owner, blocks: kind === 'task' ? blocks : [] });
    }
    const file = metaFile(folder);
    const meta = file && this.load(file);
    if (meta instanceof Map) for (const entry of asList(meta.get('dependencies'))) this.roleEntry(entry, owner);
  }

  playbook(file: string): void {
    if (!this.isNew(file)) return;
    const owner = { playbook: file };
    for (const play of asList(this.load(file))) {
      if (!(play instanceof Map)) continue;
      const imported = sourceText(play.get('import_playbook') ?? play.get('ansible.builtin.import_playbook'));
      if (imported !== undefined) this.playbook(resolve(dirname(file), imported));
      this.playDir = dirname(file);
      for (const entry of asList(play.get('roles'))) this.roleEntry(entry, owner);
      for (const part of ['pre_tasks', 'tasks', 'post_tasks', 'handlers'])
        this.taskList(play.get(part), { kind: part === 'handlers' ? 'handler' : 'task', owner, blocks: [] });
    }
  }

  private isNew(path: string): boolean {
    return this.seen.size < this.seen.add(path).size;
  }

  private load(file: string): Raw {
    try {
      return loadYamlFile(file);
    } catch (error) {
      if (!(error instanceof RolecallError)) throw error;
      this.complete = false;
      return null;
    }
  }

  private roleEntry(entry: Raw, from: Setting['owner'], blocks: Setting['blocks'] = []): void {
    const name = sourceText(roleNameIn(entry));
    const folder = name === undefined ? undefined : this.findRole(name, from);
    if (folder === undefined) this.complete = false;
    else this.role(folder, blocks);
  }

  private findRole(name: string, from: Setting['owner']): string | undefined {
    if (hasTemplateSyntax(name)) return undefined;
    const { roles, rolesPath = [], collectionsPath = [] } = this.sources;
    const beside = 'role' in from ? from.role : undefined;
    const home = dirname('role' in from ? from.role : from.playbook);
    const { playDir = home } = this;
    const dir =
      inOwnCollection(name, home) ?? findRole(name, { rolesPath, collectionsPath, playDir, cwd: playDir, beside })?.dir;
    if (dir === undefined) return undefined;
    // A role may be known by a link, under its Galaxy name.
    const found = realpathSync(dir);
    return roles.find((own) => exists(own) && realpathSync(own) === found) ?? found;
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
      ...(name !== undefined && name !== null && name !== '' && { name: textOf(name) }),
      ...(action && { action: action.name }),
      location: place.start,
      endLine: place.endLine,
      when: asList(entry.get('when')).map(textOf),
      ...(asList(entry.get('notify')).length > 0 && { notifies: true }),
      sections: SECTIONS.filter((section) => asList(entry.get(section)).length > 0),
    };
    this.nodes.push(node);
    for (const section of node.sections)
      this.taskList(entry.get(section), { ...setting, blocks: [...setting.blocks, { block: node, section }] });
    if (action) this.follow(action, place.start.file, setting);
  }

  private follow(action: Action, from: string, setting: Setting): void {
    const { owner } = setting;
    const short = withoutBuiltinPrefix(action.name);
    if (short === 'include_role' || short === 'import_role') {
      this.roleEntry(includeTarget({ action }) ?? null, owner, setting.blocks);
    } else if (short === 'include_tasks' || short === 'import_tasks') {
      const name = sourceText(includeTarget({ action }))?.trim();
      if (name === undefined || hasTemplateSyntax(name)) {
        // A role's own files are all read anyway.
        if ('playbook' in owner) this.complete = false;
        return;
      }
      const home = 'role' in owner ? owner.role : dirname(owner.playbook);
      const folders = [dirname(from), join(home, `${setting.kind}s`), join(home, 'tasks'), home];
      const file = folders.map((folder) => resolve(folder, name)).find(isFile);
      if (file === undefined) this.complete = false;
      else this.taskFile(file, setting);
    }
  }
}
