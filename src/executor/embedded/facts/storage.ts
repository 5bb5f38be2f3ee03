import { posix } from 'node:path';
import type { Host } from '../../../host/host.js';
import type { PlainObject } from '../../../python/convert.js';
import { cannotGather, outputOf, probe, readFiles, realPaths, type Survey, wordsOf } from './survey.js';

/** For each kind of link, the names that lead to each device. */
type DeviceLinks = Record<'ids' | 'uuids' | 'labels' | 'masters', Record<string, string[]>>;

async function deviceLinks(host: Host): Promise<DeviceLinks> {
  const found = await realPaths(host, '/dev/disk/by-*/*', '/sys/block/*/slaves/*');
  const collect = (pattern: RegExp) => {
    const names: Record<string, string[]> = {};
    for (const [path, target] of Object.entries(found)) {
      const [name, device] = [pattern.exec(path)?.[1], posix.basename(target)];
      if (name) names[device] = [...(names[device] ?? []), name].sort();
    }
    return names;
  };
  return {
    ids: collect(/by-id\/(.*)/),
    uuids: collect(/by-uuid\/(.*)/),
    labels: collect(/by-label\/(.*)/),
    masters: collect(/block\/(.*)\/slaves/),
  };
}

function describeSize(sectors: number): string {
  const units = ['Bytes', 'KB', 'MB', 'GB', 'TB', 'PB'];
  const bytes = sectors * 512;
  const power = Math.max(0, Math.floor(Math.log2(bytes) / 10));
  return `${(bytes / 1024 ** power).toFixed(2)} ${units[power]}`;
}

const DEVICE_FILES = wordsOf(`size removable device/serial device/vendor device/model device/sas_address
  device/sas_device_handle queue/discard_granularity queue/rotational queue/scheduler queue/logical_block_size`);

async function blockDevices(host: Host, links: DeviceLinks): Promise<PlainObject> {
  const files = await readFiles(
    host,
    ...DEVICE_FILES.map((name) => `/sys/block/*/${name}`),
    '/sys/block/*/*[0-9]/start',
    '/sys/block/*/*[0-9]/size',
  );
  const linksOf = (name: string) =>
    Object.fromEntries(Object.entries(links).map(([kind, all]) => [kind, all[name] ?? []]));
  const matching = (pattern: RegExp) => Object.keys(files).flatMap((path) => pattern.exec(path)?.[1] ?? []);
  const describeDevice = (device: string) => {
    const field = (name: string) => files[`/sys/block/${device}/${name}`] || null;
    const sectorsize = field('queue/logical_block_size') ?? 512;
    const extent = (name: string, sectors: number) => ({
      links: linksOf(name),
      sectors,
      sectorsize,
      size: describeSize(sectors),
      holders: links.masters[name] ?? [],
    });
    const partitions = matching(/^\/sys\/block\/[^/]+\/([^/]+)\/start$/)
      .filter((name) => field(`${name}/start`) !== null)
      .map((name) => [
        name,
        {
          ...extent(name, Number(field(`${name}/size`))),
          sectorsize: 512,
          start: field(`${name}/start`),
          uuid: links.uuids[name]?.[0] ?? null,
        },
      ]);
    return {
      virtual: 1,
      vendor: field('device/vendor'),
      model: field('device/model'),
      sas_address: field('device/sas_address'),
      sas_device_handle: field('device/sas_device_handle'),
      serial: field('device/serial') ?? undefined,
      removable: field('removable'),
      support_discard: field('queue/discard_granularity'),
      partitions: Object.fromEntries(partitions),
      rotational: field('queue/rotational'),
      scheduler_mode: /\[(.*)\]/.exec(field('queue/scheduler') ?? '')?.[1] ?? '',
      host: '',
      ...extent(device, Number(field('size'))),
    };
  };
  return Object.fromEntries(matching(/^\/sys\/block\/([^/]+)\/size$/).map((name) => [name, describeDevice(name)]));
}

async function mounts(host: Host, links: DeviceLinks): Promise<PlainObject[]> {
  const files = await readFiles(host, '/proc/mounts', '/proc/self/mountinfo');
  const unescaped = (word: string) => word.replace(/\\([0-7]{3})/g, (_, n) => String.fromCharCode(Number(`0o${n}`)));
  const rows = (path: string) => (files[path] ?? '').split('\n').map((line) => wordsOf(line).map(unescaped));
  const bound = new Set(rows('/proc/self/mountinfo').flatMap(([, , , root, mount]) => (root === '/' ? [] : [mount])));
  const mounted = rows('/proc/mounts').filter(([device = '', , type]) => /^[/\\]|:\//.test(device) && type !== 'none');
  const paths = mounted.map(([, mount]) => mount);
  const usage = await probe<Record<string, PlainObject>>(host, 'file_system_usage', { paths });
  return mounted.map(([device = '', mount = '', fstype, options, dump, passno]) => ({
    mount,
    device,
    fstype,
    options: bound.has(mount) ? `${options},bind` : options,
    dump: Number(dump),
    passno: Number(passno),
    ...usage[mount],
    uuid: links.uuids[posix.basename(device)]?.[0] ?? 'N/A',
  }));
}

async function logicalVolumes({ host }: Survey): Promise<PlainObject | string> {
  if (!(await host.which('vgs')) || (await host.system('os.getuid')) !== 0) return 'N/A';
  if ((await outputOf(host, 'pvs', '--noheadings'))?.trim()) throw cannotGather('the facts of LVM volumes');
  return { lvs: {}, vgs: {}, pvs: {} };
}

export async function storageFacts(survey: Survey): Promise<PlainObject> {
  const links = await deviceLinks(survey.host);
  const [devices, mounted, lvm] = await Promise.all([
    blockDevices(survey.host, links),
    mounts(survey.host, links),
    logicalVolumes(survey),
  ]);
  return { devices, device_links: links, mounts: mounted, lvm };
}
