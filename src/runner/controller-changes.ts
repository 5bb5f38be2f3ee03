import { fstatSync, type Stats } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TaskRecord } from '../model/events.js';
import { isJsonObject } from '../model/json.js';
import type { ControllerChange } from '../model/results.js';
import type { Scenario } from '../scenario/scenario.js';

const NOT_OF_A_ROLE = new Set(['.git', 'node_modules', '.venv', '__pycache__']);
const MOST_ENTRIES = 20_000;
/** The kernel stamps files by a coarser clock than Date.now(). */
const CLOCK_SLACK_MS = 20;

export const placeOf = ({ file, line }: Pick<TaskRecord, 'file' | 'line'>): string => `${file}:${line}`;

/** The paths that a task says it changed. They may be a container's. */
function pathsNamedBy({ result }: TaskRecord): string[] {
  return [result, ...(Array.isArray(result.results) ? result.results.filter(isJsonObject) : [])]
    .flatMap(({ changed, dest, path }) => (changed ? [dest, path] : []))
    .filter((path): path is string => typeof path === 'string' && isAbsolute(path));
}

async function filesIn(folders: string[]): Promise<string[]> {
  const files: string[] = [];
  const pending = new Set(folders);
  for (const folder of pending) {
    if (files.length + pending.size > MOST_ENTRIES) break;
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      if (!entry.isDirectory()) files.push(join(folder, entry.name));
      else if (!NOT_OF_A_ROLE.has(entry.name)) pending.add(join(folder, entry.name));
    }
  }
  return files;
}

function isOwnOutput({ dev, ino }: Stats): boolean {
  return [1, 2].map((descriptor) => fstatSync(descriptor)).some((own) => own.dev === dev && own.ino === ino);
}

/** A time that is after the stamp of each file written so far, and before that of each file written from now on. */
export async function markTime(): Promise<number> {
  const mark = Date.now() + 1;
  await sleep(CLOCK_SLACK_MS + 1);
  return mark;
}

/** The files of this machine that were written since `markTime` gave `since`: in the scenario's folders, and wherever a task names one. */
export async function filesWrittenSince(since: number, scenario: Scenario, tasks: TaskRecord[]): Promise<string[]> {
  const { dir, cwd, role, playbook } = scenario;
  const folders = [dir, cwd, role, playbook && dirname(playbook)].filter((folder) => folder !== undefined);
  const written: string[] = [];
  for (const path of new Set([...tasks.flatMap(pathsNamedBy), ...(await filesIn(folders))])) {
    const stats = await lstat(path).catch(() => undefined);
    if (stats && !stats.isDirectory() && stats.ctimeMs >= since && !isOwnOutput(stats)) written.push(path);
  }
  return written.sort();
}

/** What a command writes is not known, so a task that ran on this machine and changed something is named itself. */
export function controllerChanges(files: string[], tasks: TaskRecord[], ranHere: Set<string>): ControllerChange[] {
  const unexplained = tasks.filter(
    (task) =>
      task.status === 'changed' &&
      ranHere.has(placeOf(task)) &&
      !pathsNamedBy(task).some((path) => files.includes(path)),
  );
  return [
    ...files.map((path) => ({ path })),
    ...Array.from(new Map(unexplained.map((task) => [placeOf(task), task])).values(), ({ name, file, line }) => ({
      task: name,
      ...(file && { location: { file, line } }),
    })),
  ];
}
