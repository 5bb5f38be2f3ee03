import type { Location } from '../model/errors.js';
import type { TaskRecord } from '../model/events.js';
import { isJsonObject, type JsonObject } from '../model/json.js';
import type { CoveragePoint, FileCoverage, RunResult } from '../model/results.js';
import { mergeCoverage } from '../report/coverage.js';
import type { OutlineNode } from '../roles/outline/index.js';
import { nodeAt, type Outline } from '../roles/outline/index.js';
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

const keyOf = (kind: string, { file, line, column }: Location): string => `${kind} ${line}:${column} ${file}`;

function indexByPlace(runs: RunResult[], outline: Outline): Map<string, TaskRecord[]> {
  const index = new Map<string, TaskRecord[]>();
  const add = (kind: string, node: OutlineNode | undefined, task: TaskRecord): void => {
    if (!node) return;
    const tasks = index.get(keyOf(kind, node.location)) ?? [];
    index.set(keyOf(kind, node.location), tasks);
    tasks.push(task);
  };
  for (const task of runs.flatMap((run) => run.tasks)) {
    add('task', nodeAt(outline, task), task);
    for (const frame of task.blocks ?? []) {
      const block = nodeAt(outline, frame, 'block');
      add('block', block, task);
      if (frame.section === 'rescue') add('rescue', block, task);
    }
  }
  return index;
}

function pointsOf(node: OutlineNode, index: Map<string, TaskRecord[]>): CoveragePoint[] {
  if (UNRECORDED.test(withoutBuiltinPrefix(node.action ?? ''))) return [];
  const { line } = node.location;
  const tasksAt = (kind: string): TaskRecord[] => index.get(keyOf(kind, node.location)) ?? [];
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
  const subjects = new Map(scenarios.map((scenario) => [scenario.role ?? scenario.playbook, scenario]));
  const nodes = [...subjects.values()].flatMap((scenario) => ownOutline(scenario).nodes);
  const distinct = new Map(nodes.map((node) => [keyOf(node.kind, node.location), node]));
  const counted = runs.filter((run) => run.phase !== 'prepare' && run.phase !== 'check');
  const index = indexByPlace(counted, { nodes, complete: true });
  const files = [...distinct.values()].map((node) => ({
    file: relativePath(cwd, node.location.file),
    points: pointsOf(node, index),
  }));
  return mergeCoverage(files);
}
