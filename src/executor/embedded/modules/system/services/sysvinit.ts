import { setTimeout as sleep } from 'node:timers/promises';
import type { CommandResult } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import { splitShellWords } from '../../../../../python/shell-words.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure } from '../../define.js';
import { runProgram } from '../programs.js';
import {
  hasInitScript,
  hasRunLevelLinks,
  isInProcessList,
  missingService,
  runAction,
  SERVICE_STATES,
  scriptOf,
  statusByExitCode,
  statusInWords,
} from './init-script.js';

const ARGUMENTS = {
  name: { type: 'str', required: true, aliases: ['service'] },
  state: { type: 'str', choices: SERVICE_STATES },
  enabled: { type: 'bool' },
  sleep: { type: 'int', default: 1 },
  pattern: { type: 'str' },
  arguments: { type: 'str', aliases: ['args'] },
} as const satisfies ArgumentSpec;

type Context = ModuleContext<ArgumentsOf<typeof ARGUMENTS>>;

function report(changed: boolean, ran?: CommandResult) {
  return { changed, rc: ran?.rc ?? null, stdout: ran?.stdout ?? null, stderr: ran?.stderr ?? null };
}

async function isRunning({ args: { name, pattern }, host }: Context): Promise<boolean> {
  if (pattern) return isInProcessList(host, pattern);
  const { rc, stdout } = await runAction(host, name, 'status');
  return statusInWords(name, stdout) ?? statusByExitCode(rc) ?? isInProcessList(host, name);
}

async function ensureEnabled({ args: { name, enabled }, host, checkMode, showDiff }: Context) {
  if (enabled === undefined || enabled === (await hasRunLevelLinks(host, name, 'S'))) return report(false);
  const updateRc = await host.which('update-rc.d');
  if (!updateRc) throw new UnsupportedError('sysvinit enables and disables services only with update-rc.d');
  const action = enabled ? 'defaults' : 'disable';
  showDiff({ note: `update-rc.d ${name} ${action}` });
  return report(true, checkMode ? undefined : await host.run([updateRc, name, action]));
}

async function ensureState({ args, host, checkMode, signal, showDiff }: Context, running: boolean) {
  const actions = {
    started: running ? [] : ['start'],
    stopped: running ? ['stop'] : [],
    reloaded: ['reload'],
    restarted: ['stop', 'start'],
  }[args.state ?? 'started'];
  let ran: CommandResult | undefined;
  for (const action of actions) {
    showDiff({ note: `${scriptOf(args.name)} ${action}` });
    if (checkMode) continue;
    if (ran) await sleep(args.sleep * 1000, undefined, { signal });
    ran = await runProgram(host, [scriptOf(args.name), action, ...splitShellWords(args.arguments ?? '')]);
    const { rc, stdout, stderr } = ran;
    if (rc !== 0) throw new ModuleFailure(`Failed to ${action} service: ${args.name}`, { rc, stdout, stderr });
  }
  return report(actions.length > 0, ran);
}

export const sysvinit = defineModule({
  args: ARGUMENTS,
  requiredOneOf: [['state', 'enabled']],
  differences: ['The real module is borrowed for `runlevels` and `daemonize`, and to enable a service with chkconfig.'],
  async run(context) {
    const { name, state } = context.args;
    if (!(await hasInitScript(context.host, name))) throw missingService(name, '');
    const running = state !== undefined && (await isRunning(context));
    const enabled = await ensureEnabled(context);
    const acted = state === undefined ? report(false) : await ensureState(context, running);
    return { name, changed: enabled.changed || acted.changed, status: { enabled, [state ?? 'null']: acted } };
  },
});
