/** @module-tag live */
import { createHash, randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { connectDocker } from '../../../src/host/docker/engine/connect.js';
import { expireImages } from '../../../src/host/docker/images/index.js';
import { DEBIAN_12, DEBIAN_13, RPM_STANDIN } from '../../support/images.js';
import { shell, startTarget, type TestTarget } from '../../support/target.js';

const folder = mkdtempSync(join(tmpdir(), 'rolecall-http-'));
const large = randomBytes(12_000_000);
writeFileSync(join(folder, 'large'), large);
afterAll(() => rmSync(folder, { recursive: true }));

const answer = (url, body, rest = {}) => ({ url, status: 200, headers: {}, body: Buffer.from(body), ...rest });
const http = [
  answer('https://api.example.test/v', 'secure'),
  answer('http://api.example.test/v', 'plain'),
  answer('https://api.example.test/v?b=2&a=1', 'by query'),
  answer('https://api.example.test/v', 'made', { method: 'POST', status: 201, headers: { 'X-Id': '7' } }),
  answer('https://api.example.test/moved', '', {
    status: 302,
    headers: { Location: 'https://cdn.example.test:8443/f' },
  }),
  answer('https://cdn.example.test:8443/f', '', { body: { file: join(folder, 'large') } }),
  answer('https://192.0.2.7/', 'by address'),
  answer('https://api.example.test/lost', '', { body: { file: join(folder, 'missing') } }),
];
const CLIENTS = {
  curl: 'curl -sSL',
  wget: 'wget -qO-',
  urllib: `python3 -c 'import sys, urllib.request as r; sys.stdout.buffer.write(r.urlopen(sys.argv[1]).read())'`,
};

describe('with no network', () => {
  let target: TestTarget;
  beforeAll(async () => {
    target = await startTarget(DEBIAN_12, { http });
  });
  afterAll(() => target.environment.remove());
  const lastRequest = async () => (await target.environment.requests()).at(-1);

  describe.each(Object.entries(CLIENTS))('%s', (_name, get) => {
    test('gets answers over HTTP and HTTPS, as another user too', async () => {
      const nobody = target.host.view({ become: { user: 'nobody' }, env: { OTHER: '1' } });
      expect(await shell(target.host, `${get} http://api.example.test/v`)).toBe('plain');
      expect(await shell(nobody, `${get} https://api.example.test/v`)).toBe('secure');
      expect(await shell(target.host, `${get} https://192.0.2.7/`)).toBe('by address');
    });

    test('follows a redirect to a large binary file', async () => {
      const digest = await shell(target.host, `${get} https://api.example.test/moved | sha256sum`);
      expect(digest).toContain(createHash('sha256').update(large).digest('hex'));
    });

    test.each(['https://api.example.test/other', 'https://else.example.test/a?b=c', 'http://else.example.test/a'])(
      'fails on %s, which is recorded',
      async (url) => {
        expect((await target.host.run(['sh', '-c', `${get} ${url}`])).rc).not.toBe(0);
        expect(await lastRequest()).toMatchObject({ method: 'GET', url, answered: false });
      },
    );
  });

  test('picks the most precise answer, and records what was sent', async () => {
    expect(await shell(target.host, 'curl -s "https://api.example.test/v?a=1&b=2"')).toBe('by query');
    expect(await shell(target.host, 'curl -s "https://api.example.test/v?a=9"')).toBe('secure');
    expect(await shell(target.host, 'curl -sI https://cdn.example.test:8443/f')).toContain('Content-Length: 12000000');
    const posted = await shell(target.host, 'curl -si -H "X-Key: k" -d é=1 https://api.example.test/v');
    expect(posted).toMatch(/201 Created.*X-Id: 7.*made$/s);
    expect(await lastRequest()).toMatchObject({
      method: 'POST',
      body: 'é=1',
      headers: { 'x-key': 'k' },
      answered: true,
    });
  });

  test('an answer whose file is gone is no answer', async () => {
    const { stderr } = await target.host.run(['wget', '-O-', 'https://api.example.test/lost']);
    expect(stderr).toMatch(/502 The scenario's answer cannot be sent: ENOENT/);
    expect(await lastRequest()).toMatchObject({ answered: false });
  });

  test('names a client that does not trust us, and one that avoids the proxy', async () => {
    await target.host.run([
      'sh',
      '-c',
      'curl --cacert /etc/ssl/certs/ISRG_Root_X1.pem --capath /srv https://api.example.test/v',
    ]);
    await expect
      .poll(lastRequest, { timeout: 30_000 })
      .toMatchObject({ method: 'CONNECT', url: 'https://api.example.test', answered: false });
    await target.host.run(['curl', '--noproxy', '*', 'https://direct.example.test/']);
    expect(await lastRequest()).toMatchObject({ method: 'DNS', url: 'direct.example.test', answered: false });
  });

  test('leaves ports 80 and 443 and localhost to the role, and passes on what it does not answer', async () => {
    await target.host.write('/srv/index.html', 'local');
    await shell(
      target.host,
      `cd /srv; for port in 80 443; do setsid python3 -m http.server -b 0.0.0.0 $port >/dev/null 2>&1 & done
       for port in 80 443; do curl -s --retry 30 --retry-delay 1 --retry-connrefused http://127.0.0.1:$port/; done
       echo 127.0.0.5 site.example.test >>/etc/hosts`,
    );
    const before = (await target.environment.requests()).length;
    expect(await shell(target.host, 'curl -s http://localhost/ http://127.0.0.1:443/ http://target/')).toBe(
      'locallocallocal',
    );
    expect(await target.environment.requests()).toHaveLength(before);

    expect(await shell(target.host, 'curl -s http://site.example.test/; curl -sp http://site.example.test:443/')).toBe(
      'locallocal',
    );
    expect((await target.environment.requests()).filter(({ forwarded }) => forwarded)).toMatchObject([
      { method: 'GET', url: 'http://site.example.test/', answered: false },
      { method: 'CONNECT', url: 'https://site.example.test' },
    ]);
  });

  test('is found by hash alone, where OpenSSL has no bundle', async () => {
    const get = `SSL_CERT_FILE=/dev/null ${CLIENTS.urllib} https://api.example.test/v`;
    expect(await shell(target.host, get)).toBe('secure');
  });

  test('survives update-ca-certificates, and is not in a saved image', async () => {
    expect(await shell(target.host, 'update-ca-certificates')).toContain('0 added');
    const labels = { 'rolecall.test': randomBytes(6).toString('hex') };
    const tag = `rolecall-test/saved:${labels['rolecall.test']}`;
    const certificate = (await target.host.read('/usr/local/share/ca-certificates/rolecall.crt')).toString();
    await target.environment.containers[0].commit(tag, labels);
    try {
      for (const get of Object.values(CLIENTS))
        expect(await shell(target.host, `${get} https://api.example.test/v`)).toBe('secure');
      await using later = await startTarget(tag);
      expect(await shell(later.host, 'env; find /etc/ssl /usr/local/share -name "rolecall*" -o -xtype l')).not.toMatch(
        /proxy|^\//im,
      );
      expect((await later.host.read('/etc/ssl/certs/ca-certificates.crt')).includes(certificate)).toBe(false);
    } finally {
      await expireImages(await connectDocker(), labels);
    }
  });
});

test("satisfies Python 3.13's strict checks of certificates", async () => {
  await using target = await startTarget(DEBIAN_13, { http });
  for (const get of Object.values(CLIENTS))
    expect(await shell(target.host, `${get} https://api.example.test/v`)).toBe('secure');
});

test("uses the RPM family's anchors and bundle", async () => {
  const layout = 'mkdir -p /etc/pki/ca-trust/extracted/pem && touch /etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem';
  await using target = await startTarget(RPM_STANDIN, { http });
  await shell(target.host, layout);
  const script = 'src/host/agent/python/trust.py';
  const kwargs = {
    certificate: await target.host.read('/usr/local/share/ca-certificates/rolecall.crt'),
    subject_hash: '0',
  };
  await target.host.call(script, 'withdraw', kwargs);
  await target.host.call(script, 'install', kwargs);
  for (const file of ['source/anchors/rolecall.crt', 'extracted/pem/tls-ca-bundle.pem']) {
    const get = `curl -sS --capath /srv --cacert /etc/pki/ca-trust/${file} https://api.example.test/v`;
    expect(await shell(target.host, get)).toBe('secure');
  }
});

test("goes on through the image's own proxy", async () => {
  await using target = await startTarget(DEBIAN_12, {
    http,
    extras: { env: { http_proxy: 'http://u:p@127.0.0.1:3128' } },
  });
  const proxy = `
import socket
server = socket.create_server(("127.0.0.1", 3128))
open("/tmp/ready", "w")
client = server.accept()[0]
client.sendall(b"HTTP/1.1 200 OK\\r\\nConnection: close\\r\\n\\r\\n" + client.recv(9999))`;
  const served = target.host.run(['python3', '-c', proxy]);
  await expect.poll(() => target.host.stat('/tmp/ready'), { timeout: 30_000 }).toBeDefined();
  expect(await shell(target.host, 'curl -s http://else.example.test/a')).toMatch(
    /^GET http:\/\/else.example.test\/a .*Basic dTpw/s,
  );
  await served;
});

test('without answers, a lookup fails as before and is named', async () => {
  await using target = await startTarget();
  const { rc, stderr } = await target.host.run(['curl', '-sS', 'https://api.example.test/v']);
  expect([rc, stderr]).toEqual([6, expect.stringContaining('Could not resolve host')]);
  expect(await shell(target.host.view({ become: { user: 'root' } }), 'env; hostname -f')).not.toMatch(/proxy/i);
  expect(await target.environment.requests()).toMatchObject([
    { method: 'DNS', url: 'api.example.test', answered: false },
  ]);
});
