import type { TaskRecord } from '../model/events.js';
import { isJsonObject, type JsonObject } from '../model/json.js';
import type { CoveragePoint, FileCoverage, RunResult } from '../model/results.js';
import { mergeCoverage } from '../report/coverage.js';
import type { OutlineNode } from '../roles/outline/index.js';
import { withoutBuiltinPrefix } from '../roles/tasks/module-names.js';
import type { Scenario } from '../scenario/scenario.js';
import { relativePath } from './relative-paths.js';
import { ownOutline } from './scenario-outline.js';

/** These leave no record of their own. The tasks that an import brings in are counted instead. */
const UNRECORDED = /^(meta|import_tasks|import_role)$/;

/** One pass of a task, or of one item of its loop. */
interface Pass {
  /** The condition that skipped it; `true` when it is not known which. */
  refusedBy?: string | true;
}

function passesOf({ result, status }: TaskRecord): Pass[] {
  const passOf = (each: JsonObject): Pass =>
    'false_condition' in each ? { refusedBy: String(each.false_condition) } : {};
  if ('censored' in result) return [status === 'skipped' ? { refusedBy: true } : {}];
  return Array.isArray(result.results) &&
    !('false_condition' in result) &&
    (status === 'skipped' || result.results.some(isItem))
    ? result.results.filter(isJsonObject).map(passOf)
    : [passOf(result)];
}

function isItem(value: unknown): boolean {
  return isJsonObject(value) && 'ansible_loop_var' in value;
}

function indexByPlace(runs: RunResult[]): Map<string, TaskRecord[]> {
  const index = new Map<string, TaskRecord[]>();
  const add = (key: string, task: TaskRecord): void => {
    const tasks = index.get(key) ?? [];
    index.set(key, tasks);
    tasks.push(task);
  };
  for (const task of runs.flatMap((run) => run.tasks)) {
    add(`task ${task.line} ${task.file}`, task);
    for (const { line, file, section } of task.blocks ?? []) {
      add(`block ${line} ${file}`, task);
      if (section === 'rescue') add(`rescue ${line} ${file}`, task);
    }
  }
  return index;
}

function pointsOf(node: OutlineNode, index: Map<string, TaskRecord[]>): CoveragePoint[] {
  if (UNRECORDED.test(withoutBuiltinPrefix(node.action ?? ''))) return [];
  const { file, line } = node.location;
  const tasksAt = (kind: string): TaskRecord[] => index.get(`${kind} ${line} ${file}`) ?? [];
  const point = (kind: CoveragePoint['kind'], hits: number): CoveragePoint => ({
    kind,
    name: node.name ?? node.action ?? 'block',
    line,
    endLine: node.endLine,
    hits,
  });
  const tasks = tasksAt(node.kind === 'block' ? 'block' : 'task');
  const passes = tasks.flatMap(passesOf);
  const refusedBy = (conditions: string[]) => (pass: Pass) =>
    pass.refusedBy === true || conditions.includes(pass.refusedBy ?? '');
  const outer = node.blocks.flatMap(({ block }) => block.when);
  // A block's condition held when only a condition inside it said no.
  const held = passes.filter((pass) =>
    node.kind === 'block' ? !refusedBy([...outer, ...node.when])(pass) : pass.refusedBy === undefined,
  );
  // A task that `inject` failed was not run, and one that `creates` or check mode skipped was reached.
  const ran = tasks.filter(
    (task) => !(task.injected && task.status === 'failed') && passesOf(task).some((pass) => !pass.refusedBy),
  );
  const rescued = tasksAt('rescue').filter((task) => task.status !== 'skipped');
  return [
    ...(node.kind === 'block' ? [] : [point(node.kind, ran.length)]),
    ...(node.sections.includes('rescue') ? [point('rescue', rescued.length)] : []),
    ...(node.when.length > 0
      ? [point('when-true', held.length), point('when-false', passes.filter(refusedBy(node.when)).length)]
      : []),
  ];
}

/** What the runs of these scenarios reached of the users' own tasks. Runs have absolute paths. */
export function coverageOf(scenarios: Scenario[], runs: RunResult[], cwd: string): FileCoverage[] {
  const index = indexByPlace(runs.filter((run) => run.phase !== 'prepare' && run.phase !== 'check'));
  const subjects = new Map(scenarios.map((scenario) => [scenario.role ?? scenario.playbook, scenario]));
  const nodes = [...subjects.values()].flatMap((scenario) => ownOutline(scenario).nodes);
  const distinct = new Map(nodes.map((node) => [`${node.kind} ${node.location.line} ${node.location.file}`, node]));
  const files = [...distinct.values()].map((node) => ({
    file: relativePath(cwd, node.location.file),
    points: pointsOf(node, index),
  }));
  return mergeCoverage(files);
}
