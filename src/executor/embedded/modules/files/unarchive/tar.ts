import { CONTROL_ESCAPES } from '../../../../../python/escapes.js';
import { fnmatch } from '../../../../../python/regex/index.js';
import { decodeKeepingBytes } from '../../../../../python/stray-bytes.js';
import { type Opener, PLAIN_LOCALE, type UnarchiveContext } from './archive.js';

const DIFFERENCE =
  /: (Mod time differs|Warning: Cannot stat: No such file or directory|Symlink differs|Contents differ|Size differs)$|: Invalid (owner|group)| is newer or same age/;
const UNNAMED_ENTRY = /: : Warning: Cannot stat: No such file or directory$/;

export function tarOpener(handler: string, compression?: string): Opener {
  return async (context, src, dest) => {
    const { args, host } = context;
    const tar = (await host.which('gtar')) ?? (await host.which('tar'));
    if (tar === undefined) return "Unable to find required 'gtar' or 'tar' binary in the path";
    const command = (action: string, options: string[]) => [
      ...[tar, action, '-C', dest],
      ...(compression === undefined ? [] : [compression]),
      ...(args.extra_opts.length > 0 ? ['--show-transformed-names', ...args.extra_opts] : []),
      ...options,
      ...args.exclude.map((pattern) => `--exclude=${pattern}`),
      ...['-f', src, ...args.include],
    ];
    const run = (cmd: string[]) => host.run(cmd, { cwd: dest, env: PLAIN_LOCALE });
    const options = [
      args.owner ? [`--owner=${args.owner}`] : [],
      args.group ? [`--group=${args.group}`] : [],
      args.keep_newer ? ['--keep-newer-files'] : [],
    ].flat();

    const listing = await run(command('--list', []));
    if (listing.rc !== 0) {
      return `Command "${tar}" could not handle archive: Unable to list files in the archive: ${listing.stderr}`;
    }
    const names = (listing.stdoutBytes.toString('latin1').match(/[^\n]+/g) ?? [])
      .map(unquoteName)
      .filter((name) => !args.exclude.some((pattern) => fnmatch(name, pattern)));
    if (names.length === 0) return `Command "${tar}" found no files in archive. Empty archive files are not supported.`;
    return {
      handler,
      names,
      supportsCheckMode: false,
      async compare() {
        const { stdout, stderr } = await run(command('--diff', options));
        const counts = await differenceTest(context);
        return { differences: `${stdout}\n${stderr}`.split('\n').filter(counts) };
      },
      async extract() {
        const cmd = command('--extract', options);
        return { cmd, run: await run(cmd) };
      },
    };
  };
}

/** An owner, group or mode that the task sets is no reason to unpack again; nor is an owner that only root could set. */
async function differenceTest({ args, host }: UnarchiveContext): Promise<(line: string) => boolean> {
  const root = (await host.system<number>('os.getuid')) === 0;
  const endings = [
    root && !args.owner ? [': Uid differs'] : [],
    root && !args.group ? [': Gid differs'] : [],
    args.mode ? [] : [': Mode differs'],
  ].flat();
  return (line) =>
    !UNNAMED_ENTRY.test(line) && (DIFFERENCE.test(line) || endings.some((ending) => line.endsWith(ending)));
}

/** From a line of tar's listing, a byte a character. */
function unquoteName(line: string): string {
  const bytes = line.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
    code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (CONTROL_ESCAPES[code] ?? code),
  );
  return decodeKeepingBytes(Buffer.from(bytes, 'latin1')).replace(/^\//, '');
}
