import { spawnSync } from 'node:child_process';
import { createCipheriv, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf } from '../model/errors.js';
import { TemplateError } from '../python/errors.js';

const HEADER = '$ANSIBLE_VAULT';
const SCRIPT_TIMEOUT_MS = 60_000;

export function isVault(content: string | Buffer): boolean {
  return (typeof content === 'string' ? content : content.toString('latin1', 0, HEADER.length)).startsWith(HEADER);
}

function deriveKeys(password: Buffer, salt: Buffer): { crypt(data: Buffer): Buffer; sign(data: Buffer): string } {
  const derived = pbkdf2Sync(password, salt, 10_000, 80, 'sha256');
  return {
    // In counter mode, encrypting and decrypting are one operation.
    crypt: (data) => createCipheriv('aes-256-ctr', derived.subarray(0, 32), derived.subarray(64)).update(data),
    sign: (data) => createHmac('sha256', derived.subarray(32, 64)).update(data).digest('hex'),
  };
}

/** Throws TemplateError, as a wrong password fails the task that uses the value. */
export function decryptVault(vault: string, password: Buffer): Buffer {
  const [header = '', ...lines] = vault.trim().split(/\r?\n/);
  if (!isVault(header)) throw new TemplateError('Input is not vault encrypted data.');
  const cipher = header.split(';')[2]?.trim();
  if (cipher !== 'AES256') throw new TemplateError(`Cipher '${cipher}' could not be found.`);
  const payload = lines.join('');
  const [salt, signature, body] = Buffer.from(payload, 'hex').toString('latin1').split('\n');
  if (/[^\da-f]/i.test(payload) || salt === undefined || body === undefined) {
    throw new TemplateError('Vault format error: the encrypted text is damaged.');
  }
  const keys = deriveKeys(password, Buffer.from(salt, 'hex'));
  const encrypted = Buffer.from(body, 'hex');
  if (keys.sign(encrypted) !== signature)
    throw new TemplateError('Decryption failed (no vault secrets were found that could decrypt).');
  const padded = keys.crypt(encrypted);
  return padded.subarray(0, padded.length - (padded.at(-1) ?? 0));
}

export function encryptVault(plain: Buffer, password: Buffer, options: { salt?: Buffer; id?: string } = {}): string {
  const { salt = randomBytes(32), id } = options;
  const keys = deriveKeys(password, salt);
  const padding = 16 - (plain.length % 16);
  const encrypted = keys.crypt(Buffer.concat([plain, Buffer.alloc(padding, padding)]));
  const payload = Buffer.from([salt.toString('hex'), keys.sign(encrypted), encrypted.toString('hex')].join('\n'));
  const header = id && id !== 'default' ? `${HEADER};1.2;AES256;${id}` : `${HEADER};1.1;AES256`;
  return `${header}\n${payload.toString('hex').replace(/.{1,80}/g, '$&\n')}`;
}

/** An executable file is run, and its output is the password. */
export function readVaultPassword(file: string): Buffer {
  const fix = 'Name a file that holds the vault password, or a program that prints it.';
  let password: string;
  try {
    password =
      statSync(file).mode & 0o111
        ? runPasswordScript(file).replace(/^[\r\n]+|[\r\n]+$/g, '')
        : readFileSync(file, 'latin1').replace(/^[ \t-\r]+|[ \t-\r]+$/g, '');
  } catch (error) {
    throw new InputError(`Cannot get the vault password from ${file}: ${messageOf(error)}`, { fix, cause: error });
  }
  if (password === '') throw new InputError(`The vault password from ${file} is empty.`, { fix });
  return Buffer.from(password, 'latin1');
}

function runPasswordScript(file: string): string {
  const args = /-client(\.[^./]*)?$/.test(file) ? ['--vault-id', 'default'] : [];
  const run = spawnSync(resolve(file), args, {
    encoding: 'latin1',
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: SCRIPT_TIMEOUT_MS,
  });
  if (run.error) throw run.error;
  if (run.status !== 0)
    throw new Error(`it is executable, and ended with ${run.status ?? run.signal}. ${run.stderr.trim()}`.trim());
  return run.stdout;
}

/** Reads the password when it is first needed. */
export function vaultDecrypter(passwordFile?: string): (ciphertext: string) => Buffer {
  let password: Buffer | undefined;
  return (ciphertext) => {
    if (passwordFile === undefined) throw new TemplateError('Attempting to decrypt but no vault secrets found.');
    password ??= readVaultPassword(passwordFile);
    return decryptVault(ciphertext, password);
  };
}

const opened = new WeakMap<object, Map<string, string>>();

/** Decrypts a `!vault` value, and remembers where its text came from for as long as `decrypt` lives. */
export function openVaultedValue(decrypt: (ciphertext: string) => Buffer, ciphertext: string): string {
  const plain = decrypt(ciphertext).toString();
  opened.set(decrypt, (opened.get(decrypt) ?? new Map()).set(plain, ciphertext));
  return plain;
}

/** The ciphertext of a `!vault` value that has this text. Ansible marks the string itself; ours can carry no mark. */
export function vaultedForm(decrypt: object | undefined, plain: string): string | undefined {
  return decrypt && opened.get(decrypt)?.get(plain);
}
