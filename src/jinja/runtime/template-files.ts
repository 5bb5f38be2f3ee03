import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../../model/errors.js';
import { decodeBytes } from '../../python/bytes.js';
import { checkTextLength } from '../../python/limits.js';
import type { Rendering } from './frame.js';

export function searchFolders({ context, file }: Rendering): string[] {
  const folders = context.templar.host.searchPath ?? [];
  // A task's argument looks only beside the playbook, which comes last.
  if (file === undefined) return folders.slice(-1);
  return [...folders, dirname(file)].flatMap((folder) => [join(folder, 'templates'), folder]);
}

function sizeOfFile(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** Finds a template for `include`, `import` or `extends`. As in Jinja, no name leads out of the search path. */
export function readTemplateFile(name: string, rendering: Rendering): { file: string; source: string } | undefined {
  if (name.split('/').includes('..')) return undefined;
  for (const folder of searchFolders(rendering)) {
    const file = join(folder, name);
    const size = sizeOfFile(file);
    if (size === undefined) continue;
    checkTextLength(size);
    return { file, source: decodeBytes(readBytes(file)) };
  }
  return undefined;
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`Cannot read the template ${file}: ${messageOf(error)}`, { cause: error });
  }
}
