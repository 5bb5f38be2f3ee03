import type { ImageInspectInfo } from 'dockerode';
import { queryAndBody } from '../engine/client.js';
import { type Docker, EngineRefusal, isNotFound } from '../engine/docker.js';
import { LABELS, labelFilters } from '../labels.js';

const COMMIT_SECONDS = 900;

export async function inspectImage(docker: Docker, reference: string): Promise<ImageInspectInfo | undefined> {
  try {
    return await docker.call((client) => client.getImage(encodeURI(reference)).inspect());
  } catch (error) {
    if (isNotFound(error)) return undefined;
    throw error;
  }
}

/** Saves a container's disk under `tag`. It starts as `base` does, and not as our container did. */
export async function commitContainer(
  docker: Docker,
  container: string,
  base: string,
  tag: string,
  labels: Record<string, string>,
): Promise<void> {
  const config = (await inspectImage(docker, base))?.Config;
  // A container that someone starts from the image must not pass for one of this run's.
  const disowned = Object.fromEntries(Object.values(LABELS).map((label) => [label, '']));
  const body = {
    Entrypoint: config?.Entrypoint ?? [],
    Cmd: config?.Cmd ?? [],
    User: config?.User || 'root',
    Labels: { ...disowned, ...labels },
  };
  // Podman reads no settings from the body, and Docker takes no empty entry point from Dockerfile lines.
  const changes = [
    `ENTRYPOINT ${JSON.stringify(body.Entrypoint)}`,
    `CMD ${JSON.stringify(body.Cmd)}`,
    `USER ${body.User}`,
    ...Object.entries(body.Labels).map(([name, value]) => `LABEL ${name}="${value.replaceAll('\n', ' ')}"`),
  ];
  const [, repo = tag, version = 'latest'] = /^(.*):([^:/]+)$/.exec(tag) ?? [];
  const query = {
    container,
    repo,
    tag: version,
    ...(docker.product.name === 'Podman' && { changes: changes.join('\n') }),
  };
  await docker.call((client) => client.getContainer(container).commit(queryAndBody(query, body)), {
    timeoutSeconds: COMMIT_SECONDS,
  });
}

export interface SavedImage {
  id: string;
  tags: string[];
  labels: Record<string, string>;
  created: Date;
  bytes: number;
}

/** Newest first. A label given as `undefined` may have any value. */
export async function findImages(docker: Docker, labels: Record<string, string | undefined>): Promise<SavedImage[]> {
  const images = await docker.call((client) => client.listImages({ filters: labelFilters(labels) }));
  return images
    .toSorted((a, b) => b.Created - a.Created)
    .map(({ Id, RepoTags, Labels, Created, Size }) => ({
      id: Id,
      tags: (RepoTags ?? []).filter((tag) => tag !== '<none>:<none>'),
      labels: Labels ?? {},
      created: new Date(Created * 1000),
      bytes: Size,
    }));
}

/** Removes the images with these labels that are at least `maxAgeMs` old, but for those in use. Returns those removed. */
export async function expireImages(
  docker: Docker,
  labels: Record<string, string | undefined>,
  maxAgeMs = 0,
): Promise<SavedImage[]> {
  if (Object.keys(labels).length === 0) throw new RangeError('Without a label, every image would be removed');
  const removed: SavedImage[] = [];
  for (const image of await findImages(docker, labels)) {
    if (maxAgeMs > 0 && Date.now() - image.created.getTime() < maxAgeMs) continue;
    try {
      for (const name of image.tags.length > 0 ? image.tags : [image.id])
        await docker.call((client) => client.getImage(name).remove());
      removed.push(image);
    } catch (error) {
      if (!(error instanceof EngineRefusal)) throw error;
    }
  }
  return removed;
}
