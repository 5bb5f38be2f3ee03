import { RolecallError } from '../model/errors.js';
import type { Raw, RawDict } from '../python/values.js';
import { loadYamlFile } from '../yaml/load.js';
import { locationsOf } from '../yaml/locations.js';
import { type FrameLine, sourceLines } from './code-frame.js';

const TASK_LISTS = ['block', 'rescue', 'always', 'pre_tasks', 'tasks', 'post_tasks', 'handlers'];
const HANDED_DOWN = ['vars', 'environment', 'module_defaults', 'roles'];

/** Line numbers of a task file or playbook. */
export interface SecretLines {
  /** Of each task, block and play that says `no_log`, whether or not it ran. */
  own: Set<number>;
  /** Of the values that blocks, includes and plays give to other tasks, which may be under `no_log`. */
  handedDown: Set<number>;
}

/** A template counts, since it may come out true. */
function saysNoLog(raw: Raw | undefined, seen = new Set<Raw>()): boolean {
  if (!(raw instanceof Map || Array.isArray(raw)) || seen.has(raw)) return false;
  seen.add(raw);
  if (raw instanceof Map && (raw.get('no_log') ?? false) !== false) return true;
  return [...raw.values()].some((value) => saysNoLog(value, seen));
}

function addLines(lines: Set<number>, first: number, last: number): void {
  for (let line = first; line <= last; line++) lines.add(line);
}

function visit(entry: RawDict, found: SecretLines): void {
  const place = locationsOf(entry);
  if (!place) return;
  const itself = new Map([...entry].filter(([key]) => !TASK_LISTS.includes(String(key))));
  if (saysNoLog(itself)) addLines(found.own, place.start.line, place.endLine);
  const lists = TASK_LISTS.map((key) => entry.get(key)).filter((list) => Array.isArray(list));
  const handsDown = lists.length > 0 || [...entry.keys()].some((key) => /^hosts$|(include|import)_/.test(String(key)));
  for (const key of handsDown ? HANDED_DOWN : []) {
    const line = place.keys.get(key)?.line;
    const value = locationsOf(entry.get(key));
    if (line !== undefined) found.handedDown.add(line);
    if (value) addLines(found.handedDown, value.start.line, value.endLine);
  }
  for (const task of lists.flat()) if (task instanceof Map) visit(task, found);
}

/** Undefined when the file cannot be read as a list of tasks or plays. */
export function secretLines(file: string): SecretLines | undefined {
  let entries: Raw;
  try {
    entries = loadYamlFile(file, { trusted: false });
  } catch (error) {
    if (error instanceof RolecallError) return undefined;
    throw error;
  }
  if (!Array.isArray(entries)) return undefined;
  const found: SecretLines = { own: new Set(), handedDown: new Set() };
  for (const entry of entries) if (entry instanceof Map) visit(entry, found);
  return found;
}

/** Whether these lines of a file may hold a value under `no_log`. In a file whose tasks cannot be told apart, any may. */
export function mayHoldSecret(file: string, frame: FrameLine[]): boolean {
  if (!sourceLines(file).some((line) => /\bno_log\b/.test(line))) return false;
  const found = secretLines(file);
  return !found || frame.some(({ number }) => found.own.has(number) || found.handedDown.has(number));
}
