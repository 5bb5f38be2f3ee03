import { createHash } from 'node:crypto';
import { UnsupportedError } from '../../../model/errors.js';
import { decodeBytes, encodeText, PyBytes } from '../../../python/bytes.js';
import { isTruthy } from '../../../python/compare.js';
import { TemplateError } from '../../../python/errors.js';
import { pyStr } from '../../../python/repr.js';
import { quoteShellWord } from '../../../python/shell-words.js';
import { expectString, REQUIRED } from '../../../python/signature.js';
import { decodeKeepingBytes } from '../../../python/stray-bytes.js';
import type { Value } from '../../../python/values.js';
import { decryptVault, encryptVault, isVault } from '../../../yaml/vault.js';
import { defineFilter } from '../../define-plugin.js';
import type { Filter } from '../../plugin.js';
import { asBytes, asText } from './arguments.js';

const ANSIBLE_NAMESPACE = '361E6D51-FAEC-444A-9079-341386DA8E2E';
const PYTHON_HASH_NAMES = new Map([
  ['blake2b', 'blake2b512'],
  ['blake2s', 'blake2s256'],
]);

function digest(input: Value, name: string): string {
  const algorithm = PYTHON_HASH_NAMES.get(name) ?? name.replace('_', '-');
  if (/^shake/i.test(name)) throw new TemplateError("hexdigest() missing required argument 'length' (pos 1)");
  const bytes = asBytes(input);
  try {
    return createHash(algorithm).update(bytes).digest('hex');
  } catch {
    throw new TemplateError(`unsupported hash type ${name}`);
  }
}

/** Python passes over stray characters, and stops at the first complete padding. */
function decodeBase64(text: string): Buffer {
  let digits = '';
  for (const [, run = '', padding = ''] of text.replace(/[^A-Za-z\d+/=]/g, '').matchAll(/([^=]*)(=*)/g)) {
    digits += run;
    if (digits.length % 4 >= 2 && (digits.length % 4) + padding.length >= 4) return Buffer.from(digits, 'base64');
  }
  if (digits.length % 4 === 0) return Buffer.from(digits, 'base64');
  if (digits.length % 4 > 1) throw new TemplateError('Incorrect padding');
  throw new TemplateError(
    `Invalid base64-encoded string: number of data characters (${digits.length}) cannot be 1 more than a multiple of 4`,
  );
}

function toUuid(input: Value, namespace: Value): string {
  const hex = expectString(namespace).replace(/urn:|uuid:|[-{}]/g, '');
  if (!/^[\da-f]{32}$/i.test(hex))
    throw new TemplateError(
      `Invalid value '${pyStr(namespace)}' for 'namespace': badly formed hexadecimal UUID string`,
    );
  const bytes = createHash('sha1').update(Buffer.from(hex, 'hex')).update(asBytes(input)).digest();
  bytes[6] = (bytes.readUInt8(6) & 0x0f) | 0x50;
  bytes[8] = (bytes.readUInt8(8) & 0x3f) | 0x80;
  return bytes.toString('hex', 0, 16).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

const textBytes = (value: Value, what: string) => asBytes(value instanceof PyBytes ? value : expectString(value, what));
const isUtf8 = (encoding: Value) => /^utf[-_]?8$/i.test(expectString(encoding));

export const encodingFilters: Record<string, Filter> = {
  b64encode: defineFilter({ encoding: 'utf-8', urlsafe: false }, (input, { encoding, urlsafe }) => {
    const bytes =
      isUtf8(encoding) || input instanceof PyBytes ? asBytes(input) : encodeText(pyStr(input), expectString(encoding));
    const text = bytes.toString('base64');
    return isTruthy(urlsafe) ? text.replaceAll('+', '-').replaceAll('/', '_') : text;
  }),
  b64decode: defineFilter({ encoding: 'utf-8', urlsafe: false }, (input, { encoding, urlsafe }) => {
    const bytes = decodeBase64(
      isTruthy(urlsafe) ? asText(input).replaceAll('-', '+').replaceAll('_', '/') : asText(input),
    );
    return isUtf8(encoding) ? decodeKeepingBytes(bytes) : decodeBytes(bytes, expectString(encoding));
  }),
  checksum: defineFilter({}, (input) => digest(input, 'sha1')),
  sha1: defineFilter({}, (input) => digest(input, 'sha1')),
  md5: defineFilter({}, (input) => digest(input, 'md5')),
  hash: defineFilter({ hashtype: 'sha1' }, (input, { hashtype }) => digest(input, expectString(hashtype))),
  quote: defineFilter({}, (input) => quoteShellWord(input === null ? '' : asText(input))),
  to_uuid: defineFilter({ namespace: ANSIBLE_NAMESPACE }, (input, { namespace }) => toUuid(input, namespace)),
  vault: defineFilter(
    { secret: REQUIRED, salt: null, vault_id: 'filter_default', wrap_object: false },
    (input, options) => {
      if (isTruthy(options.wrap_object))
        throw new UnsupportedError('The vault filter with wrap_object is not supported.');
      if (options.salt === '') throw new TemplateError('Empty or invalid salt passed to encrypt()');
      return encryptVault(textBytes(input, 'the data'), textBytes(options.secret, 'the secret'), {
        salt: options.salt === null ? undefined : asBytes(options.salt),
        id: options.vault_id === null ? undefined : asText(options.vault_id),
      });
    },
  ),
  unvault: defineFilter({ secret: REQUIRED, vault_id: 'filter_default' }, (input, { secret }) => {
    const [vault, password] = [textBytes(input, 'the vault'), textBytes(secret, 'the secret')];
    return decodeKeepingBytes(isVault(vault) ? decryptVault(vault.toString(), password) : vault);
  }),
};
