import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { InputError } from '../../src/model/errors.js';

/** Writes files into a folder, with spaces and accents in its name, that lasts for the current test. */
export function writeTree(files: Record<string, string | Buffer>): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'rôle à tester ')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return root;
}

/** `line:column message fix` of the InputError that `work` throws. */
export function mistakeOf(work: () => unknown): string {
  try {
    work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = error.location && `${error.location.line}:${error.location.column}`;
    return [place, error.message, error.fix].filter(Boolean).join(' ');
  }
  throw new Error('It was accepted');
}
