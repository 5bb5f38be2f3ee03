import { join } from 'node:path';
import { namesIn, statOf } from '../local/paths.js';
import { toJson } from '../python/convert.js';
import { Computed, type Raw } from '../python/values.js';
import { loadYamlFile } from '../yaml/load.js';
import { Cursor } from '../yaml/schema/cursor.js';

/** The first of `NAME.yml`, `NAME.yaml`, `NAME.json` and `NAME` that is a file, loaded. */
export function roleFile(role: string, folder: string, name: string): Cursor | undefined {
  const file = ['.yml', '.yaml', '.json', '']
    .map((end) => join(role, folder, name + end))
    .find((path) => statOf(path)?.isFile());
  return file === undefined ? undefined : Cursor.root(loadYamlFile(file), file);
}

function filesUnder(path: string): string[] {
  if (!statOf(path)?.isDirectory()) return /\.(ya?ml|json)$/.test(path) ? [path] : [];
  return namesIn(path).flatMap((name) => (name.startsWith('.') ? [] : filesUnder(join(path, name))));
}

/** The role's own defaults by name, untemplated. */
export function defaultsOf(role: string): Map<string, Cursor> {
  const main = roleFile(role, 'defaults', 'main');
  const files = main
    ? [main]
    : filesUnder(join(role, 'defaults', 'main')).map((file) => Cursor.root(loadYamlFile(file), file));
  return new Map(files.flatMap((file) => file.entries()));
}

/** The options of the role's `main` entry point. Undefined when it has no argument_specs. */
export function optionsOfRole(role: string): Map<string, Cursor> | undefined {
  const specs = (roleFile(role, 'meta', 'argument_specs') ?? roleFile(role, 'meta', 'main'))?.get('argument_specs');
  return specs?.given ? new Map(specs.get('main').get('options').entries()) : undefined;
}

/** A value on one line. Vault values stay closed. */
export function showRaw(raw: Raw | undefined): string {
  if (raw instanceof Computed) return '(vault)';
  if (Array.isArray(raw)) return `[${Array.from(raw, showRaw).join(', ')}]`;
  if (raw instanceof Map)
    return `{${Array.from(raw, ([key, value]) => `${toJson(key)}: ${showRaw(value)}`).join(', ')}}`;
  return JSON.stringify(toJson(raw ?? null));
}
