import { readDpkgStatus } from '../../../../../../host/state/packages/dpkg.js';
import { ModuleFailure } from '../../../define.js';
import type { AptContext } from './arguments.js';
import { askApt, sourcesAreSound } from './cache.js';

export interface PackageStatus {
  /** As the task wrote it, or the name that a wildcard matched. */
  spec: string;
  name: string;
  /** Only for a name that is no real package. */
  providers?: Pick<PackageStatus, 'installed' | 'candidate'>[];
  installed?: string | null;
  /** It is installed in a version that the spec allows. */
  satisfied?: boolean;
  /** The version that apt would install for the spec. */
  candidate?: string | null;
  hasFiles?: boolean;
}

export function parseSpec(spec: string) {
  const [, name = spec, operator, version] = /^(.*?)(>?=)(.*)$/.exec(spec) ?? [];
  return { name, operator, version };
}

/** Whether dpkg's own records show that there is nothing to do, which spares opening apt's cache. */
export async function isInDesiredState({ args, host }: AptContext, specs: string[], desired: 'present' | 'absent') {
  if (args.default_release) return false;
  const [entries, isSound] = await Promise.all([readDpkgStatus(host), sourcesAreSound(host)]);
  const satisfies = (spec: string) => {
    const { name, version } = parseSpec(spec);
    const found = entries.filter((entry) => entry.name === name);
    if (desired === 'absent') return /^[\w.+-]+$/.test(name) && !found.some((entry) => entry.installed || args.purge);
    const [only] = found;
    // On a system with several architectures, only apt knows which one a bare name means.
    const isNative = only?.arch === 'all' || only?.arch === entries.find((entry) => entry.name === 'dpkg')?.arch;
    return found.length === 1 && isNative && only?.installed && (version === undefined || version === only.version);
  };
  return isSound && specs.every(satisfies);
}

/** Asks apt about all the specs at once, with wildcards in names expanded. */
export async function statusOf({ args, host }: AptContext, specs: string[]): Promise<PackageStatus[]> {
  const query = { specs: specs.map(parseSpec), default_release: args.default_release };
  const answers = await askApt<Omit<PackageStatus, 'spec'>[][]>(host, 'describe', query);
  return specs.flatMap((spec, index) => {
    const { name } = parseSpec(spec);
    const found = answers[index] ?? [];
    if (found.length === 0) throw new ModuleFailure(`No package(s) matching '${name}' available`);
    return found.map((status) => ({ ...status, spec: status.name === name ? spec : status.name }));
  });
}
