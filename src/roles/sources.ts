import { readdirSync, type Stats, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { mergeVars } from '../executor/embedded/load/context.js';
import { InputError } from '../model/errors.js';
import type { Raw, RawDict } from '../python/values.js';
import { loadYamlFile } from '../yaml/load.js';
import { vaultDecrypter } from '../yaml/vault.js';
import { describeRaw } from './tasks/keywords.js';

const YAML_ENDINGS = ['.yml', '.yaml', '.json'];

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const exists = (path: string): boolean => statOf(path) !== undefined;
export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
export const isDirectory = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

function filesBeneath(dir: string): string[] {
  return readdirSync(dir)
    .filter((name) => !name.startsWith('.') && !name.endsWith('~'))
    .sort()
    .flatMap((name) => {
      const path = join(dir, name);
      if (isDirectory(path)) return extname(name) === '' ? filesBeneath(path) : [];
      return ['', ...YAML_ENDINGS].includes(extname(name)) ? [path] : [];
    });
}

/** `name` in `dir`, with or without a YAML ending. */
export function findYaml(dir: string, name: string, { bareFirst = false, folders = false } = {}): string | undefined {
  const endings = bareFirst ? ['', ...YAML_ENDINGS] : [...YAML_ENDINGS, ''];
  return endings.map((ending) => join(dir, name + ending)).find(folders ? exists : isFile);
}

/** The user's YAML files, each parsed once for as long as it does not change. */
export class Sources {
  readonly decrypt: (ciphertext: string) => Buffer;
  private readonly parsed = new Map<string, { stamp: string; content: Raw }>();

  constructor(vaultPasswordFile: string | undefined) {
    this.decrypt = vaultDecrypter(vaultPasswordFile);
  }

  get contents(): Raw[] {
    return Array.from(this.parsed.values(), ({ content }) => content);
  }

  load(file: string): Raw {
    const stat = statOf(file);
    const stamp = `${stat?.ino} ${stat?.size} ${stat?.mtimeMs}`;
    const known = this.parsed.get(file);
    if (known?.stamp === stamp) return known.content;
    const content = loadYamlFile(file, { decrypt: this.decrypt });
    this.parsed.set(file, { stamp, content });
    return content;
  }

  list(file: string, of: string): Raw[] {
    const content = this.load(file) ?? [];
    if (Array.isArray(content)) return content;
    throw new InputError(`This file must hold a list of ${of}, not ${describeRaw(content)}.`, {
      location: { file, line: 1, column: 1 },
      fix: 'Start each entry with "- ".',
    });
  }

  /** A file of variables, or a folder of such files. */
  variables(path: string | undefined): RawDict {
    if (path === undefined) return new Map();
    if (isDirectory(path)) return mergeVars(...filesBeneath(path).map((file) => this.variables(file)));
    const content = this.load(path) ?? new Map();
    if (content instanceof Map) return content;
    if (Array.isArray(content) && content.length === 0) return new Map();
    throw new InputError(`This file must hold a mapping, not ${describeRaw(content)}.`, {
      location: { file: path, line: 1, column: 1 },
    });
  }
}
