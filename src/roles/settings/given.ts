import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, resolve } from 'node:path';
import { InputError, type Location, messageOf } from '../../model/errors.js';
import { type IniSection, parseIni } from '../../python/configparser.js';
import { isConfigKey, isVariable, type Names } from './names.js';
import type { SettingValue } from './restricted.js';

export type Environment = Record<string, string | undefined>;

export interface GivenSetting extends SettingValue {
  /** As the user wrote it. */
  name: string;
  location?: Location | undefined;
}

export function expandPath(path: string, base: string, env: Environment): string {
  const filled = path
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, bare, braced) => env[bare ?? braced] ?? whole)
    .replace(/^~(?=\/|$)/, homedir());
  return resolve(base, filled);
}

export function expandPaths(text: string, base: string, env: Environment): string[] {
  return text.split(delimiter).flatMap((path) => (path.trim() === '' ? [] : [expandPath(path.trim(), base, env)]));
}

type ConfigEntries = Map<string, { text: string; line: number | undefined }>;

/** By `section.key`. Only a semicolon begins a comment behind a value. */
function readConfigFile(file: string): ConfigEntries {
  const lines = new Map<IniSection, Map<string, number>>();
  let sections: Map<string, IniSection>;
  try {
    sections = parseIni(readFileSync(file, 'utf8').replace(/[ \t];.*/g, ''), {
      keyOf: (key) => key.toLowerCase(),
      allowNoValue: false,
      onKey: (section, key, line) => lines.set(section, (lines.get(section) ?? new Map()).set(key, line)),
    });
  } catch (error) {
    throw new InputError(`Cannot read ansible.cfg: ${messageOf(error)}.`, {
      location: { file, line: Number(/line (\d+)/.exec(messageOf(error))?.[1] ?? 1) },
      fix: 'Write each setting once, as key = value under a [section].',
    });
  }
  const entries: ConfigEntries = new Map();
  for (const [name, own] of sections) {
    // Every section has the keys of [DEFAULT].
    for (const section of [sections.get('DEFAULT') ?? own, own]) {
      for (const [key, value] of section) {
        const text = (value ?? '').replace(/^(["'])(.*)\1$/s, '$2');
        entries.set(`${name}.${key}`, { text, line: lines.get(section)?.get(key) });
      }
    }
  }
  return entries;
}

export interface SettingSources {
  configFile?: string | undefined;
  env: Environment;
  /** What a relative path in `env` starts from. */
  cwd: string;
  /** In place of the lines of `configFile`, and for `env`. */
  settingLocations?: Record<string, Location> | undefined;
}

/** What an ansible.cfg and an environment say. */
export class GivenSettings {
  readonly #entries: ConfigEntries;

  constructor(private readonly sources: SettingSources) {
    this.#entries = sources.configFile === undefined ? new Map() : readConfigFile(sources.configFile);
  }

  /** The keys of the file, and the variables of the environment that may be Ansible's. */
  get names(): string[] {
    return [...this.#entries.keys(), ...Object.keys(this.sources.env).filter((name) => /^_?ANSIBLE_/.test(name))];
  }

  /** The environment outranks the file. */
  find(names: Names): GivenSetting | undefined {
    const { configFile: file = '', env, cwd, settingLocations } = this.sources;
    const found = (name: string, text: string, base: string, location?: Location): GivenSetting => ({
      name: name.replace(/.*\./, ''),
      text,
      location: settingLocations?.[name] ?? location,
      folders: () => expandPaths(text, base, env),
    });
    for (const name of names) {
      const text = isConfigKey(name) || isVariable(name) ? undefined : env[name];
      if (text !== undefined) return found(name, text, cwd);
    }
    for (const name of names) {
      const entry = this.#entries.get(name);
      if (entry) return found(name, entry.text, dirname(file), { file, line: entry.line ?? 1, column: 1 });
    }
    return undefined;
  }
}
