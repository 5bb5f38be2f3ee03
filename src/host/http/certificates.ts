// The X.509 library needs this to be loaded first.
import 'reflect-metadata';
import { createHash, KeyObject, webcrypto } from 'node:crypto';
import { isIP } from 'node:net';
import { createSecureContext, type SecureContext } from 'node:tls';
import * as x509 from '@peculiar/x509';

const DAY_MS = 86_400_000;
const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };

interface Identity extends webcrypto.CryptoKeyPair {
  name: x509.Name;
}

async function newIdentity(commonName: string): Promise<Identity> {
  const keys = await webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  return { ...keys, name: new x509.Name([{ CN: [{ utf8String: commonName }] }]) };
}

/** In PEM. */
async function certify(issuer: Identity, subject: Identity, extensions: x509.Extension[]): Promise<string> {
  const certificate = await x509.X509CertificateGenerator.create({
    issuer: issuer.name,
    subject: subject.name,
    publicKey: subject.publicKey,
    signingKey: issuer.privateKey,
    signingAlgorithm: ALGORITHM,
    // A remote engine's clock may be well off ours.
    notBefore: new Date(Date.now() - 30 * DAY_MS),
    notAfter: new Date(Date.now() + 300 * DAY_MS),
    extensions: [
      await x509.SubjectKeyIdentifierExtension.create(subject.publicKey),
      await x509.AuthorityKeyIdentifierExtension.create(issuer.publicKey),
      ...extensions,
    ],
  });
  return `${certificate.toString('pem')}\n`;
}

/** Vouches for any host. Its key never leaves this process's memory. */
export interface Authority {
  certificate: string;
  /** The file name under which OpenSSL looks for it in a folder of certificates. */
  subjectHash: string;
  contextFor(host: string): Promise<SecureContext>;
}

export async function createAuthority(): Promise<Authority> {
  // In lower case and UTF-8 it is in OpenSSL's canonical form, which is hashed without the two bytes of its header.
  const authority = await newIdentity('rolecall test authority');
  const digest = createHash('sha1').update(new Uint8Array(authority.name.toArrayBuffer(), 2)).digest();
  return {
    certificate: await certify(authority, authority, [
      new x509.BasicConstraintsExtension(true, undefined, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
    ]),
    subjectHash: digest.subarray(0, 4).reverse().toString('hex'),
    async contextFor(host) {
      const server = await newIdentity(host.slice(0, 64));
      const cert = await certify(authority, server, [
        new x509.SubjectAlternativeNameExtension([{ type: isIP(host) ? 'ip' : 'dns', value: host }]),
        new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
        new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      ]);
      return createSecureContext({
        cert,
        key: KeyObject.from(server.privateKey).export({ type: 'pkcs8', format: 'pem' }),
      });
    },
  };
}
