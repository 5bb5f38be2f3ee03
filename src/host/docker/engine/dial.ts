import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { EnvironmentError } from '../../../model/errors.js';
import type { Dial, Endpoint, Variables } from './endpoint.js';

/** Opens a connection to the engine. A failure arrives as its 'error' event. */
export async function dialerFor({ url, source, tls }: Endpoint, env: Variables): Promise<Dial> {
  if (url.startsWith('unix://')) return () => connect(url.slice('unix://'.length) || '/var/run/docker.sock');
  if (url.startsWith('npipe://')) return () => connect(url.slice('npipe://'.length));
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address?.hostname || !['ssh:', 'tcp:', 'http:', 'https:'].includes(address.protocol)) {
    throw new EnvironmentError(`${url}, from ${source}, is not the address of a container engine.`, {
      fix: 'Use unix:///PATH, tcp://HOST:PORT or ssh://USER@HOST.',
    });
  }
  if (address.protocol === 'ssh:') return (await import('./ssh.js')).sshDialer(address, env);
  const host = address.hostname.replace(/^\[|\]$/g, '');
  const port = Number(address.port || (tls ? 2376 : 2375));
  if (!tls) return () => connect({ host, port, noDelay: true });

  const [ca, cert, key] = ['ca.pem', 'cert.pem', 'key.pem']
    .map((name) => join(tls.folder, name))
    .map((file) => (existsSync(file) ? readFileSync(file) : undefined));
  const secure = await import('node:tls');
  const secureContext = secure.createSecureContext({ ca, cert, key });
  return () => secure.connect({ host, port, secureContext, rejectUnauthorized: tls.verify }).setNoDelay();
}
