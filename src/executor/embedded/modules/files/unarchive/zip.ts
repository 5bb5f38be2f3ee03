import { HostError } from '../../../../../host/host.js';
import { fnmatch } from '../../../../../python/regex/index.js';
import { lookUpId, resolveMode } from '../attributes.js';
import { crash } from '../os-errors.js';
import { SCRIPTS } from '../scripts.js';
import { type Opener, PLAIN_LOCALE, type UnarchiveContext } from './archive.js';

/** A line of `zipinfo -T -s`: permissions, version, system, size, two flags, time, name. */
const LISTING_LINE = /^(\S)(\S{6,7}|\S{9})\s+\S+\s+\S+\s+(\d+)\s+\S+\s+\S+\s+(\d{8}\.\d{6})\s+(.+)$/gm;

interface Entry {
  name: string;
  kind: 'd' | 'L' | 'f';
  size: number;
  stamp: string;
  /** What unzip gives it. */
  mode: number;
}

interface Present {
  kind: string;
  mode: number;
  uid: number;
  gid: number;
  size: number;
  /** Seconds. */
  newerBy: number;
  sameContent: boolean;
}

export const openZip: Opener = async (context, src, dest) => {
  const { args, host } = context;
  const unzip = await host.which('unzip');
  if (unzip === undefined) return "Unable to find required 'unzip' or 'zipinfo' binary in the path.";
  const trial = await host.run([unzip, '-l', src]);
  if (trial.rc !== 0) return `Command "${unzip}" could not handle archive: ${trial.stderr}`;
  const all = await host.call<string[]>(SCRIPTS.zip, 'names', { path: src }).catch((error: unknown) => {
    throw error instanceof HostError ? crash('Unable to list files in the archive') : error;
  });
  const matches = (name: string, patterns: string[]) => patterns.some((pattern) => fnmatch(name, pattern));
  const excluded = [...args.exclude];
  const selection = () => [...(excluded.length > 0 ? ['-x', ...excluded] : []), ...args.include];
  return {
    handler: 'ZipArchive',
    names: all.filter((name) => (args.include.length > 0 ? matches(name, args.include) : !matches(name, excluded))),
    supportsCheckMode: true,
    async compare() {
      const { stdout } = await host.run([unzip, '-Z', '-T', '-s', src, ...selection()], { env: PLAIN_LOCALE });
      const entries = parseListing(stdout, await host.call<number>(SCRIPTS.examine, 'umask'));
      const present = await host.call<(Present | null)[]>(SCRIPTS.zip, 'survey', { archive: src, dest, entries });
      const owners = await futureOwners(context);
      const differences: string[] = [];
      for (const [index, entry] of entries.entries()) {
        const found = present[index] ?? undefined;
        if (args.keep_newer && entry.kind === 'f' && found?.kind === 'f' && found.newerBy > 0)
          excluded.push(entry.name);
        else differences.push(...(await itemize(context, entry, found, owners)));
      }
      return { differences, diff: differences.map((line) => `${line}\n`).join('') };
    },
    async extract() {
      const cmd = [unzip, '-o', ...args.extra_opts, src, ...selection(), '-d', dest];
      return { cmd, run: await host.run(cmd) };
    },
  };
};

function parseListing(listing: string, umask: number): Entry[] {
  return Array.from(listing.matchAll(LISTING_LINE), ([, type, letters = '', size, stamp = '', name = '']) => {
    const unix = [...letters].reduce((bits, letter) => bits * 2 + Number('rwxst'.includes(letter)), 0);
    const kind = name.endsWith('/') ? 'd' : type === 'l' ? 'L' : 'f';
    // An archive made on DOS or Windows has no Unix permissions.
    const assumed = kind === 'f' && letters.length === 6 && letters !== 'rwx---' ? 0o666 : 0o777;
    return { name, kind, size: Number(size), stamp, mode: letters.length === 9 ? unix : assumed & ~umask };
  });
}

/** An owner that does not exist counts as the user who unpacks; setting it fails later. */
async function futureOwners({ args, host }: UnarchiveContext): Promise<{ uid: number; gid: number }> {
  const uid = args.owner ? await lookUpId(host, 'owner', args.owner) : undefined;
  const gid = args.group ? await lookUpId(host, 'group', args.group) : undefined;
  return { uid: uid ?? (await host.system<number>('os.getuid')), gid: gid ?? (await host.system<number>('os.getgid')) };
}

/** How an entry differs, in the manner of `rsync --itemize-changes`. Empty when it does not. */
async function itemize(
  { args, host }: UnarchiveContext,
  entry: Entry,
  found: Present | undefined,
  owners: { uid: number; gid: number },
): Promise<string[]> {
  const { kind, name } = entry;
  if (found?.kind !== kind) return [`${found ? 'c' : '>'}${kind}++++++.?? ${name}`];
  const base = { mode: found.mode, type: kind === 'd' ? 'directory' : 'file' } as const;
  const mode = args.mode ? await resolveMode(host, name, args.mode, base) : entry.mode;
  const marks = [
    found.sameContent ? '.' : 'c',
    kind === 'f' && found.size !== entry.size ? 's' : '.',
    kind === 'f' && found.newerBy !== 0 ? 't' : '.',
    kind !== 'L' && found.mode !== mode ? 'p' : '.',
    found.gid !== owners.gid ? 'g' : found.uid !== owners.uid ? 'o' : '.',
  ].join('');
  return marks === '.....' ? [] : [`.${kind}${marks}..?? ${name}`];
}
