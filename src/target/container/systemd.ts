import { setTimeout as sleep } from 'node:timers/promises';
import type { HostConfig } from 'dockerode';
import { EnvironmentError } from '../../errors.js';
import type { Docker } from '../docker/docker.js';
import type { Host } from '../host.js';

/** SIGRTMIN+14: power off at once, without stopping each unit. */
export const SYSTEMD_HALT_SIGNAL = 48;
export const NO_SYSTEMD_MARK = 'rolecall: no systemd';
const BOOT_SECONDS = 120;

/**
 * systemd needs a cgroup tree that it can write, and engines mount theirs read-only. In a private cgroup namespace a
 * fresh cgroup2 mount shows only the container's own subtree. SYS_ADMIN serves for that mount and is then given up.
 */
function bootScript(keepsAdmin: boolean): string {
  return [
    'for init in /lib/systemd/systemd /usr/lib/systemd/systemd ""; do [ -x "$init" ] && break; done',
    `[ -n "$init" ] || { echo ${NO_SYSTEMD_MARK}; exit 127; }`,
    'umount -R /sys/fs/cgroup || umount -l /sys/fs/cgroup',
    'mount -t cgroup2 none /sys/fs/cgroup || exit',
    keepsAdmin ? 'exec "$init"' : 'exec setpriv --bounding-set -sys_admin --inh-caps -sys_admin "$init"',
  ].join('\n');
}

export function systemdSettings(
  docker: Docker,
  capabilities: string[],
): { command: string[]; env: Record<string, string>; hostConfig: HostConfig } {
  const keepsAdmin = capabilities.some((name) => /^(CAP_)?(SYS_ADMIN|ALL)$/i.test(name));
  return {
    command: ['/bin/sh', '-c', bootScript(keepsAdmin)],
    env: { container: docker.product.name.toLowerCase() },
    hostConfig: {
      CgroupnsMode: 'private',
      CapAdd: ['SYS_ADMIN'],
      Tmpfs: { '/run': 'exec,mode=755', '/run/lock': '' },
      // The default AppArmor profile denies every mount, and SELinux's denies writing cgroups. Both are ignored where absent.
      SecurityOpt: ['apparmor=unconfined', 'label=disable'],
    } as HostConfig,
  };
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
