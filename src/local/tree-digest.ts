import { createHash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync, readlinkSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { statOf } from './paths.js';

/** A larger file counts by its size and times. */
const MOST_BYTES_READ = 16 * 2 ** 20;

/** Changes with the content, mode or link of a file, or of anything in a folder. */
export function treeDigest(top: string): string {
  const hash = createHash('sha256');
  const entered = new Set<string>();
  const pending = [''];
  for (const name of pending) {
    const path = join(top, name);
    const stat = statOf(path);
    hash.update(JSON.stringify([name, stat?.mode, lstatSync(path).isSymbolicLink() && readlinkSync(path)]));
    if (stat?.isFile()) {
      hash.update(`${stat.size}\0`);
      hash.update(stat.size > MOST_BYTES_READ ? `${stat.mtimeMs} ${stat.ctimeMs}` : readFileSync(path));
    } else if (stat?.isDirectory() && !entered.has(realpathSync(path))) {
      entered.add(realpathSync(path));
      for (const child of readdirSync(path).sort()) pending.push(join(name, child));
    }
  }
  return hash.digest('hex');
}
