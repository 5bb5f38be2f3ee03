import { UnsupportedError } from '../../../model/errors.js';
import type { Injection } from '../../../model/injection.js';
import { toJsonObject } from '../../../python/convert.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import type { Dict, RawDict } from '../../../python/values.js';
import { HONOURED } from '../../../roles/settings/honoured.js';
import { PACKAGE_MODULE, SERVICE_MODULE } from '../../../roles/tasks/module-names.js';
import { noteDeprecatedArguments } from '../deprecations/tasks.js';
import { bindArguments, refuseOddValues } from '../modules/arguments-bind.js';
import { type ControlAction, dictOf } from '../modules/control/define.js';
import { ActionFailure, ModuleFailure } from '../modules/define.js';
import { controlActions } from '../modules/index.js';
import { checkAsync, runAsync, TimedOut, withinSeconds } from './async.js';
import type { Route } from './connection.js';
import { throughLog } from './logged-call.js';
import { callModule, type Invocation, replacedBecause } from './module-call.js';
import { addOutputLines, isSet, type Result } from './result.js';
import { taskArguments } from './task-arguments.js';
import { asFlag, asNumber, type TaskRun } from './task-run.js';

export function controlActionOf(task: TaskRun): ControlAction | undefined {
  const { name, builtin = '' } = task.task.action;
  const action = controlActions.get(builtin);
  return action && !replacedBecause(task, name) ? action : undefined;
}

async function runControl(invocation: Invocation, action: ControlAction, given: Dict, raw: RawDict): Promise<Result> {
  const { task, route, signal } = invocation;
  const { name, builtin } = task.task.action;
  const { sources, configuration } = task.run.loader;
  if (given.has('_raw_params') && !action.freeForm)
    throw new ActionFailure(`Action 'ansible.builtin.${builtin}' does not support raw params.`);
  refuseOddValues(name, action, given);
  try {
    const result = await action.run({
      args: bindArguments(name, action, given),
      given,
      raw,
      task: task.task,
      templar: task.templar,
      sources,
      verbosity: configuration.verbosity,
      signal,
      connect() {
        task.run.request.taskLog?.close();
        return route.connect(signal);
      },
      runModule: (other, args) => throughLog(invocation, other, args, () => callModule(invocation, other, args)),
    });
    return dictOf(result);
  } catch (error) {
    throw error instanceof ModuleFailure ? new ActionFailure(error.message, error.result) : error;
  }
}

function injectedResult({ message, rc, stderr }: Injection): Result {
  const result = dictOf({ failed: true, changed: false, msg: message, rc, stderr });
  addOutputLines(result);
  return result;
}

function refuseKeywords(task: TaskRun): void {
  const mode = task.setting('debugger', pyStr) ?? 'never';
  if (mode !== 'never') {
    throw new UnsupportedError(`"debugger: ${mode}" is not supported: a test has nobody at its prompt.`, {
      fix: 'Remove it.',
    });
  }
  // A value that is no boolean fails the task.
  task.flag('diff');
}

async function callWithPackageCache(invocation: Invocation, given: Dict): Promise<Result> {
  const { task, route, checkMode } = invocation;
  const { name } = task.task.action;
  const mayDownload = PACKAGE_MODULE.test(name) && !route.isLocal && !checkMode;
  const after = mayDownload && (await task.run.request.beforePackageTask?.(route.host.name, toJsonObject(given)));
  let result: Result | undefined;
  try {
    result = await callModule(invocation, name, given);
    return result;
  } finally {
    if (after) await after(result !== undefined && !isSet(result, 'failed'));
  }
}

/** Reads the task's keywords and arguments, and gives the function that makes one attempt with them. */
export function prepareAction(task: TaskRun, route: Route, notify: string[] | undefined): () => Promise<Result> {
  refuseKeywords(task);
  const { action, location } = task.task;
  const { request } = task.run;
  const checkMode = task.setting('check_mode', asFlag) ?? request.checkMode ?? false;
  const timeout = task.setting('timeout', asNumber('int')) ?? 0;
  if (task.task.node.get('async') === null)
    throw new TemplateError("'>' not supported between instances of 'NoneType' and 'int'");
  const asyncSeconds = task.own('async', asNumber('int')) ?? 0;
  const waits = task.own('poll', asNumber('int')) !== 0;
  const control = controlActionOf(task);
  const { given, raw } = taskArguments(task, control?.untemplated);
  task.args = given;
  const usesPython = !control && action.builtin !== 'raw' && action.builtin !== 'script';
  noteDeprecatedArguments(
    task.run.loader,
    task.task,
    given,
    usesPython ? route.read.text(HONOURED.interpreter) : undefined,
  );
  const unit = given.get('name') ?? given.get('unit') ?? given.get('service');
  if (SERVICE_MODULE.test(action.builtin ?? '') && typeof unit === 'string') task.unit = unit;

  function run(signal: AbortSignal): Promise<Result> {
    const invocation = { task, route, checkMode, signal };
    const logged = (work: () => Promise<Result>): Promise<Result> =>
      throughLog(invocation, action.name, given, work as () => Promise<Dict>, [timeout, asyncSeconds, notify]);
    if (asyncSeconds > 0) {
      checkAsync(invocation);
      if (!waits) request.taskLog?.close();
      return logged(() => runAsync(invocation, given, asyncSeconds, waits));
    }
    if (!control) return logged(() => callWithPackageCache(invocation, given));
    const steer = (): Promise<Result> => runControl(invocation, control, given, raw);
    return action.builtin === 'pause' ? logged(steer) : steer();
  }

  return async () => {
    const injection = task.run.takeInjection(location, task.host);
    if (injection) {
      task.injected = true;
      return injectedResult(injection);
    }
    if (timeout <= 0) return run(request.signal);
    try {
      return await withinSeconds(timeout, request.signal, run);
    } catch (error) {
      if (!(error instanceof TimedOut)) throw error;
      const timedout = {
        frame: 'Configure `DISPLAY_TRACEBACK` to see a traceback on timeout errors.',
        period: timeout,
      };
      throw new ActionFailure(`Task failed: Timed out after ${timeout} second(s).`, { timedout });
    }
  };
}
