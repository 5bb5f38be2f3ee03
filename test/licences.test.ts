import { createHash } from 'node:crypto';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CHECKOUT, copyCheckout, pack } from './support/packed.js';

const GPL_3_SHA256 = '3972dc9744f6499f0f9b2dbf76696f2ae7ad8af9b23dde66d6af86c9dfb36986';
const scratch = mkdtempSync(join(tmpdir(), 'rolecall-licences-'));
const read = (file) => readFileSync(join(scratch, 'package', file), 'utf8');
const packed = (pattern) =>
  readdirSync(join(scratch, 'package'), { recursive: true, encoding: 'utf8' }).filter((file) => pattern.test(file));

beforeAll(async () => {
  const copy = join(scratch, 'copy');
  copyCheckout(copy);
  // The build that the other tests run is packed, since building again is slow.
  cpSync(join(CHECKOUT, 'dist'), join(copy, 'dist'), { recursive: true });
  await execa({ cwd: copy })`npm pkg delete scripts.prepare`;
  await execa('tar', ['-xzf', await pack(copy, scratch)], { cwd: scratch });
});
afterAll(() => rmSync(scratch, { recursive: true }));

test('the package names both licences, and holds their texts', () => {
  expect(JSON.parse(read('package.json')).license).toBe('MIT AND GPL-3.0-or-later');
  expect(read('LICENSE')).toMatch(/^MIT License/);
  expect(createHash('sha256').update(read('COPYING')).digest('hex')).toBe(GPL_3_SHA256);
});

test('each Python file that imports Ansible says that it is GPL', () => {
  const importers = packed(/\.py$/).filter((file) => /^\s*(from|import) ansible\b/m.test(read(file)));
  expect(importers.length).toBeGreaterThan(0);
  expect(importers.filter((file) => !read(file).includes('SPDX-License-Identifier: GPL-3.0-or-later'))).toEqual([]);
});

test('each package that has code in the bundles has its notice', () => {
  // The bundler marks each piece with the path that it came from.
  const code = packed(/^dist\/[^/]+\.(js|bundle)$/)
    .map(read)
    .join('\n');
  const paths = code.matchAll(/(?:^\/\/ |")[\w./@-]*node_modules\/((?:@[\w.-]+\/)?[\w.-]+)\/[\w./-]+\.[cm]?js\b/gm);
  const bundled = new Set([...paths].map(([, name]) => name));
  expect([...bundled]).toEqual(expect.arrayContaining(['zod', 'commander', 'dockerode', 'docker-modem']));

  const notices = read('dist/LICENSES.txt').split(/^== /m);
  for (const name of bundled) {
    expect(
      notices.find((notice) => notice.startsWith(`${name} `)),
      name,
    ).toMatch(/copyright/i);
  }
});
