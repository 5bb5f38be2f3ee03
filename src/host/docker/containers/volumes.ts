import { createHash } from 'node:crypto';
import type { MountSettings } from 'dockerode';
import { isFile, statOf } from '../../../local/paths.js';
import type { Volume } from '../../../model/target.js';
import { queryAndBody } from '../engine/client.js';
import type { Docker } from '../engine/docker.js';
import { LABELS } from '../labels.js';
import { removeContainer } from './removal.js';
import type { ContainerSpec } from './settings.js';

type Labels = Record<string, string>;

/** No volume can be a single file, so such a copy goes onto the container's own disk. */
const isOneFile = ({ copyOf }: Volume): boolean => copyOf !== undefined && isFile(copyOf);

function nameOnEngine({ name, copyOf }: Volume, labels: Labels): string | undefined {
  const own = copyOf === undefined ? name : createHash('sha256').update(copyOf).digest('hex').slice(0, 12);
  return own && `rolecall-${labels[LABELS.run]}-${own}`;
}

export function mountsOf({ extras }: ContainerSpec, labels: Labels): MountSettings[] {
  return (extras?.volumes ?? [])
    .filter((volume) => !isOneFile(volume))
    .map((volume) => ({
      Type: 'volume',
      Source: nameOnEngine(volume, labels) ?? '',
      Target: volume.target,
      ReadOnly: volume.readOnly,
      // A folder of the project hides what the image has there, as a mount of it would.
      ...(volume.copyOf !== undefined && {
        VolumeOptions: { NoCopy: true } as NonNullable<MountSettings['VolumeOptions']>,
      }),
    }));
}

async function copyInto(docker: Docker, container: string, path: string, target: string): Promise<void> {
  const { addToArchive, archiveOf } = await import('../archive.js');
  const archive = (): NodeJS.ReadableStream => archiveOf((tar) => addToArchive(tar, path, target.slice(1)));
  await docker.call((client) => client.getContainer(container).putArchive(archive(), { path: '/' }), {
    timeoutSeconds: 0,
  });
}

/** Into a container that has not started yet. */
export async function copyFilesInto(docker: Docker, container: string, { extras }: ContainerSpec): Promise<void> {
  for (const { copyOf = '', target } of extras?.volumes?.filter(isOneFile) ?? [])
    await copyInto(docker, container, copyOf, target);
}

/** The volumes that outlive a container, by their names on the engine, each with a container that uses it. */
export function volumesOf(containers: ContainerSpec[], labels: Labels): Map<string, [Volume, ContainerSpec]> {
  return new Map(
    containers.flatMap((spec) =>
      (spec.extras?.volumes ?? []).flatMap((volume) => {
        const name = isOneFile(volume) ? undefined : nameOnEngine(volume, labels);
        return name ? [[name, [volume, spec]]] : [];
      }),
    ),
  );
}

/** The engine writes into a volume only through a container. This one never starts. */
export async function createVolume(
  docker: Docker,
  name: string,
  [{ copyOf }, { image }]: [Volume, ContainerSpec],
  Labels: Labels,
): Promise<void> {
  await docker.call((client) => client.createVolume({ Name: name, Labels }));
  if (copyOf === undefined || !statOf(copyOf)) return;
  const body = {
    Image: image,
    Cmd: ['true'],
    Labels,
    HostConfig: { NetworkMode: 'none', Binds: [`${name}:/.rolecall`] },
  };
  try {
    await docker.call((client) => client.createContainer(queryAndBody({ name }, body)));
    await copyInto(docker, name, copyOf, '/.rolecall');
  } finally {
    await removeContainer(docker, name);
  }
}
