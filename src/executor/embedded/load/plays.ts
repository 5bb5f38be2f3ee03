import { dirname, join } from 'node:path';
import { isFile, resolveUserPath } from '../../../local/paths.js';
import { InputError, UnsupportedError } from '../../../model/errors.js';
import { pyStr } from '../../../python/repr.js';
import type { Raw, RawDict } from '../../../python/values.js';
import { mergeVars } from '../../../roles/merge-vars.js';
import { findYaml } from '../../../roles/role-files.js';
import { asList, checkKeywords, describeRaw, listAt } from '../../../roles/tasks/keywords.js';
import { builtinName } from '../../../roles/tasks/module-names.js';
import { locationOf } from '../../../yaml/locations.js';
import type { Playbook } from '../../executor.js';
import { checkDepth, emptyContext, emptyPlay, narrow, varsOf } from './context.js';
import type { Loader } from './loader.js';
import type { Context, Play, Task } from './model.js';
import { makePublic } from './role-placement.js';
import { readRoleEntry, useRole } from './role-use.js';
import { compileRole, flattenHandlers, loadTaskList } from './task-lists.js';

/** What the `import_playbook` entries above a play hand down to it. */
type Imported = Pick<Context, 'when' | 'tags' | 'vars' | 'depth' | 'collections'>;

function loadPlay(loader: Loader, node: RawDict, dir: string, imported: Imported): Play {
  const validates = node.has('validate_argspec') && loader.follows.has('play-argument-specs');
  checkKeywords(node, 'play', validates ? ['validate_argspec'] : []);
  if (validates && node.get('validate_argspec') !== false) {
    loader.refusal ??= new UnsupportedError('"validate_argspec" is not supported.', {
      location: locationOf(node, 'validate_argspec'),
      fix: 'Run with --engine ansible.',
    });
  }
  if (asList(node.get('hosts')).length === 0) {
    throw new InputError('This play names no hosts.', { location: locationOf(node), fix: 'Add "hosts: all".' });
  }
  const play = {
    ...emptyPlay(dir),
    vars: mergeVars(varsOf(node), imported.vars),
    varsFiles: asList(node.get('vars_files')),
  };
  const keywords = node.has('user') ? new Map([...node, ['remote_user', node.get('user') ?? null]]) : node;
  const context: Context = { ...narrow({ ...emptyContext(play), ...imported }, keywords), vars: new Map() };
  const entries = listAt(node, 'roles');
  const roles = entries.map((_, index) => useRole(loader, context, readRoleEntry(loader, context, entries, index)));
  play.roles.push(...roles);
  if (!loader.configuration.privateRoleVars) for (const role of roles) makePublic(play, role);
  const handlers: Task[][] = [];
  const roleNodes = roles.flatMap((role) => compileRole(loader, role, context, [], handlers));
  handlers.push(flattenHandlers(loader, loadTaskList(loader, listAt(node, 'handlers'), { ...context, handler: true })));
  play.handlers.unshift(...handlers);
  const [before = [], tasks = [], after = []] = ['pre_tasks', 'tasks', 'post_tasks'].map((key) =>
    loadTaskList(loader, listAt(node, key), context),
  );
  return { node, context, sections: [before, [...roleNodes, ...tasks], after] };
}

function importPlaybook(loader: Loader, node: RawDict, key: string, dir: string, outer: Imported): Play[] {
  checkKeywords(node, 'import_playbook');
  const location = locationOf(node, key);
  checkDepth(outer.depth, location);
  const context = narrow({ ...emptyContext(emptyPlay(dir)), ...outer }, node);
  const name = pyStr(loader.resolveStatic(node.get(key) ?? '', context, location) ?? '').trim();
  const [, collection, playbook] = /^(\w+\.\w+)\.([\w.]+)$/.exec(name) ?? [];
  const root = collection && loader.collectionDir(collection, dir);
  const inCollection = root && playbook ? findYaml(join(root, 'playbooks'), playbook.replaceAll('.', '/')) : undefined;
  const file = inCollection ?? resolveUserPath(dir, name);
  if (!isFile(file)) {
    throw new InputError(`The playbook "${name}" does not exist.`, {
      location,
      fix: loader.nearestFile(name, location),
    });
  }
  const { when, tags, vars } = context;
  const collections = inCollection && collection ? [collection] : [];
  return loadPlays(loader, loader.sources.list(file, 'plays'), dirname(file), {
    when,
    tags,
    vars,
    collections,
    depth: outer.depth + 1,
  });
}

function loadPlays(loader: Loader, list: Raw[], dir: string, imported: Imported): Play[] {
  loader.addPluginDir(dir);
  return list.flatMap((node, index) => {
    if (!(node instanceof Map)) {
      throw new InputError(`A play must be a mapping, not ${describeRaw(node)}.`, {
        location: locationOf(list, index),
      });
    }
    const key = [...node.keys()].map(String).find((name) => builtinName(name) === 'import_playbook');
    return key ? importPlaybook(loader, node, key, dir, imported) : [loadPlay(loader, node, dir, imported)];
  });
}

function playbookDir(playbook: Playbook): string {
  return 'file' in playbook ? dirname(playbook.file) : playbook.dir;
}

export function loadPlaybook(loader: Loader, playbook: Playbook): Play[] {
  if ('file' in playbook && !isFile(playbook.file))
    throw new InputError(`The playbook ${playbook.file} does not exist.`);
  const list = 'file' in playbook ? loader.sources.list(playbook.file, 'plays') : playbook.plays;
  if (list.length === 0) {
    throw new InputError('This playbook has no plays.', {
      location: 'file' in playbook ? { file: playbook.file, line: 1 } : undefined,
    });
  }
  return loadPlays(loader, list, playbookDir(playbook), {
    when: [],
    tags: [],
    vars: new Map(),
    collections: [],
    depth: 0,
  });
}
