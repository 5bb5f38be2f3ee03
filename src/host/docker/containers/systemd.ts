import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError } from '../../../model/errors.js';
import type { ContainerExtras, Init } from '../../../model/target.js';
import type { Host } from '../../host.js';

/** SIGRTMIN+14: power off at once, without stopping each unit. */
export const SYSTEMD_HALT_SIGNAL = 48;
export const NO_SYSTEMD_MARK = 'rolecall: no systemd';
const BOOT_SECONDS = 120;

const DROP_IN_PYTHON =
  'import ctypes,os,sys;ctypes.CDLL(None).prctl(24,21,0,0,0) and sys.exit("Cannot give up SYS_ADMIN");os.execvp(sys.argv[1],sys.argv[1:])';

const DROP_IN_SETPRIV = 'setpriv --bounding-set -sys_admin --inh-caps -sys_admin "$@"';

/**
 * Runs its arguments without SYS_ADMIN. Small images lack setpriv; 24 is PR_CAPBSET_DROP, and 21 the capability. It also
 * takes Docker's AppArmor profile, where there is one: a process with none gets the host's for each program it starts.
 */
const WITHOUT_ADMIN = [
  '{ printf "exec docker-default" >/proc/self/attr/exec; } 2>/dev/null',
  `command -v setpriv >/dev/null && exec ${DROP_IN_SETPRIV}`,
  `exec "$(command -v python3 || echo /usr/libexec/platform-python)" -c '${DROP_IN_PYTHON}' "$@"`,
].join('; ');

/**
 * systemd needs a cgroup tree that it can write, and engines mount theirs read-only. In a private cgroup namespace a
 * fresh mount shows only the container's own subtree. An engine on pure cgroup v1 gives it none in the v2 tree (only
 * that tree's root lacks cgroup.events, and others' processes are listed as 0), so there systemd gets its v1 tree.
 * The argument is the engine's cgroup version: on v2, an exec that is just arriving is listed as 0 too.
 */
const PREPARE_BOOT = `
for init in /lib/systemd/systemd /usr/lib/systemd/systemd ""; do [ -x "$init" ] && break; done
[ -n "$init" ] || { echo ${NO_SYSTEMD_MARK}; exit 127; }
tree=/sys/fs/cgroup
umount -R $tree || umount -l $tree
mount -t cgroup2 none $tree
if [ "$1" = 1 ] && { [ ! -e $tree/cgroup.events ] || grep -qx 0 $tree/cgroup.procs; }; then
  umount $tree
  mount -t tmpfs -o mode=755 none $tree && mkdir $tree/systemd && mount -t cgroup -o none,name=systemd none $tree/systemd || exit
fi
set -- "$init"
`;

/** Runs its arguments in a private cgroup namespace. Podman's API does not give one on cgroup v1. */
const IN_OWN_CGROUPS = `grep -qv ':/$' /proc/self/cgroup && exec unshare --cgroup "$@"; exec "$@"`;

/** Whether SYS_ADMIN is ours alone, for the mount, and is to be given up by systemd and by every command. */
export function dropsAdmin(init: Init, { privileged, capabilities = [] }: ContainerExtras = {}): boolean {
  return init === 'systemd' && !privileged && !capabilities.some((name) => /^(CAP_)?(SYS_ADMIN|ALL)$/i.test(name));
}

/** The same, told from the arguments of a container's first process. */
export function bootedWithoutAdmin(args: string[]): boolean {
  return args.some((argument) => argument.includes(DROP_IN_SETPRIV));
}

export function withoutAdmin(command: string[]): string[] {
  return ['/bin/sh', '-c', WITHOUT_ADMIN, 'sh', ...command];
}

/** Boots systemd in a plain container. */
export function systemdCommand(cgroupVersion: 1 | 2, extras: ContainerExtras | undefined): string[] {
  const boot = PREPARE_BOOT + (dropsAdmin('systemd', extras) ? WITHOUT_ADMIN : 'exec "$@"');
  return ['/bin/sh', '-c', IN_OWN_CGROUPS, 'sh', '/bin/sh', '-c', boot, 'sh', String(cgroupVersion)];
}

/** A unit that fails at boot leaves the system `degraded`, which is usual in a container and good enough. */
export async function waitForBoot(host: Host, name: string): Promise<void> {
  const deadline = Date.now() + BOOT_SECONDS * 1000;
  let state = '';
  while (Date.now() < deadline) {
    if (await host.stat('/run/systemd/private')) {
      const { stdout, stderr } = await host.run(['systemctl', 'is-system-running'], { timeoutMs: 10_000 });
      state = stdout.trim() || stderr.trim();
      if (state === 'running' || state === 'degraded') return;
      if (state === 'maintenance') break;
    }
    await sleep(40);
  }
  const jobs = await host.run(['systemctl', 'list-jobs', '--no-pager', '--no-legend'], { timeoutMs: 10_000 });
  throw new EnvironmentError(
    `systemd did not finish booting on ${name} (${state || 'no answer'}).\n${jobs.stdout}`.trim(),
    {
      fix: 'Mask the units that wait for hardware in the image, or use `init: none`.',
    },
  );
}
