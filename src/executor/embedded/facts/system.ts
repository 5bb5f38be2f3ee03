import type { Plain, PlainObject } from '../../../python/convert.js';
import { splitShellWords } from '../../../python/shell-words.js';
import { PyFloat } from '../../../python/values.js';
import { cannotGather, outputOf, probe, readFiles, realPaths, type Survey, wordsOf } from './survey.js';

type HostContainer = Record<'machine' | 'nodename' | 'fqdn' | 'userspace_bits', string>;

export async function platformFacts({ host }: Survey): Promise<PlainObject> {
  const [found, ids] = await Promise.all([
    probe<HostContainer>(host, 'machine'),
    readFiles(host, '/var/lib/dbus/machine-id', '/etc/machine-id'),
  ]);
  const isOldIntel = /^i[3-6]86$/.test(found.machine);
  const intelUserspace = found.userspace_bits === '64' ? 'x86_64' : 'i386';
  return {
    ...found,
    hostname: found.nodename.split('.')[0],
    domain: found.fqdn.split('.').slice(1).join('.'),
    architecture: isOldIntel ? 'i386' : found.machine,
    userspace_architecture: isOldIntel || found.machine === 'x86_64' ? intelUserspace : undefined,
    machine_id: (ids['/var/lib/dbus/machine-id'] || ids['/etc/machine-id'] || undefined)?.split('\n')[0],
  };
}

const LOCAL_TIME_FORMATS = {
  year: '%Y',
  month: '%m',
  weekday: '%A',
  weekday_number: '%w',
  weeknumber: '%W',
  day: '%d',
  hour: '%H',
  minute: '%M',
  second: '%S',
  date: '%Y-%m-%d',
  time: '%H:%M:%S',
  iso8601_basic: '%Y%m%dT%H%M%S%f',
  iso8601_basic_short: '%Y%m%dT%H%M%S',
  tz: '%Z',
  tz_offset: '%z',
};
const UTC_TIME_FORMATS = { iso8601_micro: '%Y-%m-%dT%H:%M:%S.%fZ', iso8601: '%Y-%m-%dT%H:%M:%SZ' };

export async function dateTimeFacts({ host }: Survey): Promise<PlainObject> {
  return {
    date_time: await probe(host, 'clock', { local_formats: LOCAL_TIME_FORMATS, utc_formats: UTC_TIME_FORMATS }),
  };
}

export async function dnsFacts({ host }: Survey): Promise<PlainObject> {
  const dns: Record<string, Plain> = {};
  const nameservers: string[] = [];
  for (const line of ((await readFiles(host, '/etc/resolv.conf'))['/etc/resolv.conf'] ?? '').split('\n')) {
    const [keyword, ...values] = wordsOf(line);
    if (keyword === 'nameserver') {
      nameservers.push(...values);
      dns.nameservers = nameservers;
    } else if (keyword === 'domain' && values[0]) dns.domain = values[0];
    else if (keyword === 'search' || keyword === 'sortlist') dns[keyword] = values;
    else if (keyword === 'options') dns.options = Object.fromEntries(values.map((option) => setting(option, ':')));
  }
  return { dns };
}

/** `name=value`, or a bare name for true. */
function setting(text: string, separator: string): [string, string | true] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, true] : [text.slice(0, at), text.slice(at + 1)];
}

export async function kernelCommandLineFacts({ host }: Survey): Promise<PlainObject> {
  const text = (await readFiles(host, '/proc/cmdline'))['/proc/cmdline'];
  if (!text) return {};
  const settings = splitShellWords(text).map((word) => setting(word, '='));
  const withRepeats = settings.map(([name, value]) => {
    const all = settings.filter(([other]) => other === name).map(([, each]) => each);
    return [name, value !== true && all.length > 1 ? all : value];
  });
  return { cmdline: Object.fromEntries(settings), proc_cmdline: Object.fromEntries(withRepeats) };
}

export async function selinuxFacts({ host }: Survey): Promise<PlainObject> {
  const enabled = await probe<boolean | null>(host, 'selinux_enabled');
  if (enabled === null) return { selinux_python_present: false, selinux: { status: 'Missing selinux Python library' } };
  if (enabled) throw cannotGather('the policy and mode of SELinux');
  return { selinux_python_present: true, selinux: { status: 'disabled' } };
}

export async function apparmorFacts({ host }: Survey): Promise<PlainObject> {
  const found = await realPaths(host, '/sys/kernel/security/apparmor');
  return { apparmor: { status: Object.keys(found).length > 0 ? 'enabled' : 'disabled' } };
}

export async function fipsFacts({ host }: Survey): Promise<PlainObject> {
  return { fips: Object.values(await readFiles(host, '/proc/sys/crypto/fips_enabled'))[0] === '1' };
}

export async function capabilityFacts({ host }: Survey): Promise<PlainObject> {
  const current = /^Current:(.*)/m.exec((await outputOf(host, 'capsh', '--print')) ?? '')?.[1]?.trim();
  if (current === undefined) return { system_capabilities_enforced: 'N/A', system_capabilities: 'N/A' };
  if (current === '=ep') return { system_capabilities_enforced: 'False', system_capabilities: [] };
  const capabilities = (current.split('=')[1] ?? '').split(',').map((name) => name.trim());
  return { system_capabilities_enforced: 'True', system_capabilities: capabilities };
}

export async function hostKeyFacts({ host }: Survey): Promise<PlainObject> {
  const facts: Record<string, string | undefined> = {};
  for (const [path, text] of Object.entries(await readFiles(host, '/etc/ssh/ssh_host_*_key.pub'))) {
    const algorithm = /_(dsa|rsa|ecdsa|ed25519)_key/.exec(path)?.[1];
    if (!algorithm || !text) continue;
    const name = `ssh_host_key_${algorithm}_public`;
    [facts[`${name}_keytype`], facts[name]] = wordsOf(text);
  }
  return facts;
}

export async function loadFacts({ host }: Survey): Promise<PlainObject> {
  const [one, five, fifteen] = (await probe<{ averages: number[] }>(host, 'load')).averages.map((n) => new PyFloat(n));
  return { loadavg: { '1m': one, '5m': five, '15m': fifteen } };
}

export async function iscsiFacts({ host }: Survey): Promise<PlainObject> {
  const [text] = Object.values(await readFiles(host, '/etc/iscsi/initiatorname.iscsi'));
  return { iscsi_iqn: /^InitiatorName=(.*)/m.exec(text ?? '')?.[1] ?? '' };
}

export async function nvmeFacts({ host }: Survey): Promise<PlainObject> {
  const [text] = Object.values(await readFiles(host, '/etc/nvme/hostnqn'));
  return { hostnqn: /^nqn\..*/m.exec(text ?? '')?.[0] ?? '' };
}

export async function fibreChannelFacts({ host }: Survey): Promise<PlainObject> {
  const ports = Object.values(await readFiles(host, '/sys/class/fc_host/*/port_name'));
  return { fibre_channel_wwn: ports.map((port) => (port ?? '').slice(2)) };
}
