import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export type Files = Record<string, string | Uint8Array>;

export function dedent(text: string): string {
  const margin = /^\n( *)/.exec(text)?.[1];
  return margin === undefined ? text : text.slice(1).replace(new RegExp(`^ {0,${margin.length}}`, 'gm'), '');
}

/** Text that starts with a line break loses it, and the indentation of its first line. */
export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? dedent(content) : content);
  }
}
