import { posix } from 'node:path';
import type { Host } from '../../../host/host.js';
import type { PlainObject } from '../../../python/convert.js';
import { cannotGather, outputOf, readFiles, realPaths, type Survey, wordsOf } from './survey.js';

const NET = '/sys/class/net';
const LINK_TYPES: Record<string, string> = { 1: 'ether', 512: 'ppp', 772: 'loopback', 65534: 'tunnel' };
const PROMISCUOUS = 0x100;

/** Addresses set aside for documentation, so only a default route leads to them. Nothing is sent. */
const FAR_AWAY = { '-4': '198.51.100.1', '-6': '2001:db8:ffff::1' };

interface Address {
  device: string;
  isV4: boolean;
  address: string;
  /** As Ansible reports it. */
  facts: PlainObject;
}

const wordAfter = (words: string[], key: string) => (words.includes(key) ? words[words.indexOf(key) + 1] : undefined);

function parseAddress(line: string): Address[] {
  const words = wordsOf(line);
  const [, device = '', family, range = ''] = words;
  const [address = '', prefix = family === 'inet' ? '32' : '128'] = range.split('/');
  if (family === 'inet6') {
    return [{ device, isV4: false, address, facts: { address, prefix, scope: wordAfter(words, 'scope') } }];
  }
  if (family !== 'inet') return [];
  const mask = [0, 8, 16, 24].map((skipped) => 256 - 2 ** (8 - Math.min(8, Math.max(0, Number(prefix) - skipped))));
  const network = address.split('.').map((octet, index) => Number(octet) & (mask[index] ?? 0));
  if (words.some((word) => word.startsWith(`${device}:`)))
    throw cannotGather(`the facts of a labelled address of ${device}`);
  const broadcast = wordAfter(words, 'brd') ?? '';
  const facts = { address, broadcast, netmask: mask.join('.'), network: network.join('.'), prefix };
  return [{ device, isV4: true, address, facts }];
}

async function offloadFacts(host: Host, device: string): Promise<PlainObject> {
  const [features, stamping] = await Promise.all(['-k', '-T'].map((flag) => outputOf(host, 'ethtool', flag, device)));
  const named = (pattern: RegExp) =>
    stamping === undefined ? undefined : Array.from(stamping.matchAll(pattern), ([, name = '']) => name.toLowerCase());
  const settings = Array.from(features?.matchAll(/^\s*(\S+): (.*)$/gm) ?? [], ([, name = '', value]) => [
    name.replaceAll('-', '_'),
    value,
  ]);
  const clock = /PTP Hardware Clock: (\d+)/.exec(stamping ?? '')?.[1];
  return {
    features: features === undefined ? undefined : Object.fromEntries(settings),
    timestamping: named(/SOF_TIMESTAMPING_(\w+)/g),
    hw_timestamp_filters: named(/HWTSTAMP_FILTER_(\w+)/g),
    phc_index: clock === undefined ? undefined : Number(clock),
  };
}

async function describeLinks({ host }: Survey): Promise<Map<string, PlainObject>> {
  const fields = wordsOf('address mtu operstate type speed flags bridge/bridge_id bridge/stp_state bonding/mode');
  const [files, targets, ethtool] = await Promise.all([
    readFiles(host, ...fields.map((name) => `${NET}/*/${name}`)),
    realPaths(host, `${NET}/*/device`, `${NET}/*/device/driver/module`, `${NET}/*/brif/*`),
    host.which('ethtool'),
  ]);
  const links = new Map<string, PlainObject>();
  for (const device of Object.keys(files).flatMap((path) => /([^/]+)\/mtu$/.exec(path)?.[1] ?? [])) {
    const field = (name: string) => files[`${NET}/${device}/${name}`] || undefined;
    const target = (name: string) => targets[`${NET}/${device}/${name}`]?.split('/').at(-1);
    const ports = Object.keys(targets).filter((path) => path.startsWith(`${NET}/${device}/brif/`));
    if (field('bonding/mode')) throw cannotGather(`the facts of the bonded interface ${device}`);
    links.set(device, {
      device,
      macaddress: field('address') === '00:00:00:00:00:00' ? undefined : field('address'),
      mtu: Number(field('mtu')),
      active: field('operstate') !== 'down',
      module: target('device/driver/module'),
      type: LINK_TYPES[field('type') ?? ''] ?? 'unknown',
      ...(field('bridge/bridge_id') && {
        type: 'bridge',
        interfaces: ports.map((path) => posix.basename(path)),
        id: field('bridge/bridge_id'),
        stp: field('bridge/stp_state') === '1',
      }),
      pciid: target('device'),
      speed: field('speed') && Number(field('speed')),
      promisc: (Number(field('flags')) & PROMISCUOUS) !== 0,
      ...(ethtool && (await offloadFacts(host, device))),
    });
  }
  return links;
}

function defaultRoute(printed: string | undefined, addresses: Address[], links: Map<string, PlainObject>): PlainObject {
  const words = wordsOf(printed);
  const [gateway, device, source] = ['via', 'dev', 'src'].map((key) => wordAfter(words, key));
  const own = addresses.find(({ address }) => address === source);
  const link = own && links.get(own.device);
  return {
    gateway,
    interface: device,
    address: source,
    ...own?.facts,
    ...(link && { macaddress: link.macaddress ?? '', mtu: link.mtu, type: link.type }),
    alias: own?.isV4 ? own.device : undefined,
  };
}

export async function networkFacts(survey: Survey): Promise<PlainObject> {
  const ip = (...args: string[]) => outputOf(survey.host, 'ip', ...args);
  const [listed, local, route4, route6, links] = await Promise.all([
    ip('-o', 'address', 'show'),
    ip('route', 'show', 'table', 'all', 'type', 'local'),
    ip('-4', 'route', 'get', FAR_AWAY['-4']),
    ip('-6', 'route', 'get', FAR_AWAY['-6']),
    describeLinks(survey),
  ]);
  // Ansible too gives no network facts without the `ip` command.
  if (listed === undefined) return {};
  const addresses = listed.split('\n').flatMap(parseAddress);
  const outward = addresses.filter(({ address }) => !address.startsWith('127.') && address !== '::1');
  const reachable = [...new Set(Array.from((local ?? '').matchAll(/^local (\S+)/gm), ([, range = '']) => range))];
  const interfaces = Array.from(links, ([name, link]) => {
    const own = (isV4: boolean) =>
      addresses.flatMap((it) => (it.device === name && it.isV4 === isV4 ? [it.facts] : []));
    const [ipv4, ...secondaries] = own(true);
    const unlessEmpty = (list: PlainObject[]) => (list.length > 0 ? list : undefined);
    const described = { ...link, ipv4, ipv4_secondaries: unlessEmpty(secondaries), ipv6: unlessEmpty(own(false)) };
    return [name.replace(/[-:]/g, '_'), described];
  });
  return {
    interfaces: [...links.keys()],
    ...Object.fromEntries(interfaces),
    default_ipv4: defaultRoute(route4, addresses, links),
    default_ipv6: defaultRoute(route6, addresses, links),
    all_ipv4_addresses: outward.filter(({ isV4 }) => isV4).map(({ address }) => address),
    all_ipv6_addresses: outward.filter(({ isV4 }) => !isV4).map(({ address }) => address),
    locally_reachable_ips: {
      ipv4: reachable.filter((range) => !range.includes(':')),
      ipv6: reachable.filter((range) => range.includes(':')),
    },
  };
}
