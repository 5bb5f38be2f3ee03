import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../model/errors.js';
import { TemplateError } from '../python/errors.js';
import { YAML_LIMITS } from './limits.js';
import { YamlSource } from './source.js';
import { isVault, vaultDecrypter } from './vault.js';

export interface ReadOptions {
  decrypt?: ((ciphertext: string) => Buffer) | undefined;
  /** Ansible reads only UTF-8; Rolecall's own files may be UTF-16 too. */
  allowUtf16?: boolean | undefined;
}

const SAVE_AS_UTF8 = 'Save the file as UTF-8.';

/** The text of a YAML file, decrypted if it is a vault. */
export function readYamlText(file: string, options: ReadOptions = {}): string {
  let bytes = readBytes(file);
  if (isVault(bytes)) bytes = decryptFile(file, bytes, options.decrypt ?? vaultDecrypter());
  const utf16 = utf16Order(bytes);
  if (utf16) {
    if (options.allowUtf16) return new TextDecoder(utf16).decode(bytes);
    throw new InputError('The file is UTF-16, which Ansible cannot read.', {
      location: { file, line: 1 },
      fix: SAVE_AS_UTF8,
    });
  }
  const text = bytes.toString();
  if (isUtf8(bytes)) return text;
  const cause = 'The file is not UTF-8: it seems to be in a legacy encoding, such as Latin-1 or Windows-1252.';
  throw new YamlSource(text, file).error(text.indexOf('\ufffd'), cause, SAVE_AS_UTF8);
}

function readBytes(file: string): Buffer {
  try {
    if (statSync(file).size <= YAML_LIMITS.fileBytes) return readFileSync(file);
  } catch (error) {
    const reasons: Record<string, string> = {
      ENOENT: 'there is no such file',
      EISDIR: 'it is a folder',
      EACCES: 'permission denied',
    };
    const reason = reasons[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new InputError(`Cannot read ${file}: ${reason}.`, { fix: 'Check the path.', cause: error });
  }
  throw new InputError(`The file is larger than ${YAML_LIMITS.fileBytes / 2 ** 20} MB, the limit for YAML.`, {
    location: { file, line: 1 },
    fix: 'Split it into smaller files.',
  });
}

function decryptFile(file: string, bytes: Buffer, decrypt: (ciphertext: string) => Buffer): Buffer {
  try {
    return decrypt(bytes.toString());
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    throw new InputError(error.message, {
      location: { file, line: 1 },
      fix: 'Give the vault password file that opens it.',
      cause: error,
    });
  }
}

function utf16Order([first, second]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : undefined;
}
