import type { TaskRecord } from '../model/events.js';
import type { CheckResult } from '../model/results.js';
import { nodeAt, type OutlineNode } from '../roles/outline/index.js';
import type { CheckContext } from './context.js';

const CONTROLLER = new Set(['localhost', '127.0.0.1', '::1']);
/** These run even when tags or conditions leave nothing else. */
const STEERING = /^ansible\.builtin\.(gather_facts|include_tasks)$/;

function tasksOfRole({ roleUnderTest, outline, runs }: CheckContext): TaskRecord[] {
  const role = roleUnderTest();
  const isOwn = (node: OutlineNode | undefined): boolean =>
    node !== undefined && 'role' in node.owner && node.owner.role === role;
  const tasks = runs
    .filter(({ phase }) => phase === 'converge' || phase === 'recovery' || phase === 'side_effect')
    .flatMap((run) => run.tasks)
    .filter((task) => task.file !== '' && !STEERING.test(task.module));
  // A playbook, or a role that only has dependencies, is tested by any task.
  const hasOwnTasks = outline.nodes.some(
    (node) => isOwn(node) && node.kind === 'task' && !/\b(import_(role|tasks)|meta)$/.test(node.action ?? ''),
  );
  return hasOwnTasks ? tasks.filter((task) => isOwn(nodeAt(outline, task))) : tasks;
}

function whatHappened(tasks: TaskRecord[], onContainers: TaskRecord[]): [actual: string, advice: string] {
  if (tasks.length === 0)
    return [
      'no task of the role was reached',
      "Check that the playbook applies this role, and that the play's hosts and the scenario's tags match.",
    ];
  if (onContainers.length === 0)
    return [
      'the tasks ran on the controller, and on no container',
      "Check that the play's hosts name a host or group of the scenario.",
    ];
  return [
    'every task of the role was skipped',
    'Check its conditions. If it should do nothing here, say so under expect, with tasks or recap.',
  ];
}

/** A job in which no task of the role ran on a container has tested nothing. */
export function judgeRoleRan(context: CheckContext): CheckResult[] {
  // The role failed as it was expected to, perhaps on its arguments.
  if (context.runs.some((run) => run.phase === 'converge' && !run.succeeded)) return [];
  const isContainer = (host: string): boolean =>
    !CONTROLLER.has(host) || context.hosts.some(({ name }) => name === host);
  const tasks = tasksOfRole(context);
  const onContainers = tasks.filter((task) => isContainer(task.host));
  const expectsSkips = context.expect.entries.some(({ section }) => section === 'tasks' || section === 'recap');
  if (onContainers.some((task) => expectsSkips || task.status !== 'skipped')) return [];
  const [actual, text] = whatHappened(tasks, onContainers);
  return [
    {
      kind: 'converge',
      subject: 'converge',
      passed: false,
      expected: 'some task of the role runs on a container',
      actual,
      evidence: [{ title: 'Nothing was tested', text }],
    },
  ];
}
