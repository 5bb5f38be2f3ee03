import { setTimeout as sleep } from 'node:timers/promises';
import { UnsupportedError } from '../../../../../model/errors.js';
import type { Dict } from '../../../../../python/values.js';
import { isBootedWithSystemd, serviceManagerOf } from '../../../facts/managers.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { shellLine } from '../programs.js';
import {
  hasInitScript,
  hasRunLevelLinks,
  isInProcessList,
  missingService,
  runAction,
  SERVICE_STATES,
  statusByExitCode,
  statusInWords,
} from './init-script.js';

const ARGUMENTS = {
  use: { type: 'str', default: 'auto' },
  name: { type: 'str' },
  state: { type: 'str', choices: SERVICE_STATES },
  enabled: { type: 'bool' },
  sleep: { type: 'int' },
  pattern: { type: 'str' },
  runlevel: { type: 'str' },
  arguments: { type: 'str', aliases: ['args'] },
} as const satisfies ArgumentSpec;

type Context = ModuleContext<ArgumentsOf<typeof ARGUMENTS>>;

const MEANINGLESS_TO_SYSTEMD = ['pattern', 'runlevel', 'sleep', 'arguments', 'args'];
const OWN_NAMES = [...Object.keys(ARGUMENTS), 'args'];

async function ensureEnabled({ host, checkMode, showDiff }: Context, name: string, enabled: boolean): Promise<boolean> {
  if ((await hasRunLevelLinks(host, name, 'S')) === enabled) return false;
  const isUnregistered = enabled && !(await hasRunLevelLinks(host, name, 'K'));
  const actions = [...(isUnregistered ? ['defaults'] : []), enabled ? 'enable' : 'disable'];
  showDiff({ note: `update-rc.d ${name} ${actions.at(-1)}` });
  for (const action of checkMode ? [] : actions) {
    const argv = [(await host.which('update-rc.d')) ?? 'update-rc.d', name, action];
    const { rc, stdout, stderr } = await host.run(argv);
    if (rc !== 0) throw new ModuleFailure(stderr || `${stdout}${shellLine(argv)}`);
  }
  return true;
}

async function isRunning({ args, host }: Context, name: string): Promise<boolean> {
  if (args.pattern) return isInProcessList(host, args.pattern);
  const { rc, stdout } = await runAction(host, name, 'status', args.arguments);
  const byCode = statusByExitCode(rc);
  const running = byCode === false ? false : (statusInWords(name, stdout) ?? byCode);
  if (running === undefined)
    throw new ModuleFailure('failed determining service state, possible typo of service name?');
  return running;
}

async function act({ args, host, signal }: Context, name: string, action: string): Promise<void> {
  if (action === 'restart') {
    // A service that would not stop is started all the same, and only that counts.
    await runAction(host, name, 'stop', args.arguments);
    await sleep((args.sleep ?? 0) * 1000, undefined, { signal });
  }
  const { rc, stdout, stderr } = await runAction(host, name, action === 'restart' ? 'start' : action, args.arguments);
  if (rc !== 0 && !stderr.includes('Job is already running')) throw new ModuleFailure(stderr || stdout);
}

/** What Ansible does when the first process is no init that it knows: it goes by the init script. */
async function manageWithoutInit(context: Context): Promise<ModuleResult> {
  const { args, given, host, checkMode } = context;
  const { name, state, enabled } = args;
  const other = [...given.keys()].find((key) => !OWN_NAMES.includes(String(key)));
  if (other !== undefined) throw new UnsupportedError(`service does not take "${other}" without systemd`);
  if (name === undefined) throw new ModuleFailure('missing required arguments: name');
  if (state === undefined && enabled === undefined)
    throw new ModuleFailure('one of the following is required: state, enabled');
  if (await isBootedWithSystemd(host)) throw new UnsupportedError('`use: service` is not supported under systemd');
  if (!(await hasInitScript(host, name))) throw missingService(name);
  if (!(await host.which('update-rc.d')))
    throw new UnsupportedError('service manages init scripts only with update-rc.d');

  const relinked = enabled !== undefined && (await ensureEnabled(context, name, enabled));
  if (state === undefined) return { name, enabled, changed: relinked };
  const running = await isRunning(context, name);
  const action = {
    started: running ? undefined : 'start',
    stopped: running ? 'stop' : undefined,
    reloaded: running ? 'reload' : 'start',
    restarted: 'restart',
  }[state];
  if (action) context.showDiff({ note: `service ${name} ${action}` });
  if (action && checkMode) return { changed: true, msg: 'service state changed' };
  if (action) await act(context, name, action);
  return { name, enabled, state: state === 'stopped' ? state : 'started', changed: relinked || action !== undefined };
}

function without(given: Dict, names: string[]): Dict {
  return new Map([...given].filter(([name]) => !names.includes(String(name))));
}

export const service = defineModule({
  args: ARGUMENTS,
  passesOtherArguments: true,
  readByAction: ['sleep'],
  differences: ['Without systemd, the real module is borrowed unless the target has update-rc.d.'],
  async run(context) {
    const { args, given, host, controller, warn } = context;
    const use = args.use.toLowerCase();
    const manager =
      use === 'auto' ? String(controller.facts.get('service_mgr') ?? (await serviceManagerOf(host))) : use;
    const shortName = manager.replace(/^ansible\.(builtin|legacy)\./, '');
    if (!['systemd', 'systemd_service', 'sysvinit'].includes(shortName)) return manageWithoutInit(context);
    const dropped = manager === 'systemd' ? MEANINGLESS_TO_SYSTEMD.filter((name) => given.has(name)) : [];
    for (const name of dropped) warn(`Ignoring "${name}" as it is not used in "systemd"`);
    return controller.runModule(`ansible.legacy.${shortName}`, without(given, ['use', ...dropped]));
  },
});
