import { delimiter, resolve } from 'node:path';
import { statOf } from '../local/paths.js';
import { loadYamlFile } from '../yaml/load.js';
import type { Cursor } from '../yaml/schema/cursor.js';
import { existingPath } from './existing-path.js';
import type { PhasePlays, Scenario, SequencePhase, Testinfra } from './scenario.js';

/** A text, or `{ path }` for the absolute form of paths that are relative to the scenario. */
function readSetting(at: Cursor, dir: string): string {
  if (!at.isMapping) return at.text;
  return at
    .get('path')
    .texts()
    .map((path) => resolve(dir, path))
    .join(delimiter);
}

export function readSettings(at: Cursor, dir: string): Record<string, string> {
  return Object.fromEntries(at.entries().map(([name, value]) => [name, readSetting(value, dir)]));
}

function fileOrFolder(at: Cursor, dir: string, what: string): string {
  return existingPath(at, dir, statOf(resolve(dir, at.text))?.isDirectory() ? 'folder' : 'file', what);
}

function readPhase(at: Cursor, dir: string): PhasePlays | undefined {
  if (Array.isArray(at.raw)) return at.raw.length > 0 ? { tasks: at.raw } : undefined;
  if (!at.given) return undefined;
  const file = existingPath(at, dir, 'file', 'file');
  const content = loadYamlFile(file);
  const isPlay = (entry: unknown): boolean =>
    entry instanceof Map &&
    ['hosts', 'import_playbook', 'ansible.builtin.import_playbook'].some((key) => entry.has(key));
  return Array.isArray(content) && content.length > 0 && !content.some(isPlay) ? { tasks: content } : { file };
}

function readTestinfra(at: Cursor, dir: string): Testinfra {
  return {
    testinfra: fileOrFolder(at.get('testinfra'), dir, 'path'),
    options: at
      .get('options')
      .items()
      .map((option) => readSetting(option, dir)),
    ...(at.get('env').given && { env: readSettings(at.get('env'), dir) }),
  };
}

function readSequenceEntry(at: Cursor, dir: string): NonNullable<Scenario['sequence']>[number] {
  const [entry, second] = at.entries();
  if (!at.isMapping) return { step: at.text as SequencePhase };
  if (!entry || second) throw at.error('Each entry of a sequence is one step.', 'Write it as side_effect: reboot.yml.');
  return { step: entry[0] as SequencePhase, playbook: fileOrFolder(entry[1], dir, 'playbook') };
}

/** What runs around the role, and in which order. */
export function readPhases(
  root: Cursor,
  dir: string,
): Pick<Scenario, 'prepare' | 'sideEffect' | 'verify' | 'cleanup' | 'sequence'> {
  const [prepare, sideEffect, cleanup] = ['prepare', 'side_effect', 'cleanup'].map((name) =>
    readPhase(root.get(name), dir),
  );
  const verify = (root.get('verify').isMapping ? readTestinfra : readPhase)(root.get('verify'), dir);
  const sequence = root
    .get('sequence')
    .items()
    .map((at) => readSequenceEntry(at, dir));
  return {
    ...(prepare && { prepare }),
    ...(sideEffect && { sideEffect }),
    ...(verify && { verify }),
    ...(cleanup && { cleanup }),
    ...(sequence.length > 0 && { sequence }),
  };
}
