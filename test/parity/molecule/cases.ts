import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { packageFile } from '../../../src/local/package-files.js';
import { DEBIAN_12 } from '../../support/images.js';

export const RECORDS_FILE = packageFile('test/parity/molecule/records.json');

export interface MoleculeCase {
  name: string;
  /** What follows `molecule` or `rolecall`. */
  args: string[];
  files: Record<string, string>;
  fingerprint: string;
}

/** Each step that ran a playbook of the user's, with the counts of each host that are not zero. */
export interface Outcome {
  exitCode: number;
  steps: { step: string; recap: Record<string, string> }[];
}

export function countsOf(recap: Record<string, number>): string {
  return Object.entries(recap)
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${name}=${count}`)
    .sort()
    .join(' ');
}

/** A file's name without a folder is in `molecule/default/`. `IMAGE` stands for the test image. */
export function loadCases(): MoleculeCase[] {
  const text = readFileSync(packageFile('test/parity/molecule/cases.yml'), 'utf8').replaceAll(
    'IMAGE',
    `"${DEBIAN_12}"`,
  );
  return parse(text).map(({ name, args = ['test'], files: given }) => {
    const placed = Object.entries(given).map(([path, content]) => [
      path.includes('/') ? path : `molecule/default/${path}`,
      content,
    ]);
    const files = Object.fromEntries(placed);
    return {
      name,
      args,
      files,
      fingerprint: createHash('sha256')
        .update(JSON.stringify([args, files]))
        .digest('hex')
        .slice(0, 16),
    };
  });
}

export function loadRecords(): Record<string, Outcome & { fingerprint: string }> {
  return existsSync(RECORDS_FILE) ? JSON.parse(readFileSync(RECORDS_FILE, 'utf8')) : {};
}
