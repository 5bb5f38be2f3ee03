import { EnvironmentError, InterruptedError } from '../../model/errors.js';
import { TemplateError } from '../../python/errors.js';
import { limitError, MAX_TEXT_LENGTH } from '../../python/limits.js';
import { pyStr } from '../../python/repr.js';
import { decodeKeepingBytes } from '../../python/stray-bytes.js';
import { pyStrip } from '../../python/strings.js';
import { environmentOf } from '../local-paths.js';
import type { Lookup, Templar } from '../plugin.js';
import { runBlocking } from './blocking-command.js';
import { placesOf } from './find-file.js';

/** Nothing else runs while a lookup waits. */
const MAX_SECONDS = 300;

function outputOf(lookup: string, command: string, templar: Templar): string {
  if (command.includes('\0')) throw new TemplateError('embedded null byte');
  const { deadline = Number.POSITIVE_INFINITY } = templar.host;
  const timeoutMs = Math.min(MAX_SECONDS * 1000, deadline - Date.now());
  const run = runBlocking({
    line: command,
    cwd: placesOf(templar).baseDir,
    env: { ...environmentOf(templar.host) },
    mostBytes: MAX_TEXT_LENGTH,
    timeoutMs,
  });
  if (run.ended === 'interrupted') throw new InterruptedError(`Interrupted by ${run.signal}.`);
  if (run.ended === 'overflowing') throw limitError(`The output of the ${lookup} lookup`, MAX_TEXT_LENGTH, 'bytes');
  if (run.ended === 'unstarted') throw new TemplateError(run.message);
  if (run.ended === 'late') {
    if (timeoutMs < MAX_SECONDS * 1000) throw new EnvironmentError(`The job ran out of time in the ${lookup} lookup.`);
    throw limitError(`The command of the ${lookup} lookup`, MAX_SECONDS, 'seconds');
  }
  if (run.stderr.length > 0)
    templar.host.warn?.(`The ${lookup} lookup's command wrote: ${Buffer.from(run.stderr).toString().trim()}`);
  if (run.status !== 0) throw new TemplateError(`lookup_plugin.${lookup}(${command}) returned ${run.status}`);
  return decodeKeepingBytes(Buffer.from(run.stdout));
}

export const pipe: Lookup = (terms, _, { templar }) =>
  terms.map((term) => pyStrip(outputOf('pipe', pyStr(term), templar), null, 'right'));

export const lines: Lookup = (terms, _, { templar }) =>
  terms.flatMap((term) => {
    const all = outputOf('lines', pyStr(term), templar).split(/\r\n|\r|\n/);
    return all.at(-1) === '' ? all.slice(0, -1) : all;
  });
