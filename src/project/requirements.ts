import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { resolveUserPath, statOf } from '../local/paths.js';
import { didYouMean, InputError, type Location } from '../model/errors.js';
import { hasTemplateSyntax } from '../python/values.js';
import { nameFromSource } from '../roles/find-role.js';
import { openYaml, roleMeta } from '../roles/role-files.js';
import type { Cursor } from '../yaml/schema/cursor.js';

export interface Requirement {
  /** What playbooks call it. For a collection from a URL or a path, that source. */
  name: string;
  kind: 'galaxy' | 'git' | 'archive' | 'folder';
  /** A name on Galaxy, a URL or an absolute path. */
  source: string;
  /** A role's version or git ref, or a collection's range. */
  version: string | undefined;
  /** The Galaxy server of a collection that names one. */
  server?: string | undefined;
  location: Location;
}

export interface Requirements {
  roles: Requirement[];
  collections: Requirement[];
}

const URL_SCHEME = /^[a-z][a-z0-9+]*:\/\//i;
const GIT_SOURCE = /^git(\+|@|:\/\/)|^ssh:\/\//;
const ARCHIVE = /\.(tar(\.\w+)?|tgz)$/;
const PATH = /^[.~]*\/|^\.\.?$/;

/** Paths start from the file's folder, or failing that from where ansible-galaxy would have been run. */
function localPath(path: string, { file }: Location): string {
  if (path.startsWith('file://')) return fileURLToPath(path);
  const from = (base: string): string => resolveUserPath(base, path);
  const bases = [dirname(file), dirname(dirname(file)), dirname(dirname(dirname(file)))];
  return bases.map(from).find(statOf) ?? from(dirname(file));
}

function gitSource(source: string, location: Location): string {
  const url = source.replace(/^git\+/, '');
  return URL_SCHEME.test(url) || /^[^/]+:/.test(url) ? url : localPath(url, location);
}

function placeOf(source: string, isGit: boolean, location: Location): Pick<Requirement, 'kind' | 'source'> {
  if (isGit || GIT_SOURCE.test(source)) return { kind: 'git', source: gitSource(source, location) };
  if (/^https?:\/\//.test(source)) {
    const isRepository = /\.git\/?$/.test(source) || /^https:\/\/github\.com\/[^/]+\/[^/]+\/?$/.test(source);
    return { kind: isRepository ? 'git' : 'archive', source };
  }
  if (!source.includes('/') && !PATH.test(source) && !ARCHIVE.test(source)) return { kind: 'galaxy', source };
  const path = localPath(source, location);
  return { kind: ARCHIVE.test(path) || statOf(path)?.isFile() ? 'archive' : 'folder', source: path };
}

function checkWord(text: string | undefined, what: string, at: Cursor): void {
  if (text?.startsWith('-')) throw at.error(`"${text}" cannot be a ${what}.`, 'It must not start with a hyphen.');
}

/** An entry is a mapping, or `source,version,name` of which the last two may be left out. */
function readRole(at: Cursor, isDependency: boolean): Requirement {
  const field = (key: string): string | undefined => at.get(key).optionalText || undefined;
  const typedName = isDependency ? (field('role') ?? field('name')) : (field('name') ?? field('role'));
  const spec = at.isMapping ? (field('src') ?? typedName) : at.text;
  if (!spec) throw at.error('This requirement names no role.', 'Give it a name or a src.');
  const [typed = '', shortVersion, shortName] = spec.split(',').map((part) => part.trim());
  const scm = field('scm') ?? /^(hg)\+/.exec(typed)?.[1];
  if (scm !== undefined && scm !== 'git')
    throw at.error(`Roles cannot be fetched with "${scm}".`, 'Use git or an archive, or put the role on roles_path.');
  const place = placeOf(typed, scm === 'git' && /[/:]/.test(typed), at.location);
  const name = (field('src') ? typedName : undefined) ?? shortName ?? nameFromSource(place.source);
  const version = field('version') ?? (shortVersion || undefined);
  checkWord(place.source, 'source', at);
  checkWord(version, 'version', at);
  if (name.split('/').some((part) => ['', '.', '..'].includes(part)))
    throw at.error(`"${name}" cannot be a role's name.`, 'Give the requirement a plain name.');
  return { name, ...place, version, location: at.location };
}

function readCollection(at: Cursor): Requirement {
  const [type, server] = [at.get('type').optionalText, at.get('source').optionalText];
  const typed = at.isMapping ? at.get('name').optionalText : at.text;
  const elsewhere = type !== undefined && type !== 'galaxy';
  const spec = (elsewhere ? (server ?? typed) : typed) ?? '';
  if (spec === '') throw at.error('This requirement names no collection.', 'Give it a name.');
  const [, source = spec, inlineVersion] = /^(\w+\.\w+):(?!\/)(.+)$/.exec(spec) ?? /^(.+),([^,/]+)$/.exec(spec) ?? [];
  const place = placeOf(source, type === 'git', at.location);
  if (type === 'dir' || type === 'subdirs')
    Object.assign(place, { kind: 'folder', source: localPath(source, at.location) });
  if (place.kind === 'galaxy' && !/^\w+\.\w+$/.test(source))
    throw at.error(`"${source}" is not the name of a collection.`, 'Write it as namespace.name, a URL or a path.');
  const version = at.get('version').optionalText ?? inlineVersion;
  checkWord(place.source, 'source', at);
  checkWord(version, 'version', at);
  const name = typed !== undefined && /^\w+\.\w+$/.test(typed) ? typed : place.source;
  return { name, ...place, version, server: elsewhere ? undefined : server, location: at.location };
}

/** A playbook may happen to be called `requirements.yml` or `collections.yml`. */
export function isPlaybook(file: string): boolean {
  return openYaml(file)
    .items()
    .some((entry) => entry.get('hosts').given || entry.get('import_playbook').given);
}

/** A `requirements.yml`: a list of roles, or a mapping with `roles` and `collections`. */
export function readRequirements(file: string, including: string[] = []): Requirements {
  const root = openYaml(file);
  if (root.given && !root.isMapping && !Array.isArray(root.raw))
    throw root.error('This is no list of requirements.', 'List them under roles and collections.');
  for (const [key, { keyLocation }] of root.entries()) {
    if (key === 'roles' || key === 'collections') continue;
    throw new InputError(`Unknown key "${key}" in a file of requirements.`, {
      location: keyLocation,
      fix: didYouMean(key, ['roles', 'collections']) ?? 'It may have roles and collections.',
    });
  }
  const roles = (root.isMapping ? root.get('roles') : root).items().flatMap((at) => {
    if (!at.get('include').given) return [readRole(at, false)];
    const included = localPath(at.get('include').text, at.location);
    if (!statOf(included)) throw at.error(`The file "${at.get('include').text}" does not exist.`, 'Check the path.');
    return [file, ...including].includes(included) ? [] : readRequirements(included, [file, ...including]).roles;
  });
  return { roles, collections: root.get('collections').items().map(readCollection) };
}

/** The `dependencies` of `meta/main.yml`, but for those that a path or a template names: the engine finds these. */
export function readRoleDependencies(role: string): Requirement[] {
  const entries = roleMeta(role)?.get('dependencies').items() ?? [];
  return entries.flatMap((at) => {
    const named = at.isMapping ? [at.get('src'), at.get('role'), at.get('name')].find((each) => each.given) : at;
    const isPath = !at.get('src').given && !/[:,]/.test(named?.text ?? '') && /\/|^\.\.?$/.test(named?.text ?? '');
    return !named?.text || isPath || hasTemplateSyntax(named.text) ? [] : [readRole(at, true)];
  });
}

/** For messages, without any password in its URL. */
export function withoutLogin(text: string): string {
  return text.replace(/(?<=:\/\/)[^/@\s]+@/g, '');
}

export function titleOf({ name, version }: Requirement): string {
  return withoutLogin(version === undefined || version === '*' ? name : `${name} ${version}`);
}
