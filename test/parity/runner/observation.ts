import { diffLines } from 'diff';
import { differences, showValue } from '../../../src/executor/compare/differences.js';
import { normaliseResult } from '../../../src/executor/compare/normalise.js';
import { statusOf } from '../../../src/executor/compare/runs.js';
import { type Replacements, scrubFile, scrubText } from '../../../src/executor/compare/scrub.js';
import { changesBetween, type DiskSnapshot, describeEntry } from '../../../src/host/state/disk/index.js';
import type { RunOutcome, TaskRecord } from '../../../src/model/events.js';
import { isJsonObject, type Json, type JsonObject } from '../../../src/model/json.js';
import { RECAP_COUNTS } from '../../../src/model/report-format.js';

export const CASE_FOLDER = '/tmp/case';

type ObservedTask = { name: string; status: string; result: JsonObject };

export type ObservedRun = {
  /** `refused` is an error in the playbook that stops the run, at load or on the way. */
  outcome: 'succeeded' | 'failed' | 'refused';
  /** By host, since hosts finish a task in any order. */
  tasks: Record<string, ObservedTask[]>;
  recap?: Record<string, string>;
};

/** What a case did, without what must differ from run to run. */
export type Observation = {
  runs: ObservedRun[];
  /** By `host:path`. */
  files: Record<string, Json>;
};

export function observeRun(
  outcome: RunOutcome | 'refused',
  records: TaskRecord[],
  ignored: string[],
  replacements: Replacements,
): ObservedRun {
  const tasks: ObservedRun['tasks'] = {};
  for (const task of records.toSorted((a, b) => a.host.localeCompare(b.host, 'en'))) {
    const result = normaliseResult(task, replacements);
    hideRandomValues(result);
    for (const path of ignored) leaveOut(result, path.split('.'));
    tasks[task.host] ??= [];
    tasks[task.host].push({ name: scrubText(task.name, replacements), status: statusOf(task), result });
  }
  if (outcome === 'refused' || outcome.abort) return { outcome: 'refused', tasks };
  const recap = Object.entries(outcome.recap)
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .map(([host, counts]) => [host, RECAP_COUNTS.map((name) => `${name}=${counts[name]}`).join(' ')]);
  return { outcome: outcome.succeeded ? 'succeeded' : 'failed', tasks, recap: Object.fromEntries(recap) };
}

/** A record is of one run, which cannot show that a key or a database is random. */
function hideRandomValues(value: Json | undefined): void {
  if (typeof value !== 'object' || value === null) return;
  Object.values(value).forEach(hideRandomValues);
  if (!isJsonObject(value)) return;
  const keys = 'ssh_fingerprint' in value ? ['ssh_fingerprint', 'ssh_public_key'] : [];
  if (value.path === '/etc/aliases.db') keys.push('checksum');
  for (const key of keys) if (value[key] !== undefined && value[key] !== null) value[key] = '<varies>';
}

/** Removes a dotted path wherever it starts, so that it holds for loop items and printed results too. `*` is any key. */
function leaveOut(value: Json | undefined, path: string[], anywhere = true): void {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, item] of Object.entries(value)) {
    if (anywhere) leaveOut(item, path);
    if (Array.isArray(value) && key !== path[0] && path[0] !== '*') leaveOut(item, path, false);
    if (key !== path[0] && path[0] !== '*') continue;
    if (path.length > 1) leaveOut(item, path.slice(1), false);
    else if (isJsonObject(value)) delete value[key];
  }
}

/** The case's folder in full. Of other paths only what changed, since the rest belongs to one build of the image. */
export function observeFiles(
  host: string,
  before: DiskSnapshot,
  after: DiskSnapshot,
  replacements: Replacements,
): Observation['files'] {
  const files: Observation['files'] = {};
  const outside = new Map([...before].filter(([path]) => !`${path}/`.startsWith(`${CASE_FOLDER}/`)));
  for (const change of changesBetween(outside, after)) {
    const { path } = change;
    const [old, now] = [change.before, change.after].map(
      (side) => side?.text && scrubFile(path, side.text, replacements),
    );
    const attributes = change.after ? scrubText(describeEntry(change.after), replacements) : 'removed';
    if (path === CASE_FOLDER && attributes === 'directory 0755 root:root') continue;
    let content: JsonObject = {};
    if (old !== undefined && now !== undefined) content = { lines: changedLines(old, now) };
    else if (now !== undefined) content = { text: now };
    else if (change.after?.digest) content = { sha256: change.after.digest };
    files[freeKey(files, `${host}:${scrubText(path, replacements)}`)] = { is: attributes, ...content };
  }
  return files;
}

/** Two backups of one file have the same name once their times are gone. */
function freeKey(taken: object, key: string): string {
  return key in taken ? freeKey(taken, `${key}+`) : key;
}

function changedLines(before: string, after: string): string[] {
  return diffLines(before, after)
    .filter(({ added, removed }) => added || removed)
    .flatMap(({ added, value }) => value.split(/(?<=\n)/).map((line) => `${added ? '+' : '-'}${line}`));
}

/** One line for each way in which `actual` is not what Ansible did. */
export function describeDifferences(expected: Observation, actual: Observation): string[] {
  const lines: string[] = [];
  const compare = (where: string, theirs: Json | undefined, ours: Json | undefined): void => {
    for (const found of differences(theirs, ours)) {
      lines.push(
        `${where} ${found.path}: Ansible ${showValue(found.expected, 600)}, got ${showValue(found.actual, 600)}`,
      );
    }
  };
  for (const [index, { tasks, ...theirs }] of expected.runs.entries()) {
    const { tasks: ourTasks, ...ours } = actual.runs[index] ?? { tasks: {} };
    for (const host of new Set([...Object.keys(tasks), ...Object.keys(ourTasks)])) {
      const [wanted, got] = [tasks[host] ?? [], ourTasks[host] ?? []];
      for (let step = 0; step < Math.max(wanted.length, got.length); step++) {
        const where = `run ${index + 1}, ${host}, task ${step + 1} "${(wanted[step] ?? got[step]).name}"`;
        compare(where, wanted[step], got[step]);
        if (wanted[step]?.name !== got[step]?.name) break;
      }
    }
    compare(`run ${index + 1}`, theirs, ours);
  }
  compare('file', expected.files, actual.files);
  return lines;
}
