import type { TaskDiff } from '../../../model/events.js';
import { toDict } from '../../../python/convert.js';
import type { Dict } from '../../../python/values.js';
import { builtinName } from '../../../roles/tasks/module-names.js';
import { fromWire, toWire, type Wire } from '../borrowed/wire.js';
import { ActionFailure, ActionSkip } from '../modules/define.js';
import { DISCOVERED_FACT } from './interpreter.js';
import type { Invocation } from './module-call.js';

/** A call's result, and the marks that it leaves on its task and host. */
interface Output {
  result: Wire;
  /** The action ended the task at once, with this message. */
  raised?: { message: string; isSkip: boolean };
  diffs: TaskDiff[];
  borrowed: string | undefined;
  python: { isKnown: boolean; path: string | undefined };
}

function replay({ task, route }: Invocation, { result, raised, diffs, borrowed, python }: Output): Dict {
  task.diffs.push(...diffs);
  task.borrowed ??= borrowed;
  route.host.pythonKnown = python.isKnown;
  if (python.path !== undefined) route.host.facts.add(new Map([[DISCOVERED_FACT, python.path]]));
  const values = fromWire(result) as Dict;
  if (raised) throw new (raised.isSkip ? ActionSkip : ActionFailure)(raised.message, Object.fromEntries(values));
  return values;
}

/** Runs a module through the job's task log, which may give an earlier run's result in its place. */
export async function throughLog(
  invocation: Invocation,
  name: string,
  given: Dict,
  run: () => Promise<Dict>,
  keywords?: unknown,
): Promise<Dict> {
  const { task, route } = invocation;
  const { taskLog } = task.run.request;
  if (!taskLog?.isOpen) return run();
  const { inputOf } = await import('./call-input.js');
  // `fetch` writes here what the host held at that time.
  const input =
    builtinName(name) === 'fetch' ? undefined : await inputOf(invocation, name, given, keywords).catch(() => undefined);
  if (input === undefined) {
    taskLog.close();
    return run();
  }

  let ended: Dict | ActionFailure | undefined;
  const call = { host: route.host.name, input, isLocal: route.isLocal, place: task.task.location };
  const output = await taskLog.through(call, async (): Promise<Output> => {
    const earlierDiffs = task.diffs.length;
    ended = await run().catch((error: unknown) => {
      if (error instanceof ActionFailure) return error;
      throw error;
    });
    const path = route.host.facts.byShortName.get(DISCOVERED_FACT);
    return {
      result: toWire(ended instanceof Map ? ended : toDict(ended.result)),
      ...(ended instanceof Error && { raised: { message: ended.message, isSkip: ended instanceof ActionSkip } }),
      diffs: task.diffs.slice(earlierDiffs),
      borrowed: task.borrowed,
      python: { isKnown: route.host.pythonKnown, path: typeof path === 'string' ? path : undefined },
    };
  });
  if (ended instanceof Error) throw ended;
  return ended ?? replay(invocation, output);
}
