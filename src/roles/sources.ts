import { isDirectory, statOf } from '../local/paths.js';
import { InputError } from '../model/errors.js';
import type { Raw, RawDict } from '../python/values.js';
import { loadYamlFile } from '../yaml/load.js';
import { vaultDecrypter } from '../yaml/vault.js';
import { mergeVars } from './merge-vars.js';
import { yamlFilesAt } from './role-files.js';
import { describeRaw } from './tasks/keywords.js';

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
    if (isDirectory(path)) return mergeVars(...yamlFilesAt(path).map((file) => this.variables(file)));
    const content = this.load(path) ?? new Map();
    if (content instanceof Map) return content;
    if (Array.isArray(content) && content.length === 0) return new Map();
    throw new InputError(`This file must hold a mapping, not ${describeRaw(content)}.`, {
      location: { file: path, line: 1, column: 1 },
    });
  }
}
