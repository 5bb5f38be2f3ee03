import { readdirSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { exists, isDirectory } from '../../../../local/paths.js';
import { InputError } from '../../../../model/errors.js';
import { isTruthy, numericValue } from '../../../../python/compare.js';
import { TemplateError } from '../../../../python/errors.js';
import { toList } from '../../../../python/iterate.js';
import { compileRegex } from '../../../../python/regex/index.js';
import { pyStr, typeName } from '../../../../python/repr.js';
import type { Raw, RawDict, Value } from '../../../../python/values.js';
import { mergeVars } from '../../../../roles/merge-vars.js';
import type { Sources } from '../../../../roles/sources.js';
import type { Task } from '../../load/model.js';
import { findTaskFile } from '../../load/search-path.js';
import type { ArgumentsOf } from '../arguments.js';
import { ActionFailure } from '../define.js';
import { defineControl } from './define.js';

const args = {
  _raw_params: { type: 'str' },
  file: { type: 'str' },
  dir: { type: 'str' },
  depth: { type: 'raw', default: 0 },
  files_matching: { type: 'str' },
  ignore_files: { type: 'raw' },
  extensions: { type: 'raw', default: ['yaml', 'yml', 'json'] },
  ignore_unknown_extensions: { type: 'raw', default: false },
  name: { type: 'str' },
  hash_behaviour: { type: 'str' },
} as const;
type Args = ArgumentsOf<typeof args>;

const FOLDER_ARGUMENTS = ['dir', 'depth', 'files_matching', 'ignore_files', 'extensions', 'ignore_unknown_extensions'];

/** Its message goes in the result, as Ansible puts it there. */
class NotLoaded extends Error {}

function rootOf(dir: string, { context, location }: Task): string {
  if (!context.role) return resolve(location ? dirname(location.file) : context.play.dir, dir);
  const { dir: roleDir } = context.role.use;
  return dir.split('/')[0] === 'vars' ? resolve(roleDir, dir) : resolve(roleDir, 'vars', dir);
}

/** Ansible converts none of the folder's arguments: it walks this one as Python would, whatever it is. */
function ignorePatterns(given: Value): ReturnType<typeof compileRegex>[] {
  if (!isTruthy(given)) return [];
  return (typeof given === 'string' ? given.split(/\s+/).filter(Boolean) : toList(given)).map((pattern) => {
    try {
      return compileRegex(`${pyStr(pattern)}$`);
    } catch (error) {
      throw error instanceof TemplateError ? new ActionFailure(`Invalid regular expression: ${pyStr(pattern)}`) : error;
    }
  });
}

function foldersBeneath(dir: string, depthLeft: number): string[] {
  const inner =
    depthLeft === 1
      ? []
      : readdirSync(dir)
          .map((name) => join(dir, name))
          .filter(isDirectory);
  return [dir, ...inner.flatMap((folder) => foldersBeneath(folder, depthLeft - 1))];
}

function* filesOfFolder(root: string, options: Args): Generator<string> {
  if (!exists(root)) throw new NotLoaded(`${root} directory does not exist`);
  if (!isDirectory(root)) throw new NotLoaded(`${root} is not a directory`);
  const { depth = null, extensions = null } = options;
  const desired = options.files_matching ? compileRegex(options.files_matching) : undefined;
  const patterns = ignorePatterns(options.ignore_files ?? null);
  const levels = isTruthy(depth) ? numericValue(depth) : 0;
  if (levels === undefined)
    throw new ActionFailure(`'>' not supported between instances of 'int' and '${typeName(depth)}'`);
  if (typeof extensions !== 'string' && !Array.isArray(extensions))
    throw new ActionFailure('Invalid type for "extensions" option, it must be a list');
  // Text stands for a list of its letters.
  const valid = toList(extensions);
  for (const folder of levels < 0 ? [] : foldersBeneath(root, Number(levels)).sort()) {
    for (const name of readdirSync(folder).sort()) {
      if (isDirectory(join(folder, name)) || (desired && !desired.search(name))) continue;
      if (patterns.some((pattern) => pattern.search(name))) continue;
      if (valid.includes(extname(name).slice(1))) yield join(folder, name);
      else if (!isTruthy(options.ignore_unknown_extensions ?? null)) {
        throw new NotLoaded(`${join(folder, name)} does not have a valid extension: ${valid.map(pyStr).join(', ')}`);
      }
    }
  }
}

function filesOf(options: Args, task: Task): Iterable<string> {
  if (options.dir !== undefined) return filesOfFolder(rootOf(options.dir, task), options);
  const found = findTaskFile(
    task.context,
    task.location,
    'vars',
    (options.file ?? options._raw_params ?? '').replace(/\n+$/, ''),
  );
  if ('message' in found) throw new NotLoaded(found.message);
  return [found.path];
}

function read(sources: Sources, file: string): RawDict {
  let content: Raw;
  try {
    content = sources.load(file) ?? new Map();
  } catch (error) {
    // Ansible fails the task, so a role may well ignore or rescue it.
    if (!(error instanceof InputError && error.message.startsWith('Invalid YAML'))) throw error;
    throw new NotLoaded(`${file}:${error.location?.line}: ${error.message}`);
  }
  if (content instanceof Map) return content;
  throw new NotLoaded(`${file} must be stored as a dictionary/hash`);
}

function mergeDeeply(under: RawDict, over: RawDict): RawDict {
  const merged = new Map(under);
  for (const [key, value] of over) {
    const earlier = merged.get(key);
    merged.set(key, earlier instanceof Map && value instanceof Map ? mergeDeeply(earlier, value) : value);
  }
  return merged;
}

export const includeVars = defineControl({
  args,
  readByAction: ['name'],
  freeForm: true,
  passesOtherArguments: true,
  run({ args: options, given, task, sources, templar }) {
    const stranger = [...given.keys()].find((name) => !Object.hasOwn(args, String(name)));
    if (stranger !== undefined) throw new ActionFailure(`${stranger} is not a valid option in include_vars`);
    if ((given.has('file') || given.has('_raw_params')) && FOLDER_ARGUMENTS.some((name) => given.has(name))) {
      throw new ActionFailure('You are mixing file only and dir only arguments, these are incompatible');
    }
    const files: string[] = [];
    let vars: RawDict = new Map();
    let message: string | undefined;
    try {
      for (const file of filesOf(options, task)) {
        vars = mergeVars(vars, read(sources, file));
        files.push(file);
      }
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error;
      message = error.message;
    }
    if (options.name) vars = new Map([[options.name, vars]]);
    if (options.hash_behaviour === 'merge') {
      vars = mergeDeeply(new Map([...vars.keys()].map((key) => [key, templar.scope.get(String(key)) ?? null])), vars);
    }
    const failure = message === undefined ? {} : { failed: true, message };
    return { ...failure, ansible_included_var_files: files, ansible_facts: vars };
  },
});
