import type { Host } from '../host/host.js';
import type { Evidence } from '../model/results.js';

const DENIED = '(not permitted|permission denied|must be (root|superuser)|read-only file system|access denied)';

/** What a host could not do, and the words of a failure that show it. The text starts with the module or the unit. */
type Signs = [what: string, sign: RegExp][];

const sign = (...patterns: string[]): RegExp => new RegExp(patterns.join('|'), 'is');

const NO_CONTAINER_CAN: Signs = [
  [
    'load kernel modules',
    sign('modprobe: (FATAL|ERROR)', '(insmod|rmmod): ERROR', '^\\S*\\.modprobe\\n', 'modules\\.(builtin|dep)'),
  ],
  [
    'use block devices or swap',
    sign(
      'losetup: ',
      'loop device',
      'swap(on|off): ',
      '/dev/mapper/control',
      '(device|stat) /dev/(sd|vd|xvd|nvme|loop|mapper)\\S* (not found|does not exist|- No such)',
      'The file /dev/\\S+ does not exist',
    ),
  ],
  [
    'use SELinux',
    sign('SELinux is (disabled|not enabled)', 'setenforce: ', 'SELinux policy is not managed', '/etc/selinux/config'),
  ],
  [
    'use the audit system',
    sign('^auditd(\\.service)?\\n', `(auditctl|augenrules).*${DENIED}`, 'Error sending \\w+ request'),
  ],
];

const MACHINE_CAN: Signs = [
  [
    'replace /etc/hosts, /etc/hostname or /etc/resolv.conf',
    sign('^(?=.*/etc/(hosts|hostname|resolv\\.conf)).*resource busy'),
  ],
  ['set sysctls', sign(`^(?=.*(sysctl|/proc/sys/)).*${DENIED}`)],
  ['change its host name', sign(`^(?=.*host ?name).*(${DENIED}|Could not set)`)],
  ['mount', sign(`mount: .*${DENIED}`)],
  [
    'load firewall rules',
    sign(
      `^(?=.*(nft|process rule|cache initialization|iptables|ip6tables|ufw|firewalld)).*(${DENIED}|need to be root)`,
    ),
  ],
  ['give a unit its sandbox', sign('226/NAMESPACE', '217/USER.*namespac', 'namespac.*217/USER')],
  ['run a time daemon', sign('CAP_SYS_TIME', 'adjtimex', '^(systemd-timesyncd|chrony|ntp).*ConditionVirtualization')],
];

const WAY_ROUND =
  'Give the task a tag that the scenario names under skip_tags (molecule-notest in a Molecule scenario), or the ' +
  'condition "\'container\' not in ansible_facts.virtualization_tech_guest". Test that part on a virtual machine.';
const USE_A_MACHINE =
  'Set machine: true in the scenario, or add --machine. It needs no privilege, and any network but host.';

const HOST_PROFILE: Evidence = {
  title: "This may be the doing of the engine's AppArmor, not the role's fault",
  text: 'Its profile for a program of the same path confines the one in a machine. "rolecall doctor" says how to end that.',
};

async function lacksProfile(host: Host): Promise<boolean> {
  const label = await host.read('/proc/self/attr/current').catch(() => '');
  return String(label).trim() === 'unconfined';
}

/** Says so when a failure in these words is the container's doing. */
export async function limitEvidence(host: Host, text: string): Promise<Evidence[]> {
  const shownBy = (signs: Signs): string | undefined => signs.find(([, pattern]) => pattern.test(text))?.[0];
  const limit = (words: string): string => `This is the container's limit, not the role's fault: ${words}`;
  const [never, inMachine] = [shownBy(NO_CONTAINER_CAN), shownBy(MACHINE_CAN)];
  if (never) return [{ title: limit(`no container can ${never}`), text: WAY_ROUND }];
  if (host.kind === 'container')
    return inMachine ? [{ title: limit(`a plain container cannot ${inMachine}`), text: USE_A_MACHINE }] : [];
  return /^\S*(chrony|mysql|maria|named|ntp|rsyslog).*Permission denied/s.test(text) && (await lacksProfile(host))
    ? [HOST_PROFILE]
    : [];
}
