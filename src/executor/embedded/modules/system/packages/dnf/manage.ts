import { readRpmDatabase } from '../../../../../../host/state/packages/rpm.js';
import { UnsupportedError } from '../../../../../../model/errors.js';
import { readFiles } from '../../../../facts/survey.js';
import { ModuleFailure, type ModuleResult } from '../../../define.js';
import { withStagingFolder } from '../../../files/place.js';
import { downloadInto } from '../../http/fetch.js';
import { requireProvedArguments } from '../argument-classes.js';
import { DNF_ARGUMENTS, type DnfBackEnd, type DnfContext, flattened } from './arguments.js';
import { type Answer, askLibrary, requireBindings } from './library.js';

const CONFIGURATION = ['/etc/dnf/*.conf', '/etc/dnf/*/*', '/etc/yum.repos.d/*.repo', '/usr/share/dnf5/repos*.d/*.repo'];
const SOUND_CONFIGURATION = 'dnf:sound configuration';
const NOTHING_TO_DO = { msg: 'Nothing to do', changed: false, results: [], rc: 0 };

function refuseBadRequest({ args, given, follows }: DnfContext, names: string[]): void {
  if (given.has('install_repoquery') && follows.version !== '2.19')
    throw new UnsupportedError('The argument "install_repoquery" is native only for ansible-core 2.19');
  if (names.some((name) => name.startsWith('@'))) throw new UnsupportedError('dnf does not manage groups and modules');
  if (names.some((name) => name.includes(' ') && !/[<>=]/.test(name))) {
    throw new ModuleFailure(
      'It appears that a space separated string of packages was passed in as an argument. To operate on several packages, pass a comma separated string of packages or a list of packages.',
    );
  }
  if (args.autoremove && (args.state ?? 'absent') !== 'absent')
    throw new ModuleFailure('Autoremove should be used alone or with state=absent', { results: [] });
}

/**
 * For a task that only asks for packages to be present: what its result depends on besides them. Ansible reads the
 * repositories even with nothing to install, so each state of this is tried once.
 */
async function surroundingsOf({ args, given, host }: DnfContext, backEnd: DnfBackEnd): Promise<string | undefined> {
  const isPlain = [...given.keys()].every((key) => ['name', 'pkg', 'state', 'use_backend'].includes(String(key)));
  if (!isPlain || !['present', 'installed'].includes(args.state ?? 'present')) return undefined;
  const [user, files] = await Promise.all([host.system('os.geteuid'), readFiles(host, ...CONFIGURATION)]);
  // An installed package that is excluded counts as missing.
  const excludes = Object.values(files).some((text) => /^\s*(exclude|includepkgs)/m.test(text ?? ''));
  return excludes ? undefined : JSON.stringify([backEnd, user, files]);
}

/** dnf 5 fetches a URL by itself. For dnf 4, Ansible does. */
function withLocalFiles(context: DnfContext, names: string[], work: (names: string[]) => Promise<Answer>) {
  const { args, host } = context;
  if (args.state === 'absent' || args.state === 'removed' || !names.some((name) => name.includes('://')))
    return work(names);
  return withStagingFolder(host, async (folder) => {
    const local: string[] = [];
    const options = { validate_certs: args.validate_certs };
    for (const name of names) local.push(name.includes('://') ? await downloadInto(host, folder, name, options) : name);
    return work(local);
  });
}

function resultOf(context: DnfContext, backEnd: DnfBackEnd, { changes, notes }: Answer): ModuleResult {
  if (changes.length === 0)
    return { ...NOTHING_TO_DO, results: notes, ...(backEnd === 'dnf5' && notes.length > 0 && { msg: '' }) };
  context.showDiff({ note: changes.join('\n') });
  const msg = context.checkMode ? 'Check mode: No changes made, but would have if not in check mode' : '';
  return { msg, changed: true, results: [...notes, ...changes], rc: 0 };
}

export async function manage(context: DnfContext, backEnd: DnfBackEnd): Promise<ModuleResult> {
  const { args, given, host } = context;
  requireProvedArguments(backEnd, DNF_ARGUMENTS, given);
  const names = flattened(args.name);
  refuseBadRequest(context, names);
  const python = await requireBindings(context, backEnd);

  const surroundings = await surroundingsOf(context, backEnd);
  if (surroundings && host.memory.get(SOUND_CONFIGURATION) === surroundings) {
    const installed = new Set((await readRpmDatabase(host)).map(({ name }) => name));
    if (names.every((name) => installed.has(name))) return NOTHING_TO_DO;
  }
  const ask = (local: string[]) => askLibrary(context, backEnd, python, local);
  const answer = await (backEnd === 'dnf4' ? withLocalFiles(context, names, ask) : ask(names));
  if (surroundings) host.memory.set(SOUND_CONFIGURATION, surroundings);

  if (args.update_cache && names.length === 0 && !args.list) return { ...NOTHING_TO_DO, msg: 'Cache updated' };
  if (args.list) return { msg: '', results: answer.listed, ...(backEnd === 'dnf5' && { rc: 0 }) };
  return resultOf(context, backEnd, answer);
}
