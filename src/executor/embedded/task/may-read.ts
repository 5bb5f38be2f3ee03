import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDirectory, isFile } from '../../../local/paths.js';
import { type Raw, sourceText } from '../../../python/values.js';
import type { Loader } from '../load/loader.js';
import type { RareKey } from '../modules/define.js';

const MENTION = /[.'"](diff|start|end|ansible_parsed)\b/g;
const FOLDERS_WITH_TEMPLATES = ['tasks', 'handlers', 'templates', 'vars', 'defaults'];

/** By a loaded file's content, or by a folder. */
const mentionsBySources = new WeakMap<object, Map<Raw, Set<string>>>();

function textsOfFolder(dir: string): string[] {
  return FOLDERS_WITH_TEMPLATES.map((name) => join(dir, name))
    .filter(isDirectory)
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)))
    .filter(isFile)
    .map((file) => readFileSync(file, 'latin1'));
}

function textsOfContent(content: Raw): string[] {
  const nodes = new Set([content]);
  for (const node of nodes)
    if (Array.isArray(node) || node instanceof Map) for (const item of node.values()) nodes.add(item);
  return [...nodes].flatMap((node) => sourceText(node) ?? []);
}

/** Whether the files loaded so far, or those that their roles have yet to load, name this key of a result. */
export function isMentioned({ sources, pluginDirs, givenInMemory, extraVars }: Loader, key: RareKey): boolean {
  const known = mentionsBySources.get(sources) ?? new Map<Raw, Set<string>>();
  mentionsBySources.set(sources, known);
  const mentions = (place: Raw, texts: () => string[]): boolean => {
    const keys = known.get(place) ?? new Set(Array.from(texts().join('\n').matchAll(MENTION), ([, name = '']) => name));
    known.set(place, keys);
    return keys.has(key);
  };
  return (
    pluginDirs.some((dir) => mentions(dir, () => textsOfFolder(dir))) ||
    [extraVars, ...givenInMemory, ...sources.contents].some((content) =>
      mentions(content, () => textsOfContent(content)),
    )
  );
}
