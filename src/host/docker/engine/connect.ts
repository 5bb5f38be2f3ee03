import { existsSync } from 'node:fs';
import { EnvironmentError, messageOf, RolecallError } from '../../../model/errors.js';
import { clientFactory } from './client.js';
import { dialerFor } from './dial.js';
import { Docker } from './docker.js';
import { chosenEndpoint, type Endpoint, usualSockets, type Variables } from './endpoint.js';
import { engineTimeoutSeconds } from './timeout.js';

export type { Docker };

export interface ConnectOptions {
  /** Default: this process's. */
  env?: Variables;
  signal?: AbortSignal | undefined;
  /** Default: where engines usually put them. */
  sockets?: string[];
}

async function greet(endpoint: Endpoint, env: Variables, signal: AbortSignal | undefined): Promise<Docker> {
  const dial = await dialerFor(endpoint, env).catch((error: unknown) => {
    if (error instanceof RolecallError) throw error;
    throw new EnvironmentError(`The certificates in ${endpoint.tls?.folder} cannot be used: ${messageOf(error)}`, {
      fix: 'Point DOCKER_CERT_PATH at the folder with ca.pem, cert.pem and key.pem.',
    });
  });
  const docker = new Docker(endpoint, await clientFactory(dial));
  const timeoutSeconds = Math.min(engineTimeoutSeconds(), 20);
  const version = await docker
    .call((client) => client.version(), { signal, timeoutSeconds })
    .catch((error: unknown) => {
      throw error instanceof EnvironmentError && 'reason' in error ? docker.unreachable(error.reason) : error;
    });
  if (!version.ApiVersion) throw docker.unreachable('what is there is not a container engine');
  const podman = version.Components?.some(({ Name }) => Name.includes('Podman'));
  docker.product = {
    name: podman ? 'Podman' : 'Docker',
    version: String(version.Version),
    apiVersion: version.ApiVersion,
  };
  return docker;
}

/** The engine that DOCKER_HOST or the Docker context names, and no other. With neither, the first usual socket that answers. */
export async function connectDocker(options: ConnectOptions = {}): Promise<Docker> {
  const { env = process.env, signal, sockets = usualSockets(env) } = options;
  const chosen = chosenEndpoint(env);
  if (chosen) return greet(chosen, env, signal);
  if (process.platform === 'win32') return greet({ url: 'npipe:////./pipe/docker_engine' }, env, signal);

  let firstFailure: unknown;
  for (const socket of sockets.filter((path) => existsSync(path))) {
    try {
      return await greet({ url: `unix://${socket}` }, env, signal);
    } catch (error) {
      signal?.throwIfAborted();
      firstFailure ??= error;
    }
  }
  throw (
    firstFailure ??
    new EnvironmentError('No container engine is running.', {
      fix: 'Start Docker, Podman (`podman system service`) or Colima, or set DOCKER_HOST.',
    })
  );
}
