import { createHash } from 'node:crypto';

export type CryptDigest = 'md5' | 'sha256' | 'sha512';

export const CRYPT_ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const NOTHING = Buffer.alloc(0);

function hash(digest: CryptDigest, ...parts: Buffer[]): Buffer {
  return createHash(digest).update(Buffer.concat(parts)).digest();
}

function stretch(digest: CryptDigest, start: Buffer, password: Buffer, salt: Buffer, rounds: number): Buffer {
  let last = start;
  for (let round = 0; round < rounds; round++) {
    const [first, final] = round % 2 ? [password, last] : [last, password];
    last = hash(digest, first, round % 3 ? salt : NOTHING, round % 7 ? password : NOTHING, final);
  }
  return last;
}

/** One piece for each bit of the password's length, lowest first. */
function byLengthBits({ length }: Buffer, one: Buffer, zero: Buffer): Buffer[] {
  return length === 0 ? [] : Array.from(length.toString(2), (bit) => (bit === '1' ? one : zero)).reverse();
}

/** Each scheme writes its digest's bytes in groups of three, in an order of its own. */
function byteGroups(digest: CryptDigest): number[][] {
  if (digest === 'md5') return [[0, 6, 12], [1, 7, 13], [2, 8, 14], [3, 9, 15], [4, 10, 5], [11]];
  const [count, turn, tail] = digest === 'sha256' ? [10, 2, [31, 30]] : [21, 1, [63]];
  const group = (first: number) => [0, 1, 2].map((place) => first + count * ((place + turn * first) % 3));
  return [...Array.from({ length: count }, (_, first) => group(first)), tail];
}

function encode(digest: CryptDigest, bytes: Buffer): string {
  const letters = byteGroups(digest).flatMap((group) => {
    const bits = group.reduce((sum, at) => sum * 256 + bytes.readUInt8(at), 0);
    return Array.from({ length: group.length + 1 }, (_, place) => CRYPT_ALPHABET[(bits >> (6 * place)) & 63]);
  });
  return letters.join('');
}

/** The last field of a `$1$`, `$5$` or `$6$` hash of crypt(3). */
export function cryptChecksum(digest: CryptDigest, password: Buffer, salt: Buffer, rounds: number): string {
  const alternate = hash(digest, password, salt, password);
  const filler = Buffer.alloc(password.length, alternate);
  if (digest === 'md5') {
    const start = hash(
      digest,
      password,
      Buffer.from('$1$'),
      salt,
      filler,
      ...byLengthBits(password, Buffer.of(0), password.subarray(0, 1)),
    );
    return encode(digest, stretch(digest, start, password, salt, rounds));
  }
  const start = hash(digest, password, salt, filler, ...byLengthBits(password, alternate, password));
  const disguised = (bytes: Buffer, times: number) =>
    Buffer.alloc(bytes.length, hash(digest, ...new Array(times).fill(bytes)));
  return encode(
    digest,
    stretch(digest, start, disguised(password, password.length), disguised(salt, 16 + start.readUInt8(0)), rounds),
  );
}
