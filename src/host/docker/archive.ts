import { createReadStream } from 'node:fs';
import { lstat, readdir, readlink } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Pack, pack } from 'tar-stream';

/** Adds a file, a link, or a folder with all in it. Sockets and devices are left out. */
export async function addToArchive(archive: Pack, path: string, name: string): Promise<void> {
  const stat = await lstat(path);
  const header = { name, mode: stat.mode & 0o7777, uid: stat.uid, gid: stat.gid, mtime: stat.mtime };
  if (stat.isFile()) await pipeline(createReadStream(path), archive.entry({ ...header, size: stat.size }));
  else if (stat.isSymbolicLink()) archive.entry({ ...header, type: 'symlink', linkname: await readlink(path) });
  else if (stat.isDirectory()) {
    archive.entry({ ...header, type: 'directory' });
    for (const inner of (await readdir(path)).sort())
      await addToArchive(archive, join(path, inner), `${name}/${inner}`);
  }
}

/** A tar stream of what `fill` adds, made as it is read. */
export function archiveOf(fill: (archive: Pack) => Promise<void>): NodeJS.ReadableStream {
  const archive = pack();
  fill(archive).then(
    () => archive.finalize(),
    (error: Error) => archive.destroy(error),
  );
  return archive as unknown as NodeJS.ReadableStream;
}
