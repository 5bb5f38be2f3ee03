import { posix } from 'node:path';
import { type RpmEntry, readRpmDatabase } from '../../../../../../host/state/packages/rpm.js';
import { fnmatch } from '../../../../../../python/regex/index.js';
import type { DnfContext } from './arguments.js';
import type { Dnf } from './command.js';
import { type Changes, rehearse, transact } from './transaction.js';

export interface Outcome {
  changes: Changes[];
  /** Remarks that come first among the results. */
  notes: string[];
}

const isPattern = (spec: string) => /[*?[]/.test(spec);
const isFile = (spec: string) => spec.endsWith('.rpm');

function spellings({ name, epoch = 0, version, release, arch }: RpmEntry): string[] {
  const versions = [version, `${epoch}:${version}`].flatMap((it) => [
    it,
    `${it}-${release}`,
    `${it}-${release}.${arch}`,
  ]);
  return [name, `${name}.${arch}`, ...versions.map((it) => `${name}-${it}`)];
}

function namesOneOf(installed: RpmEntry[], spec: string): boolean {
  if (isPattern(spec)) return installed.some((entry) => spellings(entry).some((it) => fnmatch(it, spec)));
  return installed.some((entry) => spec.startsWith(entry.name) && spellings(entry).includes(spec));
}

/** The specs that name an installed package, or a file or capability of one. */
async function installedAmong({ host }: DnfContext, specs: string[]): Promise<string[]> {
  const installed = await readRpmDatabase(host);
  const isProvided = async (spec: string) =>
    (await host.run(['rpm', '--query', '--whatprovides', spec.replace(/\s*[<>=].*/, '')])).rc === 0;
  const found: string[] = [];
  for (const spec of specs) if (namesOneOf(installed, spec) || (await isProvided(spec))) found.push(spec);
  return found;
}

/** The command downgrades when it is given an older version. Ansible leaves the newer one, unless it is told. */
async function withoutDowngrades(context: DnfContext, dnf: Dnf, specs: string[], installed: RpmEntry[]) {
  const isAbout = (spec: string, name: string) => {
    const text = posix.basename(spec);
    return text.startsWith(name) && /^(-\d|\s*[<=])/.test(text.slice(name.length));
  };
  if (context.args.allow_downgrade) return specs;
  const kept: string[] = [];
  for (const spec of specs) {
    const isSuspect = isFile(spec) || installed.some(({ name }) => isAbout(spec, name));
    const rows = isSuspect ? await rehearse(context, dnf, 'install', [spec]) : [];
    if (!rows.some(({ action, name }) => action === 'Downgrading' && (isFile(spec) || isAbout(spec, name))))
      kept.push(spec);
  }
  return kept;
}

export async function install(context: DnfContext, dnf: Dnf, specs: string[]): Promise<Outcome> {
  const installed = await readRpmDatabase(context.host);
  // With `best` set, the command would upgrade a package that is there already.
  const missing = specs.filter((spec) => isPattern(spec) || !namesOneOf(installed, spec));
  const desired = await withoutDowngrades(context, dnf, missing, installed);
  const notes = specs.filter(isFile).map((path) => `Installed ${path}`);
  return { changes: desired.length > 0 ? [await transact(context, dnf, 'install', desired)] : [], notes };
}

export async function upgrade(context: DnfContext, dnf: Dnf, specs: string[]): Promise<Outcome> {
  if (specs.length === 1 && specs[0] === '*')
    return { changes: [await transact(context, dnf, 'upgrade', [])], notes: [] };
  const present = await installedAmong(context, specs);
  const absent = specs.filter((spec) => !present.includes(spec));
  const { changes, notes } = context.args.update_only
    ? {
        changes: [],
        notes: absent.map((spec) => `Packages providing ${spec} not installed due to update_only specified`),
      }
    : await install(context, dnf, specs);
  const upgraded = present.length > 0 ? [await transact(context, dnf, 'upgrade', present)] : [];
  return { changes: [...changes, ...upgraded], notes };
}

export async function remove(context: DnfContext, dnf: Dnf, specs: string[]): Promise<Outcome> {
  const present = await installedAmong(context, specs);
  const notes = specs.filter((spec) => !present.includes(spec)).map((spec) => `No match for argument: ${spec}`);
  await dnf.readRepositories();
  const changes = present.length > 0 ? [await transact(context, dnf, 'remove', present)] : [];
  if (context.args.autoremove) changes.push(await transact(context, dnf, 'autoremove', []));
  return { changes, notes };
}
