import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { execa } from 'execa';
import { afterAll, expect, test } from 'vitest';
import { startEnvironment } from '../../../../src/host/docker/containers/environment.js';
import { connectDocker } from '../../../../src/host/docker/engine/connect.js';
import { usualSockets } from '../../../../src/host/docker/engine/endpoint.js';
import { engineFacts } from '../../../../src/host/docker/engine/facts.js';
import { engineRelay, startBreakableEngine } from '../../../support/engines.js';
import { DEBIAN_12 } from '../../../support/images.js';
import { shell } from '../../../support/target.js';

const HOME = mkdtempSync(join(tmpdir(), 'rolecall-home-'));
afterAll(() => rmSync(HOME, { recursive: true }));

function save(path, content, mode = 0o644) {
  mkdirSync(dirname(join(HOME, path)), { recursive: true });
  writeFileSync(join(HOME, path), content, { mode });
}

async function expectToServe(docker) {
  const containers = [{ name: 'far', image: DEBIAN_12, init: 'none' }];
  await using environment = await startEnvironment(docker, { containers, network: 'none' });
  const { host } = environment.containers[0];
  await host.write('/tmp/f', Buffer.alloc(3_000_000));
  expect(await shell(host, 'hostname; wc -c </tmp/f')).toBe('far\n3000000');
  expect(String(await docker.call((client) => client.ping()))).toBe('OK');
}

test('a DOCKER_HOST that does not answer is an error, though another engine runs', { tags: 'live' }, async () => {
  using engine = await startBreakableEngine();
  const env = { HOME, DOCKER_HOST: `unix://${HOME}/absent.sock` };
  await expect(connectDocker({ env, sockets: [engine.socket] })).rejects.toMatchObject({
    kind: 'environment',
    message: expect.stringContaining(`${env.DOCKER_HOST} (from DOCKER_HOST) does not answer`),
    fix: expect.stringContaining('correct DOCKER_HOST'),
  });
});

test('an address that is none, and a server that is no engine', async () => {
  await expect(connectDocker({ env: { HOME, DOCKER_HOST: 'ftp://127.0.0.1' } })).rejects.toThrow(
    'is not the address of a container engine',
  );
  const server = createHttpServer((_request, response) => response.end('Hello')).listen(0, '127.0.0.1');
  await once(server, 'listening');
  await expect(connectDocker({ env: { HOME, DOCKER_HOST: `127.0.0.1:${server.address().port}` } })).rejects.toThrow(
    'not a container engine',
  );
  server.close();
});

test('with nothing chosen, the first usual socket that answers is taken', { tags: 'live' }, async () => {
  using engine = await startBreakableEngine();
  save('stale.sock', '');
  const docker = await connectDocker({
    env: { HOME },
    sockets: [join(HOME, 'absent.sock'), join(HOME, 'stale.sock'), engine.socket],
  });
  expect(await engineFacts(docker)).toMatchObject({
    endpoint: engine.env.DOCKER_HOST,
    source: undefined,
    osType: 'linux',
  });
  await expect(connectDocker({ env: { HOME }, sockets: [] })).rejects.toThrow('No container engine is running.');
  expect(usualSockets({ HOME: '/h', XDG_RUNTIME_DIR: '/r' })).toEqual(
    expect.arrayContaining(['/r/docker.sock', '/r/podman/podman.sock', '/h/.colima/default/docker.sock']),
  );
});

test('Docker contexts', { tags: 'live' }, async () => {
  using engine = await startBreakableEngine();
  const meta = { Name: 'work', Endpoints: { docker: { Host: engine.env.DOCKER_HOST, SkipTLSVerify: false } } };
  save(`config/contexts/meta/${createHash('sha256').update('work').digest('hex')}/meta.json`, JSON.stringify(meta));
  save('config/config.json', '{"currentContext": "work"}');
  const connect = (env) => connectDocker({ env: { HOME, DOCKER_CONFIG: join(HOME, 'config'), ...env }, sockets: [] });
  expect((await connect({})).endpoint).toMatchObject({
    url: engine.env.DOCKER_HOST,
    source: 'the Docker context "work"',
  });
  await expect(connect({ DOCKER_CONTEXT: 'gone' })).rejects.toThrow('The Docker context "gone" does not exist.');
  save('config/config.json', '{');
  await expect(connect({})).rejects.toThrow('config.json cannot be read');
});

test('tcp with TLS, checked both ways', { tags: 'live' }, async () => {
  const certify = async (folder) => {
    mkdirSync(join(HOME, folder));
    await execa({
      cwd: join(HOME, folder),
    })`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1
      -subj /CN=${folder} -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem`;
    const [cert, key] = ['cert.pem', 'key.pem'].map((name) => readFileSync(join(HOME, folder, name)));
    save(`${folder}/ca.pem`, cert);
    return { cert, key, ca: cert };
  };
  const relay = await engineRelay();
  const server = createTlsServer({ ...(await certify('ours')), requestCert: true, allowHalfOpen: true }, relay.accept);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const DOCKER_HOST = `tcp://127.0.0.1:${server.address().port}`;
  const connect = (folder) =>
    connectDocker({ env: { HOME, DOCKER_HOST, DOCKER_TLS_VERIFY: '1', DOCKER_CERT_PATH: join(HOME, folder) } });
  try {
    await expectToServe(await connect('ours'));
    await certify('other');
    await expect(connect('other')).rejects.toThrow(/self.signed certificate/);
    save('other/key.pem', 'not a key');
    await expect(connect('other')).rejects.toThrow('cannot be used');
  } finally {
    server.close();
    relay.cut();
  }
});

test('ssh runs `docker system dial-stdio` at the far end', { tags: 'live' }, async () => {
  using engine = await startBreakableEngine();
  // In place of ssh: it notes its arguments, and runs the far end's command here.
  const ssh = `#!/bin/sh
echo "$@" >${HOME}/arguments
case "$*" in *refusing*) echo 'Permission denied (publickey).' >&2; exit 255;; esac
while [ "$1" != docker ]; do shift; done
eval exec "$@"`;
  save('bin/ssh', ssh, 0o755);
  const connect = (DOCKER_HOST) =>
    connectDocker({ env: { HOME, PATH: `${HOME}/bin:${process.env.PATH}`, DOCKER_HOST } });
  await expectToServe(await connect(`ssh://ann@engine.test:2222${engine.socket}`));
  expect(readFileSync(join(HOME, 'arguments'), 'utf8')).toContain('-l ann -p 2222 -- engine.test docker --host');
  await expect(connect('ssh://refusing.test')).rejects.toThrow('does not answer: Permission denied (publickey)');
});
