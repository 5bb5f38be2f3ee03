import { resolve } from 'node:path';
import { resolveUserPath, statOf } from '../../local/paths.js';
import { splitShellWords } from '../../python/shell-words.js';
import { type RawDict, trust } from '../../python/values.js';
import { loadYamlFile, parseYaml } from '../../yaml/load.js';
import { Cursor } from '../../yaml/schema/cursor.js';
import { CannotRunError } from '../cannot-run.js';
import { refusal } from './keys/check.js';
import { rowOf } from './keys/table.js';

/** An option of `ansible-playbook`, under its long name. */
export interface Option {
  name: string;
  value: string;
  at: Cursor;
}

const LONG_NAMES: Record<string, string> = {
  ...{ t: 'tags', e: 'extra-vars', i: 'inventory', b: 'become', u: 'user', f: 'forks', D: 'diff', T: 'timeout' },
  ...{ l: 'limit', C: 'check', c: 'connection', M: 'module-path', 'key-file': 'private-key' },
  ...{ 'inventory-file': 'inventory', 'vault-pass-file': 'vault-password-file' },
};

function optionOf(typed: string, value: string, at: Cursor): Option {
  if (/^v+$|^verbose$/.test(typed))
    return { name: 'verbose', value: String(typed === 'verbose' ? 1 : typed.length), at };
  const name = LONG_NAMES[typed] ?? typed;
  if (!rowOf(`--${name}`)) throw refusal(at, `The option --${name} of ansible-playbook`, 'Remove it.');
  return { name, value, at };
}

export function optionsOfArguments(list: Cursor): Option[] {
  const options: Option[] = [];
  for (const at of list.items()) {
    const [, name, value = ''] =
      /^--([\w-]+)(?:[= ](.*))?$/s.exec(at.text) ?? /^-(v+|\w)[= ]?(.*)$/s.exec(at.text) ?? [];
    const last = options.at(-1);
    if (name !== undefined) options.push(optionOf(name, value, at));
    else if (last?.value === '') last.value = at.text;
    else throw refusal(at, `The argument "${at.text}" of ansible-playbook`, 'Put it after the option that takes it.');
  }
  return options;
}

export function optionsOfMapping(entries: [string, Cursor][]): Option[] {
  return entries
    .filter(([, at]) => at.raw !== false)
    .flatMap(([name, at]) =>
      at.items().map((item) => optionOf(name.replaceAll('_', '-'), item.isMapping ? '' : item.text, item)),
    );
}

function existingFile(typed: string, what: string, at: Cursor, dir: string): string {
  const path = resolveUserPath(dir, typed);
  if (statOf(path)) return path;
  throw new CannotRunError(`The ${what} "${typed}" does not exist.`, { location: at.location, fix: 'Check the path.' });
}

export function extraVarsOf({ value, at }: Option, dir: string, decrypt: (ciphertext: string) => Buffer): RawDict {
  if (at.isMapping) return at.dict;
  const { file } = at.location;
  if (value.startsWith('@'))
    return Cursor.root(loadYamlFile(existingFile(value.slice(1), 'file', at, dir), { decrypt }), file).dict;
  if (value.startsWith('{')) return Cursor.root(parseYaml(value, { file, trusted: true }), file).dict;
  const pairs = splitShellWords(value).map((word) => /^([^=]+)=(.*)$/s.exec(word));
  if (pairs.includes(null)) throw at.error(`"${value}" are no variables.`, 'Write key=value, JSON or @file.');
  return new Map(pairs.map((pair) => [pair?.[1] ?? '', trust(pair?.[2] ?? '')]));
}

/** Of `--vault-id` or `--vault-password-file`. */
export function vaultIdOf({ name, value, at }: Option, dir: string): { label: string; file: string } {
  const [, label = 'default', source = value] = (name === 'vault-id' && /^([^@]+)@(.*)$/s.exec(value)) || [];
  if (source.startsWith('prompt') && !statOf(resolve(dir, source)))
    throw refusal(at, 'Asking for a vault password', 'Name a file that holds it.');
  return { label, file: existingFile(source, 'vault password file', at, dir) };
}
