import { ModuleFailure, type ModuleResult } from '../../../define.js';
import { withStagingFolder } from '../../../files/place.js';
import { downloadInto } from '../../http/fetch.js';
import { runApt, summaryOf, when } from './apt-get.js';
import type { AptContext } from './arguments.js';
import { askApt } from './cache.js';
import { installPackages } from './install.js';

interface Deb {
  installed: boolean;
  /** Why apt would not install it. */
  objection?: string | null;
  missing: string[];
  recommends: string[];
}

async function installFiles(context: AptContext, paths: string[]): Promise<ModuleResult> {
  const { args, host, checkMode } = context;
  const desired: string[] = [];
  const needed: string[] = [];
  for (const path of paths) {
    const { installed, objection, missing, recommends } = await askApt<Deb>(host, 'examine_deb', { path });
    if (installed) continue;
    const isAllowed = args.force || (args.allow_downgrade && objection?.includes('later version'));
    if (typeof objection === 'string' && !isAllowed) throw new ModuleFailure(objection);
    desired.push(path);
    needed.push(...missing, ...when(args.install_recommends, ...recommends));
  }
  if (desired.length === 0) return { changed: false, stdout: '', stderr: '', diff: '' };

  const dependencies = needed.length > 0 ? await installPackages(context, needed) : {};
  const options = args.dpkg_options.split(',').map((option) => `--${option}`);
  const argv = [
    'dpkg',
    ...options,
    ...when(checkMode, '--simulate'),
    ...when(args.force, '--force-all'),
    '-i',
    ...desired,
  ];
  const ran = await runApt(context, argv);
  const output = {
    stdout: `${dependencies.stdout ?? ''}${ran.stdout}`,
    stderr: `${dependencies.stderr ?? ''}${ran.stderr}`,
  };
  if (ran.rc !== 0) throw new ModuleFailure(`${argv.join(' ')} failed`, output);
  return { changed: true, ...output, diff: dependencies.diff ?? { prepared: summaryOf(ran.stdout) } };
}

/** `deb` is a URL, or paths on the target with commas between them. */
export function installDeb(context: AptContext, deb: string): Promise<ModuleResult> {
  const { args, host } = context;
  if (args.state !== 'present') throw new ModuleFailure('deb only supports state=present');
  if (!deb.includes('://')) return installFiles(context, deb.split(','));
  return withStagingFolder(host, async (folder) => installFiles(context, [await downloadInto(host, folder, deb)]));
}
