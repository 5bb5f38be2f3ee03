import { readAutomaticPackages } from '../../../../../../host/state/packages/dpkg.js';
import { UnsupportedError } from '../../../../../../model/errors.js';
import { ModuleFailure, type ModuleResult } from '../../../define.js';
import { APT_GET, dpkgOptions, NOTHING_TO_DO, runApt, when } from './apt-get.js';
import type { AptContext } from './arguments.js';
import {
  APT_ENVIRONMENT,
  asksForUpdate,
  hasAptLibrary,
  hasReadSources,
  recommendsOption,
  refreshCache,
} from './cache.js';
import { isInDesiredState, type PackageStatus, parseSpec, statusOf } from './status.js';

/** What to ask apt-get for on behalf of one package, if anything. */
function requestFor({ args }: AptContext, status: PackageStatus, cacheState: ModuleResult): string[] {
  const { spec, name, providers, installed, satisfied, candidate } = status;
  if (providers) {
    if (providers.length === 0) throw new ModuleFailure(`No package matching '${name}' is available`);
    if (spec.includes('=')) throw new UnsupportedError('A virtual package with a version is not native');
    const only = providers.length === 1 ? providers[0] : undefined;
    if (!only?.installed) return when(!args.only_upgrade, spec);
    return when(args.state === 'latest' && only.candidate && only.candidate !== only.installed, spec);
  }
  if (!installed && args.only_upgrade) return [];
  if (!satisfied && !candidate) throw new ModuleFailure(`no available installation candidate for ${spec}`, cacheState);
  const isRequested = !satisfied || (args.state === 'latest' && candidate && candidate !== installed);
  return when(isRequested, `${name}=${candidate}`);
}

function installCommand(context: AptContext, requests: string[]): { argv: string[]; shown: string } {
  const { args, checkMode } = context;
  const switches = [
    when(args.only_upgrade, '--only-upgrade'),
    when(args.state === 'fixed', '--fix-broken'),
    when(args.force, '--force-yes'),
    ...(args.state === 'build-dep' ? [] : [when(args.autoremove, '--auto-remove')]),
    when(args.fail_on_autoremove, '--no-remove'),
    when(checkMode, '--simulate'),
  ];
  const verb = args.state === 'build-dep' ? 'build-dep' : 'install';
  const release = args.default_release ? ['-t', args.default_release] : [];
  const permissions = [
    ...(args.install_recommends === undefined ? [] : recommendsOption(args.install_recommends)),
    ...when(args.allow_unauthenticated, '--allow-unauthenticated'),
    ...when(args.allow_downgrade, '--allow-downgrades'),
    ...when(args.allow_change_held_packages, '--allow-change-held-packages'),
  ];
  // Ansible's failure message quotes its command line, with a gap for each switch that is off.
  const shown = [
    APT_GET,
    '-y',
    ...dpkgOptions(context).map((word) => (word.startsWith('Dpkg::') ? `"${word}"` : word)),
    ...switches.map(String),
    verb,
    ...requests.map((request) => `'${request}'`),
    ...when(args.default_release, `-t '${args.default_release}'`),
    ...permissions,
  ];
  const argv = [
    APT_GET,
    '-y',
    ...dpkgOptions(context),
    ...switches.flat(),
    verb,
    ...requests,
    ...release,
    ...permissions,
  ];
  return { argv, shown: shown.join(' ') };
}

/** A package that a task names must outlive whatever first brought it in. */
async function markAsManual({ host, checkMode }: AptContext, names: string[]): Promise<void> {
  const automatic = await readAutomaticPackages(host);
  const marked = names.filter((name) => automatic.has(name.replace(/:.*/, '')));
  if (checkMode || marked.length === 0) return;
  const { rc, stdout, stderr } = await host.run(['/usr/bin/apt-mark', 'manual', ...marked], { env: APT_ENVIRONMENT });
  if (rc !== 0) {
    throw new ModuleFailure(`'/usr/bin/apt-mark manual ${marked.join(' ')}' failed: ${stderr}`, { stdout, stderr, rc });
  }
}

async function plan(context: AptContext, specs: string[], cacheState: ModuleResult) {
  if (context.args.state === 'build-dep') return { names: [], requests: specs };
  if (context.args.state !== 'latest' && (await isInDesiredState(context, specs, 'present'))) {
    return { names: specs.map((spec) => parseSpec(spec).name), requests: [] };
  }
  const statuses = await statusOf(context, specs);
  const requests = statuses.flatMap((status) => requestFor(context, status, cacheState));
  return { names: statuses.map(({ name }) => name), requests };
}

/** The usual answer on a second run, found with all its questions in one round trip. */
export async function nothingToInstall(context: AptContext, specs: string[]): Promise<ModuleResult | undefined> {
  const { args, host } = context;
  if (args.state !== 'present' || args.clean || asksForUpdate(context) || !hasReadSources(host)) return undefined;
  const [hasLibrary, cacheState, settled, automatic] = await Promise.all([
    hasAptLibrary(host),
    refreshCache(context),
    isInDesiredState(context, specs, 'present'),
    readAutomaticPackages(host),
  ]);
  const isDone = hasLibrary && settled && !specs.some((spec) => automatic.has(parseSpec(spec).name));
  return isDone ? { changed: false, ...cacheState } : undefined;
}

export async function installPackages(
  context: AptContext,
  specs: string[],
  cacheState: ModuleResult = {},
): Promise<ModuleResult> {
  const { names, requests } = await plan(context, specs, cacheState);
  let outcome: ModuleResult = { changed: false };
  if (requests.length > 0) {
    const { argv, shown } = installCommand(context, requests);
    const { rc, stdout, stderr } = await runApt(context, argv);
    if (rc !== 0) throw new ModuleFailure(`'${shown}' failed: ${stderr}`, { stdout, stderr, rc, ...cacheState });
    outcome = {
      changed: context.args.state !== 'build-dep' || !stdout.includes(NOTHING_TO_DO),
      stdout,
      stderr,
      diff: {},
    };
  }
  await markAsManual(context, names);
  return { ...outcome, ...cacheState };
}
