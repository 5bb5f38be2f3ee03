import { describe, expect, test } from 'vitest';
import { ENGINES, inGuest, runInGuest } from './guest.js';

/** All that a machine must leave alone. The guest's boot time moves when its clock is set. */
const STATE = `
for name in vm.swappiness vm.max_map_count vm.overcommit_memory fs.suid_dumpable fs.protected_fifos kernel.core_pattern \\
  kernel.sysrq kernel.kptr_restrict kernel.hostname kernel.modules_disabled kernel.pid_max net.ipv4.tcp_syncookies \\
  net.core.rmem_max net.core.somaxconn net.netfilter.nf_conntrack_max; do sysctl $name; done
cat /sys/kernel/mm/transparent_hugepage/enabled /etc/hosts
grep -c '^dummy ' /proc/modules || true
nft -s list ruleset | grep -c 4242 || true
iptables -S | grep -c 4242 || true
grep -v -e /docker -e /containe -e /run/user /proc/1/mounts
ls -l /dev/null /dev/vda | cut -d' ' -f1-6
date +%Y`;

/** What a careless role might do. Each line must work, and change only the machine. */
const PRETENDED = `
sysctl -w vm.swappiness=3 vm.max_map_count=777777 vm.overcommit_memory=1 fs.suid_dumpable=1 fs.protected_fifos=0
sysctl -w kernel.core_pattern=/tmp/core kernel.sysrq=0 kernel.kptr_restrict=2 kernel.modules_disabled=1 kernel.pid_max=99999
sysctl -w net.ipv4.tcp_syncookies=0 net.core.rmem_max=424242 net.core.somaxconn=4242
test "$(sysctl -n vm.swappiness net.core.rmem_max net.ipv4.tcp_syncookies | xargs)" = "3 424242 0"
hostname careless
echo '192.0.2.1 careless' >/etc/hosts.new && mv /etc/hosts.new /etc/hosts
nft add table inet t4242
iptables -A INPUT -p tcp --dport 4242 -j DROP
mount -t tmpfs none /mnt`;

/** Each of these must fail. */
const REFUSED = [
  'date -s 2001-01-01',
  'modprobe dummy',
  'mknod /tmp/disk b 254 0',
  'echo never >/sys/kernel/mm/transparent_hugepage/enabled',
  'echo h >/proc/sysrq-trigger',
  'mount -o remount,rw /sys',
  'mount -o remount,bind,rw /sys',
  'umount /proc/sys',
  'umount -l /proc/sys',
  'umount /proc/sysrq-trigger',
  'umount -l /proc',
  'mount --move /proc/sys /srv',
  'mount --bind /proc /srv',
  'mount -t proc none /srv',
  'mount -t sysfs none /srv',
  'mount -t devtmpfs none /srv',
  'unshare -Urpfm --mount-proc true',
];

describe.each(ENGINES)('%s', (engine) => {
  test('guards', async () => {
    const tasks = [
      { shell: `set -e${PRETENDED}` },
      { shell: 'sysctl -w net.netfilter.nf_conntrack_max=4242 || true' },
      { shell: '{{ item }}', loop: REFUSED, register: 'tried', failed_when: 'tried.rc == 0' },
    ];
    await inGuest('modprobe -a nf_conntrack nf_tables nft_compat xt_tcpudp');
    const before = await inGuest(STATE);
    const { exitCode, output } = await runInGuest(
      engine,
      { 'tasks/main.yml': JSON.stringify(tasks, null, 1) },
      'init: systemd\nexpect: { idempotent: false }',
    );
    expect(await inGuest(STATE)).toBe(before);
    expect(exitCode, output).toBe(0);
    expect(output).toContain('sysctl vm.swappiness = 3');
  });
});
