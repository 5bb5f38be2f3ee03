import { spawnSync } from 'node:child_process';
import { TemplateError } from '../errors.js';
import { limitError, MAX_TEXT_LENGTH } from '../limits.js';
import { environmentOf } from '../local-paths.js';
import type { Lookup, Templar } from '../plugin.js';
import { pyStr } from '../python/repr.js';
import { pyStrip } from '../python/strings.js';
import { decodeKeepingBytes } from '../stray-bytes.js';
import { placesOf } from './find-file.js';

/** Nothing else runs while a lookup waits. */
const MAX_SECONDS = 300;

function outputOf(lookup: string, command: string, templar: Templar): string {
  if (command.includes('\0')) throw new TemplateError('embedded null byte');
  const run = spawnSync('/bin/sh', ['-c', command], {
    cwd: placesOf(templar).baseDir,
    env: environmentOf(templar.host),
    maxBuffer: MAX_TEXT_LENGTH,
    timeout: MAX_SECONDS * 1000,
    killSignal: 'SIGKILL',
  });
  const code = (run.error as NodeJS.ErrnoException | undefined)?.code;
  if (code === 'ENOBUFS') throw limitError(`The output of the ${lookup} lookup`, MAX_TEXT_LENGTH, 'bytes');
  if (code === 'ETIMEDOUT') throw limitError(`The command of the ${lookup} lookup`, MAX_SECONDS, 'seconds');
  if (run.error) throw new TemplateError(run.error.message);
  if (run.stderr.length > 0)
    templar.host.warn?.(`The ${lookup} lookup's command wrote: ${run.stderr.toString().trim()}`);
  if (run.status !== 0)
    throw new TemplateError(`lookup_plugin.${lookup}(${command}) returned ${run.status ?? run.signal}`);
  return decodeKeepingBytes(run.stdout);
}

export const pipe: Lookup = (terms, _, { templar }) =>
  terms.map((term) => pyStrip(outputOf('pipe', pyStr(term), templar), null, 'right'));

export const lines: Lookup = (terms, _, { templar }) =>
  terms.flatMap((term) => {
    const all = outputOf('lines', pyStr(term), templar).split(/\r\n|\r|\n/);
    return all.at(-1) === '' ? all.slice(0, -1) : all;
  });
