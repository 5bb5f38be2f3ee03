import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { EnvironmentError, messageOf } from '../../../model/errors.js';
import { isJsonObject, type JsonObject } from '../../../model/json.js';

export type Variables = Record<string, string | undefined>;

export interface Endpoint {
  /** As in DOCKER_HOST. */
  url: string;
  /** What named it, for messages: `DOCKER_HOST`, or `the Docker context "x"`. A socket that was merely found has none. */
  source?: string;
  /** The folder holds ca.pem, cert.pem and key.pem, or some of them. */
  tls?: { folder: string; verify: boolean } | undefined;
}

function readSettings(file: string): JsonObject | undefined {
  if (!existsSync(file)) return undefined;
  try {
    const settings: unknown = JSON.parse(readFileSync(file, 'utf8').trim() || '{}');
    return isJsonObject(settings) ? settings : undefined;
  } catch (error) {
    throw new EnvironmentError(`Docker's ${file} cannot be read: ${messageOf(error)}`, {
      fix: 'Mend the file, or set DOCKER_HOST.',
    });
  }
}

function contextEndpoint(name: string, configFolder: string): Endpoint {
  const id = createHash('sha256').update(name).digest('hex');
  const endpoints = readSettings(join(configFolder, 'contexts', 'meta', id, 'meta.json'))?.Endpoints;
  const docker = isJsonObject(endpoints) ? endpoints.docker : undefined;
  if (!isJsonObject(docker) || typeof docker.Host !== 'string') {
    throw new EnvironmentError(`The Docker context "${name}" does not exist.`, {
      fix: 'Choose one that `docker context ls` shows, or set DOCKER_HOST.',
    });
  }
  const folder = join(configFolder, 'contexts', 'tls', id, 'docker');
  const verify = docker.SkipTLSVerify !== true;
  const tls = existsSync(folder) || !verify ? { folder, verify } : undefined;
  return { url: docker.Host, source: `the Docker context "${name}"`, tls };
}

export function configFolderOf(env: Variables): string {
  return env.DOCKER_CONFIG || join(env.HOME || homedir(), '.docker');
}

/** The engine that the user has chosen, by the `docker` command's rules. */
export function chosenEndpoint(env: Variables): Endpoint | undefined {
  const configFolder = configFolderOf(env);
  if (env.DOCKER_HOST) {
    const url = env.DOCKER_HOST.includes('://') ? env.DOCKER_HOST : `tcp://${env.DOCKER_HOST}`;
    const secure = env.DOCKER_TLS_VERIFY || env.DOCKER_TLS || url.startsWith('https://');
    const verify = Boolean(env.DOCKER_TLS_VERIFY) || !env.DOCKER_TLS;
    const tls = secure ? { folder: env.DOCKER_CERT_PATH || configFolder, verify } : undefined;
    return { url, source: 'DOCKER_HOST', tls };
  }
  const context = env.DOCKER_CONTEXT || readSettings(join(configFolder, 'config.json'))?.currentContext;
  if (typeof context !== 'string' || context === '' || context === 'default') return undefined;
  return contextEndpoint(context, configFolder);
}

/** Where engines put their sockets, in the order tried. */
export function usualSockets(env: Variables): string[] {
  const home = env.HOME || homedir();
  const runtime = env.XDG_RUNTIME_DIR || `/run/user/${process.getuid?.()}`;
  return [
    '/var/run/docker.sock',
    join(runtime, 'docker.sock'),
    join(home, '.docker/run/docker.sock'),
    join(home, '.docker/desktop/docker.sock'),
    join(env.COLIMA_HOME || join(home, '.colima'), 'default/docker.sock'),
    join(home, '.config/colima/default/docker.sock'),
    join(home, '.orbstack/run/docker.sock'),
    join(home, '.rd/docker.sock'),
    join(runtime, 'podman/podman.sock'),
    '/run/podman/podman.sock',
    join(home, '.local/share/containers/podman/machine/podman.sock'),
    join(env.TMPDIR || '/tmp', 'podman/podman-machine-default-api.sock'),
  ];
}

export type Dial = () => Duplex;
