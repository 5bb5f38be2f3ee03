import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { configFolderOf, type Variables } from '../engine/endpoint.js';

const DOCKER_HUB_LOGIN = 'https://index.docker.io/v1/';

type Login = Partial<Record<'username' | 'password' | 'identitytoken' | 'serveraddress', string>>;

interface DockerConfig {
  credHelpers?: Record<string, string>;
  credsStore?: string;
  auths?: Record<string, Login & { auth?: string }>;
}

async function askHelper(helper: string | undefined, server: string, env: Variables): Promise<Login | undefined> {
  if (!helper) return undefined;
  const { failed, stdout } = await execa(`docker-credential-${helper}`, ['get'], {
    input: `${server}\n`,
    env,
    reject: false,
  });
  if (failed) return undefined;
  const { Username, Secret, ServerURL } = JSON.parse(stdout);
  const secret = Username === '<token>' ? { identitytoken: Secret } : { username: Username, password: Secret };
  return { ...secret, serveraddress: ServerURL ?? server };
}

function savedLogin({ auths }: DockerConfig, serveraddress: string): Login | undefined {
  const [, saved] =
    Object.entries(auths ?? {}).find(([key]) => key === serveraddress || key.endsWith(`://${serveraddress}`)) ?? [];
  if (!saved) return undefined;
  if (saved.identitytoken) return { identitytoken: saved.identitytoken, serveraddress };
  const decoded = /^([^:]*):?(.*)$/s.exec(Buffer.from(saved.auth ?? '', 'base64').toString());
  const [username, password] = saved.auth && decoded ? decoded.slice(1) : [saved.username, saved.password];
  return { username, password, serveraddress };
}

/** What `docker login` saved for a registry, through the user's credential helper if there is one. */
export async function loginFor(server = DOCKER_HUB_LOGIN, env: Variables = process.env): Promise<Login | undefined> {
  try {
    const config: DockerConfig = JSON.parse(
      env.DOCKER_AUTH_CONFIG || (await readFile(join(configFolderOf(env), 'config.json'), 'utf8')),
    );
    return (
      (await askHelper(config.credHelpers?.[server], server, env)) ??
      (await askHelper(config.credsStore, server, env)) ??
      savedLogin(config, server)
    );
  } catch {
    // A missing or broken file or helper must not keep us from public images.
    return undefined;
  }
}
