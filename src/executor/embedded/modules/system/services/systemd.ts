import type { Host } from '../../../../../host/host.js';
import { UnsupportedError } from '../../../../../model/errors.js';
import { probe } from '../../../facts/survey.js';
import type { ArgumentSpec, ArgumentsOf } from '../../arguments.js';
import { defineModule, type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { hasInitScript, hasRunLevelLinks, missingService, SERVICE_STATES } from './init-script.js';
import { findSystemctl, hasUnitFile, readProperties, type Systemctl } from './systemd-unit.js';

const ARGUMENTS = {
  daemon_reexec: { type: 'bool', default: false, aliases: ['daemon-reexec'] },
  daemon_reload: { type: 'bool', default: false, aliases: ['daemon-reload'] },
  enabled: { type: 'bool' },
  force: { type: 'bool' },
  masked: { type: 'bool' },
  name: { type: 'str', aliases: ['service', 'unit'] },
  no_block: { type: 'bool', default: false },
  scope: { type: 'str', default: 'system', choices: ['system', 'user', 'global'] },
  state: { type: 'str', choices: SERVICE_STATES },
} as const satisfies ArgumentSpec;

type Task = ModuleContext<ArgumentsOf<typeof ARGUMENTS>> & { systemctl: Systemctl };

/** The command that takes a unit to a state, by its `ActiveState`. `other` is for those not listed. */
const TRANSITIONS: Record<(typeof SERVICE_STATES)[number], Record<string, string | null>> = {
  started: { active: null, activating: null, other: 'start' },
  stopped: { active: 'stop', activating: 'stop', deactivating: 'stop', other: null },
  restarted: { active: 'restart', activating: 'restart', other: 'start' },
  reloaded: { active: 'reload', activating: 'reload', other: 'start' },
};

async function isOffline(host: Host): Promise<boolean> {
  return (await host.expandPath('$SYSTEMD_OFFLINE')) === '1' || probe<boolean>(host, 'is_chroot');
}

async function tellManager({ systemctl, host, warn }: Task, command: string): Promise<void> {
  const { rc, stderr } = await systemctl(command);
  if (rc === 0) return;
  if (!(await isOffline(host))) throw new ModuleFailure(`failure ${rc} during ${command}: ${stderr}`);
  warn(`${command} failed, but target is a chroot or systemd is offline. Continuing. Error was: ${rc} / ${stderr}`);
}

/** Gives the systemctl command that is still needed, if any. */
type Setting = (task: Task, name: string, status: Record<string, string>) => Promise<string | null>;

/** In the order in which they are applied: a unit must be unmasked before it can be enabled or started. */
const SETTINGS = {
  async masked({ systemctl, args }, name) {
    const isMasked = (await systemctl('is-enabled', name)).stdout.trim() === 'masked';
    return isMasked === args.masked ? null : isMasked ? 'unmask' : 'mask';
  },
  async enabled({ systemctl, args, host }, name) {
    const { rc, stdout } = await systemctl('is-enabled', name, '-l');
    const scriptDecides = rc === 1 && args.scope === 'system' && !stdout.trim().endsWith('disabled');
    const startsAtBoot = scriptDecides
      ? (await hasInitScript(host, name)) && (await hasRunLevelLinks(host, name, 'S'))
      : rc === 0 && !/^(alias|enabled-runtime|indirect)$/.test(stdout.trim());
    return startsAtBoot === args.enabled ? null : startsAtBoot ? 'disable' : 'enable';
  },
  async state({ args: { state = 'started' }, host, warn }, _name, status) {
    const { ActiveState: now } = status;
    if (now !== undefined) return TRANSITIONS[state][now in TRANSITIONS[state] ? now : 'other'] ?? null;
    if (!(await isOffline(host))) throw new ModuleFailure('Service is in unknown state', { status });
    warn(
      'Target is a chroot or systemd is offline. This can lead to false positives or prevent the init system tools from working.',
    );
    return null;
  },
} satisfies Record<string, Setting>;

async function manageUnit(task: Task, name: string): Promise<ModuleResult> {
  const { args, host, systemctl } = task;
  const [shown, hasScript] = await Promise.all([readProperties(systemctl, name), hasInitScript(host, name)]);
  const status = shown ?? {};
  const { LoadState: load = 'not-found', LoadError: loadError } = status;
  const isUnit = shown ? load !== 'not-found' : await hasUnitFile(systemctl, name);
  if (isUnit && load !== 'masked' && loadError !== undefined) {
    throw new ModuleFailure(`Error loading unit file '${name}': ${loadError}`);
  }
  if (hasScript && !isUnit)
    task.warn(`The service (${name}) is actually an init script but the system is managed by systemd`);

  const isMissing = !isUnit && !hasScript;
  let changed = false;
  for (const [key, setting] of Object.entries(SETTINGS)) {
    if (args[key as keyof typeof SETTINGS] === undefined) continue;
    // A unit can be masked before it is installed.
    if (isMissing && key !== 'masked') throw missingService(name);
    const command = await setting(task, name, status);
    if (command === null) continue;
    changed = true;
    task.showDiff({ note: `systemctl ${command} ${name}` });
    if (task.checkMode) continue;
    const { rc, stdout, stderr } = await systemctl(command, name);
    if (rc === 0) continue;
    if (isMissing) throw missingService(name);
    if (key === 'masked') throw new ModuleFailure(`Failed to ${command} the service (${name}): ${stderr.trim()}`);
    throw new ModuleFailure(`Unable to ${command} service ${name}: ${key === 'enabled' ? stdout : ''}${stderr}`);
  }
  const state = args.state && args.state !== 'stopped' && 'ActiveState' in status ? 'started' : args.state;
  return { name, changed, status, enabled: args.enabled, state };
}

export const systemd = defineModule({
  args: ARGUMENTS,
  async run(context) {
    const { args, host } = context;
    const { name } = args;
    const needsName = (['state', 'enabled', 'masked'] as const).find((key) => args[key] !== undefined);
    if (name === undefined && needsName)
      throw new ModuleFailure(`missing parameter(s) required by '${needsName}': name`);
    const wildcard = [...'*?['].find((character) => name?.includes(character));
    if (wildcard) {
      throw new ModuleFailure(
        `This module does not currently support using glob patterns, found '${wildcard}' in service name: ${name}`,
      );
    }
    // The real module reads these as a shell would.
    if (name && /['$]|^~/.test(name)) throw new UnsupportedError(`The unit name "${name}" is not supported`);

    const flags = { [args.scope]: args.scope !== 'system', 'no-block': args.no_block, force: args.force };
    const task = { ...context, systemctl: await findSystemctl(host, flags) };
    if (args.daemon_reload && !context.checkMode) await tellManager(task, 'daemon-reload');
    if (args.daemon_reexec && !context.checkMode) await tellManager(task, 'daemon-reexec');
    return name ? manageUnit(task, name) : { name: name ?? null, changed: false, status: {} };
  },
});
