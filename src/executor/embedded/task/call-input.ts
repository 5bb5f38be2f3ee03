import { treeDigest } from '../../../local/tree-digest.js';
import { messageOf } from '../../../model/errors.js';
import { toBoolean } from '../../../python/boolean.js';
import { pyStr } from '../../../python/repr.js';
import { splitShellWords } from '../../../python/shell-words.js';
import type { Dict, Value } from '../../../python/values.js';
import { BECOME_OPTIONS, HONOURED } from '../../../roles/settings/honoured.js';
import { builtinName } from '../../../roles/tasks/module-names.js';
import { toWire } from '../borrowed/wire.js';
import { bindArguments } from '../modules/arguments-bind.js';
import { type Controller, RARE_KEYS } from '../modules/define.js';
import { DISCOVERED_FACT } from './interpreter.js';
import { isMentioned } from './may-read.js';
import { controllerFor, findNative, type Invocation } from './module-call.js';
import { moduleDefaults, resolveArguments } from './task-arguments.js';

const KEYWORDS = ['connection', 'remote_user', 'become', 'become_user', 'become_method', 'become_flags', 'diff'];
const VARIABLES = [
  ...Object.values(HONOURED),
  ...Object.values(BECOME_OPTIONS).flatMap((options) => Object.values(options)),
  ['ansible_package_use'],
  ['ansible_host'],
];
const FACTS = ['pkg_mgr', 'service_mgr', DISCOVERED_FACT];
/** The modules that `package`, `service` and `template` hand their work to, with their own `module_defaults`. */
const HANDED_TO = ['apt', 'dnf', 'dnf5', 'systemd', 'sysvinit', 'copy'];

/** The file or folder of this machine that a builtin module sends. */
function localSource(builtin: string, given: Dict, controller: Controller): string | undefined {
  if (builtin === 'script') {
    const [name = ''] = splitShellWords(pyStr(given.get('_raw_params') ?? given.get('cmd') ?? '').trim());
    return controller.findFile('files', name);
  }
  const src = given.get('src') ?? null;
  const isRemote = toBoolean(given.get('remote_src') ?? builtin === 'assemble');
  if (src === null || isRemote || toBoolean(given.get('copy') ?? true) === false) return undefined;
  if (builtin === 'template') return controller.findFile('templates', pyStr(src));
  return /^(copy|unarchive|assemble|uri)$/.test(builtin) ? controller.findFile('files', pyStr(src)) : undefined;
}

/** What the module reads on this machine: its files, its template's text, and its own code if that is not Ansible's. */
async function readHere(invocation: Invocation, name: string, given: Dict): Promise<unknown[]> {
  const { task } = invocation;
  const controller = controllerFor(invocation);
  const builtin = builtinName(name) ?? '';
  const native = await findNative(task, name);
  const borrowed =
    native || builtin === 'pause' ? undefined : task.run.services.borrower?.findModule(name, task.search);
  const code = await (await borrowed)?.digest();
  try {
    const source = localSource(builtin, given, controller);
    const handsOn = /^(package|service|template)$/.test(builtin) && task.task.context.moduleDefaults.length > 0;
    return [
      code,
      source && [source, treeDigest(source)],
      native?.renders?.({ args: bindArguments(name, native, given), given, controller }),
      handsOn && HANDED_TO.map((other) => toWire(resolveArguments(task, moduleDefaults(task, other)))),
    ];
  } catch (error) {
    // The module will meet this too, unless it ends before it gets that far.
    return [code, messageOf(error)];
  }
}

/** All that decides what one attempt at a module does, but for the state of its host. */
export async function inputOf(invocation: Invocation, name: string, given: Dict, more: unknown): Promise<string> {
  const { task, route, checkMode } = invocation;
  route.read.checkVariables();
  const settings: (Value | undefined)[] = [
    ...KEYWORDS.map((keyword) => task.setting(keyword, (value) => value)),
    ...VARIABLES.map((names) => route.read.variable(names)),
    ...FACTS.map((fact) => route.host.facts.byShortName.get(fact) as Value | undefined),
  ];
  return JSON.stringify([
    [name, toWire(given), checkMode, route.env, more],
    toWire(settings.map((value) => value ?? null)),
    task.task.node.has('register') && RARE_KEYS.filter((key) => isMentioned(task.run.loader, key)),
    await readHere(invocation, name, given),
  ]);
}
