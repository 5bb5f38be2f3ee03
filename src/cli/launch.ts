#!/usr/bin/env node
// Becomes dist/cli.js. It runs the bundled command with V8's code cache, which Node 20 does not keep by itself.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { cachePath } from '../local/cache.js';

/** Set by the build. */
declare const BUNDLE_DIGEST: string;

const SEAL_BYTES = 20;

/** V8 trusts what it is given, so code from another bundle, or a damaged file, must never reach it. */
function sealOf(code: Buffer): Buffer {
  return createHash('sha1').update(`${BUNDLE_DIGEST} ${process.version} ${process.arch}`).update(code).digest();
}

/** Tests use far more of the code than the other commands, which would only pay for loading it. */
function codeFile(): string {
  return cachePath('code', process.argv[2] === 'test' && !process.argv.includes('--help') ? 'test' : 'other');
}

function savedCode(): Buffer | undefined {
  try {
    const saved = readFileSync(codeFile());
    const code = saved.subarray(SEAL_BYTES);
    return sealOf(code).equals(saved.subarray(0, SEAL_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function saveCode(code: Buffer): void {
  try {
    const file = codeFile();
    const draft = `${file}.${process.pid}.tmp`;
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(draft, Buffer.concat([sealOf(code), code]));
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // Without a cache, the command only starts more slowly.
  }
}

const filename = fileURLToPath(new URL('command.bundle', import.meta.url));
const cachedData = savedCode();
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
if (!cachedData || script.cachedDataRejected) {
  // By the end of a run that got as far as a verdict, V8 has compiled what such runs need.
  process.once('exit', (code) => code <= 1 && saveCode(script.createCachedData()));
}
script.runInThisContext()(createRequire(import.meta.url), import.meta.url);
