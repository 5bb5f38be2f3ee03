import { toJson } from '../python/convert.js';
import { Computed, type Raw } from '../python/values.js';
import type { Cursor } from '../yaml/schema/cursor.js';
import { argumentSpecsFile, openYaml, rolePart, yamlFilesAt } from './role-files.js';

/** The role's own defaults by name, untemplated. */
export function defaultsOf(role: string): Map<string, Cursor> {
  const main = rolePart(role, 'defaults');
  return new Map((main === undefined ? [] : yamlFilesAt(main)).flatMap((file) => openYaml(file).entries()));
}

/** The options of the role's `main` entry point. Undefined when it has no argument_specs. */
export function optionsOfRole(role: string): Map<string, Cursor> | undefined {
  const file = argumentSpecsFile(role);
  const specs = file === undefined ? undefined : openYaml(file).get('argument_specs');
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
