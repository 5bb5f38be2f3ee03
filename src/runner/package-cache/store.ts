import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { cachePath, sizeLimit, writeFileAtomically } from '../../local/cache.js';

/** A draft this old is a killed run's. */
const DRAFT_LIFETIME_MS = 60 * 60 * 1000;
const DOWNLOAD_PATH = /^\/var\/cache\/(apt\/archives|(dnf|libdnf5)\/\w[^/]*\/packages)\/[^/]+\.(deb|rpm)$/;

export const packageLimit = (): number => sizeLimit('ROLECALL_PACKAGES_MB', 2000);

export interface PackageFile {
  /** Where the package manager keeps it. */
  path: string;
  sha256: string;
  size: number;
}

/** Files are named by their content, so no two runs can disagree about one. */
export const fileOf = ({ sha256 }: PackageFile): string => cachePath('packages', 'files', sha256);

/** What a container or a restored CI cache says is no reason to write anywhere else. */
export const isPackageFile = (file: PackageFile): boolean =>
  DOWNLOAD_PATH.test(file?.path) && /^[\da-f]{64}$/.test(file.sha256);

/** By task, the files that it used on this kind of host. */
export async function readLists(kind: string): Promise<Map<string, PackageFile[]>> {
  const folder = cachePath('packages', 'lists');
  const lists = new Map<string, PackageFile[]>();
  for (const name of (await readdir(folder).catch(() => [])).filter((each) => each.startsWith(kind))) {
    const files = await readFile(join(folder, name), 'utf8')
      .then(JSON.parse)
      .catch(() => undefined);
    if (Array.isArray(files)) lists.set(name.slice(kind.length), files.filter(isPackageFile));
  }
  return lists;
}

export function writeList(kind: string, task: string, files: PackageFile[]): Promise<void> {
  const plain = files.map(({ path, sha256, size }) => ({ path, sha256, size }));
  return writeFileAtomically(cachePath('packages', 'lists', kind + task), JSON.stringify(plain));
}

/** Whether the cache has it. That counts as a use. The package manager is the judge of its content. */
export async function hasFile(file: PackageFile): Promise<boolean> {
  try {
    await utimes(fileOf(file), new Date(), new Date());
    return (await stat(fileOf(file))).size === file.size;
  } catch {
    return false;
  }
}

export async function hasSoundFile(file: PackageFile): Promise<boolean> {
  if (!(await hasFile(file))) return false;
  const hash = createHash('sha256');
  for await (const piece of createReadStream(fileOf(file))) hash.update(piece);
  return hash.digest('hex') === file.sha256;
}

/** It appears whole or not at all. */
export async function addFile(file: PackageFile, content: Readable): Promise<void> {
  const draft = `${fileOf(file)}.${randomUUID()}.tmp`;
  const hash = createHash('sha256');
  await mkdir(cachePath('packages', 'files'), { recursive: true });
  try {
    await pipeline(
      content.on('data', (piece: Buffer) => hash.update(piece)),
      createWriteStream(draft),
    );
    if (hash.digest('hex') === file.sha256) await rename(draft, fileOf(file));
  } finally {
    await rm(draft, { force: true });
  }
}

/** Past the size limit, removes the files that were used longest ago. */
export async function trimPackages(): Promise<void> {
  const folder = cachePath('packages', 'files');
  const found = await Promise.all(
    (await readdir(folder)).map((name) =>
      stat(join(folder, name)).then(
        ({ size, mtimeMs }) => [{ name, size, mtimeMs }],
        () => [],
      ),
    ),
  );
  let bytes = 0;
  for (const { name, size, mtimeMs } of found.flat().sort((a, b) => b.mtimeMs - a.mtimeMs)) {
    const isDraft = name.endsWith('.tmp');
    bytes += isDraft ? 0 : size;
    if (isDraft ? Date.now() - mtimeMs > DRAFT_LIFETIME_MS : bytes > packageLimit())
      await rm(join(folder, name), { force: true });
  }
}

export function removeAllPackages(): Promise<void> {
  return rm(cachePath('packages'), { recursive: true, force: true });
}
