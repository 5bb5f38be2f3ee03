import { BecomeError, HostError } from '../../../host/host.js';
import { didYouMean, UnsupportedError } from '../../../model/errors.js';
import { toDict } from '../../../python/convert.js';
import { pyStr } from '../../../python/repr.js';
import type { Dict } from '../../../python/values.js';
import { BUILTIN_MODULES, builtinName } from '../../../roles/tasks/module-names.js';
import { type BorrowedCall, INSTALL_ANSIBLE, needsAnsible, noSuchModule } from '../borrowed/borrower.js';
import { noteDeprecatedModule } from '../deprecations/tasks.js';
import { findTaskFile } from '../load/search-path.js';
import {
  argumentNames,
  bindArguments,
  expandPaths,
  lackingArguments,
  maskSecrets,
  noLogValues,
  refuseOddValues,
} from '../modules/arguments-bind.js';
import { ActionFailure, ActionSkip, type Controller, type ModuleDefinition, ModuleFailure } from '../modules/define.js';
import { MODULES_WITH_DIFF } from '../modules/diff-mode.js';
import { nativeModules } from '../modules/index.js';
import type { Route } from './connection.js';
import { enterHost, needsNoPython } from './enter.js';
import { namedInterpreter } from './interpreter.js';
import { isMentioned } from './may-read.js';
import { becomeFailure, neverStarted } from './never-started.js';
import { addOutputLines, failureResult } from './result.js';
import { moduleDefaults, resolveArguments } from './task-arguments.js';
import type { TaskRun } from './task-run.js';

/** One attempt at a task's module, and at those that it hands the work to. */
export interface Invocation {
  task: TaskRun;
  route: Route;
  checkMode: boolean;
  signal: AbortSignal;
}

/** Why the user's own module stands in for whatever else has this name. */
export function replacedBecause({ run: { loader }, task }: TaskRun, name: string): string | undefined {
  if (loader.hasOwnModule(name)) return 'it is in a library folder';
  return loader.collectionModule(name, task.context) && 'it is in a collection';
}

export async function findNative(task: TaskRun, name: string): Promise<ModuleDefinition | undefined> {
  return replacedBecause(task, name) ? undefined : (await nativeModules()).get(builtinName(name) ?? '');
}

export function controllerFor(invocation: Invocation): Controller {
  const { task, route } = invocation;
  const { context, location } = task.task;
  return {
    templar: task.templar,
    facts: route.host.facts.byShortName as Dict,
    inventoryHostname: task.host.name,
    discoversPython: !route.host.pythonKnown && namedInterpreter(route) === undefined,
    baseDir: context.play.dir,
    findFile(folder, name) {
      const found = findTaskFile(context, location, folder, name);
      if ('message' in found) throw new ActionFailure(found.message);
      return found.path;
    },
    async runModule(name, args) {
      const defaults = resolveArguments(task, moduleDefaults(task, name));
      const result = await callModule(invocation, name, new Map([...defaults, ...args]));
      return Object.fromEntries(Array.from(result, ([key, value]) => [pyStr(key), value]));
    },
  };
}

async function runNative(name: string, module: ModuleDefinition, call: BorrowedCall): Promise<Dict> {
  if (call.checkMode && module.skipsCheckMode) throw new ActionSkip(module.skipsCheckMode);
  refuseOddValues(name, module, call.given);
  const args = bindArguments(name, module, call.given);
  if (call.checkMode && module.supportsCheckMode === false) {
    return toDict({ skipped: true, msg: `remote module (${name}) does not support check mode` });
  }
  await expandPaths(module.args, args, call.host);
  const secrets = noLogValues(module.args, args);
  const staysInResult = secrets.length > 0 && call.follows.has('secrets-stay-in-results');
  if (staysInResult) call.redact(secrets);
  const mask = (result: Dict): Dict => (staysInResult ? result : maskSecrets(result, secrets));
  try {
    return mask(toDict(await module.run({ ...call, args })));
  } catch (error) {
    if (!(error instanceof ModuleFailure) || error instanceof ActionFailure) throw error;
    return mask(failureResult(error));
  }
}

async function runBorrowed(
  task: TaskRun,
  name: string,
  reason: string,
  call: BorrowedCall,
  refusal: () => Error,
): Promise<Dict> {
  const { borrower } = task.run.services;
  if (!borrower) throw refusal();
  const module = await borrower.findModule(name, task.search);
  if (!module) throw noSuchModule(name, BUILTIN_MODULES);
  task.borrowed = module.name;
  noteDeprecatedModule(task.run.loader, task.task, module);
  task.run.noteBorrowing({ kind: 'module', name: module.name, reason });
  return module.run(call);
}

/** No native module puts a diff in its result. `template` renders its text, and hands the rest to `copy`. */
function refuseDiff(name: string, { diffMode, isRegistered, canBorrow, mayRead }: BorrowedCall): void {
  if (
    !diffMode ||
    !isRegistered ||
    !MODULES_WITH_DIFF.has(name) ||
    (canBorrow ? name === 'template' : !mayRead('diff'))
  )
    return;
  throw new UnsupportedError(`The native module "${name}" adds no "diff" to a registered result`);
}

async function dispatch(task: TaskRun, name: string, call: BorrowedCall): Promise<Dict> {
  const native = await findNative(task, name);
  if (!native) {
    const reason = replacedBecause(task, name) ?? 'it is not native';
    return runBorrowed(task, name, reason, call, () =>
      needsAnsible(`The module "${name}" ${reason.replace(/^it /, '')}`),
    );
  }
  const [lacking] = lackingArguments(native, call.given);
  if (lacking !== undefined) {
    const refusal = (): Error =>
      needsAnsible(
        `The native module "${name}" has no argument "${lacking}"`,
        didYouMean(lacking, argumentNames(native)),
      );
    return runBorrowed(task, name, `the native module has no argument "${lacking}"`, call, refusal);
  }
  if (call.given.has('_raw_params') && !native.freeForm) {
    throw new ActionFailure(`Action 'ansible.builtin.${builtinName(name)}' does not support raw params.`);
  }
  try {
    refuseDiff(builtinName(name) ?? '', call);
    return await runNative(name, native, call);
  } catch (error) {
    if (!(error instanceof UnsupportedError)) throw error;
    error.fix ??= INSTALL_ANSIBLE;
    return runBorrowed(task, name, error.message, call, () => error).catch((later: unknown) => {
      if (later instanceof UnsupportedError && later !== error)
        later.message = `${error.message.replace(/\.$/, '')}. ${later.message}`;
      throw later;
    });
  }
}

/** Ansible puts the environment before its command line, where the shell takes an entry with an odd name for a command. */
function badVariableName(route: Route, name: string): Dict | undefined {
  const entry = Object.entries(route.env ?? {}).find(([variable]) => !/^[A-Za-z_]\w*$/.test(variable));
  if (entry === undefined || builtinName(name) === 'raw') return undefined;
  const command = /\s/.test(entry[0]) ? entry[0].split(/\s/)[0] : entry.join('=');
  return neverStarted({ rc: 127, stderr: `/bin/sh: 1: ${command}: not found\n` });
}

/** Runs a module on the target, native or borrowed. Its own failure is a result. */
export async function callModule(invocation: Invocation, name: string, given: Dict): Promise<Dict> {
  const { task, route, checkMode, signal } = invocation;
  const hindrance = badVariableName(route, name);
  if (hindrance) return hindrance;
  const warnings: string[] = [];
  const isRegistered = task.task.node.has('register');
  const controller = controllerFor(invocation);
  const showDiff: BorrowedCall['showDiff'] = (diff) => void task.diffs.push(diff);
  let result: Dict;
  try {
    const host = await enterHost(task, route, builtinName(name) ?? '', signal);
    if (host instanceof Map) return host;
    result = await dispatch(task, name, {
      given,
      host,
      checkMode,
      canBorrow: task.run.services.borrower !== undefined,
      diffMode: task.flag('diff'),
      isRegistered,
      mayRead: (key) => isRegistered && isMentioned(task.run.loader, key),
      follows: task.run.loader.follows,
      controller,
      signal,
      showDiff,
      warn: (message) => void warnings.push(message),
      redact: (texts) => task.run.request.redact?.(texts),
    });
  } catch (error) {
    if (error instanceof HostError)
      result = toDict({ failed: true, msg: `Task failed: Module failed: ${error.message}` });
    else if (error instanceof BecomeError) result = becomeFailure(error);
    else if (error instanceof ModuleFailure && !(error instanceof ActionFailure)) result = failureResult(error);
    else throw error;
  }
  for (const key of result.keys()) if (key === 'invocation' || String(key).startsWith('_ansible_')) result.delete(key);
  if (warnings.length > 0)
    result.set('warnings', [...new Set([...[result.get('warnings') ?? []].flat(), ...warnings])]);
  addOutputLines(result);
  if (result.get('failed') !== true && !needsNoPython(builtinName(name) ?? '')) route.host.pythonKnown = true;
  return result;
}
