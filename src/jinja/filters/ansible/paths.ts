import { posix } from 'node:path';
import { TemplateError } from '../../../python/errors.js';
import { toList } from '../../../python/iterate.js';
import { typeName } from '../../../python/repr.js';
import { wrongType } from '../../../python/signature.js';
import { tuple, type Value } from '../../../python/values.js';
import { defineFilter } from '../../define-plugin.js';
import {
  baseName,
  dirName,
  expandUser,
  expandVariables,
  globFiles,
  joinPath,
  normalPath,
  realPath,
} from '../../local-paths.js';
import type { Filter, TemplateHost } from '../../plugin.js';

export function expectPath(value: Value): string {
  return typeof value === 'string'
    ? value
    : wrongType(value, (type) => `expected str, bytes or os.PathLike object, not ${type}`);
}

export function pathFilter(run: (path: string, host: TemplateHost) => Value): Filter {
  return defineFilter({}, (input, _, { templar }) => run(expectPath(input), templar.host));
}

function splitExtension(path: string): Value {
  const extension = /^\.*[^.].*?(\.[^.]*)$/s.exec(baseName(path))?.[1] ?? '';
  return tuple([path.slice(0, path.length - extension.length), extension]);
}

function commonPath(input: Value): string {
  if (!Array.isArray(input)) throw new TemplateError(`|commonpath expects sequence, got ${typeName(input)} instead.`);
  const paths = input.map(expectPath);
  const [first, ...others] = paths.map((path) => path.split('/').filter((part) => part !== '' && part !== '.'));
  if (!first) throw new TemplateError('commonpath() arg is an empty sequence');
  const roots = new Set(paths.map((path) => (path.startsWith('/') ? '/' : '')));
  if (roots.size > 1) throw new TemplateError("Can't mix absolute and relative paths");
  const differs = first.findIndex((part, at) => others.some((other) => other[at] !== part));
  return [...roots].join('') + first.slice(0, differs === -1 ? undefined : differs).join('/');
}

export const pathFilters: Record<string, Filter> = {
  basename: pathFilter(baseName),
  dirname: pathFilter(dirName),
  expanduser: pathFilter(expandUser),
  expandvars: pathFilter(expandVariables),
  fileglob: pathFilter(globFiles),
  normpath: pathFilter(normalPath),
  realpath: pathFilter((path) => realPath(path)),
  splitext: pathFilter(splitExtension),
  commonpath: defineFilter({}, commonPath),
  relpath: defineFilter({ start: null }, (input, { start }) => {
    if (input === '') throw new TemplateError('no path specified');
    return posix.relative(expectPath(start ?? '.'), expectPath(input)) || '.';
  }),
  path_join: defineFilter({}, (input) => {
    if (typeof input === 'string') return input;
    if (!Array.isArray(input) || input.length === 0)
      throw new TemplateError(`|path_join expects string or sequence, got ${typeName(input)} instead.`);
    return joinPath(...toList(input).map(expectPath));
  }),
};
