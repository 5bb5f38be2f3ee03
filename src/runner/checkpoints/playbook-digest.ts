import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { statOf } from '../../local/paths.js';
import { toJson } from '../../python/convert.js';
import { hasTemplateSyntax, type Raw, sourceText } from '../../python/values.js';
import type { PhasePlays, Scenario } from '../../scenario/scenario.js';
import { loadYamlFile } from '../../yaml/load.js';

/** Where Ansible looks for a playbook's files by itself. */
const SEARCHED_FOLDERS = [
  'files',
  'templates',
  'vars',
  'tasks',
  'group_vars',
  'host_vars',
  'library',
  'filter_plugins',
];

/** Keys whose value names a file of this machine. */
const FILE_KEY = /^(src|file|dir|vars_files|(.*\.)?(script|include_vars|include_tasks|import_tasks|import_playbook))$/;

/** Keys and text by which tasks reach things that a hash of files does not capture. */
const OUTSIDE_KEY =
  /^(roles|delegate_to|local_action|connection|with_(?!items|dict|list|nested|together|subelements).*|(.*\.)?(include_role|import_role|fetch))$/;
const OUTSIDE_TEXT = /\b(lookup|query|q|now)\s*\(|\{%-?\s*(include|import|from|extends)\b/;

const MOST_BYTES = 64 * 1024 * 1024;

class Unknowable extends Error {}

class InputHasher {
  readonly hash = createHash('sha256');
  private readonly seen = new Set<string>();
  private bytes = 0;

  /** The playbook's folder, and that of each YAML file met so far. */
  private readonly homes: Set<string>;

  constructor(dir: string) {
    this.homes = new Set([dir]);
  }

  data(raw: Raw, key = ''): void {
    if (OUTSIDE_KEY.test(key) || (key === 'hosts' && /localhost|127\.0\.0\.1/.test(JSON.stringify(toJson(raw)))))
      throw new Unknowable();
    if (raw instanceof Map) for (const [name, value] of raw) this.data(value, String(name));
    else if (Array.isArray(raw)) for (const item of raw) this.data(item, key);
    else this.text(sourceText(raw) ?? '', key);
  }

  path(path: string): void {
    const stat = this.seen.has(path) ? undefined : statOf(path);
    if (!stat) return;
    this.seen.add(path);
    this.hash.update(`\0${path}\0${stat.mode}\0`);
    this.bytes += stat.size;
    if (this.bytes > MOST_BYTES) throw new Unknowable();
    if (stat.isDirectory()) for (const name of readdirSync(path).sort()) this.path(join(path, name));
    else if (stat.isFile()) this.file(path);
  }

  private file(path: string): void {
    const content = readFileSync(path);
    this.hash.update(content);
    if (OUTSIDE_TEXT.test(content.toString('latin1'))) throw new Unknowable();
    if (!/\.ya?ml$/.test(path)) return;
    this.homes.add(dirname(path));
    this.data(loadYamlFile(path));
  }

  private text(text: string, key: string): void {
    if (OUTSIDE_TEXT.test(text)) throw new Unknowable();
    // Free-form arguments name files too: `script: setup.sh now`, `copy: src=a dest=/b`.
    const names = FILE_KEY.test(key) ? [text, ...text.split(/\s+/)] : (text.match(/(?<=\bsrc=)\S+/g) ?? []);
    if (names.some(hasTemplateSyntax)) throw new Unknowable();
    for (const name of names.map((each) => each.replace(/^\w+=/, '').replace(/^["']|["']$/g, '')).filter(Boolean)) {
      // An absolute folder is far more often the target's than this machine's, and may be vast.
      if (isAbsolute(name) && statOf(name)?.isDirectory()) throw new Unknowable();
      for (const home of this.homes)
        for (const folder of ['', ...SEARCHED_FOLDERS]) this.path(resolve(home, folder, name));
    }
  }
}

/** A digest of the tasks, the variables and every file that they may read. Undefined when that cannot be known. */
export function digestOfInputs(
  step: PhasePlays,
  { dir: scenarioDir, varsDirs }: Scenario,
  variables: Raw[],
): string | undefined {
  const dir = 'file' in step ? dirname(step.file) : 'dir' in step ? step.dir : scenarioDir;
  const hasher = new InputHasher(dir);
  try {
    const written = [...variables, 'tasks' in step ? step.tasks : 'plays' in step ? step.plays : null];
    hasher.hash.update(JSON.stringify(toJson(written)));
    hasher.data(written);
    if ('file' in step) hasher.path(step.file);
    for (const folder of SEARCHED_FOLDERS) hasher.path(join(dir, folder));
    for (const folder of varsDirs) for (const part of ['group_vars', 'host_vars']) hasher.path(join(folder, part));
    return hasher.hash.digest('hex');
  } catch {
    // Also a file that cannot be read: the run itself will say so.
    return undefined;
  }
}
