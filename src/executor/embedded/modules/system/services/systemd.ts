import { probe } from '../../../facts/survey.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { hasInitScript, hasRunLevelLinks, missingService, SERVICE_STATES } from './init-script.js';
import { lookUpUnit, openSystemctl, type Systemctl } from './systemctl.js';

const ARGUMENTS = {
  name: { type: 'str', aliases: ['service', 'unit'] },
  state: { type: 'str', choices: SERVICE_STATES },
  enabled: { type: 'bool' },
  masked: { type: 'bool' },
  force: { type: 'bool' },
  daemon_reload: { type: 'bool', default: false, aliases: ['daemon-reload'] },
  daemon_reexec: { type: 'bool', default: false, aliases: ['daemon-reexec'] },
  scope: { type: 'str', default: 'system', choices: ['system', 'user', 'global'] },
  no_block: { type: 'bool', default: false },
} as const satisfies ArgumentSpec;

type Context = ModuleContext<ArgumentsOf<typeof ARGUMENTS>>;

async function isOffline({ host }: Context): Promise<boolean> {
  return (await host.system('os.getenv', ['SYSTEMD_OFFLINE'])) === '1' || probe<boolean>(host, 'is_chroot');
}

async function reloadManager(context: Context, systemctl: Systemctl, verb: string): Promise<void> {
  if (context.checkMode) return;
  const { rc, stderr } = await systemctl(verb);
  if (rc === 0) return;
  if (!(await isOffline(context))) throw new ModuleFailure(`failure ${rc} during ${verb}: ${stderr}`);
  context.warn(
    `${verb} failed, but target is a chroot or systemd is offline. Continuing. Error was: ${rc} / ${stderr}`,
  );
}

async function isEnabled({ args, host }: Context, systemctl: Systemctl, name: string): Promise<boolean> {
  const { rc, stdout } = await systemctl('is-enabled', name, '-l');
  const answer = stdout.trim();
  if (rc === 0) return !['enabled-runtime', 'indirect', 'alias'].includes(answer);
  if (rc !== 1 || args.scope !== 'system' || answer.endsWith('disabled')) return false;
  return (await hasInitScript(host, name)) && hasRunLevelLinks(host, name, 'S');
}

function actionFor(state: (typeof SERVICE_STATES)[number], activeState: string): string | undefined {
  const isRunning = activeState === 'active' || activeState === 'activating';
  if (state === 'stopped') return isRunning || activeState === 'deactivating' ? 'stop' : undefined;
  if (!isRunning) return 'start';
  return { started: undefined, restarted: 'restart', reloaded: 'reload' }[state];
}

async function manageUnit(context: Context, systemctl: Systemctl, name: string): Promise<ModuleResult> {
  const { args, host, checkMode, warn } = context;
  const [{ status, isKnown }, hasScript] = await Promise.all([lookUpUnit(systemctl, name), hasInitScript(host, name)]);
  if (hasScript && !isKnown)
    warn(`The service (${name}) is actually an init script but the system is managed by systemd`);
  const isMissing = !isKnown && !hasScript;
  let changed = false;
  const change = async (verb: string, failure: (stdout: string, stderr: string) => string) => {
    changed = true;
    context.showDiff({ note: `systemctl ${verb} ${name}` });
    if (checkMode) return;
    const { rc, stdout, stderr } = await systemctl(verb, name);
    if (rc !== 0) throw isMissing ? missingService(name) : new ModuleFailure(failure(stdout, stderr));
  };

  if (args.masked !== undefined && args.masked !== ((await systemctl('is-enabled', name)).stdout.trim() === 'masked')) {
    const verb = args.masked ? 'mask' : 'unmask';
    await change(verb, (_, stderr) => `Failed to ${verb} the service (${name}): ${stderr.trim()}`);
  }
  if (isMissing && (args.enabled ?? args.state) !== undefined) throw missingService(name);

  if (args.enabled !== undefined && args.enabled !== (await isEnabled(context, systemctl, name))) {
    const verb = args.enabled ? 'enable' : 'disable';
    await change(verb, (stdout, stderr) => `Unable to ${verb} service ${name}: ${stdout}${stderr}`);
  }

  let state = args.state;
  if (state !== undefined && status.ActiveState !== undefined) {
    const verb = actionFor(state, status.ActiveState);
    if (verb) await change(verb, (_, stderr) => `Unable to ${verb} service ${name}: ${stderr}`);
    if (state !== 'stopped') state = 'started';
  } else if (state !== undefined) {
    if (!(await isOffline(context))) throw new ModuleFailure('Service is in unknown state', { status });
    warn(
      'Target is a chroot or systemd is offline. This can lead to false positives or prevent the init system tools from working.',
    );
  }
  return { name, changed, status, enabled: args.enabled, state };
}

export const systemd = defineModule({
  args: ARGUMENTS,
  async run(context) {
    const { args, host } = context;
    const { name } = args;
    const needsName = (['state', 'enabled', 'masked'] as const).find((key) => args[key] !== undefined);
    if (needsName && name === undefined)
      throw new ModuleFailure(`missing parameter(s) required by '${needsName}': name`);
    const wildcard = ['*', '?', '['].find((mark) => name?.includes(mark));
    if (wildcard) {
      throw new ModuleFailure(
        `This module does not currently support using glob patterns, found '${wildcard}' in service name: ${name}`,
      );
    }
    const systemctl = await openSystemctl(host, [
      ...(args.scope === 'system' ? [] : [`--${args.scope}`]),
      ...(args.no_block ? ['--no-block'] : []),
      ...(args.force ? ['--force'] : []),
    ]);
    if (args.daemon_reload) await reloadManager(context, systemctl, 'daemon-reload');
    if (args.daemon_reexec) await reloadManager(context, systemctl, 'daemon-reexec');
    return name ? manageUnit(context, systemctl, name) : { name: name ?? null, changed: false, status: {} };
  },
});
