import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let top: string | undefined;

/** A new empty folder, removed when this process ends. */
export function scratchFolder(): string {
  if (top === undefined) {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'rolecall-scratch-')));
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    top = folder;
  }
  return mkdtempSync(join(top, 'folder-'));
}
