import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { createTemplar, mapScope } from '../../src/jinja/templar.js';
import { InputError } from '../../src/model/errors.js';
import { toJson } from '../../src/python/convert.js';
import { TemplateError } from '../../src/python/errors.js';
import type { RawDict } from '../../src/python/values.js';
import { loadYamlFile } from '../../src/yaml/load.js';
import { encryptVault, readVaultPassword, vaultDecrypter } from '../../src/yaml/vault.js';
import { REFERENCE_BIN } from '../support/reference.js';

const folder = mkdtempSync(join(tmpdir(), 'rolecall-vault-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, content: string, mode = 0o600): string {
  writeFileSync(join(folder, name), content, { mode });
  return join(folder, name);
}

const passwordFile = saved('password', ' open sesame\n');
const encrypted = (text: string) => encryptVault(Buffer.from(text), Buffer.from('open sesame'));

function templarOver(secret: string, decrypt: (ciphertext: string) => Buffer) {
  const file = saved('vars.yml', `plain: 1\nsecret: !vault |\n${encrypted(secret).replace(/^(?=.)/gm, '  ')}`);
  return createTemplar(mapScope(loadYamlFile(file, { decrypt }) as RawDict), { decrypt });
}

test('a file that ansible-vault encrypted loads with its password only', { tags: 'live' }, () => {
  const file = saved('secrets.yml', 'key: é\n');
  execFileSync(join(REFERENCE_BIN, 'ansible-vault'), ['encrypt', '--vault-id', `prod@${passwordFile}`, file], {
    stdio: 'ignore',
  });
  expect(toJson(loadYamlFile(file, { decrypt: vaultDecrypter(passwordFile) }))).toEqual({ key: 'é' });
  expect(() => loadYamlFile(file)).toThrow(InputError);
  expect(() => loadYamlFile(file, { decrypt: vaultDecrypter(saved('wrong', 'x')) })).toThrow(/Decryption failed/);
});

test('a value is decrypted when used, and never templated', () => {
  const templar = templarOver('{{ 1 + 1 }}', vaultDecrypter(passwordFile));
  expect(templar.evaluate('secret')).toBe('{{ 1 + 1 }}');
  expect(templar.evaluate('[secret is vault_encrypted, plain is vault_encrypted]')).toEqual([true, false]);
  expect(templar.evaluate('[secret] | to_yaml')).toMatch(/^- !vault \|\n {2}\$ANSIBLE_VAULT;1\.1;AES256\n/);
});

test('without a password, only the use of a value fails', () => {
  const templar = templarOver('a', vaultDecrypter());
  expect(templar.evaluate('plain')).toBe(1);
  expect(() => templar.evaluate('secret')).toThrow(TemplateError);
});

test('an executable password file is run', () => {
  expect(readVaultPassword(saved('print.sh', '#!/bin/sh\necho open sesame\n', 0o700)).toString()).toBe('open sesame');
  expect(() => readVaultPassword(saved('fail.sh', '#!/bin/sh\necho locked >&2\nexit 2\n', 0o700))).toThrow(
    /ended with 2. locked/,
  );
});

test('a missing or empty password file is bad input', () => {
  expect(() => readVaultPassword(join(folder, 'none'))).toThrow(InputError);
  expect(() => readVaultPassword(saved('empty', '\n'))).toThrow(/is empty/);
});
