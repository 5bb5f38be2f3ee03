import { setTimeout as sleep } from 'node:timers/promises';
import type Dockerode from 'dockerode';
import { type Docker, EngineRefusal, isNotFound } from '../engine/docker.js';
import { engineTimeoutSeconds } from '../engine/timeout.js';

const RETRIES = 30;

/** Done when the thing is gone, whoever removed it. Another run may be sweeping at the same moment. */
async function remove(docker: Docker, ask: (client: Dockerode) => Promise<void>): Promise<void> {
  for (let tries = 0; ; tries += 1) {
    try {
      return await docker.call(ask, { timeoutSeconds: Math.min(engineTimeoutSeconds(), 30) });
    } catch (error) {
      if (isNotFound(error)) return;
      if (!(error instanceof EngineRefusal) || tries === RETRIES) throw error;
      await sleep(100);
    }
  }
}

export async function removeContainer(docker: Docker, name: string): Promise<void> {
  // Podman's forced removal first waits ten seconds for a polite stop.
  if (docker.product.name === 'Podman') await docker.call((client) => client.getContainer(name).kill()).catch(() => {});
  await remove(docker, (client) => client.getContainer(name).remove({ force: true, v: true }));
}

export function removeNetwork(docker: Docker, name: string): Promise<void> {
  return remove(docker, (client) => client.getNetwork(name).remove());
}

export function removeVolume(docker: Docker, name: string): Promise<void> {
  return remove(docker, (client) => client.getVolume(name).remove());
}
