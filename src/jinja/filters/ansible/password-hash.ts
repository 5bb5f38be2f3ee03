import { UnsupportedError } from '../../../model/errors.js';
import { PyBytes } from '../../../python/bytes.js';
import { isTruthy } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { limitError } from '../../../python/limits.js';
import { pyInt } from '../../../python/numbers.js';
import { pyStr } from '../../../python/repr.js';
import { expectString } from '../../../python/signature.js';
import type { Value } from '../../../python/values.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';
import { realPlugin } from '../../real-plugin.js';
import { asBytes, asText } from './arguments.js';
import { CRYPT_ALPHABET, type CryptDigest, cryptChecksum } from './crypt.js';
import { Twister } from './twister.js';

export interface CryptScheme {
  digest: CryptDigest;
  id: number;
  saltSize: number;
  /** The default of passlib, which Ansible uses where it is installed. */
  rounds: number;
}

const SCHEMES: CryptScheme[] = [
  { digest: 'md5', id: 1, saltSize: 8, rounds: 1000 },
  { digest: 'sha256', id: 5, saltSize: 16, rounds: 535_000 },
  { digest: 'sha512', id: 6, saltSize: 16, rounds: 656_000 },
];
const UNSTATED_ROUNDS = 5000;
const MAX_ROUNDS = 10_000_000;
const MAX_PASSWORD_BYTES = 4096;

/** A hash takes about a second, and a variable is templated again at each use. */
let lastHash: { key: string; checksum: string } | undefined;

export function cryptScheme(name: string): CryptScheme {
  const scheme = SCHEMES.find(({ digest }) => name === `${digest}_crypt`);
  if (!scheme) throw new UnsupportedError(`The password hash "${name}" is not supported.`);
  return scheme;
}

export function randomSalt(size: number, twister = new Twister(null)): string {
  return Array.from({ length: size }, () => twister.choice([...CRYPT_ALPHABET])).join('');
}

export function hashPassword(password: Buffer, scheme: CryptScheme, salt: string, rounds = scheme.rounds): string {
  const { digest, id, saltSize } = scheme;

  const fail = (why: string) => new TemplateError(`Could not hash the secret: ${why}`);
  if (/[^./\dA-Za-z]/.test(salt)) throw fail(`invalid characters in ${digest}_crypt salt`);
  if (salt.length > saltSize) throw fail(`salt too large (${digest}_crypt requires <= ${saltSize} chars)`);
  if (rounds < 1000) throw fail(`${digest}_crypt: min_desired_rounds (${rounds}) is too low, must be at least 1000`);
  if (password.includes(0)) throw fail(`${digest}_crypt does not allow NULL bytes in password`);
  if (password.length > MAX_PASSWORD_BYTES) throw fail('password exceeds maximum allowed size');
  if (rounds > MAX_ROUNDS) throw limitError('A password hash', MAX_ROUNDS, 'rounds');
  const setting = `$${id}$${digest === 'md5' || rounds === UNSTATED_ROUNDS ? '' : `rounds=${rounds}$`}${salt}$`;
  const key = setting + password.toString('hex');
  if (lastHash?.key !== key) lastHash = { key, checksum: cryptChecksum(digest, password, Buffer.from(salt), rounds) };
  return setting + lastHash.checksum;
}

const given = (value: Value) => (isTruthy(value) ? Number(pyInt(value)) : undefined);

const asWithPasslib = defineFilter(
  { hashtype: 'sha512', salt: null, salt_size: null, rounds: null, ident: null },
  (input, { hashtype, salt, salt_size, rounds }) => {
    const scheme = cryptScheme(pyStr(hashtype).replace(/^(md5|sha256|sha512)$/, '$1_crypt'));
    const password = asBytes(input instanceof PyBytes ? input : expectString(input, 'the secret'));
    if (scheme.digest === 'md5' && isTruthy(rounds)) throw new TemplateError('md5_crypt takes no rounds');
    const size = Math.min(given(salt_size) ?? scheme.saltSize, scheme.saltSize + 1);
    return hashPassword(password, scheme, isTruthy(salt) ? asText(salt) : randomSalt(size), given(rounds));
  },
);

/** Without passlib, one Ansible fails and another takes other rounds, so the one at hand decides. */
export const passwordHash: Filter = (input, args, kwargs, context) =>
  (realPlugin('filter', 'password_hash', context.templar.host) ?? asWithPasslib)(input, args, kwargs, context);
