import { isIP } from 'node:net';
import type { AddressPool, ContainerExtras, NamedNetwork, NetworkLink, NetworkMode } from '../../../model/target.js';
import { parseYaml } from '../../../yaml/load.js';
import { Cursor } from '../../../yaml/schema/cursor.js';
import { refusal } from '../keys/check.js';
import { isOn } from '../mapping.js';

const POOL_KEYS = ['subnet', 'gateway', 'iprange', 'aux_addresses'];

function addressOf(at: Cursor): string {
  if (!isIP(at.text)) throw at.error(`"${at.text}" is not an IP address.`, 'Write it as 10.0.0.2.');
  return at.text;
}

function subnetOf(at: Cursor): string {
  const [address = '', bits = ''] = at.text.split('/');
  if (!isIP(address) || !/^\d+$/.test(bits))
    throw at.error(`"${at.text}" is not a subnet.`, 'Write it as 10.0.0.0/24.');
  return at.text;
}

function poolOf(at: Cursor): AddressPool {
  const other = at.entries().find(([name]) => !POOL_KEYS.includes(name));
  if (other) throw refusal(other[1], `"${other[0]}" in ipam_config`, `Use ${POOL_KEYS.join(', ')}.`);
  const [gateway, range] = [at.get('gateway'), at.get('iprange')];
  return {
    subnet: subnetOf(at.get('subnet')),
    ...(gateway.given && { gateway: addressOf(gateway) }),
    ...(range.given && { range: subnetOf(range) }),
    reserved: at.get('aux_addresses').textsByKey(),
  };
}

function nameOf(at: Cursor): string {
  if (!/^[a-z\d][\w.-]*$/i.test(at.text))
    throw at.error(`"${at.text}" cannot be a network's name.`, 'Use letters, digits, dots and hyphens.');
  return at.text;
}

/** The `docker_networks` of all platforms. As in Molecule, the first of a name counts. */
export function readDefinedNetworks(platforms: Cursor[]): NamedNetwork[] {
  return platforms
    .flatMap((platform) => platform.get('docker_networks').items())
    .map((at) => ({
      name: nameOf(at.get('name')),
      internal: isOn(at.get('internal')),
      ipv6: isOn(at.get('enable_ipv6')),
      pools: at.get('ipam_config').items().map(poolOf),
    }));
}

/** Docker's `network_mode`, or Podman's `network`. */
export function networkModeAt(platform: Cursor): Cursor {
  return platform.get(platform.get('network_mode').given ? 'network_mode' : 'network');
}

export function networkModeOf(platform: Cursor): NetworkMode {
  const { text } = networkModeAt(platform);
  return text === 'host' || text === 'none' ? text : 'bridge';
}

function linkOf(name: Cursor, defined: NamedNetwork[], { aliases, ipv4, ipv6 }: Record<string, Cursor>): NetworkLink {
  const plain = { name: nameOf(name), internal: false, ipv6: false, pools: [] };
  const network = defined.find((each) => each.name === plain.name) ?? plain;
  const fixed = [ipv4, ipv6].find((at) => at?.given);
  if (fixed && network.pools.length === 0) {
    const fix = 'Give the network a subnet: docker_networks: [{ name: NAME, ipam_config: [{ subnet: 10.0.0.0/24 }] }]';
    throw refusal(fixed, `A fixed address on "${plain.name}", whose subnet the scenario does not give,`, fix);
  }
  return {
    ...(!/^(bridge|default)$/.test(plain.name) && { network }),
    aliases: aliases?.texts() ?? [],
    ...(ipv4?.given && { ipv4: addressOf(ipv4) }),
    ...(ipv6?.given && { ipv6: addressOf(ipv6) }),
  };
}

/** Empty for a platform that is on the job's own network, and on no other. */
export function readLinks(platform: Cursor, defined: NamedNetwork[]): NetworkLink[] {
  const mode = networkModeAt(platform);
  if (mode.text.includes(':')) throw refusal(mode, `The network "${mode.text}"`, 'Put the platforms on one network.');
  const links = platform
    .get('networks')
    .items()
    .map((at) => {
      const details = { aliases: at.get('aliases'), ipv4: at.get('ipv4_address'), ipv6: at.get('ipv6_address') };
      return linkOf(at.get('name'), defined, details);
    });
  const isBuiltIn = /^(|default|bridge|host|none|slirp4netns|pasta|private)$/.test(mode.text);
  if (isBuiltIn && platform.get('ip').given)
    throw refusal(platform.get('ip'), "A fixed address on the engine's own network", 'Remove it.');
  if (isBuiltIn || links.some(({ network }) => network?.name === mode.text)) return links;
  return [linkOf(mode, defined, { ipv4: platform.get('ip') }), ...links];
}

/** How a platform finds the address of a name. */
export function readNameLookup(platform: Cursor): ContainerExtras {
  const typed = platform.get('etc_hosts');
  // Molecule's own example gives the mapping as text.
  const isText = typeof typed.raw === 'string' && typed.raw !== '';
  const hosts = isText ? new Cursor(parseYaml(typed.text, { file: typed.location.file }), typed.location) : typed;
  if (hosts.text !== '' && !hosts.isMapping)
    throw typed.error('"etc_hosts" must be a mapping.', 'Write it as db.example.com: 10.0.0.2.');
  const nameservers = platform.get('dns_servers').items().map(addressOf);
  return {
    ...(hosts.dict.size > 0 && { hostsEntries: hosts.textsByKey() }),
    ...(nameservers.length > 0 && { nameservers }),
  };
}
