import { UnsupportedError } from '../../../../../../model/errors.js';
import { defineModule, ModuleFailure, type ModuleResult } from '../../../define.js';
import { requireProvedArguments } from '../argument-classes.js';
import { APT_GET, dpkgOptions, NOTHING_TO_DO, runApt, when } from './apt-get.js';
import { APT_ARGUMENTS, type AptContext } from './arguments.js';
import { ensureAptLibrary, refreshCache } from './cache.js';
import { installDeb } from './deb.js';
import { installPackages, nothingToInstall } from './install.js';
import { isInDesiredState, statusOf } from './status.js';

function aptGet(context: AptContext, ...words: string[]) {
  const { args, checkMode } = context;
  const switches = [...when(args.force, '--force-yes'), ...when(checkMode, '--simulate')];
  return runApt(context, [APT_GET, '-y', ...dpkgOptions(context), ...switches, ...words]);
}

async function removePackages(context: AptContext, specs: string[]): Promise<ModuleResult> {
  const { args } = context;
  const statuses = (await isInDesiredState(context, specs, 'absent')) ? [] : await statusOf(context, specs);
  const doomed = statuses.filter((it) => it.satisfied || (args.purge && it.hasFiles)).map(({ spec }) => spec);
  if (doomed.length === 0) return { changed: false };
  const switches = [
    ...when(args.purge, '--purge'),
    ...when(args.autoremove, '--auto-remove'),
    ...when(args.allow_change_held_packages, '--allow-change-held-packages'),
  ];
  const { rc, stdout, stderr } = await aptGet(context, '-q', ...switches, 'remove', ...doomed);
  if (rc === 0) return { changed: true, stdout, stderr, diff: {} };
  const shown = doomed.map((spec) => `'${spec}'`).join(' ');
  throw new ModuleFailure(`'apt-get remove ${shown}' failed: ${stderr}`, { stdout, stderr, rc });
}

async function tidy(context: AptContext, verb: 'autoclean' | 'autoremove'): Promise<ModuleResult> {
  const { rc, stdout, stderr } = await aptGet(context, ...when(context.args.purge, '--purge'), verb);
  if (rc !== 0) throw new ModuleFailure(`'apt-get ${verb}' failed: ${stderr}`, { stdout, stderr, rc });
  const sign = verb === 'autoclean' ? 'Del ' : 'The following packages will be REMOVED';
  return { changed: stdout.includes(sign), stdout, stderr, diff: {} };
}

async function upgradeAll(context: AptContext, mode: string): Promise<ModuleResult> {
  const { args } = context;
  const verb = mode === 'dist' || mode === 'full' ? ['dist-upgrade'] : ['upgrade', '--with-new-pkgs'];
  const { rc, stdout, stderr } = await aptGet(
    context,
    ...when(args.fail_on_autoremove, '--no-remove'),
    ...when(args.allow_unauthenticated, '--allow-unauthenticated'),
    ...when(args.allow_downgrade, '--allow-downgrades'),
    ...verb,
    ...when(args.autoremove, '--auto-remove'),
    ...(args.default_release ? ['-t', args.default_release] : []),
  );
  if (rc !== 0) {
    const shown = [APT_GET, ...verb, args.autoremove ? '--auto-remove' : ''].join(' ');
    throw new ModuleFailure(`'${shown}' failed: ${stderr}`, { stdout, rc });
  }
  const changed = !stdout.includes(NOTHING_TO_DO);
  return { changed, msg: stdout, stdout, stderr, diff: changed ? {} : undefined };
}

async function clean({ host }: AptContext): Promise<ModuleResult> {
  const { rc, stdout, stderr } = await host.run([APT_GET, 'clean']);
  if (rc !== 0) throw new ModuleFailure('apt-get clean failed', { stdout, rc });
  return { changed: true, msg: stdout, stdout, stderr, diff: {} };
}

async function run(context: AptContext): Promise<ModuleResult> {
  const { args, given, host } = context;
  requireProvedArguments('apt', APT_ARGUMENTS, given);
  const named = (args.package ?? []).map((spec) => spec.trim());
  const specs = named.filter((spec) => spec !== '*');
  const upgradesEverything = args.state === 'latest' && named.includes('*');
  const upgrade = upgradesEverything ? 'yes' : args.upgrade === 'no' ? undefined : args.upgrade;
  if (upgrade && upgrade !== 'dist' && !args.force_apt_get && (await host.which('aptitude'))) {
    throw new UnsupportedError('apt does not upgrade through aptitude', { fix: 'Set force_apt_get: true.' });
  }
  const buildsWildcard = args.state === 'build-dep' && specs.some((spec) => /[*?[]/.test(spec));
  if (buildsWildcard) throw new UnsupportedError('build-dep with a wildcard is not native');
  if (args.default_release && (args.deb || args.state === 'build-dep'))
    throw new UnsupportedError('default_release with deb or build-dep is not native');
  const unchanged = specs.length > 0 && !upgrade ? await nothingToInstall(context, specs) : undefined;
  if (unchanged) return unchanged;
  await ensureAptLibrary(context);

  const namesNothing = named.length === 0 && !upgrade && !args.deb;
  const cleaned = args.clean ? await clean(context) : undefined;
  if (cleaned && namesNothing) return cleaned;
  const cacheState = await refreshCache(context);
  if (namesNothing && (args.update_cache || args.cache_valid_time)) {
    return { changed: cacheState.cache_updated, ...cacheState };
  }

  if (upgradesEverything && specs.length > 0) {
    throw new ModuleFailure('unable to install additional packages when upgrading all installed packages');
  }
  if (upgrade) return upgradeAll(context, upgrade);
  if (args.deb) return installDeb(context, args.deb);
  const malformed = specs.find((spec) => spec.split('=').length > 2);
  if (malformed) throw new ModuleFailure(`invalid package spec: ${malformed}`);
  if (specs.length === 0 && args.autoclean) return tidy(context, 'autoclean');
  if (specs.length === 0 && args.autoremove) return tidy(context, 'autoremove');
  return args.state === 'absent' ? removePackages(context, specs) : installPackages(context, specs, cacheState);
}

export const apt = defineModule({
  args: APT_ARGUMENTS,
  mutuallyExclusive: [['deb', 'package', 'upgrade']],
  differences: [
    'The real module is borrowed for an upgrade that would go through aptitude, a virtual package with a version, `build-dep` with a wildcard, and `default_release` with `deb` or `build-dep`.',
  ],
  run,
});
