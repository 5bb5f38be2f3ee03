import { parseJson } from '../../../python/json/index.js';
import { identifyDistribution, lsbFacts } from './distribution.js';
import { hardwareFacts } from './hardware.js';
import { packageManagerOf, serviceManagerOf, systemdFacts } from './managers.js';
import { networkFacts } from './network.js';
import { type Collector, cannotGather, probe } from './survey.js';
import * as system from './system.js';
import { virtualizationFacts } from './virtualization.js';

export interface FactGroup {
  collect: Collector;
  /** Part of the subset `min`. */
  minimal?: true;
  /** Other names that select it in `gather_subset`. */
  aliases?: string[];
  /** Groups that come with it. */
  brings?: string[];
}

const localFacts: Collector = async ({ host, factPath, warn }) => {
  const script = 'src/executor/embedded/facts/local.py';
  const [facts, warnings] = await host.call<[string, string[]]>(script, 'read', { folder: factPath });
  for (const warning of warnings) warn(warning);
  return { local: parseJson(facts) };
};

const foreignFacts =
  (program: string): Collector =>
  async ({ host }) => {
    if (await host.which(program)) throw cannotGather(`the facts of ${program}`);
    return {};
  };

export const FACT_GROUPS = new Map<string, FactGroup>(
  Object.entries<FactGroup>({
    platform: {
      collect: system.platformFacts,
      minimal: true,
      aliases: ['system', 'kernel', 'kernel_version', 'machine', 'python_version', 'architecture', 'machine_id'],
    },
    distribution: {
      collect: ({ host }) => identifyDistribution(host),
      minimal: true,
      aliases: ['distribution_version', 'distribution_release', 'distribution_major_version', 'os_family'],
    },
    lsb: { collect: async ({ host }) => ({ lsb: await lsbFacts(host) }), minimal: true },
    selinux: { collect: system.selinuxFacts, minimal: true },
    apparmor: { collect: system.apparmorFacts, minimal: true },
    fips: { collect: system.fipsFacts, minimal: true },
    caps: {
      collect: system.capabilityFacts,
      minimal: true,
      aliases: ['system_capabilities', 'system_capabilities_enforced'],
    },
    pkg_mgr: {
      collect: async ({ host }) => ({ pkg_mgr: await packageManagerOf(host) }),
      minimal: true,
      brings: ['distribution'],
    },
    service_mgr: {
      collect: async ({ host }) => ({ service_mgr: await serviceManagerOf(host) }),
      minimal: true,
      brings: ['platform', 'distribution'],
    },
    cmdline: { collect: system.kernelCommandLineFacts, minimal: true },
    date_time: { collect: system.dateTimeFacts, minimal: true },
    env: { collect: async ({ host }) => ({ env: await probe(host, 'environment') }), minimal: true },
    ssh_pub_keys: {
      collect: system.hostKeyFacts,
      minimal: true,
      aliases: ['ssh_host_pub_keys', ...['dsa', 'rsa', 'ecdsa', 'ed25519'].map((key) => `ssh_host_key_${key}_public`)],
    },
    user: {
      collect: ({ host }) => probe(host, 'user'),
      minimal: true,
      aliases: [
        ...['id', 'uid', 'gid', 'gecos', 'dir', 'shell'].map((field) => `user_${field}`),
        ...['real_user_id', 'effective_user_id', 'effective_group_ids'],
      ],
    },
    python: {
      collect: async ({ host }) => ({ python: await probe(host, 'python', { executable: host.python.executable }) }),
      minimal: true,
    },
    dns: { collect: system.dnsFacts, minimal: true },
    local: { collect: localFacts, minimal: true },
    chroot: { collect: async ({ host }) => ({ is_chroot: await probe(host, 'is_chroot') }), aliases: ['is_chroot'] },
    loadavg: { collect: system.loadFacts },
    systemd: { collect: systemdFacts },
    hardware: {
      collect: hardwareFacts,
      aliases: ['processor', 'processor_cores', 'processor_count', 'mounts', 'devices'],
      brings: ['platform'],
    },
    network: {
      collect: networkFacts,
      aliases: ['interfaces', 'default_ipv4', 'default_ipv6', 'all_ipv4_addresses', 'all_ipv6_addresses'],
      brings: ['platform', 'distribution'],
    },
    virtual: {
      collect: virtualizationFacts,
      aliases: ['type', 'role', 'tech_guest', 'tech_host'].map((field) => `virtualization_${field}`),
    },
    fibre_channel_wwn: { collect: system.fibreChannelFacts },
    iscsi: { collect: system.iscsiFacts },
    nvme: { collect: system.nvmeFacts },
    facter: { collect: foreignFacts('facter') },
    ohai: { collect: foreignFacts('ohai') },
  }),
);
