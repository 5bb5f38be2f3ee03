import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { HostError } from '../../../../host/host.js';
import { isDirectory } from '../../../../local/paths.js';
import { UnsupportedError } from '../../../../model/errors.js';
import type { Behaviour } from '../../../../model/follows.js';
import { pyStr } from '../../../../python/repr.js';
import type { ModuleContext } from '../define.js';

export type Call = ModuleContext<Record<string, unknown>>;

interface HandOver {
  behaviour: Behaviour;
  modules: readonly string[];
  /** Ends the sentence "The native module does not follow this version for". */
  what: string;
  applies(call: Call): boolean | Promise<boolean>;
}

/** Where bytes and text part: a carriage return, a separator that only text counts as white space, or more than ASCII. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const NOT_PLAIN = /[\r\x0b\x0c\x1c-\x1f\x80-\uffff]/;

async function editsMoreThanPlainText({ args, given, host }: Call): Promise<boolean> {
  if (given.has('encoding') || [...given.values()].some((value) => NOT_PLAIN.test(pyStr(value)))) return true;
  const content = await host.read(String(args.path)).catch(() => undefined);
  return NOT_PLAIN.test(content?.toString('latin1') ?? '');
}

function copiesLoneFileInFolders({ args, controller }: Call): boolean {
  if (typeof args.src !== 'string' || args.remote_src) return false;
  let source: string;
  try {
    source = controller.findFile('files', args.src);
  } catch {
    return false; // The module reports it.
  }
  if (!isDirectory(source)) return false;
  const names = readdirSync(source, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => !isDirectory(join(source, name))).length === 1;
}

function cannotLookAtPath({ args, host }: Call): Promise<boolean> {
  return host.system('os.lstat', [String(args.path)]).then(
    () => false,
    (error: unknown) => error instanceof HostError && error.code !== 'ENOENT',
  );
}

/** Uses that are rare, and that a later version treats in another way. The real module of that version gets them. */
const HAND_OVERS: HandOver[] = [
  {
    behaviour: 'text-mode-editing',
    modules: ['blockinfile', 'lineinfile', 'replace'],
    what: 'text that is not ASCII, or has carriage returns',
    applies: editsMoreThanPlainText,
  },
  {
    behaviour: 'dnf-changes',
    modules: ['dnf', 'dnf5', 'yum'],
    what: 'any task',
    applies: () => true,
  },
  {
    behaviour: 'apt-changes',
    modules: ['apt'],
    what: '"deb", ">=", or a target with no folder of package lists',
    applies: async ({ args, given, host }) =>
      args.deb !== undefined ||
      [...given.values()].some((value) => pyStr(value).includes('>=')) ||
      !(await host.stat('/var/lib/apt/lists')),
  },
  {
    behaviour: 'remote-directory-mode',
    modules: ['copy'],
    what: '"directory_mode" with "remote_src"',
    applies: ({ args }) => args.remote_src === true && args.directory_mode !== undefined,
  },
  {
    behaviour: 'lone-file-reported',
    modules: ['copy'],
    what: 'a folder with one file',
    applies: copiesLoneFileInFolders,
  },
  {
    behaviour: 'file-lookup-errors',
    modules: ['file'],
    what: 'a path that cannot be looked at',
    applies: cannotLookAtPath,
  },
  {
    behaviour: 'seuser-needs-selinux',
    modules: ['user'],
    what: '"seuser"',
    applies: ({ args }) => args.seuser !== undefined,
  },
  {
    behaviour: 'cpe-name-fact',
    modules: ['setup'],
    what: 'the subset "distribution_cpe_name"',
    applies: ({ args }) => String(args.gather_subset).includes('distribution_cpe_name'),
  },
  {
    behaviour: 'append-needs-groups',
    modules: ['user'],
    what: '"append" without "groups"',
    applies: ({ args }) => args.append === true && args.groups === undefined,
  },
  {
    behaviour: 'no-boolean-redirects',
    modules: ['uri'],
    what: 'a "follow_redirects" of yes or no',
    applies: ({ args }) => args.follow_redirects === 'yes' || args.follow_redirects === 'no',
  },
];

/** Throws UnsupportedError for a task that the native module would run as an older version does. */
export async function refuseOlderWays(name: string, call: Call): Promise<void> {
  for (const { behaviour, modules, what, applies } of HAND_OVERS) {
    if (!modules.includes(name) || !call.follows.has(behaviour) || !(await applies(call))) continue;
    throw new UnsupportedError(`The native module "${name}" does not follow this version of Ansible for ${what}`);
  }
}
