import type { PlainObject } from '../../../python/convert.js';
import { storageFacts } from './storage.js';
import { cannotGather, type FoundFiles, probe, readFiles, realPaths, type Survey, wordsOf } from './survey.js';

function parseFields(text: string | null | undefined): [name: string, value: string][] {
  return Array.from((text ?? '').matchAll(/^(.+?)[ \t]*:[ \t]*(.*)$/gm), ([, name = '', value = '']) => [name, value]);
}

const PROCESSOR_LABELS = ['processor', 'vendor_id', 'model name', 'Processor', 'cpu', 'Vendor'];

function processorFacts(cpuinfo: string | null | undefined): PlainObject {
  const fields = parseFields(cpuinfo);
  const all = (label: string) => fields.filter(([name]) => name === label).map(([, value]) => value);
  const count = new Set(all('physical id')).size || all('processor').length;
  const cores = Number(all('cpu cores')[0] ?? 1);
  const threads = Math.floor(Number(all('siblings')[0] ?? 1) / cores);
  const [flags] = all('flags');
  return {
    processor: fields.filter(([name]) => PROCESSOR_LABELS.includes(name)).map(([, value]) => value.trim()),
    flags: flags === undefined ? undefined : wordsOf(flags),
    processor_count: count,
    processor_cores: cores,
    processor_threads_per_core: threads,
    processor_vcpus: count * cores * threads,
  };
}

function memoryFacts(meminfo: string | null | undefined): PlainObject {
  const fields = new Map(parseFields(meminfo));
  const megabytes = (name: string) => Math.floor(Number.parseInt(fields.get(name) ?? '0', 10) / 1024);
  const [total, free] = [megabytes('MemTotal'), megabytes('MemFree')];
  const [swapTotal, swapFree] = [megabytes('SwapTotal'), megabytes('SwapFree')];
  const reclaimable = free + megabytes('Cached') + megabytes('Buffers');
  return {
    memtotal_mb: total,
    memfree_mb: free,
    swaptotal_mb: swapTotal,
    swapfree_mb: swapFree,
    memory_mb: {
      real: { total, used: total - free, free },
      nocache: { free: reclaimable, used: total - reclaimable },
      swap: { total: swapTotal, free: swapFree, used: swapTotal - swapFree, cached: megabytes('SwapCached') },
    },
  };
}

const DMI = '/sys/devices/virtual/dmi/id';
const DMI_FIELDS = wordsOf(`bios_date bios_vendor bios_version board_asset_tag board_name board_serial board_vendor
  board_version chassis_asset_tag chassis_serial chassis_vendor chassis_version product_name product_serial
  product_uuid product_version`);

/** SMBIOS's chassis types, by number. */
const FORM_FACTORS = `Unknown,Other,Unknown,Desktop,Low Profile Desktop,Pizza Box,Mini Tower,Tower,Portable,Laptop,
Notebook,Hand Held,Docking Station,All In One,Sub Notebook,Space-saving,Lunch Box,Main Server Chassis,
Expansion Chassis,Sub Chassis,Bus Expansion Chassis,Peripheral Chassis,RAID Chassis,Rack Mount Chassis,Sealed-case PC,
Multi-system,CompactPCI,AdvancedTCA,Blade,Blade Enclosure,Tablet,Convertible,Detachable,IoT Gateway,Embedded PC,
Mini PC,Stick PC`.split(/,\n?/);

function firmwareFacts(files: FoundFiles): PlainObject {
  const field = (name: string) => files[`${DMI}/${name}`] || 'NA';
  return {
    ...Object.fromEntries(DMI_FIELDS.map((name) => [name, field(name)])),
    form_factor: FORM_FACTORS[Number(field('chassis_type'))] ?? 'NA',
    system_vendor: field('sys_vendor'),
  };
}

const HARDWARE_PROGRAMS = ['dmidecode', 'lspci', 'sg_inq'].flatMap((name) =>
  ['/usr/bin', '/usr/sbin', '/usr/local/bin', '/usr/local/sbin'].map((folder) => `${folder}/${name}`),
);

export async function hardwareFacts(survey: Survey): Promise<PlainObject> {
  const [files, { processors }, storage, programs] = await Promise.all([
    readFiles(survey.host, '/proc/cpuinfo', '/proc/meminfo', '/proc/uptime', `${DMI}/*`),
    probe<{ processors: number }>(survey.host, 'load'),
    storageFacts(survey),
    survey.canBorrow ? realPaths(survey.host, ...HARDWARE_PROGRAMS) : {},
  ]);
  // Ansible turns to dmidecode only where /sys says nothing.
  const asked = Object.keys(programs).find((path) => !path.endsWith('dmidecode') || !(`${DMI}/product_name` in files));
  if (asked) throw cannotGather(`the facts of ${asked}`);
  return {
    ...processorFacts(files['/proc/cpuinfo']),
    processor_nproc: processors,
    ...memoryFacts(files['/proc/meminfo']),
    ...firmwareFacts(files),
    uptime_seconds: Number.parseInt(files['/proc/uptime'] ?? '0', 10),
    ...storage,
  };
}
