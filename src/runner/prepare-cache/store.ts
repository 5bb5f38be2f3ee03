import { readFile, rm } from 'node:fs/promises';
import type { HostContainer } from '../../host/docker/containers/environment.js';
import type { Docker } from '../../host/docker/engine/connect.js';
import { expireImages, findImages, inspectImage, type SavedImage } from '../../host/docker/images/index.js';
import { cachePath, writeFileAtomically } from '../../local/cache.js';
import type { Deprecation } from '../../model/deprecations.js';
import type { RunResult } from '../../model/results.js';

const KEY_LABEL = 'rolecall.prepared';

/** Package lists go stale, and a mirror drops the versions that they name. */
export const LIFETIME_MS = 24 * 60 * 60 * 1000;

const imageOf = (key: string): string => `localhost/rolecall/prepared:${key}`;
const recordOf = (key: string): string => cachePath('prepare', `${key}.json`);

export interface Prepared {
  image: string;
  run: RunResult;
  deprecations?: Deprecation[];
}

/** Both the image and the record of the run that made it must be there, and fresh. */
export async function findPrepared(docker: Docker, key: string): Promise<Prepared | undefined> {
  const record = await readFile(recordOf(key), 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  if (!record || !(Date.now() - record.savedAt < LIFETIME_MS)) return undefined;
  return (
    (await inspectImage(docker, imageOf(key))) && {
      image: imageOf(key),
      run: record.run,
      deprecations: record.deprecations,
    }
  );
}

export async function savePrepared(
  docker: Docker,
  key: string,
  container: HostContainer,
  record: Omit<Prepared, 'image'>,
): Promise<void> {
  await removePrepared(docker, LIFETIME_MS);
  await container.commit(imageOf(key), { [KEY_LABEL]: key });
  await writeFileAtomically(recordOf(key), JSON.stringify({ savedAt: Date.now(), ...record }));
}

export function listPrepared(docker: Docker): Promise<SavedImage[]> {
  return findImages(docker, { [KEY_LABEL]: undefined });
}

/** Removes the images that are at least this old. */
export async function removePrepared(docker: Docker, ageMs: number): Promise<SavedImage[]> {
  const removed = await expireImages(docker, { [KEY_LABEL]: undefined }, ageMs);
  const keys = removed.map(({ labels }) => labels[KEY_LABEL] ?? '').filter((key) => /^\w+$/.test(key));
  await Promise.all(keys.map((key) => rm(recordOf(key), { force: true })));
  return removed;
}
