import { type Host, HostError } from '../../../../host/host.js';
import { defineModule, ModuleFailure, type ModuleResult } from '../define.js';
import { flagNames } from './flags.js';
import { reasonOf } from './os-errors.js';
import { lookAt, realPath } from './path-info.js';
import { SCRIPTS } from './scripts.js';
import { CHECKSUM_ALGORITHM, statFacts } from './stat-facts.js';

interface Details {
  facts: ModuleResult & { readable: boolean };
  programs: { file?: string; lsattr?: string };
}

export const stat = defineModule({
  args: {
    path: { type: 'path', required: true, aliases: ['dest', 'name'] },
    follow: { type: 'bool', default: false },
    get_checksum: { type: 'bool', default: true },
    get_mime: { type: 'bool', default: true, aliases: ['mime', 'mime_type', 'mime-type'] },
    get_attributes: { type: 'bool', default: true, aliases: ['attr', 'attributes'] },
    checksum_algorithm: CHECKSUM_ALGORITHM,
  },
  async run({ args, host }) {
    const { path, follow } = args;
    const programs = [args.get_mime ? ['file'] : [], args.get_attributes ? ['lsattr'] : []].flat();
    // Only this request tells a missing file from a path that runs through a file.
    const examining = host.call<Details>(SCRIPTS.examine, 'details', { path, follow, programs }).catch((error) => {
      if (!(error instanceof HostError)) throw error;
      if (error.code === 'ENOENT') return undefined;
      throw new ModuleFailure(reasonOf(error));
    });
    const [details, found] = await Promise.all([examining, lookAt(host, path, { follow })]);
    if (!details || !found) return { changed: false, stat: { exists: false } };

    const hashed = args.get_checksum && found.type === 'file' && details.facts.readable;
    const [source, checksum, mime, flags] = await Promise.all([
      found.type === 'link' ? realPath(host, path) : undefined,
      hashed ? host.checksum(path, args.checksum_algorithm) : undefined,
      args.get_mime ? mimeOf(host, details.programs.file, path) : {},
      args.get_attributes ? flagsOf(host, details.programs.lsattr, path) : {},
    ]);
    return {
      changed: false,
      stat: {
        exists: true,
        ...statFacts(path, found),
        ...details.facts,
        lnk_source: source,
        lnk_target: found.linkTarget,
        pw_name: found.owner ?? undefined,
        gr_name: found.group ?? undefined,
        checksum,
        ...mime,
        ...flags,
      },
    };
  },
});

async function mimeOf(host: Host, program: string | undefined, path: string): Promise<ModuleResult> {
  const run = program === undefined ? undefined : await host.run([program, '--mime-type', '--mime-encoding', path]);
  const answer = run?.rc === 0 ? /:\s*([^:;]*);\s*charset=([^:;]*?)\s*$/.exec(run.stdout) : undefined;
  return { mimetype: answer?.[1] ?? 'unknown', charset: answer?.[2] ?? 'unknown' };
}

async function flagsOf(host: Host, program: string | undefined, path: string): Promise<ModuleResult> {
  const run = program === undefined ? undefined : await host.run([program, '-vd', path]);
  const [version = null, column = ''] = run?.rc === 0 ? run.stdout.trim().split(/\s+/) : [];
  const letters = column.replaceAll('-', '');
  return { version, attributes: flagNames(letters), attr_flags: letters };
}
