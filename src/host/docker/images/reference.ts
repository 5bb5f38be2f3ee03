import { InputError } from '../../../model/errors.js';

const REFERENCE =
  /^(?<name>(?:(?<registry>localhost(?::\d+)?|[\w-]+(?:\.[\w-]+)+(?::\d+)?|[\w-]+:\d+|\[[\da-f:]+\](?::\d+)?)\/)?(?<path>[a-z\d][a-z\d._-]*(?:\/[a-z\d][a-z\d._-]*)*))(?::(?<tag>\w[\w.-]{0,127}))?(?:@(?<digest>\w+:[\da-f]{32,}))?$/;
const DOCKER_HUB = ['docker.io', 'index.docker.io', 'registry-1.docker.io'];

export interface Reference {
  /** Undefined for Docker Hub. */
  registry: string | undefined;
  path: string;
  /** The registry as written, and the path. */
  name: string;
  /** A digest or a tag. */
  version: string;
}

export function parseReference(reference: string): Reference {
  const { name, registry, path, tag, digest } = REFERENCE.exec(reference)?.groups ?? {};
  if (!name || !path) {
    throw new InputError(`"${reference}" is not the name of an image.`, {
      fix: 'Write it as [REGISTRY/]NAME[:TAG], with the name in lower case.',
    });
  }
  return {
    registry: DOCKER_HUB.includes(registry ?? '') ? undefined : registry,
    path,
    name,
    version: digest ?? tag ?? 'latest',
  };
}

/** Where to pull it from. A mirror stands in for Docker Hub alone, with Hub's own paths under it. */
export function mirrored(reference: string, mirror: string | undefined): string {
  const { registry, path, name } = parseReference(reference);
  if (!mirror || registry !== undefined) return reference;
  const prefix = mirror.replace(/^https?:\/\//, '').replace(/\/+$/, '');
  return `${prefix}/${path.includes('/') ? path : `library/${path}`}${reference.slice(name.length)}`;
}
