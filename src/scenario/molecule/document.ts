import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { namesIn, statOf, yamlFileIn } from '../../local/paths.js';
import { scratchFolder } from '../../local/scratch.js';
import type { Warning } from '../../model/events.js';
import type { Raw, RawDict, Value } from '../../python/values.js';
import { parseYaml } from '../../yaml/load.js';
import { locationsOf, setLocations } from '../../yaml/locations.js';
import { readYamlText } from '../../yaml/read-text.js';
import { Cursor } from '../../yaml/schema/cursor.js';
import { setTypedTexts, typedText } from '../../yaml/typed-text.js';
import { moleculePlaceOf } from '../find/folders.js';
import type { Scenario } from '../scenario.js';
import { type BaseConfigOptions, baseConfigOfCi, baseConfigsOf } from './base-configs.js';
import { moleculeDefaults, moleculeEnvironment } from './environment.js';
import { interpolate } from './interpolate.js';
import { type EnvFileOptions, envFileOf, variablesIn } from './variables.js';

/** A `molecule.yml`, interpolated and merged over the base configs. */
export interface MoleculeDocument {
  root: Cursor;
  /** The same, over Molecule's defaults. */
  whole: Cursor;
  name: string;
  dir: string;
  /** The role, collection or repository that holds `molecule/`. */
  projectDir: string;
  ephemeral: NonNullable<Scenario['ephemeral']>;
  /** The `MOLECULE_*` variables. */
  env: Record<string, string>;
  /** Says which base config was chosen for the user. */
  baseConfigNote?: Warning;
}

/** Maps merge, and all else replaces, a null too. Each value keeps its place in its own file. */
function merge(base: Raw, own: Raw): Raw {
  if (!(base instanceof Map) || !(own instanceof Map)) return own;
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

export interface DocumentOptions extends BaseConfigOptions, EnvFileOptions {}

/** Whether it has what Molecule needs to do anything: hosts, and a playbook for them. */
function isWhole({ root, dir }: MoleculeDocument): boolean {
  const namesPlaybook = ['provisioner', 'ansible'].some((key) => root.get(key).get('playbooks').get('converge').given);
  const hasPlaybook = namesPlaybook || ['converge', 'playbook'].some((stem) => yamlFileIn(dir, stem));
  return hasPlaybook && (root.get('platforms').given || root.get('ansible').given);
}

/** A scenario that is whole only with the base config that the repository's CI gives Molecule gets that one. */
export function readDocument(file: string, options: DocumentOptions = {}): MoleculeDocument {
  const document = readMerged(file, options);
  const ofCi = options.baseConfigs?.length || isWhole(document) ? undefined : baseConfigOfCi(moleculePlaceOf(file));
  if (!ofCi) return document;
  const message = `${relative(document.projectDir, ofCi.file)} is the base config, as on this line. --base-config names another.`;
  const completed = readMerged(file, { ...options, baseConfigs: [ofCi.file] });
  return isWhole(completed) ? { ...completed, baseConfigNote: { message, location: ofCi.namedAt } } : document;
}

function readMerged(file: string, options: DocumentOptions): MoleculeDocument {
  const place = moleculePlaceOf(file);
  const { name, dir, moleculeDir, projectDir } = place;
  const envFile = envFileOf(projectDir, options);
  const files = [...baseConfigsOf(place, options), file].map((path) => ({ path, text: readYamlText(path) }));
  const sources = sourcesIn(moleculeDir, 3) + files.map(({ text }) => text).join('\n');
  const ephemeral = { dir: scratchFolder(), isUsed: /molecule_(ephemeral_directory|instance_config)/i.test(sources) };
  const withDefaults = (raw: Raw): Cursor => Cursor.root(merge(moleculeDefaults(name), raw ?? new Map()), file);
  const envOf = (raw: Raw): Record<string, string> =>
    moleculeEnvironment(withDefaults(raw), place, ephemeral.dir, envFile);
  const ofEnvFile = variablesIn(envFile);
  const read = (env: Record<string, string>): Raw => {
    const variables = { ...process.env, ...env, ...ofEnvFile };
    return files
      .map(({ path, text }) => parseYaml(interpolate(text, variables), { file: path, trusted: true }))
      .reduce((base, own) => (own === null ? base : merge(base, own)));
  };
  // Some of the variables that the file may use come from the file itself.
  const raw = read(envOf(read(envOf(null))));
  return { root: Cursor.root(raw, file), whole: withDefaults(raw), name, dir, projectDir, ephemeral, env: envOf(raw) };
}
