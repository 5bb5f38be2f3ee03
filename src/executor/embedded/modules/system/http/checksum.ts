import type { Host } from '../../../../../host/host.js';
import { ModuleFailure, type ModuleResult } from '../../define.js';
import { type Answer, type FetchOptions, fetchUrl, fileNameOf } from './fetch.js';

export interface Checksum {
  algorithm: string;
  digest: string;
}

/** Fails the task unless the answer brought the file. */
export function requireDownload(answer: Answer, about: ModuleResult): void {
  if (answer.status === -1) throw new ModuleFailure(answer.msg, about);
  if (answer.status === 200 || answer.status === null) return;
  throw new ModuleFailure('Request failed', { status_code: answer.status, response: answer.msg, ...about });
}

/** Reads the output of `sha256sum` and its kin, or a lone digest. */
function digestIn(listing: string, fileName: string): string | undefined {
  const lines = listing.split('\n').map((line) => line.trimEnd());
  if (lines.at(-1) === '') lines.pop();
  if (lines.length === 1 && /^\s*\S+$/.test(lines[0] ?? '')) return lines[0];
  const entries = lines.map((line) => /^(\S+) [ *]?[./]*(.*)$/.exec(line));
  return entries.find((entry) => entry?.[2] === fileName)?.[1];
}

/** What get_url's `checksum` asks for. It may name a URL that lists digests. */
export async function expectedChecksum(
  host: Host,
  args: FetchOptions & { url: string; dest: string; checksum: string },
  failure: ModuleResult,
): Promise<Checksum | undefined> {
  if (args.checksum === '') return undefined;
  const [, algorithm, source] = /^(.*?):(.*)$/s.exec(args.checksum) ?? [];
  if (algorithm === undefined || source === undefined) {
    throw new ModuleFailure('The checksum parameter has to be in format <algorithm>:<checksum>', failure);
  }
  let found: string | undefined = source;
  if (/^(https?|ftp|file):/i.test(source)) {
    const answer = await fetchUrl(host, source, args);
    requireDownload(answer, { url: source, dest: args.dest, elapsed: 0 });
    const fileName = fileNameOf(args.url);
    found = digestIn(answer.body.toString(), fileName);
    if (found === undefined) throw new ModuleFailure(`Unable to find a checksum for file '${fileName}' in '${source}'`);
  }
  const digest = found.replace(/\W+/g, '').toLowerCase();
  if (!/^[0-9a-f]+$/.test(digest)) throw new ModuleFailure('The checksum format is invalid', failure);
  return { algorithm, digest };
}
