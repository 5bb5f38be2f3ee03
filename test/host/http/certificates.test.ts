import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect, TLSSocket } from 'node:tls';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { createAuthority } from '../../../src/host/http/certificates.js';

const authority = await createAuthority();

/** What a client that trusts the authority alone is shown. */
async function certificateOf(host): Promise<X509Certificate> {
  const secureContext = await authority.contextFor(host);
  const server = createServer((socket) =>
    new TLSSocket(socket, { isServer: true, secureContext }).on('error', () => {}),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const client = connect({ host: '127.0.0.1', port, ca: authority.certificate, checkServerIdentity: () => undefined });
  try {
    await once(client, 'secureConnect');
    return new X509Certificate(client.getPeerCertificate().raw);
  } finally {
    client.destroy();
    server.close();
  }
}

test.each(['files.example.test', 'under_score', 'a,b=c+d.test', `${'a'.repeat(60)}.${'b'.repeat(60)}.test`])(
  'vouches for the name %s',
  async (host) => {
    const certificate = await certificateOf(host);
    expect(certificate.checkHost(host, { subject: 'never' })).toBe(host);
    expect(certificate.checkHost('other.test')).toBeUndefined();
  },
);

test.each(['192.0.2.7', '::1', '2001:db8::', '2001:db8::7:1', '::ffff:c000:207', '2001:db8:1:2:3:4:5:6'])(
  'vouches for the address %s',
  async (address) => {
    expect((await certificateOf(address)).checkIP(address)).toBe(address);
  },
);

test('OpenSSL finds the authority by its hash, and accepts the chain strictly', { tags: 'live' }, async () => {
  const folder = mkdtempSync(join(tmpdir(), 'rolecall-certificates-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, `${authority.subjectHash}.0`), authority.certificate);
  const input = String(await certificateOf('files.example.test'));
  const { stdout } = await execa({ input })`openssl verify -x509_strict -purpose sslserver -CApath ${folder}`;
  expect(stdout).toBe('stdin: OK');
});
