import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { namesIn, statOf } from '../../local/paths.js';
import { scratchFolder } from '../../local/scratch.js';
import type { Raw, RawDict, Value } from '../../python/values.js';
import { foldersAbove } from '../../roles/galaxy.js';
import { openYaml } from '../../roles/role-files.js';
import { parseYaml } from '../../yaml/load.js';
import { locationsOf, setLocations } from '../../yaml/locations.js';
import { readYamlText } from '../../yaml/read-text.js';
import { Cursor } from '../../yaml/schema/cursor.js';
import { setTypedTexts, typedText } from '../../yaml/typed-text.js';
import { interpolate } from './interpolate.js';

/** A `molecule.yml`, interpolated and merged over the base file. */
export interface MoleculeDocument {
  root: Cursor;
  name: string;
  dir: string;
  /** The role, collection or repository that holds `molecule/`. */
  projectDir: string;
  /** The `MOLECULE_*` variables, and those of `.env.yml`. */
  env: Record<string, string>;
}

/** Maps merge and lists replace. Each value keeps its place in its own file. */
function merge(base: Raw, own: Raw): Raw {
  if (!(base instanceof Map) || !(own instanceof Map)) return own ?? base;
  const merged: RawDict = new Map(base);
  for (const [key, value] of own) merged.set(key, merge(base.get(key) ?? null, value));
  const [below, above] = [locationsOf(base), locationsOf(own)];
  if (below && above) {
    const [keys, values] = [new Map([...below.keys, ...above.keys]), new Map([...below.values, ...above.values])];
    setLocations(merged, { ...above, keys, values });
  }
  const texts = [...merged.keys()].flatMap((key): [Value, string][] => {
    const text = typedText(own.has(key) ? own : base, key);
    return text === undefined ? [] : [[key, text]];
  });
  setTypedTexts(merged, new Map(texts));
  return merged;
}

/** The text of the YAML files and Python tests in and under a folder. */
export function sourcesIn(folder: string, depth = 2): string {
  const textOf = (name: string): string => {
    const path = join(folder, name);
    if (statOf(path)?.isDirectory()) return depth > 0 ? sourcesIn(path, depth - 1) : '';
    return /\.(ya?ml|py|j2)$/.test(name) && statOf(path)?.isFile() ? readFileSync(path, 'utf8') : '';
  };
  return namesIn(folder).map(textOf).join('\n');
}

function baseFileOf(projectDir: string, moleculeDir: string): string | undefined {
  const usual = [...foldersAbove(projectDir), homedir()].map((dir) => join(dir, '.config', 'molecule', 'config.yml'));
  return [...usual.slice(0, -1), join(moleculeDir, 'config.yml'), ...usual.slice(-1)].find(statOf);
}

export function readDocument(file: string): MoleculeDocument {
  const dir = dirname(file);
  const moleculeDir = foldersAbove(dirname(dir)).find((each) => basename(each) === 'molecule') ?? dirname(dir);
  const holder = dirname(moleculeDir);
  const projectDir = basename(holder) === 'extensions' ? dirname(holder) : holder;
  const name = dir.slice(moleculeDir.length + 1);
  const envFile = resolve(projectDir, '.env.yml');
  const fromFile = statOf(envFile) ? openYaml(envFile).entries() : [];
  const env: Record<string, string> = {
    ...Object.fromEntries(fromFile.map(([key, at]) => [key, process.env[key] ?? at.text])),
    MOLECULE_FILE: file,
    MOLECULE_PROJECT_DIRECTORY: projectDir,
    MOLECULE_SCENARIO_DIRECTORY: dir,
    MOLECULE_SCENARIO_NAME: name,
  };
  const baseFile = baseFileOf(projectDir, moleculeDir);
  // Made only when it is asked for: a path that is new in each run keeps `prepare` from being cached.
  const sources = sourcesIn(moleculeDir, 3) + (baseFile === undefined ? '' : readYamlText(baseFile));
  if (/molecule_ephemeral_directory/i.test(sources)) env.MOLECULE_EPHEMERAL_DIRECTORY = scratchFolder();
  const read = (path: string): Raw =>
    parseYaml(interpolate(readYamlText(path), { ...process.env, ...env }), { file: path, trusted: true });
  const raw = merge(baseFile === undefined ? null : read(baseFile), read(file));
  return { root: Cursor.root(raw, file), name, dir, projectDir, env };
}

export function inventoryFileOf({ env }: MoleculeDocument): string {
  return join(env.MOLECULE_EPHEMERAL_DIRECTORY ?? scratchFolder(), 'ansible_inventory.yml');
}
