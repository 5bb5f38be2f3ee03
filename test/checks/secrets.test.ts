import { expect, test } from 'vitest';
import { maskSecrets } from '../../src/checks/secrets.js';

test.each([
  ['bad password s3cr3t!', ['s3cr3t!'], 'bad password ********'],
  ['dsn db://app:hunter2@db failed', ['pass: "hunter2"'], 'dsn db://app:********@db failed'],
  ['-phunter2', ['hunter2'], '-p********'],
  ['line 2: AAAAB3Nz', ['-----BEGIN-----\nAAAAB3Nz\n'], 'line 2: ********'],
  ['pin 42 in 1942', ['42'], 'pin ******** in 1942'],
  ['abcdefghi', ['abcdef', 'defghi'], '********'],
])('masks %j', (text, secrets, masked) => {
  expect(maskSecrets(text, secrets)).toBe(masked);
});
