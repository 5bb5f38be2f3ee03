import { readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import type { Docker } from '../../host/docker/engine/connect.js';
import { expireImages, findImages, inspectImage, type SavedImage } from '../../host/docker/images/index.js';
import { cachePath, sizeLimit, writeFileAtomically } from '../../local/cache.js';

/** On each image, with the name of its checkpoint. */
export const CHECKPOINT_LABEL = 'rolecall.prepared';

/** Package lists go stale, and a mirror drops the versions that they name. */
export const LIFETIME_MS = 24 * 60 * 60 * 1000;

export const checkpointLimit = (): number => sizeLimit('ROLECALL_CHECKPOINTS_MB', 10_000);

/** One module call. Only the inputs up to it give its `id`, and the key of `sealed`. */
export interface LogEntry {
  id: string;
  sealed: string;
}

/** Saved disks, with the log of the calls that led to them. */
export interface Checkpoint {
  /** The job's key, a hyphen, and a digest of the log's inputs. */
  name: string;
  /** When the first of its tasks really ran. */
  startedAt: number;
  savedAt: number;
  /** By host. */
  images: Record<string, string>;
  entries: Record<string, LogEntry[]>;
  /** What else the job knew at that point. */
  sealed: string;
  bytes: number;
  savingMs: number;
  /** Any run may start from it. */
  endsPrepare: boolean;
  /** The run whose faults and mutants it serves, and which removes it as it ends. */
  onlyFor?: string | undefined;
  /** Why it was dropped. It stays without its images, so that it is not taken again. */
  dropped?: string;
}

const folder = (): string => cachePath('checkpoints');
const fileOf = (name: string): string => cachePath('checkpoints', `${name}.json`);

async function readAll(prefix: string): Promise<(Checkpoint & { usedAt: number })[]> {
  const files = (await readdir(folder()).catch(() => [])).filter((file) => file.startsWith(prefix));
  const read = files.map(async (file) => {
    const name = file.replace(/\.json$/, '');
    try {
      const checkpoint = JSON.parse(await readFile(fileOf(name), 'utf8'));
      const isWhole = checkpoint.name === name && checkpoint.images && checkpoint.entries;
      return isWhole ? [{ ...checkpoint, usedAt: (await stat(fileOf(name))).mtimeMs }] : [];
    } catch {
      // It is being written or removed, or is damaged.
      return [];
    }
  });
  return (await Promise.all(read)).flat();
}

const isFresh = ({ startedAt }: Checkpoint): boolean => Date.now() - startedAt < LIFETIME_MS;

/** A job's checkpoints that have not expired, newest first. */
export async function findCheckpoints(docker: Docker, key: string): Promise<Checkpoint[]> {
  const found = (await readAll(`${key}-`)).filter(isFresh).sort((a, b) => b.savedAt - a.savedAt);
  const hasImages = await Promise.all(
    found.map(async ({ images }) =>
      (await Promise.all(Object.values(images).map((image) => inspectImage(docker, image)))).every(Boolean),
    ),
  );
  return found.filter((_, at) => hasImages[at]);
}

export function writeCheckpoint(checkpoint: Checkpoint): Promise<void> {
  return writeFileAtomically(fileOf(checkpoint.name), JSON.stringify(checkpoint), 0o600);
}

export function noteUse({ name }: Checkpoint): Promise<void> {
  return utimes(fileOf(name), new Date(), new Date()).catch(() => {});
}

async function removeCheckpoint(docker: Docker, name: string): Promise<void> {
  await rm(fileOf(name), { force: true });
  await expireImages(docker, { [CHECKPOINT_LABEL]: name });
}

export async function dropCheckpoint(docker: Docker, checkpoint: Checkpoint, reason: string): Promise<void> {
  await writeCheckpoint({ ...checkpoint, images: {}, bytes: 0, dropped: reason });
  await expireImages(docker, { [CHECKPOINT_LABEL]: checkpoint.name });
}

/** Removes those that have expired, and past the size limit those that were used longest ago. */
export async function trimCheckpoints(docker: Docker, endedRun: string): Promise<void> {
  let bytes = 0;
  for (const checkpoint of (await readAll('')).sort((a, b) => b.usedAt - a.usedAt)) {
    const hasServed = checkpoint.onlyFor === endedRun;
    if (isFresh(checkpoint) && !hasServed && bytes + checkpoint.bytes <= checkpointLimit()) bytes += checkpoint.bytes;
    else await removeCheckpoint(docker, checkpoint.name);
  }
  await expireImages(docker, { [CHECKPOINT_LABEL]: undefined }, LIFETIME_MS);
}

export function listCheckpointImages(docker: Docker): Promise<SavedImage[]> {
  return findImages(docker, { [CHECKPOINT_LABEL]: undefined });
}

/** Gives the images that it removed. Those of a running job stay. */
export async function removeAllCheckpoints(docker: Docker): Promise<SavedImage[]> {
  // Earlier releases kept their records in `prepare`.
  for (const path of [folder(), cachePath('prepare')]) await rm(path, { recursive: true, force: true });
  return expireImages(docker, { [CHECKPOINT_LABEL]: undefined });
}
