import type { FileStat } from '../../../../host/host.js';
import { typeName } from '../../../../python/repr.js';
import type { Value } from '../../../../python/values.js';
import { defineModule, ModuleFailure } from '../define.js';
import { BadModeError, numericMode, symbolicMode } from './mode.js';
import { SCRIPTS } from './scripts.js';
import { CHECKSUM_ALGORITHM, statFacts } from './stat-facts.js';

interface Findings {
  matches: { path: string; stat: FileStat; checksum: string | null }[];
  examined: number;
  /** `given` marks one of `paths` itself. */
  skipped: { path: string; reason: string; given: boolean }[];
}

const UNITS: Readonly<Record<'age' | 'size', Readonly<Record<string, number>>>> = {
  age: { '': 1, s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 },
  size: { '': 1, b: 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 },
};

export const find = defineModule({
  args: {
    paths: { type: 'list[path]', required: true, aliases: ['name', 'path'] },
    patterns: { type: 'list[str]', default: [], aliases: ['pattern'] },
    excludes: { type: 'list[str]', aliases: ['exclude'] },
    use_regex: { type: 'bool', default: false },
    contains: { type: 'str' },
    read_whole_file: { type: 'bool', default: false },
    encoding: { type: 'str' },
    file_type: { type: 'str', default: 'file', choices: ['any', 'directory', 'file', 'link'] },
    age: { type: 'str' },
    age_stamp: { type: 'str', default: 'mtime', choices: ['atime', 'ctime', 'mtime'] },
    size: { type: 'str' },
    mode: { type: 'raw' },
    exact_mode: { type: 'bool', default: true },
    recurse: { type: 'bool', default: false },
    depth: { type: 'int' },
    limit: { type: 'int' },
    hidden: { type: 'bool', default: false },
    follow: { type: 'bool', default: false },
    get_checksum: { type: 'bool', default: false },
    checksum_algorithm: CHECKSUM_ALGORITHM,
  },
  async run({ args, host, warn }) {
    const { paths, ...rest } = args;
    const query = {
      ...rest,
      mode: searchedMode(args.mode),
      patterns: args.patterns.length > 0 ? args.patterns : [args.use_regex ? '.*' : '*'],
      excludes: args.excludes ?? [],
      contains: args.contains ?? null,
      encoding: args.encoding ?? null,
      age: quantity('age', args.age),
      size: quantity('size', args.size),
      depth: args.depth ?? null,
      limit: args.limit ?? null,
    };
    if (args.limit !== undefined && args.limit <= 0) {
      throw new ModuleFailure(`limit cannot be ${args.limit} (use None for unlimited)`);
    }
    const { matches, examined, skipped } = await host.call<Findings>(SCRIPTS.search, 'search', { paths, query });
    for (const { path, reason, given } of skipped) {
      if (given) warn(`Skipped '${path}' path due to this access issue: ${reason}\n`);
    }
    let msg = matches.length === args.limit ? 'Limit of matches reached' : 'All paths examined';
    if (skipped.some(({ given }) => given)) msg = 'Not all paths examined, check warnings for details';
    return {
      files: matches.map(({ path, stat, checksum }) => ({
        ...statFacts(path, stat),
        gr_name: stat.group ?? '',
        pw_name: stat.owner ?? '',
        checksum: checksum ?? undefined,
      })),
      changed: false,
      msg,
      matched: matches.length,
      examined,
      skipped_paths: new Map(skipped.map(({ path, reason }) => [path, reason])),
    };
  },
});

function quantity(name: 'age' | 'size', text: string | undefined): number | null {
  if (text === undefined) return null;
  const [, count, unit = ''] = /^(-?\d+)([a-z]?)$/.exec(text.toLowerCase()) ?? [];
  const factor = UNITS[name][unit];
  if (count === undefined || factor === undefined)
    throw new ModuleFailure(`failed to process ${name}`, { [name]: text });
  return Number(count) * factor;
}

function searchedMode(mode: Value | undefined): number | null {
  if (!mode) return null;
  if (typeof mode !== 'string') {
    throw new ModuleFailure(
      `argument 'mode' is not a string and conversion is not allowed, value is of type ${typeName(mode)}`,
    );
  }
  try {
    return (numericMode(mode) ?? symbolicMode(mode, { mode: 0, isDirectory: false, umask: 0 })) & 0o7777;
  } catch (error) {
    throw error instanceof BadModeError ? new ModuleFailure(error.message) : error;
  }
}
