import { link, mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { extract } from 'tar-stream';
import { statOf } from '../../local/paths.js';
import { EnvironmentError, InputError, messageOf } from '../../model/errors.js';

const MOST_BYTES = 512 * 2 ** 20;

interface Entry {
  path: string;
  type: string | null | undefined;
  mode: number;
  target: string;
  content: Buffer;
}

async function bytesOf(source: string, signal: AbortSignal): Promise<Buffer> {
  if (source.startsWith('/')) {
    if (statOf(source)?.isFile()) return readFile(source);
    throw new InputError(`there is no file ${source}`, { fix: 'Check the path.' });
  }
  const url = new URL(source);
  const login = url.username && `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
  const headers: Record<string, string> = login
    ? { Authorization: `Basic ${Buffer.from(login).toString('base64')}` }
    : {};
  Object.assign(url, { username: '', password: '' });
  const response = await fetch(url, { headers, signal }).catch((error: Error) => {
    throw new EnvironmentError(`${url} cannot be reached: ${messageOf(error.cause ?? error)}`);
  });
  if (!response.ok) throw new EnvironmentError(`${url} answers ${response.status}`);
  return Buffer.from(await response.arrayBuffer());
}

async function entriesOf(bytes: Buffer): Promise<Entry[]> {
  const entries: Entry[] = [];
  try {
    const reader = extract();
    reader.end(bytes[0] === 0x1f ? gunzipSync(bytes, { maxOutputLength: MOST_BYTES }) : bytes);
    for await (const entry of reader) {
      const { name, type, mode = 0o644, linkname } = entry.header;
      entries.push({ path: posix.normalize(name), type, mode, target: linkname ?? '', content: await buffer(entry) });
    }
  } catch (error) {
    throw new InputError(`it is not a .tar or .tar.gz of at most ${MOST_BYTES / 2 ** 20} MB`, {
      fix: 'Name such an archive. For a git repository, add scm: git.',
      cause: error,
    });
  }
  return entries;
}

/** The shallowest folder that is a role: archives mostly hold one top folder, of any name. */
function topOf(entries: Entry[]): string {
  const [top] = entries
    .flatMap(({ path }) => /^(|.*?\/)(?:meta|tasks)\/main\.ya?ml$/.exec(path)?.[1] ?? [])
    .sort((a, b) => a.length - b.length);
  if (top !== undefined) return top;
  throw new InputError('the archive holds no role', { fix: 'It needs a meta/main.yml or a tasks/main.yml.' });
}

/** Fills `folder` with the role in an archive, which is a file or a URL. Nothing is written outside the folder. */
export async function unpackRole(source: string, folder: string, signal: AbortSignal): Promise<void> {
  const entries = await entriesOf(await bytesOf(source, signal));
  const top = topOf(entries);
  const links = entries.filter(({ type }) => type === 'symlink');
  const refuse = (path: string): InputError =>
    new InputError(`"${path}" leads out of the archive`, { fix: 'Pack the role by itself.' });
  const placeOf = (path: string): string => {
    const throughLink = links.some((each) => path.startsWith(`${each.path}/`));
    if (/^(\/|\.\.(\/|$))/.test(path) || throughLink || !path.startsWith(top)) throw refuse(path);
    return join(folder, path.slice(top.length));
  };
  const own = entries.filter(({ path }) => path.startsWith(top) || /^(\/|\.\.\/)/.test(path));
  // Links come last, so that nothing is written through one.
  for (const { path, type, mode, target, content } of [
    ...own.filter((each) => !links.includes(each)),
    ...own.filter((each) => links.includes(each)),
  ]) {
    const place = placeOf(path);
    await mkdir(type === 'directory' ? place : dirname(place), { recursive: true });
    if (type === 'file') await writeFile(place, content, { mode: (mode & 0o777) | 0o600 });
    else if (type === 'link') await link(placeOf(posix.normalize(target)), place);
    else if (type === 'symlink') await symlink(target, place);
  }
}
