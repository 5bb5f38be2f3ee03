import { createHash, generateKeyPairSync, type KeyObject, randomBytes, sign } from 'node:crypto';
import { isIPv4, isIPv6 } from 'node:net';
import { createSecureContext, type SecureContext } from 'node:tls';

// Node can sign but not issue. The two certificates that we need are a few fixed DER structures, which is less than
// the import of an X.509 library would cost every run.

const DAY_MS = 86_400_000;
const TAG = { boolean: 1, integer: 2, bits: 3, octets: 4, oid: 6, utf8: 12, time: 0x17, sequence: 0x30, set: 0x31 };
const OID = {
  ecdsaWithSha256: '2a8648ce3d040302',
  commonName: '550403',
  subjectKeyId: '551d0e',
  keyUsage: '551d0f',
  alternativeName: '551d11',
  basicConstraints: '551d13',
  authorityKeyId: '551d23',
  extendedKeyUsage: '551d25',
  serverAuth: '2b06010505070301',
};

function der(tag: number, ...parts: (Buffer | number[])[]): Buffer {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const size = content.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.from([tag, ...length]), content]);
}

const sequence = (...parts: Buffer[]): Buffer => der(TAG.sequence, ...parts);
const oid = (hex: string): Buffer => der(TAG.oid, Buffer.from(hex, 'hex'));
const TRUE = der(TAG.boolean, [0xff]);

function extension(id: string, value: Buffer, critical = false): Buffer {
  return sequence(oid(id), ...(critical ? [TRUE] : []), der(TAG.octets, value));
}

function commonName(name: string): Buffer {
  return der(TAG.set, sequence(oid(OID.commonName), der(TAG.utf8, Buffer.from(name))));
}

function daysFromNow(days: number): Buffer {
  const digits = new Date(Date.now() + days * DAY_MS).toISOString().replace(/\D/g, '');
  return der(TAG.time, Buffer.from(`${digits.slice(2, 14)}Z`));
}

function ipv6Bytes(address: string): Buffer {
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return Buffer.from(groups.map((group) => group.padStart(4, '0')).join(''), 'hex');
}

function alternativeName(host: string): Buffer {
  if (isIPv4(host)) return der(0x87, host.split('.').map(Number));
  return isIPv6(host) ? der(0x87, ipv6Bytes(host)) : der(0x82, Buffer.from(host));
}

class Identity {
  readonly privateKey: KeyObject;
  readonly publicKey: Buffer;
  readonly keyId: Buffer;
  readonly name: Buffer;

  constructor(name: string) {
    const keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    this.privateKey = keys.privateKey;
    this.publicKey = keys.publicKey.export({ type: 'spki', format: 'der' });
    this.keyId = createHash('sha1').update(this.publicKey).digest();
    this.name = commonName(name);
  }

  /** In PEM. */
  certify(subject: Identity, extensions: Buffer[]): string {
    const algorithm = sequence(oid(OID.ecdsaWithSha256));
    const identifiers = [
      extension(OID.subjectKeyId, der(TAG.octets, subject.keyId)),
      extension(OID.authorityKeyId, sequence(der(0x80, this.keyId))),
    ];
    const signed = sequence(
      der(0xa0, der(TAG.integer, [2])),
      der(TAG.integer, [1], randomBytes(15)),
      algorithm,
      sequence(this.name),
      // A remote engine's clock may be well off ours.
      sequence(daysFromNow(-30), daysFromNow(300)),
      sequence(subject.name),
      subject.publicKey,
      der(0xa3, sequence(...identifiers, ...extensions)),
    );
    const certificate = sequence(signed, algorithm, der(TAG.bits, [0], sign('sha256', signed, this.privateKey)));
    const lines = certificate.toString('base64').replace(/.{1,64}/g, '$&\n');
    return `-----BEGIN CERTIFICATE-----\n${lines}-----END CERTIFICATE-----\n`;
  }
}

/** Vouches for any host. Its key never leaves this process's memory. */
export class Authority {
  /** The name is in lower case, which is OpenSSL's canonical form, so its hash is that of its bytes. */
  readonly #identity = new Identity('rolecall test authority');
  readonly certificate = this.#identity.certify(this.#identity, [
    extension(OID.basicConstraints, sequence(TRUE), true),
    extension(OID.keyUsage, der(TAG.bits, [1, 0b110]), true),
  ]);
  /** The file name under which OpenSSL looks for it in a folder of certificates. */
  readonly subjectHash = createHash('sha1')
    .update(this.#identity.name)
    .digest()
    .subarray(0, 4)
    .reverse()
    .toString('hex');

  issue(host: string): { cert: string; key: string } {
    const server = new Identity(host.slice(0, 64));
    const cert = this.#identity.certify(server, [
      extension(OID.alternativeName, sequence(alternativeName(host))),
      extension(OID.keyUsage, der(TAG.bits, [7, 0x80]), true),
      extension(OID.extendedKeyUsage, sequence(oid(OID.serverAuth))),
    ]);
    return { cert, key: String(server.privateKey.export({ type: 'pkcs8', format: 'pem' })) };
  }

  contextFor(host: string): SecureContext {
    return createSecureContext(this.issue(host));
  }
}
