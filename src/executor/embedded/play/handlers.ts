import { createTemplar } from '../../../jinja/templar.js';
import { didYouMean } from '../../../model/errors.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import { sourceText } from '../../../python/values.js';
import { asList } from '../../../roles/tasks/keywords.js';
import type { Task } from '../load/model.js';
import { variableScope } from '../load/precedence.js';
import { identityOf } from '../task/record.js';
import type { TaskRun } from '../task/task-run.js';
import { type Batch, RunAborted } from './run.js';
import { runVariables } from './variables.js';

const templatedNames = new WeakMap<Task, string>();

/** A handler's name is templated with no host's variables. Undefined when that fails: it can then only listen. */
function nameOf({ run }: Batch, handler: Task): string | undefined {
  const { name, context, location } = handler;
  if (typeof name !== 'object' || name === null) return name === undefined ? undefined : pyStr(name);
  try {
    if (!templatedNames.has(handler)) {
      const scope = variableScope(run.loader, context, { magic: runVariables(run), location });
      templatedNames.set(
        handler,
        pyStr(createTemplar(scope, run.loader.templateHost(context, location)).resolve(name) ?? ''),
      );
    }
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    if (!handler.node.has('listen')) {
      run.loader.warn(
        `This handler cannot be notified: it has no "listen", and its name cannot be templated: ${error.message}`,
        location,
      );
    }
  }
  return templatedNames.get(handler);
}

/** A role's handler also answers to `ROLE : NAME`, with or without the role's collection. */
function answersTo({ context }: Task, name: string | undefined, notification: string): boolean {
  if (name === undefined || !notification.endsWith(name)) return false;
  const role = context.role?.use;
  return (
    notification === name ||
    (role !== undefined && [role.name, role.shortName].some((prefix) => notification === `${prefix} : ${name}`))
  );
}

/** The last loaded handler of this name, and all that listen to it, one for each name. */
export function handlersFor(batch: Batch, notification: string): Task[] {
  const handlers = batch.play.context.play.handlers.toReversed().flat();
  const named = handlers.find((handler) => answersTo(handler, nameOf(batch, handler), notification));
  const listening = new Map<string | Task, Task>();
  for (const handler of handlers) {
    if (!asList(handler.node.get('listen')).some((topic) => answersTo(handler, sourceText(topic), notification)))
      continue;
    const key = nameOf(batch, handler) || handler;
    if (!listening.has(key)) listening.set(key, handler);
  }
  return [...new Set([...(named ? [named] : []), ...listening.values()])];
}

function reportUnknown({ batch, task, run }: TaskRun, notification: string): void {
  const message = `The requested handler '${notification}' was not found in either the main handlers list nor in the listening handlers list`;
  if (!run.loader.configuration.errorOnMissingHandler) {
    run.loader.warn(message, task.location);
    return;
  }
  const known = batch.play.context.play.handlers
    .flat()
    .flatMap((handler) => [nameOf(batch, handler), ...asList(handler.node.get('listen')).map(sourceText)]);
  const hint = didYouMean(
    notification,
    known.filter((name) => name !== undefined),
  );
  throw new RunAborted(hint ? `${message}. ${hint}` : message, task.location);
}

/** Notes the notifications of a task that changed something, and gives a function that announces their handlers. */
export function notify(task: TaskRun, notifications: readonly string[]): () => void {
  const { batch, host } = task;
  const notified = notifications.flatMap((notification) => {
    const handlers = handlersFor(batch, notification);
    if (handlers.length === 0) reportUnknown(task, notification);
    // While handlers run, a later one can still be reached in the same flush.
    else if (task.task.context.handler) for (const handler of handlers) host.progress.dueHandlers.add(handler);
    else host.progress.notifications.add(notification);
    return handlers;
  });
  return () => {
    for (const handler of notified) {
      const name = nameOf(batch, handler) ?? '';
      batch.run.request.emit({ type: 'handler-notified', handler: identityOf(handler, name, host) });
    }
  };
}
