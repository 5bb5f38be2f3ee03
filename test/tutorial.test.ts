/** @module-tag live */
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { packageFile } from '../src/local/package-files.js';
import { rolecall } from './support/cli.js';
import { DEBIAN_12 } from './support/images.js';
import { folderWith, writeFiles } from './support/scenario.js';

/** The family's image needs a registry, so a local Debian 12 stands in for it under the same name. */
function keepOffline(cwd: string): void {
  const folder = join(cwd, 'scenarios');
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const text = readFileSync(join(folder, name), 'utf8');
    const target = `  - {name: "debian:12", image: "${DEBIAN_12}"}\nnetwork: none\n`;
    writeFiles(folder, { [name]: text.replace(/ {2}- debian:12\n/, target) });
  }
}

/** Times may differ, and a line of three dots stands for any lines. */
function patternOf(shown: string): RegExp {
  const literal = shown
    .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
    .replace(/\d+\\\.\ds/g, '[\\d.m]+s')
    .replace(/\d{4}-\d\d-\d\d [\d:\\.]+/g, '[\\d :.-]+');
  return new RegExp(`^${literal.replace(/^(\\\.){3}\n/gm, '(?:.*\\n)*')}$`);
}

it('each command of the tutorial prints what the page shows', { timeout: 600_000 }, async () => {
  const cwd = join(folderWith({}), 'website');
  mkdirSync(join(cwd, '.git'), { recursive: true });
  onTestFinished(async () => void (await rolecall(cwd, ['destroy', '--all'])));
  const blocks = readFileSync(packageFile('docs/tutorial.md'), 'utf8').matchAll(
    /^```\w+(?: file=(\S+))?\n(.*?)^```/gms,
  );
  let commands = 0;
  for (const [, file, text] of blocks) {
    if (file) writeFiles(cwd, { [file]: text });
    for (const [, line, shown] of file ? [] : text.matchAll(/^\$ rolecall (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      keepOffline(cwd);
      const { exitCode, all } = await rolecall(cwd, line.split(' '));
      expect(`${all}\n`, line).toMatch(patternOf(shown));
      expect(exitCode, line).toBe(shown.includes('FAIL') ? 1 : 0);
      commands += 1;
    }
  }
  expect(commands).toBe(12);
});
